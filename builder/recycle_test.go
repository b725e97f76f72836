package builder_test

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	b "github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestBuildForGivesWhatBuildDoesWhateverWasBuiltBefore(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		for range 3 {
			r := anyResource(t, 2).Link("first", "/1")
			doc, err := r.Build()
			if err != nil {
				t.Fatal(err)
			}
			want, _ := verbose.Marshal(doc)
			err = private.Funcs[b.Resource]().BuildFor(b.Options{}, r, func(doc *verbose.Document) error {
				got, err := verbose.Marshal(doc)
				if string(got) != string(want) {
					t.Fatalf("got  %s\nwant %s", got, want)
				}
				for at := range doc.Walk() {
					at.Common().Description = "left behind"
				}
				return err
			})
			if err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestBuildForReturnsEitherError(t *testing.T) {
	own := errors.New("own")
	fail := func(*verbose.Document) error { return own }
	if err := private.Funcs[b.Resource]().BuildFor(b.Options{}, b.New(), fail); !errors.Is(err, own) {
		t.Errorf("got %v", err)
	}
	if err := private.Funcs[b.Resource]().BuildFor(b.Options{}, b.At("a b"), fail); !errors.As(err, new(*b.Error)) {
		t.Errorf("got %v", err)
	}
}

func TestAnExpressionThatPassedOnceIsStillHeldToALowerLimit(t *testing.T) {
	long := strings.Repeat("a", 100)
	for _, declared := range []b.Transition{b.TemplatedLink("r", "/{"+long+"}"), b.Template("t", "PUT").ForEach("#" + long)} {
		page := b.New().Add(declared)
		built(t, page)
		if _, err := (b.Options{Limits: limits.Config{ExpressionBytes: 50}}).Build(page); !errors.As(err, new(*limits.Error)) {
			t.Errorf("got %v", err)
		}
	}
}
