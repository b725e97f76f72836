package hayson

// Value is a Haystack value: a [Str], [Bool], [Number], [Marker], [Remove], [NA], [Ref],
// [Symbol], [Date], [Time], [DateTime], [URI], [Coord], [XStr], [List], [Dict] or [Grid].
// A nil Value is null. Compare values with [Equal], not ==.
type Value interface{ kind() Kind }

// Str is a string, in UTF-8.
type Str string

// Bool is true or false.
type Bool bool

// Marker says that a tag applies, and nothing more.
type Marker struct{}

// Remove says that a tag is to be removed.
type Remove struct{}

// NA says that a value is not available.
type NA struct{}

// Ref refers to an entity.
type Ref struct {
	ID  string // without an @
	Dis string // the display name, if any
}

// Symbol is the name of a definition, without a ^.
type Symbol string

// URI is a URI. It is carried, not checked.
type URI string

// Coord is a place in decimal degrees: Lat within ±90 and Lng within ±180.
type Coord struct{ Lat, Lng float64 }

// XStr is a string with the name of its type, which begins with a capital letter.
type XStr struct{ Type, Val string }

// List is a sequence, which may hold null.
type List []Value

// Dict is a collection of tags with distinct names. It keeps their order, which plays no part in equality.
type Dict []Tag

// Tag is a member of a dict. Its name is a small ASCII letter, then letters, digits and
// underscores. A tag whose value is nil is the same as none.
type Tag struct {
	Name  string
	Value Value
}

// Get returns the value of a tag, or nil. It takes time linear in the tags.
func (d Dict) Get(name string) Value {
	for _, tag := range d {
		if tag.Name == name {
			return tag.Value
		}
	}
	return nil
}

// Grid is a table. Each tag of a row must have a column.
type Grid struct {
	Meta Dict // without ver, which belongs to the encoding
	Cols []Col
	Rows []Dict
}

// Col is a column of a grid.
type Col struct {
	Name string
	Meta Dict
}

func (Str) kind() Kind      { return KindStr }
func (Bool) kind() Kind     { return KindBool }
func (Number) kind() Kind   { return KindNumber }
func (Marker) kind() Kind   { return KindMarker }
func (Remove) kind() Kind   { return KindRemove }
func (NA) kind() Kind       { return KindNA }
func (Ref) kind() Kind      { return KindRef }
func (Symbol) kind() Kind   { return KindSymbol }
func (Date) kind() Kind     { return KindDate }
func (Time) kind() Kind     { return KindTime }
func (DateTime) kind() Kind { return KindDateTime }
func (URI) kind() Kind      { return KindURI }
func (Coord) kind() Kind    { return KindCoord }
func (XStr) kind() Kind     { return KindXStr }
func (List) kind() Kind     { return KindList }
func (Dict) kind() Kind     { return KindDict }
func (Grid) kind() Kind     { return KindGrid }

// Kind is the name of a type of value, as it stands in _kind.
type Kind string

// The kinds. Null, str, bool and list never stand in _kind: JSON has them already.
const (
	KindNull     Kind = "null"
	KindStr      Kind = "str"
	KindBool     Kind = "bool"
	KindList     Kind = "list"
	KindNumber   Kind = "number"
	KindMarker   Kind = "marker"
	KindRemove   Kind = "remove"
	KindNA       Kind = "na"
	KindRef      Kind = "ref"
	KindSymbol   Kind = "symbol"
	KindDate     Kind = "date"
	KindTime     Kind = "time"
	KindDateTime Kind = "dateTime"
	KindURI      Kind = "uri"
	KindCoord    Kind = "coord"
	KindXStr     Kind = "xstr"
	KindDict     Kind = "dict"
	KindGrid     Kind = "grid"
)

// Kinds lists every kind.
func Kinds() []Kind { return append([]Kind{KindNull, KindStr, KindBool, KindList}, objectKinds()...) }

func objectKinds() []Kind {
	return []Kind{
		KindNumber, KindMarker, KindRemove, KindNA, KindRef, KindSymbol, KindDate, KindTime,
		KindDateTime, KindURI, KindCoord, KindXStr, KindDict, KindGrid,
	}
}

// KindOf returns the kind of a value.
func KindOf(v Value) Kind {
	if v == nil {
		return KindNull
	}
	return v.kind()
}

// noun returns the kind as it stands in a sentence.
func (k Kind) noun() string {
	switch k {
	case KindNull:
		return "null"
	case KindNA:
		return "NA"
	case KindXStr:
		return "an xstr"
	}
	return "a " + string(k)
}
