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
	"github.com/verbose-go/hypermedia/limits"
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

func TestTheDocumentInAFailingResponseIsLintedToo(t *testing.T) {
	api := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/vnd.api+json")
		w.WriteHeader(http.StatusNotFound)
		fmt.Fprint(w, `{"errors":[{"status":"404","id":7}]}`)
	}))
	defer api.Close()
	got := execute("", "lint", api.URL)
	if got.code != 1 || !strings.Contains(got.stdout, `"id" should be a string`) || !strings.Contains(got.stderr, "404") {
		t.Errorf("got %+v", got)
	}
}

func TestFixLeavesAFolderItsPlainJSON(t *testing.T) {
	t.Chdir(t.TempDir())
	files := map[string][2]string{ // before and after
		"plain.json":  {`{"data":{"id":1,"name":"Ann"}}`, `{"data":{"id":1,"name":"Ann"}}`},
		"sound.json":  {`{"data":{"id":1,"type":"a"}}`, `{"data":{"id":"1","type":"a"}}`},
		"faulty.json": {`{"data":{"id":1,"type":"a","attributes":3}}`, `{"data":{"id":"1","type":"a","attributes":3}}`},
	}
	for name, texts := range files {
		if err := os.WriteFile(name, []byte(texts[0]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if got := execute("", "lint", "--fix", "--as", "auto", "."); !strings.Contains(got.stderr, "plain.json: not mended") {
		t.Errorf("got %+v", got)
	}
	for name, texts := range files {
		if got := string(testkit.ReadFile(t, name)); got != texts[1] {
			t.Errorf("%s holds %s", name, got)
		}
	}
	execute("", "lint", "--fix", "--as", "auto", "plain.json")
	if got := string(testkit.ReadFile(t, "plain.json")); !strings.Contains(got, `"id":"1"`) {
		t.Errorf("a file that was named holds %s", got)
	}
}

func TestFindingsAreFittedToTheAddressSpace(t *testing.T) {
	for _, c := range []struct {
		given, want  int
		addressSpace int64
	}{{0, 200_000, 700 << 20}, {0, 0, 3 << 30}, {500_000, 500_000, 700 << 20}} {
		if got := fitFindings(limits.Config{Results: c.given}, c.addressSpace).Results; got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}
