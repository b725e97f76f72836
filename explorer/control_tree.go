package explorer

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// controlTree is the controls of one form.
type controlTree struct {
	controls []*control     // one for each name among the fields
	faults   []refusedField // of lists whose posted rows could not be used

	visit     *visit
	fields    []transition.Field
	room      room // for the controls that are being made inside groups and lists
	passwords map[*verbose.Field]bool
}

// position says where a control stands in its form.
type position struct {
	path  string // as package transition names the place, as in "checklist[1].text"
	depth int    // how many groups and lists are around it

	edit       bool // the request changes a value that is there, or may be
	patch      bool // the control is left out unless it is to change
	isRow      bool
	isNewRow   bool // it is a row that shows no element of the present array
	inRow      bool // it is a row, or inside one
	inExisting bool // it is a member of an object that has a value
	inNull     bool // it is inside an object that is null
	inOptional bool // something around it can be left out or cleared
	inReadOnly bool
}

// controlsOf returns the controls of a transition. Its lists have the rows that typed gives them,
// or else those of their values. The inputs have their initial values either way.
func (v *visit) controlsOf(t *transition.Transition, typed url.Values) (*controlTree, error) {
	fields, err := t.Fields(v.ctx)
	tree := &controlTree{visit: v, fields: fields, passwords: map[*verbose.Field]bool{}}
	shown := fieldsThatTakeInput(fields)
	names := sortedNames(shown)
	left := v.roomFor(mostPartsInForm)
	for _, f := range shown {
		allowed := left.atMost(v.roomFor(mostPartsInField))
		tree.room = allowed
		c := tree.build(*f, outermost(t, f), names, nil)
		left.take(allowed.minus(tree.room)) // also after a failure, so that many failures cannot add up
		if c.HasParts() && tree.room.exceeded() {
			c = tree.wholeInput(*f, c.position)
			c.Hints = append(c.Hints, "It is too large to be shown in parts.")
		}
		tree.controls = append(tree.controls, c)
	}
	if typed != nil {
		tree.usePostedRows(typed)
	}
	return tree, err
}

// usePostedRows makes the groups and lists again, with the rows that a post names. Which fields are shown
// in parts was decided without the post, so that adding a row never turns a list into another kind of control.
func (t *controlTree) usePostedRows(typed url.Values) {
	t.room = t.visit.roomFor(mostPartsPosted)
	for i, c := range t.controls {
		if !c.HasParts() {
			continue
		}
		faultsBefore := t.faults
		t.controls[i] = t.build(c.field, c.position, nil, typed)
		if t.room.exceeded() {
			t.controls[i], t.faults = c, faultsBefore
			t.ignorePost(c, "has more rows than the explorer can show, so it is back as it was")
		}
	}
}

// ignorePost leaves a control as it is in an untouched form, and notes why.
func (t *controlTree) ignorePost(c *control, message string) {
	markNotPosted(c)
	t.faults = append(t.faults, refusedField{c.path, message})
}

func markNotPosted(c *control) {
	for part := range everyControl(c) {
		part.notPosted = true
	}
}

// fieldsThatTakeInput returns one field for each name. Where the URL and the body share a name,
// input goes to both, unless the URL has a value of its own. It then goes to the body alone.
func fieldsThatTakeInput(fields []transition.Field) (taking []*transition.Field) {
	inBody, taken := map[string]bool{}, map[string]bool{}
	for _, f := range fields {
		if f.In == transition.InBody {
			inBody[f.Name] = true
		}
	}
	for i, f := range fields {
		keepsOwnValue := f.In != transition.InBody && f.Source != "" && inBody[f.Name]
		if !keepsOwnValue && !taken[f.Name] {
			taken[f.Name] = true
			taking = append(taking, &fields[i])
		}
	}
	return taking
}

// outermost returns the position of one of a transition's own fields.
func outermost(t *transition.Transition, f *transition.Field) position {
	inBody := f.In == transition.InBody
	hasPresentValue := f.Source != "" && f.Source != transition.Default
	return position{
		path:  f.Name,
		edit:  inBody && (t.Method == http.MethodPut || t.Method == http.MethodPatch || hasPresentValue),
		patch: inBody && t.Method == http.MethodPatch,
	}
}

// build returns the control of a field. siblings are the sorted names of the fields beside it.
// If the room is exceeded afterwards, the control is incomplete.
func (t *controlTree) build(f transition.Field, at position, siblings []string, typed url.Values) *control {
	if !canShowParts(&f, at) || hasLookalike(f.Name, siblings) {
		return t.wholeInput(f, at)
	}
	switch {
	case at.patch && f.Source == transition.Default: // a default says nothing of what is there
		f.Value, f.Source = verbose.Value{}, ""
	case f.Value.Text() == "":
		f.Value = verbose.Value{}
	case f.Value.Kind() != verbose.Null:
		converted, err := f.Type.Convert(f.Value, t.visit.Limits) // it may be JSON text in a string
		if err != nil {
			return t.wholeInput(f, at)
		}
		f.Value = converted
	}
	c := t.visit.newControl(f, at)
	c.offerClear()
	if f.Element != nil {
		t.addRows(c, typed)
	} else {
		t.addMembers(c, typed)
	}
	return c
}

// canShowParts reports whether a field declares its inside, and asks for no particular input.
func canShowParts(f *transition.Field, at position) bool {
	format := inputFormat(f)
	hasOwnInput := format == "hidden" || format == "password" || format == "file" || len(f.Declared.Options) > 0
	return (len(f.Members) > 0 || f.Element != nil) && !hasOwnInput && !f.Fans() && at.depth < deepestPart
}

