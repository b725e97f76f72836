package transition

import (
	"strconv"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// Constraints are the limits on a field's value that, by this library's convention, its extend may hold under
// the names required, allowEmpty, readOnly, nullable, pattern, checkFormat, min, max, minLength, maxLength,
// minItems and maxItems.
type Constraints struct {
	Required bool
	ReadOnly bool
	// Pattern is RE2, and must match the whole value. One that does not compile is skipped.
	Pattern string
	// Min and Max are numbers, or strings. Dates, times and instants compare as such, and other strings as text.
	Min, Max verbose.Value
	// MinLength and MaxLength count code points. They are -1 when there is none.
	MinLength, MaxLength int
	// MinItems and MaxItems count the elements of a list. MaxItems holds only if HasMaxItems is set.
	MinItems, MaxItems int
	HasMaxItems        bool
	// NotNull refuses null. It is set by "nullable": false.
	NotNull bool
	// NullOnlyInPatch refuses null, but in a PATCH, where it removes the value. It is set by "nullable": "patch".
	NullOnlyInPatch bool
	// AllowEmpty makes Required ask only that a value is present, as in JSON Schema:
	// "", [] and null are left to the other constraints.
	AllowEmpty bool
	// CheckFormat refuses a value that is not in the form that the field's format
	// names: date, time, datetime, datetime-local, month, week or email.
	CheckFormat bool
}

// ConstraintsOf reads a field's constraints. One of the wrong type is ignored.
func ConstraintsOf(field *verbose.Field) Constraints {
	return readConstraints(jsontext.Text(field.Extend).Node())
}

func readConstraints(extend jsontext.Node) Constraints {
	c := Constraints{MinLength: -1, MaxLength: -1}
	for key, value := range extend.Pairs() { // each case replaces what an earlier key of the same name gave
		v := valueAt(value)
		switch key.Text() {
		case "required":
			c.Required = v.Text() == "true"
		case "readOnly":
			c.ReadOnly = v.Text() == "true"
		case "nullable":
			c.NotNull = v.Text() == "false"
			c.NullOnlyInPatch = v.Text() == "patch"
		case "allowEmpty":
			c.AllowEmpty = v.Text() == "true"
		case "checkFormat":
			c.CheckFormat = v.Text() == "true"
		case "pattern":
			c.Pattern = value.AsString()
		case "min":
			c.Min = asBound(v)
		case "max":
			c.Max = asBound(v)
		case "minLength":
			c.MinLength = asCount(v)
		case "maxLength":
			c.MaxLength = asCount(v)
		case "minItems":
			c.MinItems = max(asCount(v), 0)
		case "maxItems":
			c.MaxItems, c.HasMaxItems = max(asCount(v), 0), asCount(v) >= 0
		}
	}
	return c
}

// refusesEmpty reports whether "", [] and null count as no value for a field that needs one.
func (c *Constraints) refusesEmpty() bool { return c.Required && !c.AllowEmpty }

func asBound(v verbose.Value) verbose.Value {
	if v.Kind() == verbose.Number || v.Kind() == verbose.String && !isBlank(v) {
		return v
	}
	return verbose.Value{}
}

func asCount(v verbose.Value) int {
	count, err := strconv.Atoi(v.Text())
	if err != nil || count < 0 {
		return -1
	}
	return count
}
