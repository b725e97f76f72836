package hal

import (
	"testing"

	"github.com/verbose-go/hypermedia/convert/internal/enginetest"
)

func TestShortcutsAgreeWithThePlainPath(t *testing.T) {
	enginetest.ShortcutsAgree(t, plain, "testdata/regular.json", "../testdata/hal.json")
	enginetest.ShortcutsAgree(t, withForms, "testdata/regular-forms.json", "../testdata/hal-forms.json")
}
