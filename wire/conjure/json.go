package conjure

import "cmp"

// In a struct that encoding/json handles, these values have Conjure's JSON as the others do
// by themselves, so that one struct serves a transition in any of its request types.

// MarshalJSON implements json.Marshaler.
func (id UUID) MarshalJSON() ([]byte, error) { return Marshal(id) }

// UnmarshalJSON implements json.Unmarshaler.
func (id *UUID) UnmarshalJSON(data []byte) error { return unmarshalJSON(data, id) }

// MarshalJSON implements json.Marshaler.
func (t DateTime) MarshalJSON() ([]byte, error) { return Marshal(t) }

// UnmarshalJSON implements json.Unmarshaler.
func (t *DateTime) UnmarshalJSON(data []byte) error { return unmarshalJSON(data, t) }

// MarshalJSON implements json.Marshaler.
func (d Double) MarshalJSON() ([]byte, error) { return Marshal(d) }

// UnmarshalJSON implements json.Unmarshaler.
func (d *Double) UnmarshalJSON(data []byte) error { return unmarshalJSON(data, d) }

// MarshalJSON implements json.Marshaler. The zero Any is null.
func (a Any) MarshalJSON() ([]byte, error) { return Marshal(cmp.Or(a, "null")) }

// UnmarshalJSON implements json.Unmarshaler.
func (a *Any) UnmarshalJSON(data []byte) error { return unmarshalJSON(data, a) }

// unmarshalJSON passes over null, as encoding/json does.
func unmarshalJSON(data []byte, target Value) error {
	if string(data) == "null" {
		return nil
	}
	return Unmarshal(data, target)
}
