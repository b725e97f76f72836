package transition

import (
	"encoding/json"
	"fmt"
	"reflect"

	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/gostruct"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// containerOf returns the struct or map that into points to. For nil the result is not valid.
func containerOf(into any) (reflect.Value, error) {
	if into == nil {
		return reflect.Value{}, nil
	}
	pointer := reflect.ValueOf(into)
	if pointer.Kind() != reflect.Pointer || pointer.Elem().Kind() != reflect.Struct && pointer.Elem().Kind() != reflect.Map {
		return reflect.Value{}, fmt.Errorf("cannot decode into %T: it must point to a struct or a map", into)
	}
	return pointer.Elem(), nil
}

// slot is a checked value on its way into a Go value.
type slot struct {
	value jsontext.Node
	field *Field // nil inside a value whose parts are not declared
	// secret is set inside a password, which no message may repeat.
	secret bool
	// element is set for an element of an array, and patch where a PATCH changes only what it names.
	element, patch bool
	// exact is set in a strict JSON body, whose values are not converted unless their field has given them a type.
	exact bool
}

// mustMatch reports whether the value must have the JSON type of the Go value that takes it.
func (s slot) mustMatch() bool {
	f := s.field
	return s.exact && (f == nil || f.Type.Name == "" && f.Source != Fixed && !f.Declared.DefaultValue.Exists())
}

// inner returns the slot of a member or an element.
func (s slot) inner(value jsontext.Node, f *Field) slot {
	isSecret := s.secret || f != nil && f.Declared.Format == "password"
	return slot{value: value, field: f, secret: isSecret, patch: s.patch, exact: s.exact}
}

// mayCountAsAbsent reports whether the value is a blank that need not be refused if its Go value cannot hold it.
func (s slot) mayCountAsAbsent() bool {
	return isBlank(valueAt(s.value)) && !s.exact && (s.field == nil || !s.field.Constraints.Required)
}

// outcome is what became of a slot.
type outcome uint8

const (
	stored  outcome = iota
	skipped         // it counts as absent, or was refused
	removed         // a merge patch takes it out
)

// store puts the value of one of a transition's own fields into a struct or a map.
// It names what does not fit, at any depth, among the checker's faults.
func (c *checker) store(container reflect.Value, f *Field, value verbose.Value, outermost slot) {
	if value.Exists() {
		c.path = c.path[:0]
		c.storeMember(container, f.Name, outermost.inner(nodeOf(value), f))
	}
	for _, u := range c.uploads {
		c.path = u.path
		if refused := storeFiles(container, u.path, u); refused != nil {
			c.refuse(refused)
		}
	}
}

// nodeOf returns a value for a walk of any depth. A short one is quicker to scan at each level than to index.
func nodeOf(value verbose.Value) jsontext.Node {
	if len(value.String()) < longValue {
		return jsontext.Text(value).Node()
	}
	return jsontext.Text(value).Tree()
}

// storeMember stores a member of an object in a struct or a map, by the names of encoding/json.
func (c *checker) storeMember(container reflect.Value, name string, s slot) {
	c.enter(fieldpath.Member(name))
	defer c.leave()
	kind := goTypeOf(container.Type())
	if kind.class == classMap {
		c.storeInMap(container, name, s)
		return
	}
	var member reflect.Value
	found := kind.member(name, len(c.path) == 1 && s.field.In != InBody)
	if found != nil {
		member = structMember(container, found.Index, c.merging)
	}
	isPlain := kind.class == classStruct || found != nil && found.isParameter
	switch isNull := s.value.Kind() == jsontext.Null; {
	case isPlain && s.exact && s.field == nil && (found == nil || found.Key != name):
		c.refuse(&FieldError{Rule: "undeclared", Message: "is not a member that the server knows"})
	case isPlain && found == nil:
	case member.CanSet() && isPlain && (!found.quoted || isNull):
		c.put(member, s)
	case member.CanSet() && isNull && !goTypeOf(member.Type()).holdsNull():
		c.putNull(member, s)
	default:
		c.storeByJSON(container, member, name, s)
	}
}

// storeByJSON stores a member by way of encoding/json, for a container that reads itself or has a tag with
// a rule of its own. member is where the value is likely to go, if that is known.
func (c *checker) storeByJSON(container, member reflect.Value, name string, s slot) {
	if member.CanSet() && (c.merging || s.value.Kind() == jsontext.Array) {
		s.value, _ = c.mergedWith(member, s) // the whole record has been written already, so its member can be
		member.SetZero()                     // or encoding/json would write into what it points to
	}
	wanted := tryReadings(s, func(value verbose.Value) error {
		return verbose.Value{}.With(name, value).Decode(container.Addr().Interface())
	})
	if wanted != "" && !s.mayCountAsAbsent() {
		c.refuseSlot(s, wanted)
	}
}

// structMember returns a field, and makes the embedded structs on the way to it. With ownCopies it also
// replaces those that are there by copies. The result is not valid if one of them cannot be set.
func structMember(v reflect.Value, index []int, ownCopies bool) reflect.Value {
	for _, i := range index {
		if v.Kind() == reflect.Pointer {
			if v.IsNil() || ownCopies {
				if !v.CanSet() {
					return reflect.Value{}
				}
				v.Set(copyOfTarget(v))
			}
			v = v.Elem()
		}
		v = v.Field(i)
	}
	return v
}

// copyOfTarget returns a new pointer to a copy of what a pointer points to, or to a zero value for nil.
func copyOfTarget(pointer reflect.Value) reflect.Value {
	fresh := reflect.New(pointer.Type().Elem())
	if !pointer.IsNil() {
		fresh.Elem().Set(pointer.Elem())
	}
	return fresh
}

func (c *checker) storeInMap(container reflect.Value, name string, s slot) {
	key := reflect.ValueOf(name).Convert(container.Type().Key())
	member := reflect.New(container.Type().Elem()).Elem()
	if old := container.MapIndex(key); c.merges(s) && old.IsValid() {
		member.Set(old)
	}
	if container.IsNil() {
		container.Set(reflect.MakeMap(container.Type()))
	}
	switch c.put(member, s) {
	case stored:
		container.SetMapIndex(key, member)
	case removed:
		container.SetMapIndex(key, reflect.Value{})
	}
}

// merges reports whether a slot is a part of a merge patch, and not a value that replaces another.
func (c *checker) merges(s slot) bool { return c.merging && s.patch }

// mergedWith returns a slot's value applied to the JSON of a Go value, if it is an object in a merge patch,
// and otherwise as it is. The error says that the Go value could not be written, and so counted as absent.
func (c *checker) mergedWith(to reflect.Value, s slot) (jsontext.Node, error) {
	if !c.merges(s) || s.value.Kind() != jsontext.Object {
		return s.value, nil
	}
	present, err := verbose.ValueOf(to.Addr().Interface())
	return jsontext.Text(mergePatch(present, valueAt(s.value))).Node(), err
}

// put stores a value, and decides what becomes of a null or a blank that the Go value cannot hold.
func (c *checker) put(to reflect.Value, s slot) outcome {
	if s.value.Kind() == jsontext.Null {
		return c.putNull(to, s)
	}
	wanted := c.fit(to, s)
	switch {
	case wanted == "":
		return stored
	case s.element || !s.mayCountAsAbsent():
		c.refuseSlot(s, wanted)
		return skipped
	case s.patch && (s.field == nil || !s.field.Constraints.NotNull): // an input was emptied
		return c.putNull(to, s)
	case s.patch:
		c.refuseSlot(s, wanted)
		return skipped
	}
	if goTypeOf(to.Type()).holdsNull() {
		to.SetZero()
	}
	return c.putDefault(to, s)
}

func (c *checker) putNull(to reflect.Value, s slot) outcome {
	kind := goTypeOf(to.Type())
	switch {
	case kind.holdsNull() && c.merges(s):
		to.SetZero()
		return removed
	case kind.holdsNull():
		if setNull(to) {
			return stored
		}
	case !s.element && !s.patch:
		return c.putDefault(to, s)
	case s.element:
	case c.merging && c.putDefault(to, s) == stored:
		return stored
	case s.field == nil || s.field.allowsZero(to.Type(), c.merging):
		to.SetZero()
		return removed
	}
	c.refuse(&FieldError{Rule: "nullable", Message: "cannot be null"})
	return skipped
}

// setNull reports false if a type that reads itself refuses null.
func setNull(to reflect.Value) bool {
	if to.Kind() != reflect.Pointer && gostruct.Implements[json.Unmarshaler](to.Type()) {
		return jsontext.Literal[verbose.Value]("null").Decode(to.Addr().Interface()) == nil
	}
	to.SetZero()
	return true
}

// allowsZero reports whether a PATCH may clear the field by giving its member the zero value of a type.
// That is so unless a handler would take the zero for a value that the field forbids.
// In a record, an empty string and a zero time are the usual way to have no value.
func (f *Field) allowsZero(t reflect.Type, inRecord bool) bool {
	if f.Constraints.NullOnlyInPatch || f.Constraints.AllowEmpty && !f.Constraints.NotNull {
		return true // its declaration has said what null means
	}
	if class := goTypeOf(t).class; inRecord && f.rules.options == nil && (class == classString || class == classTime) {
		return true
	}
	zero, err := verbose.ValueOf(reflect.New(t).Interface())
	if err != nil {
		return false
	}
	if isBlank(zero) { // Check lets a blank pass
		_, refused := f.constrain(zero, new(fieldrule.Budget))
		return refused == nil
	}
	_, refused := f.Check(zero)
	return refused == nil
}

// putDefault stores the default of a slot's field, if it has one.
func (c *checker) putDefault(to reflect.Value, s slot) outcome {
	if s.field == nil || s.field.Declared.DefaultValue.Kind() <= verbose.Null {
		return skipped
	}
	value := c.value(s.field, fromDocument(s.field.Declared.DefaultValue), situation{mayBeList: true})
	if !value.Exists() {
		return skipped
	}
	c.spend(1, len(value.String()))
	s.value, s.patch, s.exact = jsontext.Text(value).Tree(), false, false
	to.SetZero() // a default is the whole value
	wanted := c.fit(to, s)
	if wanted == "" {
		return stored
	}
	if !isBlank(value) {
		c.refuseSlot(s, wanted)
	}
	return skipped
}

func (c *checker) refuseSlot(s slot, wanted string) {
	f := s.field
	if f == nil {
		f = &Field{Declared: new(verbose.Field)}
	}
	if s.secret {
		c.refuse(f.refuse("type", wanted))
	} else {
		c.refuse(f.refuseValue("type", wanted, valueAt(s.value)))
	}
}
