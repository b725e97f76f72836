package convert_test

import (
	"bytes"
	"testing"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestABufferAndSkippedLossesLeaveTheOutputAlone(t *testing.T) {
	doc, err := verbose.Parse(workload.Page(3, 1))
	if err != nil {
		t.Fatal(err)
	}
	buffer := []byte("what was written before")
	options := private.Funcs[convert.Options]().WithBuffer(convert.Options{SkipLosses: true}, &buffer)
	for _, name := range []string{"hal", "hal-forms", "siren", "collection-json", "jsonapi"} {
		want, losses := write(t, name, doc, "")
		got, skipped, err := format(name).Write(doc, options)
		if err != nil || !bytes.Equal(got, want) || &got[0] != &buffer[0] {
			t.Errorf("%s: got %s, %v\nwant, in the buffer, %s", name, got, err, want)
		}
		if len(losses) == 0 || skipped != nil {
			t.Errorf("%s: %d losses by default, and %d when they are skipped", name, len(losses), len(skipped))
		}
	}
}
