package transition

import (
	"net/http"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/verbose-go/hypermedia/internal/gostruct"
)

// withoutServerMembers takes out of a struct's input the members that are the server's to set and that say nothing,
// so that the struct which a server declares a resource with is also the input of its forms.
// Each other member gets the advice to give if the form refuses its name.
func (t *Transition) withoutServerMembers(d *declaration, given any, arguments []argument) []argument {
	container := reflect.Indirect(reflect.ValueOf(given))
	if container.Kind() != reflect.Struct || goTypeOf(container.Type()).writesItself {
		return arguments
	}
	members := goTypeOf(container.Type()).fields
	kept := arguments[:0]
	for _, a := range arguments {
		i := gostruct.Find(members, a.name)
		if i < 0 || !a.source.IsValid() {
			kept = append(kept, a)
			continue
		}
		isReadOnly := members[i].Tag.Get("readOnly") == "true"
		if isReadOnly && t.isIdleReadOnly(d, a) || t.isUnsetInCreate(d, a) {
			continue
		}
		a.advice = adviceOnMember(isReadOnly, a.source.IsZero())
		kept = append(kept, a)
	}
	return kept
}

// isIdleReadOnly reports whether a member that is tagged readOnly can be left out: the form does not ask for it,
// and it is zero, or in an edit still has the resource's value.
func (t *Transition) isIdleReadOnly(d *declaration, a argument) bool {
	if f := d.all.get(a.name); f != nil {
		return f.In == InBody && f.Constraints.ReadOnly && a.source.IsZero()
	}
	if a.source.IsZero() {
		return true
	}
	// A write that takes any names may need the value, as a PUT through a link does.
	return t.isEdit() && t.undeclaredInput(d) == nil && t.ownProperties().Get(a.name).Equal(a.value)
}

// isUnsetInCreate reports whether a member that the form of a POST lacks is a zero id or a zero time.
// Nobody means those as input. Any other zero may be meant, under a name that is misspelt.
func (t *Transition) isUnsetInCreate(d *declaration, a argument) bool {
	isID := strings.EqualFold(a.name, "id")
	if t.Method != http.MethodPost || !isID && a.source.Type() != reflect.TypeFor[time.Time]() || !a.source.IsZero() {
		return false
	}
	isSame := func(name string) bool { return strings.EqualFold(name, a.name) }
	return !slices.ContainsFunc(d.all.names.List(), isSame) && t.undeclaredInput(d) == nil
}

// adviceOnMember says how to keep a member of a struct out of the input.
func adviceOnMember(isReadOnly, isZero bool) string {
	switch {
	case isReadOnly:
		return " (the struct's member is tagged readOnly; set it to zero to leave it out)"
	case isZero:
		return " (to leave the struct's member out while it is zero, add omitzero to its json tag)"
	}
	return " (to leave the struct's member out, give a map or a struct without it)"
}
