package wire_test

import (
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"net/netip"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/eva"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

type codec interface {
	Marshal(source any) ([]byte, error)
	Unmarshal(data []byte, target any) error
}

func codecs(lim limits.Config) []codec {
	return []codec{edn.Options{Limits: lim}, eva.Options{Limits: lim}, hayson.Options{Limits: lim}, conjure.Options{Limits: lim}}
}

type Audit struct{ CreatedBy, Name string }

type stamp struct{ At time.Time }

type everything struct {
	*Audit
	stamp
	Name    string `json:"name"`
	Own     int16  `json:"other" edn:"own" hayson:"own" conjure:"own"`
	Skipped int    `json:"-"`
	Empty   []int  `json:",omitempty"`
	Zero    stamp  `json:",omitzero"`
	URLPath *string
	IDs     map[string]struct{}
	Sizes   map[string][2]float32
	Raw     []byte
	Addr    netip.Addr
	Exact   *big.Rat
	Number  json.Number
	Next    *everything
}

func TestGoValuesInEveryFormat(t *testing.T) {
	want := everything{
		Audit: &Audit{CreatedBy: "job"}, stamp: stamp{time.Unix(1, 5).UTC()}, Name: "n", Own: -3, URLPath: new("/"), IDs: map[string]struct{}{"b": {}, "a": {}},
		Sizes: map[string][2]float32{"k": {0.1, math.MaxFloat32}}, Raw: []byte{255}, Addr: netip.MustParseAddr("::1"), Exact: big.NewRat(1, 8), Number: "9007199254740993",
	}
	const asEDN = `{:createdBy "job", :at #inst "1970-01-01T00:00:01.000000005Z", :name "n", :own -3, :urlPath "/", :ids #{"a" "b"}, ` +
		`:sizes {"k" [0.1 3.4028235e+38]}, :raw "/w==", :addr "::1", :exact 0.125M, :number 9007199254740993, :next nil}`
	if got, err := edn.Marshal(want); string(got) != asEDN {
		t.Errorf("got %s, %v", got, err)
	}
	for _, c := range codecs(limits.Config{}) {
		var got everything
		data, err := c.Marshal(want)
		if err = errors.Join(err, c.Unmarshal(data, &got)); err != nil {
			t.Fatalf("%T: %v", c, err)
		}
		if again, _ := edn.Marshal(got); string(again) != asEDN {
			t.Errorf("%T: got %s", c, again)
		}
	}
}

func TestMisfits(t *testing.T) {
	type pair struct{ Left int }
	for src, c := range map[string]struct {
		target any
		want   string
	}{
		`1.0`:                       {new(int), "cannot read the float"},
		`-1`:                        {new(uint), "cannot hold -1"},
		`9223372036854775808`:       {new(int64), "cannot hold"},
		`1e39`:                      {new(float32), "cannot hold"},
		`1e999999999M`:              {new(big.Rat), "10,000 digits"},
		`[1 2]`:                     {new([1]int), "2 elements"},
		`{:left 1 "left" 2}`:        {new(pair), "column 17, at /left: an earlier key"},
		`{:a 1 a 2}`:                {new(map[string]int), "the same key"},
		`#{[1]}`:                    {new(map[any]struct{}), "cannot be the key"},
		`[#_0 #t #:n{:_/left "x"}]`: {new([]pair), "column 21, at /0/:left: cannot read a string into a Go int"},
		`{:lefd 1}`:                 {new(pair), `did you mean "left"`},
		`1`:                         {pair{}, "must be a pointer"},
		`{}`: {new(struct {
			A int `edn:",omitnil"`
		}), "unknown edn option"},
	} {
		if err := (edn.Options{DisallowUnknownFields: true}).Unmarshal([]byte(src), c.target); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v; want %q", src, err, c.want)
		}
	}
}

func past(err error, name limits.Name) bool {
	e, ok := errors.AsType[*limits.Error](err)
	return ok && e.Limit == name
}

