package api

import (
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"time"

	"github.com/verbose-go/hypermedia/internal/gostruct"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/verbose"
)

// comparerOf returns a function that compares two items by each member of an order in turn.
func comparerOf[T any](order []server.SortField) func(a, b T) int {
	members := make([]gostruct.Field, len(order))
	comparers := make([]valueComparer, len(order))
	for i, field := range order {
		member, err := memberOf(reflect.TypeFor[T](), field.Name)
		if err != nil {
			panic("api: Page.Sort: " + err.Error()) // only in a Page that the API has not made
		}
		members[i] = member
		comparers[i] = valueComparerOf(member.Type)
	}
	left, right := new(T), new(T) // so that no comparison allocates
	return func(a, b T) int {
		*left, *right = a, b
		for i, field := range order {
			result := comparers[i](valueOf(left, members[i]), valueOf(right, members[i]))
			if field.Descending {
				result = -result
			}
			if result != 0 {
				return result
			}
		}
		return 0
	}
}

// valueComparer compares two values of one type, which can be addressed.
type valueComparer func(a, b reflect.Value) int

func valueComparerOf(t reflect.Type) valueComparer {
	if content := gostruct.Content(t); content != t {
		return nullFirst(valueComparerOf(content))
	}
	if t == reflect.TypeFor[time.Time]() {
		timeOf := func(v reflect.Value) *time.Time { return v.Addr().Interface().(*time.Time) }
		return func(a, b reflect.Value) int { return timeOf(a).Compare(*timeOf(b)) }
	}
	if compare := ownComparerOf(t); compare != nil {
		return compare
	}
	switch zero := reflect.Zero(t); {
	case zero.CanInt():
		return func(a, b reflect.Value) int { return cmp.Compare(a.Int(), b.Int()) }
	case zero.CanUint():
		return func(a, b reflect.Value) int { return cmp.Compare(a.Uint(), b.Uint()) }
	case zero.CanFloat():
		return func(a, b reflect.Value) int { return cmp.Compare(a.Float(), b.Float()) }
	case t.Kind() == reflect.Bool:
		return func(a, b reflect.Value) int { return compareBools(a.Bool(), b.Bool()) }
	case t.Kind() == reflect.String && t != reflect.TypeFor[json.Number]():
		return func(a, b reflect.Value) int { return cmp.Compare(a.String(), b.String()) }
	}
	return compareJSON
}

// ownComparerOf returns a type's method Compare or Cmp, as netip.Addr and big.Int have them, or nil.
func ownComparerOf(t reflect.Type) valueComparer {
	pointer := reflect.PointerTo(t)
	for _, name := range []string{"Compare", "Cmp"} {
		method, found := pointer.MethodByName(name)
		if !found || method.Type.NumIn() != 2 || method.Type.NumOut() != 1 || method.Type.Out(0).Kind() != reflect.Int {
			continue
		}
		call := func(a, b reflect.Value) int { return int(method.Func.Call([]reflect.Value{a, b})[0].Int()) }
		switch method.Type.In(1) {
		case t:
			return func(a, b reflect.Value) int { return call(a.Addr(), b) }
		case pointer:
			return func(a, b reflect.Value) int { return call(a.Addr(), b.Addr()) }
		}
	}
	return nil
}

// nullFirst compares pointers or Optionals by what they hold.
func nullFirst(compare valueComparer) valueComparer {
	return func(a, b reflect.Value) int {
		a, b = contentOf(a), contentOf(b)
		if !a.IsValid() || !b.IsValid() {
			return compareBools(a.IsValid(), b.IsValid())
		}
		return compare(a, b)
	}
}

// contentOf returns the value inside any pointers and Optionals, or the zero Value if there is none.
func contentOf(v reflect.Value) reflect.Value {
	switch {
	case !v.IsValid():
		return v
	case v.Kind() == reflect.Pointer:
		return contentOf(v.Elem())
	case gostruct.IsOptional(v.Type()):
		results := v.MethodByName("Get").Call(nil)
		if !results[1].Bool() {
			return reflect.Value{}
		}
		held := reflect.New(results[0].Type()).Elem()
		held.Set(results[0])
		return contentOf(held)
	}
	return v
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

// compareJSON compares values as a caller sees them. One that cannot be written fails later, when it is sent.
func compareJSON(a, b reflect.Value) int {
	left, _ := verbose.ValueOf(a.Addr().Interface())
	right, _ := verbose.ValueOf(b.Addr().Interface())
	switch {
	case left.Kind() != right.Kind():
		return cmp.Compare(left.Kind(), right.Kind())
	case left.Kind() == verbose.Number:
		return jsontext.CompareNumbers(left.String(), right.String())
	}
	return cmp.Compare(left.Text(), right.Text())
}

// checkOrder finds a function that pays no heed to the order that a caller has asked for.
// It judges only plain numbers, since a store may have its own order for text and for other types.
func checkOrder[T any](res *resource, l *list, order []server.SortField, fetched []T) error {
	first := order[0]
	if first == l.byKey[0] {
		return nil // the order of a caller who asks for none
	}
	member := l.members[first.Name]
	zero := reflect.Zero(member.Type)
	isNumber := zero.CanInt() || zero.CanUint() || zero.CanFloat()
	if !isNumber || member.Type.PkgPath() != "" {
		return nil
	}
	compare := valueComparerOf(member.Type)
	for i := 1; i < len(fetched); i++ {
		result := compare(valueOf(&fetched[i-1], member), valueOf(&fetched[i], member))
		if first.Descending && result < 0 || !first.Descending && result > 0 {
			return fmt.Errorf("the list of %s is not sorted by %s, as Page.Sort asks; Page.Select sorts a slice",
				res.collectionPattern(), text.Quote(namesOf(order)[0]))
		}
	}
	return nil
}
