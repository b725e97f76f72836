package verbose_test

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestAppendValueAgreesWithValueOf(t *testing.T) {
	type named struct {
		AVeryLongNameForAMember int
		Short                   string
	}
	for _, v := range []any{
		nil, "a<\xff", 1.5, []named{{1, "é"}}, map[string]any{"b": 1, "a": nil}, verbose.Value{}, value(t, `{"a":1.0}`),
		math.NaN(), func() {}, json.RawMessage("\"\xff\""), json.RawMessage("{"),
	} {
		want, wantErr := verbose.ValueOf(v)
		got, err := private.Funcs[verbose.Node]().AppendValue([]byte("before"), v)
		if string(got) != "before"+want.String() || fmt.Sprint(err) != fmt.Sprint(wantErr) {
			t.Errorf("%#v gives %s, %v; want %s, %v", v, got, err, want, wantErr)
		}
	}
}
