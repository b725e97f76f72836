package servertest_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/server/servertest"
	"github.com/verbose-go/hypermedia/verbose"
)

// failures stands in for a *testing.T.
type failures []string

func (f *failures) Errorf(format string, args ...any) { *f = append(*f, fmt.Sprintf(format, args...)) }

func ExampleLint() {
	t := new(failures)
	api := server.OK(builder.At("/").Add(builder.Template("edit", "PUT").ForEach("#nobody")))

	handler := servertest.Lint(t, api)
	handler.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil))

	fmt.Println(len(*t), strings.HasSuffix((*t)[0], "(unresolved-path)"))
	// Output: 1 true
}

func TestLint(t *testing.T) {
	const oddRel = `{"verbose":{"links":[{"rels":["odd"],"href":"/"}]}}`
	for name, c := range map[string]struct {
		contentType, body, want string
		strict                  bool
	}{
		"clean":          {verbose.MediaType, `{"verbose":{}}`, "", true},
		"error":          {verbose.MediaType + "; charset=utf-8", `{"verbose":{"actions":[{"method":"GET"}]}}`, "action-method", false},
		"warning":        {"application/json", `{"verbose":{"lnks":[]}}`, "unknown-member", false},
		"info":           {verbose.MediaType, oddRel, "", false},
		"info if strict": {verbose.MediaType, oddRel, "unknown-rel", true},
		"cut short":      {verbose.MediaType, `{"verbose":`, "syntax", false},
		"broken JSON":    {"application/json", `{"verbose":`, "cannot be read", false},
		"plain JSON":     {"application/json", `{"a":1}`, "", true},
		"picture":        {"image/gif", "GIF89a", "", true},
		"empty":          {verbose.MediaType, "", "", true},
	} {
		t.Run(name, func(t *testing.T) {
			var got failures
			s := httptest.NewServer(servertest.Options{Strict: c.strict}.Lint(&got, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				w.Header().Set("Content-Type", c.contentType)
				_, _ = io.WriteString(w, c.body)
			})))
			response, err := s.Client().Get(s.URL + "/a")
			if err != nil {
				t.Fatal(err)
			}
			body, _ := io.ReadAll(response.Body)
			response.Body.Close()
			s.Close()
			if all := strings.Join(got, "\n"); string(body) != c.body || (all == "") != (c.want == "") || !strings.Contains(all, c.want) {
				t.Errorf("body %s, failures %q, want %q", body, got, c.want)
			}
		})
	}
}

func TestAsServed(t *testing.T) {
	api := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/hal+json")
		_, _ = io.WriteString(w, `{"_links":{"self":{"href":"/"},"next":null}}`)
	})
	for asServed, want := range map[bool]int{false: 0, true: 1} {
		var got failures
		handler := servertest.Options{AsServed: asServed}.Lint(&got, api)
		handler.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/", nil))
		if len(got) != want || want == 1 && !strings.HasSuffix(got[0], "(hal-null-link)") {
			t.Errorf("with AsServed %v got %q", asServed, got)
		}
	}
}
