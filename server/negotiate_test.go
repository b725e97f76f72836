package server_test

import (
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
)

// In accept a line break starts another header line. A want of "" is a 406.
var negotiations = []struct{ name, accept, want string }{
	{"empty", "", verboseType},
	{"anything", "*/*", verboseType},
	{"family", "application/*", verboseType},
	{"named", halType, halType},
	{"alias", jsonType, jsonType},
	{"case", "Application/HAL+JSON;Q=0.5", halType},
	{"weights", verboseType + ";q=0.5, " + halType + ";q=0.501", halType},
	{"tie goes to the header's order", halType + ", " + verboseType, halType},
	{"tie goes to the named type", "*/*, " + halType, halType},
	{"precise range overrides a wildcard", "*/*, " + verboseType + ";q=0.1", halType},
	{"zero refuses despite a wildcard", verboseType + ";q=0, " + halType + ";q=0, */*", jsonAPIType},
	{"only zero", halType + ";q=0", ""},
	{"zero wildcard", "*/*;q=0", ""},
	{"unknown", "text/csv", ""},
	{"several lines", "text/csv\n" + halType, halType},
	{"empty elements", ", ," + halType + ";,", halType},
	{"charset", "application/json; charset=UTF-8", jsonType},
	{"other charset", "application/json; charset=latin1", ""},
	{"other parameter", halType + ";version=2", ""},
	{"comma and weight in quotes", halType + `;profile="a,b;q=0\"", text/csv`, halType},
	{"parameter after the weight", halType + ";q=0.9;version=2", ""},
	{"weight before a parameter", halType + ";q=0.9;charset=utf-8, */*;q=0.5", halType},
	{"quoted weight", halType + `;q="0", ` + jsonAPIType + `;q="0.5"`, jsonAPIType},
	{"malformed range is skipped", "nonsense, */json, " + verboseType + ";q=7, " + halType, halType},
	{"Java's default", "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", jsonType},
	{"browser", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", jsonType},
	{"browser that names a format", "text/html, " + halType + ";q=0.9, */*;q=0.8", halType},
	{"JSON:API with a profile", jsonAPIType + `;profile="https://a.example/p"`, jsonAPIType},
	{"JSON:API with a charset", jsonAPIType + ";charset=utf-8", ""},
	{"JSON:API with an extension", jsonAPIType + `;ext="https://a.example/e"`, ""},
	{"JSON:API with one plain instance", jsonAPIType + ";x=1, " + jsonAPIType, jsonAPIType},
	{"JSON:API is not saved by a wildcard", jsonAPIType + ";x=1, */*, application/json;q=0, " + halType + ";q=0, " + verboseType + ";q=0", ""},
}

func TestNegotiation(t *testing.T) {
	handler := server.Options{Media: threeFormats()}.Wrap(server.OK(builder.At("/"))) // one for all, since it remembers the last
	for _, c := range negotiations {
		t.Run(c.name, func(t *testing.T) {
			s := start(t, server.Options{}, handler)
			got := s.do("GET /", "", strings.Split("Accept:"+strings.ReplaceAll(c.accept, "\n", "\nAccept:"), "\n")...)
			if c.want == "" {
				got.is(406, "Vary: Accept", "ETag:").has(halType, jsonType)
			} else {
				got.is(200, "Vary: Accept", "Content-Type:"+c.want)
			}
		})
	}
}

// Whatever else a header says, a line that names a type in full weight makes the request acceptable.
func FuzzAccept(f *testing.F) {
	for _, c := range negotiations {
		f.Add(c.accept)
	}
	table := threeFormats()
	table.Formats = append(table.Formats, mockFormat("x/last"))
	handler := server.Options{Media: table}.Wrap(server.OK(builder.At("/")))
	f.Fuzz(func(t *testing.T, accept string) {
		r, w := httptest.NewRequest(http.MethodGet, "/", nil), httptest.NewRecorder()
		r.Header["Accept"] = []string{"x/last;charset=utf-8", accept}
		if handler.ServeHTTP(w, r); w.Code != http.StatusOK || w.Header().Get("Content-Type") != "x/last" {
			t.Errorf("got %d %s", w.Code, w.Header().Get("Content-Type"))
		}
	})
}

func TestEveryDefaultFormatIsServed(t *testing.T) {
	page := builder.At("/orders").Link("next", "/orders?page=2").Include("item", builder.At("/orders/1").Property("note", "ring twice"))
	s, seen := start(t, server.Options{}, server.OK(page)), map[string]bool{}
	for _, f := range media.Default().Formats {
		got := s.do("GET /orders", "", "Accept:"+f.MediaType).is(200, "Content-Type:"+f.MediaType).has("ring twice", "/orders?page=2")
		if _, err := f.Read([]byte(got.body), convert.Options{}); err != nil || seen[got.etag()] {
			t.Errorf("%s: error %v, ETag %s", f.Name, err, got.etag())
		}
		seen[got.etag()] = true
		s.do("GET /orders", "", "Accept:"+f.MediaType, "If-None-Match:"+got.etag()).is(304)
	}
}

func TestHeadHasTheHeadersOfGet(t *testing.T) {
	s := start(t, server.Options{}, server.OK(builder.At("/").Property("a", strings.Repeat("é", 5000))))
	get := s.do("GET /", "")
	s.do("HEAD /", "").is(200, "ETag:"+get.etag(), "Content-Length:"+strconv.Itoa(len(get.body)), "Content-Type:"+verboseType)
}

func TestVaryIsAddedOnce(t *testing.T) {
	response := server.OK(builder.At("/"))
	start(t, server.Options{}, response.WithHeader("Vary", "Origin")).do("GET /", "").is(200, "Vary: Origin, Accept")
	start(t, server.Options{}, response.WithHeader("Vary", "Origin, accept")).do("GET /", "").is(200, "Vary: Origin, accept")
	start(t, server.Options{}, response).do("GET /", "").is(200, "Vary: Accept")
}

func TestNotAcceptableNeverFollowsAChange(t *testing.T) {
	var changes atomic.Int32
	created := server.Created(builder.At("/orders/1"))
	s := start(t, server.Options{}, server.HandlerFunc(func(*http.Request) (*server.Response, error) {
		changes.Add(1)
		return created, nil
	}))
	if s.do("POST /", "", "Accept: text/csv").is(406); changes.Load() != 0 {
		t.Error("the handler ran")
	}
	start(t, server.Options{}, created).do("POST /", "", "Accept: text/csv").is(201, "Content-Type:"+verboseType)
}
