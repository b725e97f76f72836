package crawl_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/crawl"
	shop "github.com/verbose-go/hypermedia/examples/shop/api"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

type api struct {
	*httptest.Server
	mu   sync.Mutex
	seen []string
}

// startAPI serves pages by their request URI. Each is a status, "-> " and a location, "film", or the members of a document.
func startAPI(pages map[string]string) *api {
	a := new(api)
	a.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		user, _, _ := r.BasicAuth()
		a.mu.Lock()
		a.seen = append(a.seen, user+r.Method+" "+r.RequestURI)
		a.mu.Unlock()
		page, known := pages[r.RequestURI]
		status, _ := strconv.Atoi(page)
		switch location, moved := strings.CutPrefix(page, "-> "); {
		case status != 0:
			w.WriteHeader(status)
		case moved:
			w.Header().Set("Location", location)
			w.WriteHeader(http.StatusFound)
		case page == "film":
			w.Header().Set("Content-Type", "video/mp4")
			_, _ = w.Write(make([]byte, 5000))
		case known:
			w.Header().Set("Content-Type", verbose.MediaType)
			fmt.Fprintf(w, `{"verbose":{%s}}`, page)
		default:
			http.NotFound(w, r)
		}
	}))
	return a
}

func links(hrefs ...string) string {
	for i, href := range hrefs {
		hrefs[i] = fmt.Sprintf("\n"+`{"href":%q}`, href)
	}
	return `"links":[` + strings.Join(hrefs, ",") + `]`
}

func run(t *testing.T, url string, options crawl.Options) *crawl.Site {
	t.Helper()
	site, err := crawl.Run(t.Context(), url, options)
	if err != nil {
		t.Fatal(err)
	}
	return site
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func findings(site *crawl.Site, base string) (found []string) {
	for _, file := range site.Report() {
		for _, f := range file.Findings {
			found = append(found, fmt.Sprintf("%s:%d:%d %s %s", strings.TrimPrefix(file.Name, base), f.Line, f.Column, f.Rule, f.Pointer))
		}
	}
	return found
}

func TestOnlyGETOnlyTheOriginAndEachURLOnce(t *testing.T) {
	away := startAPI(nil)
	defer away.Close()
	a := startAPI(map[string]string{
		"/": `"href":"/canonical","properties":{"ids":[1,2]},` + links("/a", "/%61#x", "/x/../a", "/old", "/older", "/out", away.URL, "mailto:a@b.example", "/busy") + `,
			"actions":[{"method":"DELETE","href":"/never"}],
			"queries":[{"href":"/search","queryParams":[{"name":"q"}]},{"href":"/never","queryParams":[{"name":"q","extend":{"required":true}}]}],
			"templatedLinks":[{"hreft":"/never/{id}"},{"hreft":"/n/{id}","uriParams":[{"name":"id","mapsTo":["#/properties.ids[]"]}]}],
			"templates":[{"forEach":["/a#"],"method":"PUT"}],
			"includes":[{"href":"/item","properties":{},` + links("/inner") + `}]`,
		"/a": links("/"), "/old": "-> /new", "/older": "-> /new", "/new": "", "/out": "-> " + away.URL, "/busy": "503",
	})
	defer a.Close()
	var last atomic.Int32
	site := run(t, strings.Replace(a.URL, "//", "//ann-:pw@", 1), crawl.Options{
		Progress: func(done, _ int) { equal(t, last.Swap(int32(done))+1, int32(done)) },
	})
	want := strings.Fields("/ /a /busy /canonical /inner /item /n/1 /n/2 /new /old /older /out /search")
	for i := range want {
		want[i] = "ann-GET " + want[i]
	}
	slices.Sort(a.seen)
	equal(t, a.seen, want)
	equal(t, away.seen, nil)
	equal(t, []any{last.Load(), site.Pages[0].URL}, []any{int32(len(want)), a.URL})
}

func TestBrokenLinksAreReportedWhereTheyStand(t *testing.T) {
	a := startAPI(map[string]string{
		"/":      links("/gone?page=2&token=sesame", "/moved", "/loop", "/malformed", "/film", "/huge") + `,"queries":[{"href":"/search","queryParams":[{"name":"q"}]}]`,
		"/moved": "-> /error", "/error": "500", "/loop": "-> /loop2", "/loop2": "-> /loop", "/search": "400",
		"/film": "film", "/huge": `"title":"` + strings.Repeat("x", 5000) + `"`,
		"/malformed": `"title":7,` + links("/search") + `,"transitions":[` + "\n" + `{"href":"/error"}]`,
	})
	defer a.Close()
	site := run(t, a.URL+"/", crawl.Options{Client: client.Options{Limits: limits.Config{DocumentBytes: 4000}}})
	equal(t, findings(site, a.URL), []string{
		"/:2:9 broken-link /verbose/links/0/href", "/:3:9 broken-link /verbose/links/1/href", "/:4:9 broken-link /verbose/links/2/href",
		"/malformed:1:21 wrong-type /verbose/title", "/malformed:2:9 broken-link /verbose/links/0/href",
		"/malformed:2:21 legacy-member /verbose/transitions", "/malformed:3:9 broken-link /verbose/transitions/0/href",
		"/huge:1:1 syntax ",
	})
	files := site.Report()
	for i, want := range []string{"/gone?page=2&token=xxxxx gives 404 Not Found", "/moved redirects to " + a.URL + "/error, which gives 500 Internal Server Error", "more redirects than the limit of 10"} {
		if message := files[0].Findings[i].Message; !strings.HasSuffix(message, want) {
			t.Errorf("the message %q does not end in %q", message, want)
		}
	}
	equal(t, []bool{files[0].Data != nil, files[1].Data != nil}, []bool{false, true}) // the first would show its token
}

func TestConfigurationHoldsForBrokenLinks(t *testing.T) {
	a := startAPI(map[string]string{"/": links("/a", "/b")})
	defer a.Close()
	found := run(t, a.URL, crawl.Options{Linter: validate.Linter{Config: validate.Config{
		Rules:     map[string]validate.Severity{"broken-link": validate.Info},
		Overrides: []validate.Override{{Pointers: []string{"/verbose/links/0"}, Rules: map[string]validate.Severity{"broken-link": validate.Off}}},
	}}}).Pages[0].Findings
	equal(t, []any{len(found), found[0].Pointer, found[0].Severity}, []any{1, "/verbose/links/1/href", validate.Info})
}

func TestAnotherFormatIsPlacedInItsOwnText(t *testing.T) {
	s := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if w.Header().Set("Content-Type", "application/x.list+json"); r.URL.Path == "/gone" {
			w.WriteHeader(http.StatusGone)
		}
		fmt.Fprint(w, map[string]string{"/": `["/bad", "/gone"]`, "/bad": `{}`}[r.URL.Path])
	}))
	defer s.Close()
	list := media.Format{Name: "list", MediaType: "application/x.list+json", Read: func(data []byte, _ convert.Options) (*verbose.Document, error) {
		var hrefs []string
		if err := json.Unmarshal(data, &hrefs); err != nil {
			return nil, err
		}
		return verbose.Parse([]byte(`{"verbose":{` + links(hrefs...) + `}}`))
	}}
	site := run(t, s.URL+"/", crawl.Options{Client: client.Options{Media: &media.Table{Formats: []media.Format{list}}}})
	equal(t, findings(site, s.URL), []string{"/:1:10 broken-link /1", "/bad:1:1 syntax "})
}

