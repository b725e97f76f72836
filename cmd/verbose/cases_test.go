package main

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

func decode[T any](t *testing.T, data []byte) (v T) {
	t.Helper()
	if err := json.Unmarshal(data, &v); err != nil {
		t.Fatalf("%v in %s", err, data)
	}
	return v
}

func TestPathCases(t *testing.T) {
	for _, c := range decode[[]struct {
		Name, Document, Path string
		Pointers             []string
		Error                bool
	}](t, testkit.ReadFile(t, "testdata/cases/paths.json")) {
		t.Run(c.Name, func(t *testing.T) {
			got := execute(c.Document, "path", "--pointers", c.Path)
			if c.Error {
				if got.code != 1 || got.stdout != "" || !strings.Contains(got.stderr, "column") {
					t.Errorf("got %+v, want an error with its column", got)
				}
			} else if got.code != 0 || !slices.Equal(decode[[]string](t, []byte(got.stdout)), c.Pointers) {
				t.Errorf("got %+v, want %q", got, c.Pointers)
			}
		})
	}
}

func TestRequestCases(t *testing.T) {
	for _, c := range decode[[]struct {
		Name, Document, Base, Selector, On, ErrorNames string
		Input                                          []string
		Requests                                       []map[string]string
	}](t, testkit.ReadFile(t, "testdata/cases/requests.json")) {
		t.Run(c.Name, func(t *testing.T) {
			args := append([]string{"request", "--json", "--base", c.Base, "-", c.Selector}, c.Input...)
			if c.On != "" {
				args = append(args, "--on", c.On)
			}
			got := execute(c.Document, args...)
			if c.ErrorNames != "" {
				if got.code != 1 || got.stdout != "" || !strings.Contains(got.stderr, c.ErrorNames) {
					t.Errorf("got %+v, want an error that names %s", got, c.ErrorNames)
				}
			} else if got.code != 0 || !reflect.DeepEqual(decode[[]map[string]string](t, []byte(got.stdout)), c.Requests) {
				t.Errorf("got %+v, want %v", got, c.Requests)
			}
		})
	}
}

func TestURITemplateSuite(t *testing.T) {
	count := 0
	for _, file := range testkit.Corpus(t, "uritemplate/*.json") {
		for name, group := range decode[map[string]struct {
			Variables json.RawMessage
			Testcases [][2]any
		}](t, testkit.ReadFile(t, file)) {
			for _, c := range group.Testcases {
				count++
				got := execute("", "expand", "--vars", string(group.Variables), "--", c[0].(string))
				var outcome any = strings.TrimSuffix(got.stdout, "\n")
				if got.code != 0 {
					outcome = false
				}
				if allowed, _ := c[1].([]any); !slices.Contains(allowed, outcome) && !reflect.DeepEqual(outcome, c[1]) {
					t.Errorf("%s: %s gave %+v, want %v", name, c[0], got, c[1])
				}
			}
		}
	}
	if count != 270 {
		t.Errorf("ran %d cases, want 270", count)
	}
}
