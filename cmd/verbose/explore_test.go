package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/verbose"
)

// startExplorer runs the command until the test ends, and returns the address that it prints.
func startExplorer(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	ctx, stop := context.WithCancel(context.Background())
	printed, stdout := io.Pipe()
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		var stderr strings.Builder
		code := newApp(strings.NewReader(stdin), stdout, &stderr).run(ctx, append([]string{"explore"}, args...))
		stdout.CloseWithError(fmt.Errorf("exit code %d: %s", code, &stderr))
	}()
	t.Cleanup(func() { stop(); <-ended })
	line, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil || !strings.HasPrefix(line, "http://127.0.0.1:") {
		t.Fatalf("it printed %q: %v", line, err)
	}
	return strings.TrimSpace(line)
}

func wantExplorerPage(t *testing.T, address, host string, status int, words string) {
	t.Helper()
	req, _ := http.NewRequest(http.MethodGet, address, nil)
	req.Host, req.Close = host, true
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		t.Fatal(err)
	}
	defer resp.Body.Close()
	if html, _ := io.ReadAll(resp.Body); resp.StatusCode != status || !strings.Contains(string(html), words) {
		t.Errorf("%s: want %d with %q, got %d:\n%s", address, status, words, resp.StatusCode, html)
	}
}

func TestExploreAURL(t *testing.T) {
	counter := func() string {
		api := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Type", verbose.MediaType)
			fmt.Fprintf(w, `{"verbose":{"title":"%d bytes of token"}}`, len(r.Header.Get("X-Token")))
		}))
		t.Cleanup(api.Close)
		return api.URL
	}
	api, named, unnamed := counter(), counter(), counter()
	address := startExplorer(t, "", "-H", "X-Token: sesame", "--origin", named, "--listen", ":0", api)
	wantExplorerPage(t, address, "", http.StatusOK, "<h1>6 bytes of token")
	wantExplorerPage(t, address, "localhost:1", http.StatusOK, "<h1>6 bytes of token")
	wantExplorerPage(t, address, "rebound.example", http.StatusForbidden, "host name")
	wantExplorerPage(t, address+"?url="+named, "", http.StatusOK, "<h1>0 bytes of token")
	wantExplorerPage(t, address+"?url="+unnamed, "", http.StatusForbidden, "outside the API")
	wantExplorerPage(t, startExplorer(t, "", "--limit", "document-bytes=9", api), "", http.StatusBadGateway, "past a limit")
	if busy := execute("", "explore", "--listen", strings.TrimPrefix(api, "http://"), api); busy.code != exitFailure || !strings.Contains(busy.stderr, "--listen") {
		t.Errorf("on an address in use: %+v", busy)
	}
}

func TestExploreAFile(t *testing.T) {
	file := filepath.Join(t.TempDir(), "draft.json")
	var address string
	for _, title := range []string{"First", "Second"} {
		if err := os.WriteFile(file, []byte(`{"verbose":{"title":"`+title+`"}}`), 0o600); err != nil {
			t.Fatal(err)
		}
		if address == "" {
			address = startExplorer(t, "", file)
		}
		wantExplorerPage(t, address, "", http.StatusOK, "<h1>"+title)
	}
	wantExplorerPage(t, startExplorer(t, `{"class":["x"],"title":"Piped","links":[{"rel":["self"],"href":"/"}]}`, "-"), "", http.StatusOK, "<h1>Piped")
}

func TestExploreFollowsPathsIntoOtherFiles(t *testing.T) {
	profile := func(label string) string {
		return `{"verbose":{"id":"t","semantics":[{"name":"n","label":"` + label + `"}]}}`
	}
	api := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, profile("Served"))
	}))
	t.Cleanup(api.Close)
	dir := t.TempDir()
	write := func(name, text string) string {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(dir, name)
	}
	file := write("a.json", `{"verbose":{"typesOf":["profile.json#t"],"properties":{"n":1}}}`)
	alone, based := startExplorer(t, "", file), startExplorer(t, "", "--base", api.URL+"/v1/", file)
	wantExplorerPage(t, alone, "", http.StatusOK, "Some labels are missing")
	wantExplorerPage(t, based, "", http.StatusOK, ">Served</dt>")
	for _, label := range []string{"Beside", "Edited"} {
		write("profile.json", profile(label))
		wantExplorerPage(t, alone, "", http.StatusOK, ">"+label+"</dt>")
		wantExplorerPage(t, based, "", http.StatusOK, ">"+label+"</dt>")
	}
	// What the API serves does not lead to files.
	wantExplorerPage(t, based+"?url=other&path=profile.json%23/semantics[].label", "", http.StatusOK, "<dd>&#34;Served&#34;")
}

func TestExploreUsage(t *testing.T) {
	for words, args := range map[string][]string{
		"no-such.json": {"no-such.json"},
		"--origin":     {"--origin", "nonsense", "-"},
		"--listen":     {"--listen", "9000", "-"},
		"give --base":  {"-H", "A: b", "-"},
		"its own base": {"--base", "http://a.example/", "http://b.example/"},
		"only http":    {"--base", "ftp://a.example/", "-"},
		"no host":      {"http://"},
	} {
		if got := execute("{}", append([]string{"explore"}, args...)...); got.code != exitUsage || got.stdout != "" || !strings.Contains(got.stderr, words) {
			t.Errorf("%v: %+v", args, got)
		}
	}
}
