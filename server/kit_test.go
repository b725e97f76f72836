package server_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/verbose"
)

const (
	verboseType = "application/vnd.verbose+json"
	jsonType    = "application/json"
	halType     = "application/hal+json"
	jsonAPIType = "application/vnd.api+json"
	problemType = "application/problem+json"
	formType    = "application/x-www-form-urlencoded"
)

// mockFormat writes only the base that it is given.
func mockFormat(mediaType string, losses ...convert.Loss) media.Format {
	return media.Format{MediaType: mediaType, Write: func(_ *verbose.Document, o convert.Options) ([]byte, []convert.Loss, error) {
		return []byte(o.Base), losses, nil
	}}
}

func threeFormats() *media.Table {
	return &media.Table{Formats: []media.Format{media.Default().Formats[0], mockFormat(halType), mockFormat(jsonAPIType)}}
}

type site struct {
	*httptest.Server
	t *testing.T
}

func start(t *testing.T, options server.Options, handler http.Handler) site {
	if options.OnError == nil {
		options.OnError = func(_ *http.Request, err error) { t.Errorf("internal error: %v", err) }
	}
	s := httptest.NewServer(options.Wrap(handler))
	s.Client().CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	t.Cleanup(s.Close)
	return site{s, t}
}

type answer struct {
	t      *testing.T
	status int
	header http.Header
	body   string
}

// do sends a request such as "GET /", with header lines such as "Accept: */*".
func (s site) do(request, body string, lines ...string) answer {
	s.t.Helper()
	method, path, _ := strings.Cut(request, " ")
	r, err := http.NewRequest(method, s.URL+path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	addLines(r, lines)
	response, err := s.Client().Do(r)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if err != nil {
		s.t.Fatal(err)
	}
	return answer{s.t, response.StatusCode, response.Header, string(data)}
}

func addLines(r *http.Request, lines []string) {
	for _, line := range lines {
		name, value, _ := strings.Cut(line, ":")
		r.Header.Add(name, strings.TrimSpace(value))
	}
}

// is checks the status and some headers. An empty value means that the header is absent.
func (a answer) is(status int, lines ...string) answer {
	a.t.Helper()
	if a.status != status {
		a.t.Errorf("status %d, want %d: %s", a.status, status, a.body)
	}
	for _, line := range lines {
		name, want, _ := strings.Cut(line, ":")
		if got := strings.Join(a.header.Values(name), ", "); got != strings.TrimSpace(want) {
			a.t.Errorf("%s is %q, want %q", name, got, strings.TrimSpace(want))
		}
	}
	return a
}

func (a answer) has(parts ...string) answer {
	a.t.Helper()
	for _, part := range parts {
		if !strings.Contains(a.body, part) {
			a.t.Errorf("the body lacks %s:\n%s", part, a.body)
		}
	}
	return a
}

func (a answer) etag() string { return a.header.Get("ETag") }

// refuses checks a 422 for exactly these fields, each given as "field:rule".
func (a answer) refuses(want string) {
	a.t.Helper()
	doc, err := verbose.Parse([]byte(a.is(422).body))
	if err != nil || doc.Root.Errors == nil {
		a.t.Fatalf("no errors resource in %s (%v)", a.body, err)
	}
	var got []string
	for _, f := range doc.Root.Errors.Includes {
		got = append(got, f.Property("field").Text()+":"+f.Property("rule").Text())
	}
	if strings.Join(got, " ") != want {
		a.t.Errorf("refused %q, want %q", got, want)
	}
}

func failing(err error) server.HandlerFunc {
	return func(*http.Request) (*server.Response, error) { return nil, err }
}