func TestLimits(t *testing.T) {
	pages := map[string]string{"/": links("/r0")}
	for i := range 30 {
		pages[fmt.Sprint("/r", i)], pages[fmt.Sprint("/p", i)] = fmt.Sprint("-> /r", i+1), links(fmt.Sprint("/p", i+1))
	}
	pages["/p30"], pages["/r30"] = "", ""
	a := startAPI(pages)
	defer a.Close()
	for _, c := range []struct {
		start  string
		limits limits.Config
		past   limits.Name
		pages  int
	}{
		{"/p0", limits.Config{Pages: 31}, "", 31}, {"/p0", limits.Config{Pages: 30}, limits.Pages, 30}, {"/p0", limits.Config{Results: 5}, limits.Results, 6},
		{"/r20", limits.Config{}, "", 11}, {"/r19", limits.Config{}, limits.Redirects, 11}, {"/", limits.Config{}, "", 12},
	} {
		a.seen = nil
		_, err := crawl.Run(t.Context(), a.URL+c.start, crawl.Options{Client: client.Options{Limits: c.limits}})
		if past, _ := errors.AsType[*limits.Error](err); (err == nil) != (c.past == "") || err != nil && (past == nil || past.Limit != c.past) || len(a.seen) != c.pages {
			t.Errorf("%+v: %d requests and %v", c, len(a.seen), err)
		}
	}
}

func TestStartThatIsNoDocument(t *testing.T) {
	away := startAPI(nil)
	defer away.Close()
	a := startAPI(map[string]string{"/film": "film", "/out": "-> " + away.URL})
	defer a.Close()
	for url, want := range map[string]string{a.URL: "404", a.URL + "/film": "no document", a.URL + "/out": "another origin", "page.json": "only http"} {
		if site, err := crawl.Run(t.Context(), url, crawl.Options{}); site != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", url, err)
		}
	}
	equal(t, away.seen, nil)
}

func TestAFewAtATimeUntilCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var waiting atomic.Int32
	s := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/" {
			w.Header().Set("Link", "</1>; rel=a, </2>; rel=a, </3>; rel=a, </4>; rel=a, </5>; rel=a, </6>; rel=a")
			return
		}
		if waiting.Add(1) == 3 {
			cancel()
		}
		<-r.Context().Done()
	}))
	_, err := crawl.Run(ctx, s.URL, crawl.Options{Workers: 3})
	s.Close()
	equal(t, []any{err, waiting.Load()}, []any{context.Canceled, int32(3)})
}

