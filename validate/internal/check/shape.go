package check

import (
	"fmt"
	"iter"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
)

// Shape declares one kind of object in a format. It never changes.
type Shape struct {
	Noun    string // as in "the link has no href"
	Members []Member
	// Other is given each member that Members lacks, with advice such as `; did you mean "href"?`, or with "".
	// If it is nil, the format allows extensions, and only a near spelling of an absent member is reported.
	Other func(c *Checker, key, value jsontext.Node, advice string)
}

// Member declares a member of a [Shape].
type Member struct {
	Name string
	Kind jsontext.Kind // jsontext.Invalid allows any
	Need Need
	// Loose says that the format only recommends the kind.
	Loose bool
	// Numeral says that a whole number in place of this string is mended by quoting it.
	Numeral bool
	// Strings says that this is an array of strings, which a lone string is mended to.
	Strings bool
	// Check, if it is not nil, is given a value of the right kind. With Strings it is given each string.
	Check func(*Checker, jsontext.Node)
}

// Need says whether a member may be left out.
type Need uint8

// The needs.
const (
	Optional Need = iota
	Recommended
	Required
	// Alternative marks the members of which an object must have at least one. The format's own rule reports that.
	Alternative
)

// Object checks a value against a shape, and returns its members.
// It reports false, with no members, if the value is absent or no object, or if checking has stopped.
func (c *Checker) Object(value jsontext.Node, shape *Shape) (members jsontext.Map, ok bool) {
	if !value.Exists() || c.Stopped() {
		return members, false
	}
	if value.Kind() != jsontext.Object {
		c.Report(WrongType, value, mustBe("the "+shape.Noun, "an object", value))
		return members, false
	}
	members = value.Map()
	known, isIncomplete := 0, false
	for i := range shape.Members {
		declared := &shape.Members[i]
		var member jsontext.Node
		if known < members.Len() { // else none is left to search for
			member = members.Get(declared.Name)
		}
		if member.Exists() {
			known++
			c.member(&members, shape, declared, member)
		} else if declared.isExpected() {
			isIncomplete = true
		}
	}
	var misspelt map[string]string
	if known < members.Len() {
		misspelt = c.otherMembers(&members, shape)
	}
	if isIncomplete {
		c.missingMembers(&members, shape, misspelt)
	}
	return members, true
}

// ObjectIn is [Checker.Object] for a member that a shape declares as an object, so that another kind is reported already.
func (c *Checker) ObjectIn(member jsontext.Node, shape *Shape) (members jsontext.Map, ok bool) {
	if member.Kind() != jsontext.Object {
		return members, false
	}
	return c.Object(member, shape)
}

// Elements yields the elements of an array, until checking stops.
func (c *Checker) Elements(array jsontext.Node) iter.Seq[jsontext.Node] {
	return func(yield func(jsontext.Node) bool) {
		for _, element := range array.Elements() {
			if c.Stopped() || !yield(element) {
				return
			}
		}
	}
}

// Pairs yields the keys and values of an object, until checking stops.
func (c *Checker) Pairs(object jsontext.Node) iter.Seq2[jsontext.Node, jsontext.Node] {
	return func(yield func(key, value jsontext.Node) bool) {
		for key, value := range object.Pairs() {
			if c.Stopped() || !yield(key, value) {
				return
			}
		}
	}
}

func mustBe(subject, noun string, value jsontext.Node) string {
	return subject + " must be " + noun + ", not " + value.Kind().Noun()
}

func (c *Checker) member(object *jsontext.Map, shape *Shape, declared *Member, value jsontext.Node) {
	switch {
	case declared.Kind != jsontext.Invalid && value.Kind() != declared.Kind:
		var fix []jsonedit.Edit
		if value.Kind() != jsontext.Null || declared.Need != Alternative || shape.hasAlternative(object) {
			fix = mendKind(object.Node, declared, value)
		}
		c.reportKind(declared, value, fix)
	case declared.Strings:
		for element := range c.Elements(value) {
			if element.Kind() != jsontext.String {
				c.Report(WrongType, element, mustBe("each entry of "+text.Quote(declared.Name), "a string", element))
			} else if declared.Check != nil {
				declared.Check(c, element)
			}
		}
	case declared.Check != nil:
		declared.Check(c, value)
	}
}

