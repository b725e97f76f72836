package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

func TestTour(t *testing.T) {
	out, err := os.Create(filepath.Join(t.TempDir(), "out"))
	if err != nil {
		t.Fatal(err)
	}
	defer out.Close()
	stdout := os.Stdout
	os.Stdout = out
	err = tour(t.Context())
	os.Stdout = stdout
	if err != nil {
		t.Fatal(err)
	}
	printed := string(testkit.ReadFile(t, out.Name()))
	for _, want := range []string{
		"ours: 0 findings",
		"broken, at /verbose/actions/0/method",
		`is "Björn" at /verbose/includes/1/properties/name`,
		`PUT https://api.example/customers/1 {"name":"Ada","plan":"pro"}`,
		`PUT https://api.example/customers/2 {"name":"Björn","plan":"pro"}`,
		`field "name" is required; field "plan" must match`,
		`submitting update with plan=pro: {"name":"Ada","plan":"pro"}`,
	} {
		if !strings.Contains(printed, want) {
			t.Errorf("the tour does not show %s:\n%s", want, printed)
		}
	}
}
