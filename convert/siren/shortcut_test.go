package siren

import (
	"testing"

	"github.com/verbose-go/hypermedia/convert/internal/enginetest"
)

func TestShortcutsAgreeWithThePlainPath(t *testing.T) {
	enginetest.ShortcutsAgree(t, format, "testdata/regular.json", "../testdata/siren.json")
}
