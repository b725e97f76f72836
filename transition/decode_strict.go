package transition

import (
	"bytes"
	"cmp"
	"net/http"
	"slices"

	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// DecodeOptions changes how a request is decoded. Its zero value is what [Transition.Decode] uses.
type DecodeOptions struct {
	// Strict takes a JSON body at its word, in the envelopes of JSON:API and Collection+JSON too. At any depth,
	// it refuses a member that is not declared, a value of another JSON type than its field's, and a blank that
	// its field cannot take. Forms, queries and paths have only text, which is converted as ever. So is a string
	// in a Collection+JSON template, since that format has no way to tell a client the type of a field.
	//
	// A client may send back what it was shown. So a field that is declared read-only is passed over, unless its
	// present value is at hand to compare with. So are HAL's _links, _embedded and _templates in a HAL body,
	// and the type and id of a JSON:API resource.
	Strict bool
}

// Decode is [Transition.Decode] with these options.
func (o DecodeOptions) Decode(t *Transition, r *http.Request, into any) error {
	container, err := containerOf(into)
	if err != nil {
		return err
	}
	return t.decode(r, o, container, nil)
}

const (
	jsonAPIType  = "application/vnd.api+json"
	templateType = "application/vnd.collection+json"
	halType      = "application/hal+json"
	halFormsType = "application/prs.hal-forms+json"
)

// isPlainJSON reports whether the values in an encoding are those of JSON, with no types of their own.
func (e Encoding) isPlainJSON() bool {
	return !e.Textual && (e.isBuiltIn || e.Implied || e.MediaType == JSON)
}

// isEnvelope reports whether a name in a body of some media type belongs to the format, and not to the sender.
func isEnvelope(mediaType, name string) bool {
	switch mediaType {
	case jsonAPIType:
		return name == "type" || name == "id"
	case halType, halFormsType:
		return name == "_links" || name == "_embedded" || name == "_templates"
	}
	return false
}

// markIdentifiers has the ids in a JSON:API body count as text, since the format makes a string of every id.
func (b *receivedBody) markIdentifiers(data []byte, lim limits.Config) {
	mark := func(name string) {
		if i, found := b.fields.names.Find(name); found {
			b.inputs[i].author = byTyping
		}
	}
	mark("id")
	if !bytes.Contains(data, []byte("relationships")) {
		return
	}
	document, _ := jsontext.Read(data, lim) // the encoding has read it without a fault
	for key := range document.Get("data").Get("relationships").Pairs() {
		mark(key.Text())
	}
}

// markLoneElements has a lone value for an array count as text. A Collection+JSON template gives a list
// by repeating its name, as a form does, so one that has the name once has a list of one.
func (b *receivedBody) markLoneElements() {
	for i, f := range b.fields.fields {
		if f.Type.Name == "array" && b.inputs[i].value.Kind() < verbose.Array {
			b.inputs[i].author = byTyping
		}
	}
}

// refuseUndeclared refuses the names in a body that no field has. present is what a merge patch applies to,
// or nil. A member that only repeats what is there changes nothing, and passes.
func (c *checker) refuseUndeclared(body *receivedBody, present *object) {
	var seen jsontext.Names
	for _, e := range body.entries {
		if c.stopped {
			return
		}
		if body.fields.get(e.Name) != nil || isEnvelope(body.mediaType, e.Name) {
			continue
		}
		_, isRepeat := seen.Add(e.Name)
		if isRepeat || present != nil && e.Value.Exists() && present.get(e.Name).Equal(e.Value) {
			continue
		}
		c.path = append(c.path[:0], fieldpath.Member(e.Name))
		c.refuse(&FieldError{Rule: "undeclared", Message: c.undeclared(body.fields, e.Name)})
	}
}

// isExact reports whether input must have the JSON type of its field.
func (c *checker) isExact(in input) bool {
	return c.strict && in.author == bySender && (!c.inTemplate || in.value.Kind() != verbose.String)
}

// checkJSONType refuses a value that would have to be converted to the field's type. Null has rules of its own.
func (f *Field) checkJSONType(v verbose.Value, mayBeList bool) *FieldError {
	kind := v.Kind()
	if kind <= verbose.Null {
		return nil
	}
	if kind == verbose.Array && mayBeList && !f.Type.Collection && f.members == nil {
		for element := range v.Elements() {
			if refused := f.checkJSONType(element, false); refused != nil {
				return refused
			}
		}
		return nil
	}
	var wanted string
	switch name := f.Type.Name; {
	case f.Declared.Format == "file":
		wanted = errWantFile.Error()
	case name == "string" && kind != verbose.String:
		wanted = "must be a string"
	case name == "integer" && kind != verbose.Number:
		wanted = wantInteger
	case name == "number" && kind != verbose.Number:
		wanted = wantNumber
	case name == "boolean" && kind != verbose.Boolean:
		wanted = wantBoolean
	case name == "array" && kind != verbose.Array:
		wanted = wantList
	case name == "object" && kind != verbose.Object:
		wanted = wantObject
	default:
		return nil
	}
	if kind >= verbose.Array { // it may hold a password
		return f.refuse("type", wanted+", not "+jsontext.Kind(kind).Noun())
	}
	return f.refuseValue("type", wanted, v)
}

// checkExact refuses a value of the right JSON type that would pass the field's rules only by being rewritten:
// text that picks an option of another type, and a date or a time in a looser form than that of JSON Schema.
func (f *Field) checkExact(v verbose.Value, budget *fieldrule.Budget) *FieldError {
	if f.rules.calendar != nil && v.Kind() == verbose.String {
		return cmp.Or(f.checkTextFormat(v, v.Text(), budget), f.rules.calendar.checkExact(f, v))
	}
	isUntyped := f.Type.Name == "" || f.Type.Name == "array" && (f.Element == nil || f.Element.Type.Name == "")
	if f.rules.options == nil || !isUntyped {
		return nil
	}
	options := f.rules.options()
	for one := range each(v) {
		if option := options.find(one); option.Exists() && option.Kind() != one.Kind() && !f.hasOption(one) {
			return f.refuseValue("type", "must be "+text.Printable(option.String()), one)
		}
	}
	return nil
}

func (f *Field) hasOption(v verbose.Value) bool {
	return slices.ContainsFunc(f.Declared.Options, func(o *verbose.Option) bool { return OptionValue(o).Equal(v) })
}

// mismatch returns what a Go value takes, if a JSON value that no field has given a type would have to be converted.
func (class goClass) mismatch(kind jsontext.Kind) (wanted string) {
	switch {
	case class == classString && kind != jsontext.String:
		return "must be a string"
	case class == classBool && verbose.ValueKind(kind) != verbose.Boolean:
		return wantBoolean
	case (class == classInt || class == classUint) && kind != jsontext.Number:
		return wantInteger
	case class == classFloat && kind != jsontext.Number:
		return wantNumber
	case class == classList && kind != jsontext.Array:
		return wantList
	case (class == classStruct || class == classMap) && kind != jsontext.Object:
		return wantObject
	}
	return ""
}
