package edn_test

import (
	"testing"

	"github.com/verbose-go/hypermedia/wire/edn"
)

func TestStringIsEDN(t *testing.T) {
	for _, src := range []string{
		`true`, `"a\n"`, `\a`, `a/b`, `:a`, `1`, `1N`, `1.5`, `1.50M`, `(1 2)`, `[1 2]`, `{:a 1, :b 2}`, `#{1 2}`,
		`#inst "2024-05-17T09:30:00Z"`, `#uuid "0b7e3c52-91aa-4d0e-8f11-5c6d7e8f9a0b"`, `#my/tag nil`,
	} {
		if v, err := edn.Parse([]byte(src)); err != nil || v.String() != src {
			t.Errorf("%s: got %v, %v", src, v, err)
		}
	}
}
