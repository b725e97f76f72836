package validate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/validate"
)

// The stored configuration must keep its meaning in every release.
func TestConfiguration(t *testing.T) {
	config, err := validate.ParseConfig(testkit.ReadFile(t, "testdata/first-release.verboselint.json"), nil)
	if err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{"a.json": "/verbose/x info;/verbose/xy error;", "old/v1/a.json": "/verbose/x info;"} {
		got := ""
		for _, f := range (validate.Linter{Config: config, File: file}).Lint([]byte(`{"verbose":{"rels":["orders"],"own":1,"x":1,"xy":1}}`)) {
			got += fmt.Sprintf("%s %s;", f.Pointer, f.Severity)
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", file, got, want)
		}
	}
}

func TestFilePatterns(t *testing.T) {
	for pattern, want := range map[string]bool{"api": true, "old/": true, "./api/old": true, "*.json": true, "api/*.json": false, "ap": false} {
		linter := validate.Linter{File: "api/old/a.json", Config: validate.Config{Overrides: []validate.Override{
			{Files: []string{pattern}, Rules: map[string]validate.Severity{"own": validate.Off}},
		}}}
		if got := linter.Severity(validate.Rule{ID: "own"}, "") == validate.Off; got != want {
			t.Errorf("%s: got %v", pattern, got)
		}
	}
}

func TestBadConfiguration(t *testing.T) {
	for src, want := range map[string]string{
		`{"rule": {}}`:                         `did you mean "rules"`,
		`{"rules": {"bad-url": "off"}}`:        `did you mean "bad-uri"`,
		`{"rules": {"bad-uri": "loud"}}`:       "at /rules/bad-uri: a severity is",
		`{"overrides": [{"files": ["["]}]}`:    "is malformed",
		`{"overrides": [{"pointers": ["a"]}]}`: "is malformed",
		`{"rules": {}, "rules": {}}`:           "is repeated",
		`{"rels": "a"}`:                        "must be an array",
	} {
		if _, err := validate.ParseConfig([]byte(src), validate.DefaultRules()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", src, err, want)
		}
	}
}