func TestTextStaysTextInAGraph(t *testing.T) {
	a := startAPI(map[string]string{"/": `"title":"\"]; <b>&\\N\n%%{x}` + "`" + `","links":[{"rels":["a|\"\u001b"],"href":"https://u:p@far.example/?key=k"}]`})
	defer a.Close()
	site := run(t, a.URL, crawl.Options{})
	var mermaid, dot strings.Builder
	if err := errors.Join(site.WriteMermaid(&mermaid), site.WriteDOT(&dot)); err != nil {
		t.Fatal(err)
	}
	equal(t, strings.Split(mermaid.String(), "\n")[1:4], []string{
		`  n0["/<br>#34;#93;#59; #60;b#62;#38;#92;#8203;N#92;#8203;n#37;#37;#123;x#125;#96;"]`,
		`  n1["https#58;//far.example/?key=xxxxx"]:::unvisited`,
		`  n0 -->|"a#124;#34;#92;#8203;x1b"| n1`,
	})
	equal(t, strings.Split(dot.String(), "\n")[3:7], []string{
		`  n0 [label="/\n\"]; <b>&amp;\\N\\n%%{x}` + "`" + `"];`,
		`  n1 [label="https://far.example/?key=xxxxx", style=dashed];`,
		`  n0 -> n1 [label="a|\"\\x1b"];`,
		`}`,
	})
}

func TestNothingIsWrongInTheShop(t *testing.T) {
	s := httptest.NewServer(shop.New(server.Options{}))
	defer s.Close()
	for _, format := range media.Default().Formats {
		site := run(t, s.URL, crawl.Options{
			Client: client.Options{Headers: map[string]http.Header{s.URL: {"Accept": {format.MediaType}}}},
			// The entries of the profile have no address, and a template's key is its name.
			Linter: validate.Linter{Config: validate.Config{Rules: map[string]validate.Severity{
				"missing-self": validate.Off, "recommended-member": validate.Off, "hal-forms-default": validate.Off,
			}}},
		})
		if equal(t, findings(site, s.URL), nil); len(site.Pages) < 30 || site.Pages[0].Format != format.Name {
			t.Errorf("%s: %d pages were found, the first in %s", format.Name, len(site.Pages), site.Pages[0].Format)
		}
	}
}

func TestShorterWayIntoALongChainOfRedirectsIsNotBroken(t *testing.T) {
	a := startAPI(map[string]string{
		"/": links("/r0", "/a"), "/a": links("/b"), "/b": links("/c"), "/c": links("/r1"),
		"/r0": "-> /r1", "/r1": "-> /r2", "/r2": "-> /end", "/end": "",
	})
	defer a.Close()
	site := run(t, a.URL+"/", crawl.Options{Client: client.Options{Limits: limits.Config{Redirects: 2}}})
	equal(t, findings(site, a.URL), []string{"/:2:9 broken-link /verbose/links/0/href"})
}

func TestLoopEndsWhateverTheLimit(t *testing.T) {
	a := startAPI(map[string]string{"/": links("/loop"), "/loop": "-> /loop"})
	defer a.Close()
	equal(t, len(findings(run(t, a.URL+"/", crawl.Options{Client: client.Options{Limits: limits.Config{Redirects: math.MaxInt}}}), a.URL)), 1)
}

func TestWhatIsLeftOutIsNeverLeftOutSilently(t *testing.T) {
	a := startAPI(map[string]string{
		"/forms":    `"templatedLinks":[` + strings.Repeat(`{"hreft":"/{x}"},`, 5) + `{"hreft":"/{x}"}]`,
		"/findings": `"a":1,"b":1,"c":1,"d":1,"e":1,"f":1`,
	})
	defer a.Close()
	for _, path := range []string{"/forms", "/findings"} {
		for most, complete := range map[int]bool{5: false, 6: true} {
			_, err := crawl.Run(t.Context(), a.URL+path, crawl.Options{
				Client: client.Options{Limits: limits.Config{Results: most}}, Linter: validate.Linter{Limits: limits.Config{}.WithDefaults()},
			})
			if (err == nil) != complete || err != nil && !strings.Contains(err.Error(), "limit of 5") {
				t.Errorf("%s within %d: %v", path, most, err)
			}
		}
	}
}

func TestPagesDoNotHoldTheResponsesOfTheirErrors(t *testing.T) {
	a := startAPI(map[string]string{"/": links("/gone", "/bad"), "/bad": `"links":1`})
	defer a.Close()
	pages := run(t, a.URL+"/", crawl.Options{}).Pages
	refusal, _ := errors.AsType[*client.StatusError](pages[1].Err)
	failure, _ := errors.AsType[*client.Error](pages[2].Err)
	equal(t, []any{refusal.Error(), refusal.Resource == nil, failure.Response == nil}, []any{"GET " + a.URL + "/gone: 404 Not Found", true, true})
}
