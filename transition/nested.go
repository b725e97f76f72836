package transition

import (
	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// fieldReader reads declared fields, with those that their extend nests, and counts them against the limits.
type fieldReader struct {
	types  []Type
	limits limits.Config
	items  int // nested fields, and their options
	err    *limits.Error
}

// The levels of JSON from a field to one that it nests.
const (
	memberDepth  = 3 // extend, fields and the member
	elementDepth = 2 // extend and items
)

func newFieldReader(options Options) *fieldReader {
	return &fieldReader{types: options.Types, limits: options.Limits.WithDefaults()}
}

// field reads a field that is an item of the document.
func (r *fieldReader) field(declared *verbose.Field, at *verbose.Place, in Location) *Field {
	extend := jsontext.Text(declared.Extend).Node()
	if fieldrule.MayNest(jsontext.Text(declared.Extend)) {
		extend = jsontext.Text(declared.Extend).Tree() // so that no level is scanned again for each one around it
	}
	return r.read(declared, extend, &Field{place: at, In: in}, 1)
}

// nesting is the members of an extend that declare other fields.
type nesting struct{ fields, items, memberValues jsontext.Node }

func nestingOf(extend jsontext.Node) (inside nesting) {
	for key, value := range extend.Pairs() {
		switch key.Text() {
		case "fields":
			inside.fields = value
		case "items":
			inside.items = value
		case "memberValues":
			inside.memberValues = value
		}
	}
	return inside
}

// read reads a field at some depth of JSON. It has the place and the location of outer.
func (r *fieldReader) read(declared *verbose.Field, extend jsontext.Node, outer *Field, depth int) *Field {
	f := &Field{Name: declared.Name, Declared: declared, In: outer.In, place: outer.place}
	f.Constraints = readConstraints(extend)
	f.Type = TypeOf(f.place, declared.TypesOf, r.types)
	inside := nestingOf(extend)
	if f.Type.Name == "" || f.Type.Name == "object" {
		r.readMembers(f, inside.fields, depth+memberDepth)
	}
	if f.Type.Name == "" || f.Type.Name == "array" {
		r.readElement(f, inside.items, depth+elementDepth)
	}
	f.rules = newRules(f, extend, r.limits)
	if f.Type.Name == "object" && f.members == nil {
		f.rules.memberValues = r.nested(inside.memberValues, f, depth+elementDepth)
	}
	return f
}

// MemberValues is for an object that is a map. It returns the field that checks the value of every member,
// if the extend declares one under "memberValues", and otherwise nil. The field must not be changed.
func (f *Field) MemberValues() *Field { return f.rules.memberValues }

// readMembers gives f the members that a list declares, if that is an array of nothing but fields with names.
// Taking only the sound ones would have a server drop the values of the others.
func (r *fieldReader) readMembers(f *Field, list jsontext.Node, depth int) {
	if list.Kind() != jsontext.Array {
		return
	}
	members := &fieldSet{fields: []*Field{}, nested: true}
	for _, source := range list.Elements() {
		member := r.nested(source, f, depth)
		if member == nil || member.Name == "" {
			return
		}
		if members.get(member.Name) == nil { // of two with one name the first counts
			member.siblings = members
			members.put(member)
		}
	}
	members.markShadowed()
	f.Members, f.members = members.fields, members
	f.Type = TypeOf(f.place, []string{"object"}, nil)
}

func (r *fieldReader) readElement(f *Field, source jsontext.Node, depth int) {
	f.Element = r.nested(source, f, depth)
	if f.Element != nil {
		f.Element.Name = ""
		f.Type = TypeOf(f.place, []string{"array"}, nil)
	}
}

// nested reads a field inside an extend. It returns nil if the source is no field, or is past a limit.
func (r *fieldReader) nested(source jsontext.Node, outer *Field, depth int) *Field {
	if source.Kind() != jsontext.Object || r.err != nil {
		return nil
	}
	if depth > r.limits.Depth {
		r.err = &limits.Error{Limit: limits.Depth, Max: int64(r.limits.Depth)}
		return nil
	}
	declared, extend := parseField(source)
	if declared == nil {
		return nil
	}
	r.items += 1 + len(declared.Options)
	if r.items > r.limits.Items {
		r.err = &limits.Error{Limit: limits.Items, Max: int64(r.limits.Items)}
		return nil
	}
	f := r.read(declared, extend, outer, depth)
	f.propose(Fixed, declared.Value)
	f.propose(Current, declared.CurrentValue)
	f.propose(Default, declared.DefaultValue)
	return f
}

// parseField has the model's parser read an object as a field, and returns nil if it refuses.
// The extend is kept from the parser, which would go over all that is nested in it.
func parseField(source jsontext.Node) (declared *verbose.Field, extend jsontext.Node) {
	var rest jsontext.ObjectWriter
	for name, value := range source.All() {
		if name == "extend" && value.Kind() == jsontext.Object {
			extend = value
		} else {
			rest.Add(name, jsontext.Trust(value.Raw()))
		}
	}
	declared = new(verbose.Field)
	if declared.UnmarshalJSON([]byte(rest.Text().String())) != nil {
		return nil, extend
	}
	declared.Extend = valueAt(extend)
	return declared, extend
}
