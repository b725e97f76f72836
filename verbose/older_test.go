package verbose_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestTheEntriesOfAnOlderMemberCountAgainstTheLimitOnItems(t *testing.T) {
	document := func(member string, count int) []byte {
		return []byte(`{"verbose":{"` + member + `":[` + strings.Repeat(`{},`, count-1) + `{"a":"{"}]}}`)
	}
	if _, err := verbose.Parse(document("transitions", 1_000_000)); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if _, err := verbose.Parse(document("mine", 1_000_001)); err != nil {
		t.Errorf("a member that is only carried: %v", err)
	}
	_, err := verbose.Parse(document("transitions", 1_000_001))
	if past, ok := errors.AsType[*limits.Error](err); !ok || past.Limit != limits.Items {
		t.Errorf("past the limit: got %v", err)
	}
}
