package jsonapi_test

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/validate"
)

// namedPlace finds the places that an official invalid document names in its meta.
var namedPlace = regexp.MustCompile(`"pointer":\s*"([^"]*)"`)

func TestOfficialInvalidDocuments(t *testing.T) {
	for _, file := range testkit.Corpus(t, "jsonapi-invalid/*.json") {
		data := testkit.ReadFile(t, file)
		places := namedPlace.FindAllSubmatch(data, -1)
		if len(places) == 0 {
			t.Errorf("%s names no place", file)
		}
		// Its link is "wrong", a relative reference, which version 1.1 allows.
		isAllowed := filepath.Base(file) == "links-link_must_be_valid_uri.json"
		for _, format := range []string{"jsonapi", validate.AnyFormat} {
			findings := validate.Linter{Format: format}.Lint(data)
			for _, place := range places {
				prefix := strings.TrimSuffix(string(place[1]), "/") + "/"
				isThere := func(f validate.Finding) bool {
					isFault := f.Severity != validate.Info && f.Rule != "namespace"
					return isFault && strings.HasPrefix(f.Pointer+"/", prefix)
				}
				if slices.ContainsFunc(findings, isThere) == isAllowed || len(findings) > len(places) {
					t.Errorf("%s as %s names %s, and gives %v", file, format, place[1], findings)
				}
			}
		}
	}
}

func TestRealDocuments(t *testing.T) {
	// Each of these was read against the specification.
	want := map[string]string{
		"jasminb-user-with-meta":                "link-name /data/links/related",
		"official-request-create":               "missing-id /data",
		"official-request-create-relationships": "missing-id /data",
		"toedter-errors-many":                   "recommended-member /errors/0, recommended-member /errors/1",
		"toedter-link-object":                   "bad-media-type /links/self/type",
	}
	for _, file := range testkit.Corpus(t, "jsonapi/*.json") {
		name := strings.TrimSuffix(filepath.Base(file), ".json")
		findings := validate.Linter{Format: validate.AnyFormat}.Lint(testkit.ReadFile(t, file))
		if got := summary(findings); got != want[name] {
			t.Errorf("%s gives %s, want %s", name, got, want[name])
		}
	}
}
