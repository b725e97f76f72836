package convert_test

import (
	"testing"

	"github.com/verbose-go/hypermedia/validate"
)

// The files in testdata/first-release are what users of that release have stored. Never change them.

func TestStoredConversionsStillGiveTheirSources(t *testing.T) {
	for _, name := range foreignNames {
		back, losses := write(t, name, stored(t, "verbose", sample(t, "first-release/"+name+".verbose")), "")
		sameJSON(t, back, sample(t, "first-release/"+name))
		if len(losses) > 0 {
			t.Errorf("%s: %v", name, losses)
		}
	}
}

func TestAStoredDocumentStillOpensWhole(t *testing.T) {
	source := sample(t, "first-release/verbose")
	sameJSON(t, marshal(t, stored(t, "verbose", source)), source)
	if findings := validate.Schema(source); len(findings) > 0 {
		t.Error(findings)
	}
}
