package bounded_test

import (
	"errors"
	"testing"

	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/limits"
)

func TestBufferRefusesTheWriteThatPassesMax(t *testing.T) {
	buffer := bounded.Buffer{Max: 5}
	for _, part := range []string{"abc", "de"} {
		if _, err := buffer.Write([]byte(part)); err != nil {
			t.Fatal(err)
		}
	}
	n, err := buffer.Write([]byte("f"))
	past, _ := errors.AsType[*limits.Error](err)
	if n != 0 || past == nil || past.Limit != limits.DocumentBytes || past.Max != 5 {
		t.Errorf("the sixth byte gave %d, %v", n, err)
	}
	if string(buffer.Bytes()) != "abcde" || !errors.Is(buffer.Err(), err) {
		t.Errorf("the buffer holds %q, with the error %v", buffer.Bytes(), buffer.Err())
	}
}

func TestAnOutputErrorNamesTheOutputAndWrapsTheLimit(t *testing.T) {
	for limit, want := range map[limits.Name]string{
		limits.DocumentBytes: "the output is larger than the limit of 9 bytes",
		limits.Depth:         "nesting is deeper than the limit of 9 in the output",
	} {
		err := bounded.OutputError(limit, 9)
		past, ok := errors.AsType[*limits.Error](err)
		if !ok || *past != (limits.Error{Limit: limit, Max: 9}) || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
