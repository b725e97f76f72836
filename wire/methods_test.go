package wire_test

import (
	"testing"

	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

// celsius chooses its own value in Hayson and in Conjure.
type celsius struct{ degrees float64 }

func (c celsius) MarshalHayson() (hayson.Value, error) {
	return hayson.Number{Val: c.degrees, Unit: "°C"}, nil
}

func (c *celsius) UnmarshalHayson(v hayson.Value) error {
	c.degrees = v.(hayson.Number).Val
	return nil
}

func (celsius) ConjureType() *conjure.Type { return conjure.MustParseType("double") }

func (c celsius) MarshalConjure() (conjure.Value, error) { return conjure.Double(c.degrees), nil }

func (c *celsius) UnmarshalConjure(v conjure.Value) error { return conjure.Assign(v, &c.degrees) }

func TestTypesThatMapThemselves(t *testing.T) {
	for want, c := range map[string]codec{
		`[{"_kind":"number","val":21,"unit":"°C"}]`: hayson.Options{},
		`[21.0]`: conjure.Options{},
	} {
		if got, err := c.Marshal([]celsius{{21}}); string(got) != want {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
		var back []celsius
		if err := c.Unmarshal([]byte(want), &back); err != nil || len(back) != 1 || back[0].degrees != 21 {
			t.Errorf("%s: read %v, %v", want, back, err)
		}
	}
}