func (c *Checker) reportKind(declared *Member, value jsontext.Node, fix []jsonedit.Edit) {
	noun := declared.Kind.Noun()
	if declared.Strings {
		noun = "an array of strings"
	}
	rule, verb := WrongType, "must"
	if declared.Loose {
		rule, verb = UnexpectedType, "should"
	}
	message := fmt.Sprintf("%q %s be %s, not %s", declared.Name, verb, noun, value.Kind().Noun())
	c.Report(rule, value, message, fix...)
}

// mendKind returns the edits that give a member its kind, where there is no doubt about what was meant.
func mendKind(object jsontext.Node, declared *Member, value jsontext.Node) []jsonedit.Edit {
	raw := value.Raw()
	var mended string
	switch kind := value.Kind(); {
	case kind == jsontext.Null && declared.Need != Required:
		if isRepeated(object, declared.Name) {
			return nil // the value that it overrides would come to light
		}
		return jsonedit.RemoveMembers(object, declared.Name)
	case kind == jsontext.String && declared.Strings && !strings.ContainsAny(value.Text(), " ,"):
		mended = "[" + raw + "]" // with a space or a comma, several might be meant
	case kind == jsontext.Number && declared.Numeral && !strings.ContainsAny(raw, ".eE"):
		mended = `"` + raw + `"`
	case declared.Kind == jsontext.Bool && (raw == `"true"` || raw == `"false"`):
		mended = value.Text()
	default:
		return nil
	}
	return []jsonedit.Edit{jsonedit.Replace(value, mended)}
}

func isRepeated(object jsontext.Node, name string) bool {
	count := 0
	for key := range object.Pairs() {
		if key.Text() == name {
			count++
		}
	}
	return count > 1
}

// otherMembers checks the members that a shape does not declare. It leaves out those that misspell a required one,
// which are part of that one's finding, and returns their names by the names that were meant.
func (c *Checker) otherMembers(object *jsontext.Map, shape *Shape) (misspelt map[string]string) {
	var candidates []string
	for key, value := range c.Pairs(object.Node) {
		name := key.Text()
		if shape.member(name) != nil || c.IsOwnMember(name) {
			continue
		}
		candidates = candidates[:0]
		for i := range shape.Members {
			if declared := shape.Members[i].Name; mayMisspell(name, declared) && !object.Has(declared) {
				candidates = append(candidates, declared)
			}
		}
		meant, advice := c.Nearest(name, candidates)
		switch {
		case meant != "" && shape.member(meant).Need == Required && misspelt[meant] == "":
			if misspelt == nil {
				misspelt = map[string]string{}
			}
			misspelt[meant] = name
		case shape.Other != nil:
			shape.Other(c, key, value, advice)
		case meant != "":
			c.ReportUnknown(key, shape.Noun, advice)
		}
	}
	return misspelt
}

// ReportUnknown reports the key of a member that an object should not have.
func (c *Checker) ReportUnknown(key jsontext.Node, noun, advice string) {
	c.Report(UnknownMember, key, text.Quote(key.Text())+" is not a member of this "+noun+advice)
}

func (s *Shape) member(name string) *Member {
	for i := range s.Members {
		if s.Members[i].Name == name {
			return &s.Members[i]
		}
	}
	return nil
}

// hasAlternative reports whether an object would still have one of its alternatives if every wrong null were removed.
func (s *Shape) hasAlternative(object *jsontext.Map) bool {
	for i := range s.Members {
		declared := &s.Members[i]
		value := object.Get(declared.Name)
		isWrongNull := value.Kind() == jsontext.Null && declared.Kind != jsontext.Invalid
		if declared.Need == Alternative && value.Exists() && !isWrongNull {
			return true
		}
	}
	return false
}

// isExpected reports whether the absence of a member is a finding.
func (m *Member) isExpected() bool { return m.Need == Required || m.Need == Recommended }

func (c *Checker) missingMembers(object *jsontext.Map, shape *Shape, misspelt map[string]string) {
	for i := range shape.Members {
		declared := &shape.Members[i]
		if declared.isExpected() && !object.Has(declared.Name) {
			c.reportMissing(object.Node, shape, declared, misspelt[declared.Name])
		}
	}
}

func (c *Checker) reportMissing(object jsontext.Node, shape *Shape, declared *Member, misspelling string) {
	rule, advice := MissingMember, "add one"
	if declared.Need == Recommended {
		rule = RecommendedMember
	}
	if misspelling != "" {
		advice = "is " + text.Quote(misspelling) + " misspelt?"
	}
	c.Report(rule, object, "the "+shape.Noun+` has no "`+declared.Name+`"; `+advice)
}