type nest []nest

func TestLimits(t *testing.T) {
	for name, c := range map[limits.Name]struct {
		limits      limits.Config
		below, over string
		target      any
	}{
		limits.Depth:         {limits.Config{}, strings.Repeat("[", 256) + strings.Repeat("]", 256), strings.Repeat("[", 257) + strings.Repeat("]", 257), nest{}},
		limits.Elements:      {limits.Config{Elements: 3}, "[[],[]]", "[[],[],[]]", nest{}},
		limits.DocumentBytes: {limits.Config{DocumentBytes: 3}, "[] ", "[]  ", nest{}},
		limits.Digits:        {limits.Config{Digits: 3}, "-1.25", "1.125", 0.0},
	} {
		for _, format := range codecs(c.limits) {
			target := reflect.New(reflect.TypeOf(c.target)).Interface()
			err := format.Unmarshal([]byte(c.below), target)
			if _, writeErr := format.Marshal(target); err != nil || writeErr != nil {
				t.Errorf("%T, just within %s: %v, %v", format, name, err, writeErr)
			}
			if err := format.Unmarshal([]byte(c.over), target); !past(err, name) {
				t.Errorf("%T, past %s: %v", format, name, err)
			}
		}
	}
}

func TestTheLimitThatIsPassedFirstIsNamed(t *testing.T) {
	for _, c := range codecs(limits.Config{Depth: 2, Elements: 50}) {
		if err := c.Unmarshal([]byte(strings.Repeat("[", 100)), new(nest)); !past(err, limits.Depth) {
			t.Errorf("%T: got %v", c, err)
		}
	}
}

type table[T any] struct {
	Rows []T `hayson:"rows,grid"`
}

// A text longer than the limit on elements is looked through before it is read, which must not refuse what is within the limits.
func TestLookingAheadCountsEachFormatsLevels(t *testing.T) {
	source := table[table[stamp]]{[]table[stamp]{{[]stamp{{}}}}}
	for i := range codecs(limits.Config{}) {
		data, _ := codecs(limits.Config{})[i].Marshal(source)
		data = append(data, strings.Repeat(" ", 100)...)
		if err := codecs(limits.Config{Depth: 5, Elements: 99})[i].Unmarshal(data, &source); err != nil {
			t.Errorf("%s: %v", data, err)
		}
		if err := codecs(limits.Config{Depth: 4, Elements: 99})[i].Unmarshal(data, &source); !past(err, limits.Depth) {
			t.Errorf("%s: got %v", data, err)
		}
	}
}

func TestEDNLimitsWithoutBrackets(t *testing.T) {
	o := edn.Options{Limits: limits.Config{DocumentBytes: 4000}}
	for src, name := range map[string]limits.Name{
		strings.Repeat("#a ", 257) + "1":                           limits.Depth,
		strings.Repeat("#inst #_", 257) + "1":                      limits.Depth,
		"#:" + strings.Repeat("n", 2000) + "{:a 1 :b 1 :c 1 :d 1}": limits.DocumentBytes,
	} {
		if _, err := o.Parse([]byte(src)); !past(err, name) {
			t.Errorf("%.20s: got %v", src, err)
		}
	}
	if err := o.NewDecoder(strings.NewReader(`"` + strings.Repeat("x", 9000))).Decode(new(any)); !past(err, limits.DocumentBytes) {
		t.Errorf("got %v", err)
	}
}

func TestCyclesAreRefused(t *testing.T) {
	ring, loop, self := &everything{}, nest{nil}, new(any)
	ring.Next, loop[0], *self = ring, loop, self
	for _, c := range codecs(limits.Config{}) {
		for _, source := range []any{ring, loop, self} {
			if _, err := c.Marshal(source); !past(err, limits.Depth) {
				t.Errorf("%T, %T: got %v", c, source, err)
			}
		}
	}
}
