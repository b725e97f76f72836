package hayson

// In a struct that encoding/json handles, each value is written and read as Hayson,
// so that one struct serves a transition in any of its request types.

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) { return Marshal(n) }

// UnmarshalJSON implements json.Unmarshaler.
func (n *Number) UnmarshalJSON(data []byte) error { return Unmarshal(data, n) }

// MarshalJSON implements json.Marshaler.
func (v Marker) MarshalJSON() ([]byte, error) { return Marshal(v) }

// UnmarshalJSON implements json.Unmarshaler.
func (v *Marker) UnmarshalJSON(data []byte) error { return Unmarshal(data, v) }

// MarshalJSON implements json.Marshaler.
func (v Remove) MarshalJSON() ([]byte, error) { return Marshal(v) }

// UnmarshalJSON implements json.Unmarshaler.
func (v *Remove) UnmarshalJSON(data []byte) error { return Unmarshal(data, v) }

// MarshalJSON implements json.Marshaler.
func (v NA) MarshalJSON() ([]byte, error) { return Marshal(v) }

// UnmarshalJSON implements json.Unmarshaler.
func (v *NA) UnmarshalJSON(data []byte) error { return Unmarshal(data, v) }

// MarshalJSON implements json.Marshaler.
func (v Ref) MarshalJSON() ([]byte, error) { return Marshal(v) }

// UnmarshalJSON implements json.Unmarshaler.
func (v *Ref) UnmarshalJSON(data []byte) error { return Unmarshal(data, v) }

// MarshalJSON implements json.Marshaler.
func (v Symbol) MarshalJSON() ([]byte, error) { return Marshal(v) }

// UnmarshalJSON implements json.Unmarshaler.
func (v *Symbol) UnmarshalJSON(data []byte) error { return Unmarshal(data, v) }

// MarshalJSON implements json.Marshaler.
func (v URI) MarshalJSON() ([]byte, error) { return Marshal(v) }

// UnmarshalJSON implements json.Unmarshaler.
func (v *URI) UnmarshalJSON(data []byte) error { return Unmarshal(data, v) }

// MarshalJSON implements json.Marshaler.
func (d Date) MarshalJSON() ([]byte, error) { return Marshal(d) }

// UnmarshalJSON implements json.Unmarshaler.
func (d *Date) UnmarshalJSON(data []byte) error { return Unmarshal(data, d) }

// MarshalJSON implements json.Marshaler.
func (t Time) MarshalJSON() ([]byte, error) { return Marshal(t) }

// UnmarshalJSON implements json.Unmarshaler.
func (t *Time) UnmarshalJSON(data []byte) error { return Unmarshal(data, t) }

// MarshalJSON implements json.Marshaler.
func (t DateTime) MarshalJSON() ([]byte, error) { return Marshal(t) }

// UnmarshalJSON implements json.Unmarshaler.
func (t *DateTime) UnmarshalJSON(data []byte) error { return Unmarshal(data, t) }

// MarshalJSON implements json.Marshaler.
func (v Coord) MarshalJSON() ([]byte, error) { return Marshal(v) }

// UnmarshalJSON implements json.Unmarshaler.
func (v *Coord) UnmarshalJSON(data []byte) error { return Unmarshal(data, v) }

// MarshalJSON implements json.Marshaler.
func (v XStr) MarshalJSON() ([]byte, error) { return Marshal(v) }

// UnmarshalJSON implements json.Unmarshaler.
func (v *XStr) UnmarshalJSON(data []byte) error { return Unmarshal(data, v) }

// MarshalJSON implements json.Marshaler.
func (l List) MarshalJSON() ([]byte, error) { return Marshal(l) }

// UnmarshalJSON implements json.Unmarshaler.
func (l *List) UnmarshalJSON(data []byte) error { return Unmarshal(data, l) }

// MarshalJSON implements json.Marshaler.
func (d Dict) MarshalJSON() ([]byte, error) { return Marshal(d) }

// UnmarshalJSON implements json.Unmarshaler.
func (d *Dict) UnmarshalJSON(data []byte) error { return Unmarshal(data, d) }

// MarshalJSON implements json.Marshaler.
func (v Grid) MarshalJSON() ([]byte, error) { return Marshal(v) }

// UnmarshalJSON implements json.Unmarshaler.
func (v *Grid) UnmarshalJSON(data []byte) error { return Unmarshal(data, v) }
