package transition

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/pathsyntax"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// pairByElement lines up the values of variables whose paths step through the same array, so that each
// request is made from one element. By position alone, a hole would pair values of two different elements.
func pairByElement(ctx context.Context, t *Transition, variables []*variable) error {
	if len(variables) < 2 {
		return nil
	}
	var columns []*column
	for _, v := range variables {
		c, err := newColumn(ctx, t, v)
		if err != nil {
			return err
		}
		if len(c.values) == len(c.pointers) {
			columns = append(columns, c)
		}
	}
	for _, c := range columns {
		if c.isList {
			c.levels = c.levels[:c.sharedDepth(columns)]
		}
	}
	p := pairer{t: t}
	for _, group := range groupByArray(columns, 0) {
		if len(group) < 2 {
			continue
		}
		paired, err := p.byElement(group, 0, "")
		if err != nil {
			return err
		}
		for i, c := range group {
			c.variable.values = paired[i]
			c.variable.fans = c.variable.fans || c.isList || len(paired[i]) != 1
		}
	}
	return nil
}

// column is a variable with the places of its values. Pairing uses up its lists from the front.
type column struct {
	variable *variable
	values   []verbose.Value
	pointers []string // of values
	levels   []level  // one for each [] or filter of its path
	isList   bool     // it is exploded, so all its values in one element go into one request
}

// sharedDepth returns how many of its levels a column shares with one that makes a request for each value.
func (c *column) sharedDepth(columns []*column) (deepest int) {
	for _, other := range columns {
		depth := 0
		for !other.isList && len(c.levels) > depth && len(other.levels) > depth && len(groupByArray([]*column{c, other}, depth)) == 1 {
			depth++
		}
		deepest = max(deepest, depth)
	}
	return deepest
}

// level is what one pair of brackets in a path steps through, as JSON Pointers in the order of the matches.
type level struct {
	identity string // the first of arrays, which tells it from any other level
	filter   string // "" for []
	arrays   []string
	elements []string
}

func newColumn(ctx context.Context, t *Transition, v *variable) (*column, error) {
	c := &column{variable: v, values: v.values, isList: v.field.exploded()}
	if mapped := v.field.mapped; c.isList && len(v.values) == 1 && (mapped.List || len(mapped.Matches) > 1) {
		c.values = slices.Collect(v.values[0].Elements())
	}
	for _, m := range v.field.mapped.Matches {
		c.pointers = append(c.pointers, m.Pointer())
	}
	for i, expr := range v.field.Declared.MapsTo {
		levels, err := levelsOf(ctx, t, expr)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			c.levels = levels
			continue
		}
		c.levels = c.levels[:min(len(c.levels), len(levels))] // several paths count as one, as deep as all of them go
		for depth := range c.levels {
			c.levels[depth].append(levels[depth])
		}
	}
	return c, nil
}

func (l *level) append(more level) {
	l.identity += " " + more.identity
	l.filter += more.filter
	l.arrays = append(l.arrays, more.arrays...)
	l.elements = append(l.elements, more.elements...)
}

func levelsOf(ctx context.Context, t *Transition, expr string) ([]level, error) {
	parsed, malformed := pathsyntax.Parse(expr)
	if malformed != nil {
		return nil, nil // binding has reported it
	}
	var levels []level
	for _, op := range parsed.Ops {
		if op.Kind != pathsyntax.Each && op.Kind != pathsyntax.Filter {
			continue
		}
		var l level
		var err error
		if l.arrays, err = pointersOf(ctx, t, expr[:op.Start]); err != nil {
			return nil, err
		}
		if l.elements, err = pointersOf(ctx, t, expr[:op.Start+len(op.Source)]); err != nil {
			return nil, err
		}
		if len(l.arrays) > 0 {
			l.identity = parsed.Ref + "#" + l.arrays[0]
		}
		if op.Kind == pathsyntax.Filter {
			l.filter = fmt.Sprintf("%q=%q", op.Key, op.Value)
		}
		levels = append(levels, l)
	}
	return levels, nil
}

func pointersOf(ctx context.Context, t *Transition, expr string) ([]string, error) {
	lim := t.options().Limits
	path, err := vpath.Options{Limits: lim}.Parse(expr)
	if err != nil {
		return nil, t.fail(err)
	}
	matches, err := t.On.view.paths.Resolve(ctx, path)
	if err != nil {
		return nil, t.fail(err)
	}
	var pointers []string
	for m := range matches {
		if len(pointers) == lim.Results {
			return nil, t.fail(&limits.Error{Limit: limits.Results, Max: int64(lim.Results)})
		}
		pointers = append(pointers, m.Pointer())
	}
	return pointers, nil
}

