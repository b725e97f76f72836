package verbose

import (
	"errors"
	"fmt"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
)

var errNoContents = errors.New("the contents are nil; give the link or query some before setting properties")

// SetProperties replaces the properties with a struct or a map, as [ValueOf] writes it. Nil removes them.
func (c *Contents) SetProperties(v any) error {
	value, err := ValueOf(v)
	switch {
	case c == nil:
		return errNoContents
	case err != nil:
		return fmt.Errorf("properties: %w", err)
	case value.Kind() == Object:
		c.Properties = value
	case value.Kind() <= Null:
		c.Properties = Value{}
	default:
		return fmt.Errorf("properties must be an object, but %T is written as %s", v, jsontext.Kind(value.Kind()).Noun())
	}
	return nil
}

// DecodeProperties stores the properties in a struct or a map, as [Value.Decode] does.
func (c *Contents) DecodeProperties(into any) error {
	if c == nil {
		return nil
	}
	if err := c.Properties.Decode(into); err != nil {
		return fmt.Errorf("properties: %w", err)
	}
	return nil
}

// Property returns one property, or with more names a member inside it. It is absent if there is none.
func (c *Contents) Property(names ...string) Value {
	if c == nil {
		return Value{}
	}
	return c.Properties.Get(names...)
}

// SetProperty sets one property and leaves the others, and their order, as they are.
// It rewrites all of them, so use [Contents.SetProperties] for many.
func (c *Contents) SetProperty(name string, v any) error {
	value, err := ValueOf(v)
	if c == nil {
		return errNoContents
	} else if err != nil {
		return fmt.Errorf("property %s: %w", text.Quote(name), err)
	}
	c.Properties = c.Properties.With(name, value)
	return nil
}
