package mapping

import (
	"encoding"
	"encoding/json"
	"math/big"
	"reflect"
	"sync"
	"time"
)

// Class is the way in which a Go type is mapped.
type Class uint8

// The classes.
const (
	Unsupported Class = iota
	Native            // one of the format's own values
	Bool
	Int
	Uint
	Float
	String
	Bytes
	Time
	BigInt
	BigFloat
	BigRat
	JSONNumber
	RawJSON // json.RawMessage, or a struct whose content only its JSON methods can reach
	Slice
	Array
	Set
	Map
	Struct
	Pointer
	Interface
)

// Method says through which interface, if any, a type maps itself.
type Method uint8

// The methods.
const (
	NoMethod Method = iota
	TextMethod
	FormatMethod
)

// Plan is what is known of a Go type. It never changes once it is returned.
type Plan[V any] struct {
	Type        reflect.Type
	Class       Class
	Read, Write Method // of a pointer to the type
	Key, Elem   *Plan[V]
	Fields      []Field[V]
	Err         error // a mistake in the struct's tags
	isUnion     bool
	byName      map[string]int
}

// Mapper maps the values of one format. It is safe for concurrent use.
type Mapper[V any] struct {
	Config[V]
	planning sync.Mutex
	plans    sync.Map // reflect.Type to *Plan[V]
}

// New returns the mapper of a format.
func New[V any](c Config[V]) *Mapper[V] { return &Mapper[V]{Config: c} }

// Plan returns the plan of a type, which is worked out once.
func (m *Mapper[V]) Plan(t reflect.Type) *Plan[V] {
	if p, ok := m.plans.Load(t); ok {
		return p.(*Plan[V])
	}
	m.planning.Lock()
	defer m.planning.Unlock()
	// Plans of recursive types point at each other, so none is shared until all are whole.
	fresh := map[reflect.Type]*Plan[V]{}
	p := m.plan(t, fresh)
	for t, p := range fresh {
		m.plans.Store(t, p)
	}
	return p
}

func (m *Mapper[V]) plan(t reflect.Type, fresh map[reflect.Type]*Plan[V]) *Plan[V] {
	if p, ok := m.plans.Load(t); ok {
		return p.(*Plan[V])
	}
	if p := fresh[t]; p != nil {
		return p
	}
	p := &Plan[V]{Type: t, Class: m.knownClass(t)}
	fresh[t] = p
	if p.Class != Unsupported {
		return p
	}
	p.Class = classOfKind(t)
	p.Read = methodOf(t, m.Unmarshaler, reflect.TypeFor[encoding.TextUnmarshaler]())
	p.Write = methodOf(t, m.Marshaler, reflect.TypeFor[encoding.TextMarshaler]())
	switch p.Class {
	case Slice, Array, Pointer:
		p.Elem = m.plan(t.Elem(), fresh)
		if p.Class == Slice && p.Elem.Type.Kind() == reflect.Uint8 && p.Elem.Read == NoMethod && p.Elem.Write == NoMethod {
			p.Class = Bytes
		}
	case Map, Set:
		p.Key, p.Elem = m.plan(t.Key(), fresh), m.plan(t.Elem(), fresh)
	case Struct:
		p.Fields, p.Err = m.fields(t)
		p.isUnion = m.IsUnion != nil && m.IsUnion(t)
		p.byName = make(map[string]int, len(p.Fields))
		for i := range p.Fields {
			f := &p.Fields[i]
			f.Plan, p.byName[f.Name] = m.plan(f.typ, fresh), i
		}
		if p.hasOnlyJSON() {
			p.Class = RawJSON
		}
	}
	return p
}

func (m *Mapper[V]) knownClass(t reflect.Type) Class {
	switch t {
	case reflect.TypeFor[time.Time]():
		return Time
	case reflect.TypeFor[big.Int]():
		return BigInt
	case reflect.TypeFor[big.Float]():
		return BigFloat
	case reflect.TypeFor[big.Rat]():
		return BigRat
	case reflect.TypeFor[json.Number]():
		return JSONNumber
	case reflect.TypeFor[json.RawMessage]():
		return RawJSON
	}
	// A user's struct that embeds a value implements V too, so the package decides.
	if value := reflect.TypeFor[V](); t.PkgPath() == value.PkgPath() && t.Implements(value) {
		return Native
	}
	return Unsupported
}

func classOfKind(t reflect.Type) Class {
	switch t.Kind() {
	case reflect.Bool:
		return Bool
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		return Int
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64, reflect.Uintptr:
		return Uint
	case reflect.Float32, reflect.Float64:
		return Float
	case reflect.String:
		return String
	case reflect.Slice:
		return Slice
	case reflect.Array:
		return Array
	case reflect.Map:
		if t.Elem() == reflect.TypeFor[struct{}]() {
			return Set
		}
		return Map
	case reflect.Struct:
		return Struct
	case reflect.Pointer:
		return Pointer
	case reflect.Interface:
		return Interface
	}
	return Unsupported
}

func methodOf(t, own, text reflect.Type) Method {
	switch pointer := reflect.PointerTo(t); {
	case pointer.Implements(own):
		return FormatMethod
	case pointer.Implements(text):
		return TextMethod
	}
	return NoMethod
}