// groupByArray returns the columns that go on at a depth, grouped by the elements that they step through.
// Paths with different filters pick different elements on purpose, unless another path takes them all.
func groupByArray(columns []*column, depth int) [][]*column {
	columns = slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return len(c.levels) <= depth })
	takenWhole := map[string]bool{}
	for _, c := range columns {
		if l := &c.levels[depth]; l.filter == "" {
			takenWhole[l.identity] = true
		}
	}
	var groups [][]*column
	index := map[[2]string]int{}
	for _, c := range columns {
		l := &c.levels[depth]
		key := [2]string{l.identity, l.filter}
		if takenWhole[l.identity] {
			key[1] = ""
		}
		if _, known := index[key]; !known {
			index[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], c)
	}
	return groups
}

// pairer makes tables, which have the values of each column, all in the same number.
type pairer struct {
	t    *Transition
	rows int
}

// takeWithin removes from the front of a list the pointers to a value and to what is inside it.
func takeWithin(pointers *[]string, outer string) []string {
	all, count := *pointers, 0
	for count < len(all) && (all[count] == outer || strings.HasPrefix(all[count], outer+"/")) {
		count++
	}
	*pointers = all[count:]
	return all[:count]
}

// byElement returns the table of columns that step through the same array, inside an outer element.
func (p *pairer) byElement(group []*column, depth int, outer string) ([][]verbose.Value, error) {
	var elements []string
	for _, c := range group {
		if own := takeWithin(&c.levels[depth].elements, outer); len(own) > len(elements) {
			elements = own
		}
	}
	table := make([][]verbose.Value, len(group))
	for _, element := range elements {
		part, err := p.inElement(group, depth+1, element)
		if err != nil {
			return nil, err
		}
		for i := range table {
			table[i] = append(table[i], part[i]...)
		}
	}
	return table, nil
}

// inElement returns the table of one element. A column with a single value there repeats it for each row.
func (p *pairer) inElement(group []*column, depth int, element string) ([][]verbose.Value, error) {
	values := map[*column][]verbose.Value{}
	var first *column // of those that step through an array inside the element
	for _, inner := range groupByArray(group, depth) {
		table, err := p.innerTable(inner, depth, element)
		if err != nil {
			return nil, err
		}
		for i, c := range inner {
			values[c] = table[i]
		}
		if first == nil {
			first = inner[0]
		} else if len(table[0]) != len(values[first]) {
			return nil, errUnpaired(inner[0].variable.field, len(table[0]), first.variable.field, len(values[first]))
		}
	}
	rows := 1
	if first != nil {
		rows = len(values[first])
	}
	p.rows += rows
	if most := p.t.options().Limits.Elements; p.rows > most {
		return nil, p.t.fail(&limits.Error{Limit: limits.Elements, Max: int64(most)})
	}
	table := make([][]verbose.Value, len(group))
	for i, c := range group {
		if len(c.levels) > depth {
			table[i] = values[c]
			continue
		}
		own := c.takeValues(element)
		if len(own) == 0 {
			return nil, c.errLacking(element)
		}
		if c.isList && len(own) > 1 {
			own = []verbose.Value{jsontext.ListOf(own...)}
		}
		if len(own) > 1 {
			return nil, errUnpaired(c.variable.field, len(own), group[(i+1)%len(group)].variable.field, rows)
		}
		table[i] = slices.Repeat(own, rows)
	}
	return table, nil
}

// innerTable returns the table of columns that step through one array inside an element.
func (p *pairer) innerTable(inner []*column, depth int, element string) ([][]verbose.Value, error) {
	for _, c := range inner {
		if len(takeWithin(&c.levels[depth].arrays, element)) == 0 {
			return nil, c.errLacking(element)
		}
	}
	if len(inner) > 1 {
		return p.byElement(inner, depth, element)
	}
	return [][]verbose.Value{inner[0].takeValues(element)}, nil
}

// takeValues uses up the values inside an element.
func (c *column) takeValues(element string) []verbose.Value {
	count := len(takeWithin(&c.pointers, element))
	taken := c.values[:count]
	c.values = c.values[count:]
	return taken
}

func (c *column) errLacking(element string) error {
	message := "has no value in the element at " + text.Printable(element) + ", so no request can be made from that"
	return &InputError{[]*FieldError{c.variable.field.refuse("uri", message)}}
}

func errUnpaired(f *Field, count int, other *Field, otherCount int) error {
	message := fmt.Sprintf("maps to %d values but %s to %d, so they cannot pair up", count, text.Quote(other.Name), otherCount)
	return &InputError{[]*FieldError{f.refuse("uri", message)}}
}
