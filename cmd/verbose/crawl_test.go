package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func TestCrawl(t *testing.T) {
	api := startMockAPI(t, map[string]mockAnswer{
		"GET /":     {body: `"links":[{"rels":["next"],"href":"/typo"}]`},
		"GET /typo": {body: `"titel":"x",` + "\n" + `"links":[{"rels":["next"],"href":"/gone"}]`},
		"GET /fine": {body: `"title":"x"`},
	})
	got := execute("", "crawl", "--format", "json", "-H", "X-Key: k", api.URL+"/")
	api.expect(t, "GET / k", "GET /typo k", "GET /gone k")
	type finding struct {
		File, Rule, Severity, Pointer string
		Line, Column                  int
	}
	var found []finding
	want := []finding{
		{api.URL + "/typo", "unknown-member", "warning", "/verbose/titel", 1, 13},
		{api.URL + "/typo", "broken-link", "error", "/verbose/links/0/href", 2, 34},
	}
	if err := json.Unmarshal([]byte(got.stdout), &found); err != nil || got.code != 1 || got.stderr != "" || !reflect.DeepEqual(found, want) {
		t.Errorf("got %+v", got)
	}

	for language, start := range map[string]string{"mermaid": "flowchart LR\n", "dot": "digraph api {\n"} {
		got := execute("", "crawl", "--graph", language, api.URL)
		if got.code != 1 || !strings.HasPrefix(got.stdout, start) || strings.Contains(got.stdout, "broken-link") || !strings.Contains(got.stderr, "broken-link") {
			t.Errorf("%s: %+v", language, got)
		}
	}

	config := filepath.Join(t.TempDir(), "lint.json")
	if err := os.WriteFile(config, []byte(`{"rules":{"broken-link":"off","unknown-member":"off"}}`), 0o600); err != nil {
		t.Fatal(err)
	}
	expectResult(t, execute("", "crawl", "--format", "json", "--config", config, api.URL), 0, "[]", "")
	expectResult(t, execute("", "crawl", "--format", "json", api.URL+"/fine"), 0, "[]", "")
	expectResult(t, execute("", "crawl", "--format", "json", "--limit", "pages=1", api.URL), 1, "[]", "--limit pages=")
	expectResult(t, execute("", "crawl", api.URL+"/gone"), 1, "", "404 Not Found")
	expectResult(t, execute("", "crawl", "--graph", "svg", api.URL), 2, "", "mermaid or dot")
	expectResult(t, execute("", "crawl", "page.json"), 2, "", "only http and https")
}
