package govalue_test

import (
	"bytes"
	"encoding/json"
	"math"
	"net/netip"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/verbose/internal/govalue"
)

func agrees(t rapid.TB, v any) {
	t.Helper()
	var want bytes.Buffer
	encoder := json.NewEncoder(&want)
	encoder.SetEscapeHTML(false)
	wantErr := encoder.Encode(v)
	got, _, err := govalue.Write(v)
	separators := strings.NewReplacer("\u2028", `\u2028`, "\u2029", `\u2029`) // which JSON lets stand
	if (err == nil) != (wantErr == nil) || separators.Replace(got) != strings.TrimSpace(want.String()) {
		t.Errorf("%T: got %s (%v), want %s (%v)", v, got, err, &want, wantErr)
	}
}

type plain struct {
	Text    string
	Renamed int8    `json:"re-named"`
	Hidden  string  `json:"-"`
	Small   float32 `json:",omitempty"`
	Large   float64
	Flag    bool     `json:"flag,omitempty"`
	Count   *uint64  `json:"count,omitempty"`
	List    []string `json:"list,omitempty"`
	Pair    [2]uint8
	Bytes   []byte
	Map     map[string]int   `json:"map,omitempty"`
	Inner   struct{ X *int } `json:"inner,omitempty"`
	Inners  []struct{ Y []float64 }
}

func TestAgreesOnRandomValues(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		v := rapid.Make[plain]().Draw(t, "value")
		agrees(t, v)
		agrees(t, []any{&v, v.Large, v.Small})
	})
}

type byPointer struct{ N int }

func (*byPointer) MarshalJSON() ([]byte, error) { return []byte(` [ "by pointer" ] `), nil }

type level int

func (level) MarshalText() ([]byte, error) { return []byte("<level>"), nil }

type chain struct{ Left, Right *chain }

func TestAgreesOnTheFinerRules(t *testing.T) {
	var long *chain
	for range 300 {
		long = &chain{Left: long}
	}
	loop := new(chain)
	loop.Left, loop.Right = loop, loop
	type marshalers struct {
		P     byPointer
		Nil   *byPointer
		L     level `json:",omitempty"`
		Iface json.Marshaler
		At    time.Time
		Host  netip.Addr
		Raw   json.RawMessage
		N     json.Number
		Any   any `json:",omitempty"`
		none  int
	}
	for _, v := range []any{
		nil, (*plain)(nil), []int(nil), []int{}, struct{}{}, [0]int{}, uintptr(1), long, loop, []level{1}, []byPointer{{}}, [1]byPointer{},
		marshalers{none: 1}, &marshalers{L: 1, Iface: new(byPointer), N: "1.50", Any: byPointer{}},
		math.NaN(), []float64{math.Inf(1)}, []float64{1e-7, 1e-6, 1e20, 1e21, math.Copysign(0, -1)}, []float32{1e-6, 1e21, 0.1},
		struct{ plain }{}, struct{ C chan int }{}, []any{func() {}, 1},
		struct {
			F func() `json:",omitempty"`
		}{},
		struct {
			A int `json:"B"`
			B int
		}{1, 2},
		struct {
			N int `json:",string"`
			Z int `json:",omitzero"`
		}{},
		struct {
			Dash int `json:"-,"` //nolint:staticcheck // the odd tag is the case
		}{},
		struct {
			Odd int `json:"a\\b"` //nolint:staticcheck // the odd tag is the case
			É   int
		}{},
	} {
		agrees(t, v)
	}
}

func TestBytesFromAMarshalerAreDoubted(t *testing.T) {
	if _, sound, err := govalue.Write([]json.RawMessage{[]byte("\"\xff\""), []byte("1")}); sound || err != nil {
		t.Errorf("got %v, %v", sound, err)
	}
}
