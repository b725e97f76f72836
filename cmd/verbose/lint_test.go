package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

func TestTheFirstExampleOfTheLintPage(t *testing.T) {
	page := strings.ReplaceAll(string(testkit.ReadFile(t, "../../docs/lint.md")), "\r\n", "\n")
	shown := regexp.MustCompile("(?s)```json\n(.*?)```\\s+```console\n\\$ verbose lint orders.json\n(.*?)```").FindStringSubmatch(page)
	if shown == nil {
		t.Fatal("the page has no such example")
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile("orders.json", []byte(shown[1]), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := execute("", "lint", "orders.json"); got.code != 1 || got.stdout != shown[2] {
		t.Errorf("got %+v", got)
	}
}

func TestAURLIsLintedInTheFormatThatItServes(t *testing.T) {
	api := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.Header.Get("Accept"), "application/hal+json") {
			w.Header().Set("Content-Type", "application/hal+json")
			fmt.Fprint(w, `{"_links":{"self":{}}}`)
			return
		}
		w.Header().Set("Content-Type", "application/vnd.siren+json")
		fmt.Fprint(w, `{"title":1}`)
	}))
	defer api.Close()
	for args, want := range map[string]string{"": `"title" must be a string`, "--as hal": `the link has no "href"`} {
		got := execute("", append([]string{"lint", api.URL}, strings.Fields(args)...)...)
		if got.code != 1 || !strings.Contains(got.stdout, want) {
			t.Errorf("with %q got %+v", args, got)
		}
	}
}