func sortedNames(fields []*transition.Field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Name
	}
	slices.Sort(names)
	return names
}

// hasLookalike reports whether a part of a field could have the name of another field, as with "page" and "page.size".
func hasLookalike(name string, sorted []string) bool {
	return slices.ContainsFunc([]string{name + ".", name + "["}, func(prefix string) bool {
		i, _ := slices.BinarySearch(sorted, prefix)
		return i < len(sorted) && strings.HasPrefix(sorted[i], prefix)
	})
}

// wholeInput returns one input for a field. That of an object or an array takes JSON.
func (t *controlTree) wholeInput(f transition.Field, at position) *control {
	c := t.visit.newInput(f, at)
	c.holdsPassword = t.hasPassword(&f)
	return c
}

// hasPassword reports whether a field is a password, or declares one at any depth.
func (t *controlTree) hasPassword(f *transition.Field) bool {
	has, known := t.passwords[f.Declared]
	if !known {
		has = inputFormat(f) == "password" || f.Element != nil && t.hasPassword(f.Element) ||
			slices.ContainsFunc(f.Members, t.hasPassword)
		t.passwords[f.Declared] = has
	}
	return has
}

// inside returns the position of a part of a group or a list.
func (c *control) inside(step string) position {
	mayStayAbsent := !c.hasValue() && !c.Required && !c.isNewRow
	return position{
		path:       c.path + step,
		depth:      c.depth + 1,
		edit:       c.edit,
		patch:      c.patch,
		inRow:      c.inRow,
		inExisting: c.hasValue(),
		inNull:     c.inNull || c.field.Value.Kind() == verbose.Null,
		inOptional: c.inOptional || mayStayAbsent || c.Clear != "",
		inReadOnly: c.ReadOnly,
	}
}

// withValue returns a nested field with the value that the field around it has there, if any.
func withValue(declared *transition.Field, present verbose.Value) transition.Field {
	f := *declared
	if present.Exists() && f.Source != transition.Fixed {
		f.Value, f.Source = present, transition.Current
	}
	return f
}

// addMembers makes a control a group.
func (t *controlTree) addMembers(group *control, typed url.Values) {
	group.Type = groupType
	t.room.take(room{controls: len(group.field.Members)})
	if t.room.exceeded() {
		return
	}
	present := maps.Collect(group.field.Value.Members())
	names := sortedNames(group.field.Members)
	for _, declared := range group.field.Members {
		f, at := withValue(declared, present[declared.Name]), group.inside("."+declared.Name)
		t.room.take(room{bytes: repeatedBytes(declared, at)})
		if t.room.exceeded() {
			return
		}
		member := t.build(f, at, names, typed)
		hasNothingToShow := member.ReadOnly && !f.Value.Exists() // as the id of a new row
		if !hasNothingToShow {
			group.Parts = append(group.Parts, member)
		}
	}
	if group.needsConfirm() {
		group.Confirm = inputConfirm + group.Name
	}
}

// needsConfirm reports whether a group that is absent could be wanted just as it is shown, with its defaults
// and its unticked boxes. Nothing else would tell that from a group that is to stay absent.
func (c *control) needsConfirm() bool {
	if c.hasValue() || c.Required || c.ReadOnly || c.isNewRow || c.patch {
		return false
	}
	showsValue := func(member *control) bool { return member.hasValue() || member.Type == "checkbox" }
	needsTyping := func(member *control) bool { return member.Required && !member.hasValue() }
	return slices.ContainsFunc(c.Parts, showsValue) && !slices.ContainsFunc(c.Parts, needsTyping)
}

// addRows makes a control a list.
func (t *controlTree) addRows(list *control, typed url.Values) {
	list.Type = listType
	var elements []verbose.Value
	for element := range list.field.Value.Elements() {
		elements = append(elements, element)
		if len(elements) > mostPartsPosted {
			break // the rows will exceed the room
		}
	}
	list.fingerprint = digest(t.visit.secrets.mask(list.field.Value.String()))[:8]
	sources, err := list.postedSources(typed, len(elements))
	if err != nil {
		typed = nil
	}
	for _, source := range sources {
		var present verbose.Value
		if source != newRow {
			present = elements[source]
		}
		row := t.buildRow(list, source, present, typed)
		if row == nil {
			return
		}
		list.Parts = append(list.Parts, row)
	}
	if len(sources) == 0 && typed == nil {
		t.buildRow(list, newRow, verbose.Value{}, nil) // a list is of no use if there is no room for one row
	}
	if err != nil {
		t.ignorePost(list, err.Error())
	}
	list.describeRows()
}

// buildRow returns the next row of a list, or nil if there is no room for it.
func (t *controlTree) buildRow(list *control, source int, present verbose.Value, typed url.Values) *control {
	index, element := len(list.Parts), list.field.Element
	at := list.inside(elementStep(index))
	at.isRow, at.isNewRow, at.inRow = true, source == newRow, true
	at.patch, at.inExisting = false, false // an array is sent whole
	t.room.take(room{controls: 1, bytes: repeatedBytes(element, at) + len(list.Label)})
	if t.room.exceeded() {
		return nil
	}
	row := t.build(withValue(element, present), at, nil, typed)
	if t.room.exceeded() {
		return nil
	}
	row.source = source
	label := t.visit.shorten(cmp.Or(element.Declared.Label, element.Declared.Title, list.Label), 200)
	row.Label = label + " " + strconv.Itoa(index+1)
	return row
}
