package verbose

// The model works with encoding/json. Each MarshalJSON writes what [Marshal] would, and each
// UnmarshalJSON replaces its receiver with what [Parse] would read, within the default limits.

// MarshalJSON implements json.Marshaler.
func (d Document) MarshalJSON() ([]byte, error) { return Marshal(&d) }

// UnmarshalJSON implements json.Unmarshaler.
func (d *Document) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	parsed, err := Parse(data)
	if err == nil {
		*d = *parsed
	}
	return err
}

func unmarshalItem[T any, P itemPointer[T]](data []byte, into P) error {
	if string(data) == "null" {
		return nil
	}
	var item T
	err := parseItem(data, P(&item))
	if err == nil {
		*into = item
	}
	return err
}

// MarshalJSON implements json.Marshaler.
func (r Resource) MarshalJSON() ([]byte, error) { return marshalItem(&r) }

// UnmarshalJSON implements json.Unmarshaler.
func (r *Resource) UnmarshalJSON(data []byte) error { return unmarshalItem(data, r) }

// MarshalJSON implements json.Marshaler.
func (l Link) MarshalJSON() ([]byte, error) { return marshalItem(&l) }

// UnmarshalJSON implements json.Unmarshaler.
func (l *Link) UnmarshalJSON(data []byte) error { return unmarshalItem(data, l) }

// MarshalJSON implements json.Marshaler.
func (q Query) MarshalJSON() ([]byte, error) { return marshalItem(&q) }

// UnmarshalJSON implements json.Unmarshaler.
func (q *Query) UnmarshalJSON(data []byte) error { return unmarshalItem(data, q) }

// MarshalJSON implements json.Marshaler.
func (a Action) MarshalJSON() ([]byte, error) { return marshalItem(&a) }

// UnmarshalJSON implements json.Unmarshaler.
func (a *Action) UnmarshalJSON(data []byte) error { return unmarshalItem(data, a) }

// MarshalJSON implements json.Marshaler.
func (l TemplatedLink) MarshalJSON() ([]byte, error) { return marshalItem(&l) }

// UnmarshalJSON implements json.Unmarshaler.
func (l *TemplatedLink) UnmarshalJSON(data []byte) error { return unmarshalItem(data, l) }

// MarshalJSON implements json.Marshaler.
func (a TemplatedAction) MarshalJSON() ([]byte, error) { return marshalItem(&a) }

// UnmarshalJSON implements json.Unmarshaler.
func (a *TemplatedAction) UnmarshalJSON(data []byte) error { return unmarshalItem(data, a) }

// MarshalJSON implements json.Marshaler.
func (t Template) MarshalJSON() ([]byte, error) { return marshalItem(&t) }

// UnmarshalJSON implements json.Unmarshaler.
func (t *Template) UnmarshalJSON(data []byte) error { return unmarshalItem(data, t) }

// MarshalJSON implements json.Marshaler.
func (f Field) MarshalJSON() ([]byte, error) { return marshalItem(&f) }

// UnmarshalJSON implements json.Unmarshaler.
func (f *Field) UnmarshalJSON(data []byte) error { return unmarshalItem(data, f) }

// MarshalJSON implements json.Marshaler.
func (o Option) MarshalJSON() ([]byte, error) { return marshalItem(&o) }

// UnmarshalJSON implements json.Unmarshaler.
func (o *Option) UnmarshalJSON(data []byte) error { return unmarshalItem(data, o) }

// MarshalJSON implements json.Marshaler.
func (s Semantic) MarshalJSON() ([]byte, error) { return marshalItem(&s) }

// UnmarshalJSON implements json.Unmarshaler.
func (s *Semantic) UnmarshalJSON(data []byte) error { return unmarshalItem(data, s) }

// MarshalJSON implements json.Marshaler.
func (p Prefix) MarshalJSON() ([]byte, error) { return marshalItem(&p) }

// UnmarshalJSON implements json.Unmarshaler.
func (p *Prefix) UnmarshalJSON(data []byte) error { return unmarshalItem(data, p) }
