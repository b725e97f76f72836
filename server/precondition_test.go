package server_test

import (
	"crypto/sha256"
	"encoding/base32"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/server"
)

const (
	before   = " Tue, 02 Jan 2024 03:04:04 GMT"
	modified = " Tue, 02 Jan 2024 03:04:05 GMT"
)

func note(text string) *server.Response {
	response := server.OK(builder.At("/note").Property("text", text))
	response.Modified = time.Date(2024, 1, 2, 3, 4, 5, 6e8, time.UTC)
	return response
}

func guarded(check func(*http.Request, *server.Response) error, current *server.Response) server.HandlerFunc {
	return func(r *http.Request) (*server.Response, error) {
		if r.Method == http.MethodGet {
			return current, nil
		}
		return server.NoContent(), check(r, current)
	}
}

func TestPreconditions(t *testing.T) {
	for _, c := range []struct {
		name, lines         string
		get, put, demanding int
	}{
		{"none", "X: y", 200, 204, 428},
		{"match", "If-Match: TAG", 200, 204, 204},
		{"match in a list", `If-Match: "a,b\", W/"c" ,TAG`, 200, 204, 204},
		{"match on a second line", `If-Match: "a"|If-Match: TAG`, 200, 204, 204},
		{"match any", "If-Match: *", 200, 204, 204},
		{"stale", `If-Match: "a"`, 412, 412, 412},
		{"a weak tag never matches", "If-Match: W/TAG", 412, 412, 412},
		{"malformed", "If-Match: a", 412, 412, 412},
		{"empty", "If-Match:", 412, 412, 412},
		{"none match", "If-None-Match: TAG", 304, 412, 428},
		{"none match compares weakly", `If-None-Match: "a", W/TAG`, 304, 412, 428},
		{"none match any", "If-None-Match: *", 304, 412, 412},
		{"none match another", `If-None-Match: "a"`, 200, 204, 428},
		{"match comes first", `If-Match: "a"|If-None-Match: TAG`, 412, 412, 412},
		{"unmodified", "If-Unmodified-Since:" + modified, 200, 204, 204},
		{"modified after all", "If-Unmodified-Since:" + before, 412, 412, 412},
		{"match overrides its date", "If-Match: TAG|If-Unmodified-Since:" + before, 200, 204, 204},
		{"not modified since", "If-Modified-Since:" + modified, 304, 204, 428},
		{"modified since", "If-Modified-Since:" + before, 200, 204, 428},
		{"none match overrides its date", `If-None-Match: "a"|If-Modified-Since:` + modified, 200, 204, 428},
		{"a bad date is ignored", "If-Unmodified-Since: yesterday", 200, 204, 428},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := start(t, server.Options{}, guarded(server.IfMatch, note("a")))
			lines := strings.Split(strings.ReplaceAll(c.lines, "TAG", s.do("GET /", "").etag()), "|")
			s.do("GET /", "", lines...).is(c.get)
			s.do("PUT /", "", lines...).is(c.put)
			start(t, server.Options{}, guarded(server.RequireIfMatch, note("a"))).do("PUT /", "", lines...).is(c.demanding)
		})
	}
}

func TestPreconditionsOnNothing(t *testing.T) {
	s := start(t, server.Options{}, guarded(server.RequireIfMatch, nil))
	s.do("PUT /", "", "If-None-Match: *").is(204)
	s.do("PUT /", "", "If-Match: *").is(412)
	s.do("PUT /", "", `If-Match: ""`).is(412)
	s.do("PUT /", "", "If-Unmodified-Since:"+modified).is(428)
}

func TestNotModifiedKeepsItsHeaders(t *testing.T) {
	s := start(t, server.Options{}, note("a").WithHeader("Cache-Control", "max-age=60"))
	tag := s.do("GET /", "").is(200, "Last-Modified:"+modified).etag()
	s.do("HEAD /", "", "If-None-Match:"+tag).is(304, "ETag:"+tag, "Vary: Accept", "Cache-Control: max-age=60", "Content-Type:")
}

func TestIfMatchHoldsAcrossRepresentations(t *testing.T) {
	same := start(t, server.Options{}, guarded(server.IfMatch, note("a")))
	changed := start(t, server.Options{}, guarded(server.IfMatch, note("b")))
	seen := map[string]bool{}
	for _, options := range []server.Options{{}, {Absolute: true}, {BaseURL: "/v1"}} {
		options.Media = threeFormats()
		s := start(t, options, note("a"))
		for _, accept := range []string{verboseType, jsonType, halType, jsonAPIType} {
			tag := s.do("GET /", "", "Accept:"+accept).etag()
			if seen[tag] || !strings.HasPrefix(tag, `"`) {
				t.Errorf("%s is not a strong tag of its own", tag)
			}
			for other := range seen {
				s.do("GET /", "", "Accept:"+accept, "If-None-Match:"+other).is(200)
			}
			seen[tag] = true
			same.do("PUT /", "", "If-Match:"+tag).is(204)
			changed.do("PUT /", "", "If-Match:"+tag).is(412)
		}
	}
}

func TestVersionStandsForTheContent(t *testing.T) {
	tag := start(t, server.Options{}, note("a").WithVersion("1")).do("GET /", "").etag()
	s := start(t, server.Options{}, guarded(server.IfMatch, note("b").WithVersion("1")))
	s.do("PUT /", "", "If-Match:"+tag).is(204)
	s.do("GET /", "", "If-None-Match:"+tag).is(200)
	start(t, server.Options{}, guarded(server.IfMatch, note("a").WithVersion("2"))).do("PUT /", "", "If-Match:"+tag).is(412)
}

func TestValidatorsAfterAChange(t *testing.T) {
	s := start(t, server.Options{}, note("a"))
	tag := s.do("GET /note", "").etag()
	s.do("PATCH /note", "", `If-Match: "the state before"`).is(200, "ETag:"+tag, "Content-Location: /note")
	s.do("PUT /note", "").is(200, "ETag:", "Last-Modified:") // RFC 9110, section 9.3.4
	s.do("POST /other", "").is(200, "ETag:", "Content-Location: /note")
	start(t, server.Options{}, server.Created(builder.At("/note").Property("text", "a"))).do("POST /", "").is(201, "ETag:"+tag, "Location: /note")
}

func TestStateIsTheSHA256OfTheDocument(t *testing.T) {
	got := start(t, server.Options{}, server.OK(builder.At("/"))).do("GET /", "")
	sum := sha256.Sum256([]byte(got.body))
	if want := `"` + base32.HexEncoding.EncodeToString(sum[:20]) + "-"; !strings.HasPrefix(got.etag(), want) {
		t.Errorf("the ETag is %s, want it to begin with %s", got.etag(), want)
	}
}
