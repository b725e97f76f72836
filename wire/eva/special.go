package eva

import (
	"fmt"
	"slices"

	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// shape describes a tagged type whose parts stand in a vector or, if it has keys, in a map.
type shape struct {
	tag         edn.Symbol
	least, most int // parts
	keys        []edn.Keyword
}

var (
	tempIDShape     = shape{"db/id", 1, 2, nil}
	datomShape      = shape{"datom", 5, 5, nil}
	connectionShape = shape{"eva.client.service/connection-ref", 1, 1, []edn.Keyword{"label"}}
	snapshotShape   = shape{"eva.client.service/snapshot-ref", 1, 2, []edn.Keyword{"label", "as-of"}}
	inlineShape     = shape{"eva.client.service/inline", 2, 2, []edn.Keyword{"fn", "params"}}
)

// TempID is a temporary id, #db/id [:db.part/user -1].
type TempID struct {
	Partition edn.Keyword
	Number    *int64 // nil leaves it to the service
}

// Datom is one fact, #datom [entity attribute value transaction added].
type Datom struct {
	Entity, Attribute int64
	Value             edn.Value
	Transaction       int64
	Added             bool
}

// ConnectionRef names a connection. A label is read from a string or a symbol, and written as a string.
type ConnectionRef struct {
	Label string
	AsMap bool // written as {:label …}, not as a vector
}

// SnapshotRef names a snapshot of a database. A label is read from a string or a symbol, and written as a string.
type SnapshotRef struct {
	Label string
	AsOf  *int64 // the transaction; nil for the latest
	AsMap bool   // written as {:label … :as-of …}, not as a vector
}

// Inline is a call of a function that the service makes while it reads a request.
type Inline struct {
	Function edn.Symbol
	Params   []edn.Value
	AsMap    bool // written as {:fn … :params …}, not as a vector
}

// MarshalEDN implements edn.Marshaler.
func (t TempID) MarshalEDN() (edn.Value, error) {
	return tempIDShape.make(false, withOptional(t.Partition, t.Number)...), nil
}

// UnmarshalEDN implements edn.Unmarshaler.
func (t *TempID) UnmarshalEDN(v edn.Value) error {
	*t = TempID{}
	return tempIDShape.scan(v, nil, &t.Partition, &t.Number)
}

// MarshalEDN implements edn.Marshaler.
func (d Datom) MarshalEDN() (edn.Value, error) {
	return datomShape.make(false, edn.Int(d.Entity), edn.Int(d.Attribute), d.Value, edn.Int(d.Transaction), edn.Bool(d.Added)), nil
}

// UnmarshalEDN implements edn.Unmarshaler.
func (d *Datom) UnmarshalEDN(v edn.Value) error {
	*d = Datom{}
	return datomShape.scan(v, nil, &d.Entity, &d.Attribute, &d.Value, &d.Transaction, &d.Added)
}

// MarshalEDN implements edn.Marshaler.
func (c ConnectionRef) MarshalEDN() (edn.Value, error) {
	return connectionShape.make(c.AsMap, edn.String(c.Label)), nil
}

// UnmarshalEDN implements edn.Unmarshaler.
func (c *ConnectionRef) UnmarshalEDN(v edn.Value) error {
	*c = ConnectionRef{}
	return connectionShape.scan(v, &c.AsMap, &c.Label)
}

// MarshalEDN implements edn.Marshaler.
func (s SnapshotRef) MarshalEDN() (edn.Value, error) {
	return snapshotShape.make(s.AsMap, withOptional(edn.String(s.Label), s.AsOf)...), nil
}

// UnmarshalEDN implements edn.Unmarshaler.
func (s *SnapshotRef) UnmarshalEDN(v edn.Value) error {
	*s = SnapshotRef{}
	return snapshotShape.scan(v, &s.AsMap, &s.Label, &s.AsOf)
}

// MarshalEDN implements edn.Marshaler.
func (c Inline) MarshalEDN() (edn.Value, error) {
	return inlineShape.make(c.AsMap, c.Function, edn.Vector(c.Params)), nil
}

// UnmarshalEDN implements edn.Unmarshaler.
func (c *Inline) UnmarshalEDN(v edn.Value) error {
	*c = Inline{}
	return inlineShape.scan(v, &c.AsMap, &c.Function, &c.Params)
}

func withOptional(first edn.Value, second *int64) []edn.Value {
	if second == nil {
		return []edn.Value{first}
	}
	return []edn.Value{first, edn.Int(*second)}
}

func (s shape) make(asMap bool, parts ...edn.Value) edn.Tagged {
	if !asMap {
		return edn.Tagged{Tag: s.tag, Value: edn.Vector(parts)}
	}
	var pairs []edn.Value
	for i, part := range parts {
		pairs = append(pairs, s.keys[i], part)
	}
	m, _ := edn.NewMap(pairs...) // the keys differ
	return edn.Tagged{Tag: s.tag, Value: m}
}

// parts takes a value of this shape apart.
func (s shape) parts(v edn.Value) (parts []edn.Value, isMap bool, err error) {
	t, _ := v.(edn.Tagged)
	if t.Tag != s.tag {
		return nil, false, fmt.Errorf("the tag #%s belongs here", s.tag)
	}
	switch inner := t.Value.(type) {
	case edn.Vector:
		parts = inner
	case edn.List:
		parts = inner
	case edn.Map:
		for _, key := range s.keys {
			part, ok := inner.Get(key)
			if !ok {
				break
			}
			parts = append(parts, part)
		}
		if isMap = true; s.keys != nil && (len(parts) != inner.Len() || len(parts) < s.least) {
			return nil, true, fmt.Errorf("the map of #%s needs the keys %v, and may have only %v", s.tag, s.keys[:s.least], s.keys)
		}
	}
	if len(parts) < s.least || len(parts) > s.most {
		count := fmt.Sprint(s.least)
		if s.most > s.least {
			count += fmt.Sprint(" or ", s.most)
		}
		return nil, isMap, fmt.Errorf("#%s takes a vector of %s", s.tag, count)
	}
	return parts, isMap, nil
}

func (s shape) scan(v edn.Value, asMap *bool, targets ...any) error {
	if v == nil {
		return nil
	}
	parts, isMap, err := s.parts(v)
	if asMap != nil {
		*asMap = isMap
	}
	for i, part := range parts {
		err := edn.Assign(part, targets[i])
		if _, takesAny := targets[i].(*edn.Value); part == nil && i < s.least && !takesAny {
			err = fmt.Errorf("this part of #%s cannot be nil", s.tag)
		}
		if err != nil && isMap {
			return fault.In(s.keys[i].String(), err)
		} else if err != nil {
			return fault.Index(i, err)
		}
	}
	return err
}

// reshape returns what follows a tag as a map or as a vector, if it can be either without loss.
func reshape(t edn.Tagged, asMap bool) edn.Value {
	shapes := []shape{connectionShape, snapshotShape, inlineShape}
	if i := slices.IndexFunc(shapes, func(s shape) bool { return s.tag == t.Tag }); i >= 0 {
		if parts, _, err := shapes[i].parts(t); err == nil {
			return shapes[i].make(asMap, parts...).Value
		}
	}
	return t.Value
}
