package edn_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/verbose-go/hypermedia/wire/edn"
)

func decodeAll(r io.Reader, o edn.Options) (all edn.Vector, err error) {
	for d := o.NewDecoder(r); ; {
		var v edn.Value
		if err := d.Decode(&v); errors.Is(err, io.EOF) {
			return all, nil
		} else if err != nil {
			return all, err
		}
		all = append(all, v)
	}
}

func TestStreamInAnyPieces(t *testing.T) {
	const src = `1"a]\""\[\a;]` + "\n" + `#_#_ x [y] #t #_ z (#_1)#{}##Inf #:n{:k 1}:é #_ end`
	want := parse(t, "["+src+"]")
	for _, r := range []io.Reader{strings.NewReader(src), iotest.OneByteReader(strings.NewReader("\uFEFF" + src)), iotest.DataErrReader(strings.NewReader(src))} {
		if got, err := decodeAll(r, edn.Options{}); err != nil || len(got) != 9 || !edn.Equal(got, want) {
			t.Errorf("got %v, %v", got, err)
		}
	}
}

func TestStreamReadsNoFurtherThanItMust(t *testing.T) {
	broken := errors.New("broken")
	got, err := decodeAll(io.MultiReader(strings.NewReader("[1] [2]"), iotest.ErrReader(broken)), edn.Options{})
	if len(got) != 2 || !errors.Is(err, broken) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestStreamPlacesErrorsAndGoesOnAfterAMisfit(t *testing.T) {
	d := edn.NewDecoder(strings.NewReader("1\n\"é\" :x 4\n  05 6"))
	for _, want := range []string{"", "line 2, column 1:", "line 2, column 5:", "", "line 3, column 3:", "line 3, column 3:"} {
		if err := d.Decode(new(int)); (err == nil) != (want == "") || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v; want %q", err, want)
		}
	}
}

func TestEncoderWritesWholeLines(t *testing.T) {
	var out strings.Builder
	e := edn.NewEncoder(&out)
	first, bad, last := e.Encode([]int{1}), e.Encode([]any{1, edn.Symbol("")}), e.Encode("x")
	if first != nil || bad == nil || last != nil || out.String() != "[1]\n\"x\"\n" {
		t.Errorf("got %q, %v, %v, %v", out.String(), first, bad, last)
	}
}
