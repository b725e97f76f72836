package crawl_test

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/crawl"
	"github.com/verbose-go/hypermedia/validate"
)

// answer is what a foreign API has at a URL. Its format is detected.
type answer struct {
	body   string
	status int
	header http.Header
	// refusesWeights gives a 406 to an Accept that has a "q".
	refusesWeights bool
}

func startForeign(t *testing.T, answers map[string]answer) *api {
	a := new(api)
	a.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		a.mu.Lock()
		a.seen = append(a.seen, r.Method+" "+r.RequestURI)
		a.mu.Unlock()
		found, known := answers[r.RequestURI]
		switch {
		case !known:
			w.WriteHeader(http.StatusNotFound)
		case found.refusesWeights && strings.Contains(r.Header.Get("Accept"), "q="):
			w.WriteHeader(http.StatusNotAcceptable)
		default:
			for name, values := range found.header {
				w.Header()[name] = values
			}
			w.Header().Set("Content-Type", "application/json")
			w.WriteHeader(cmp.Or(found.status, http.StatusOK))
			fmt.Fprint(w, found.body)
		}
	}))
	t.Cleanup(a.Close)
	return a
}

// linksOnly has no rules, so that a crawl reports only its own findings.
var linksOnly = validate.Linter{Rules: []validate.Rule{}}

// messagesOf returns each finding as its pointer and its message, without the API's origin.
func (a *api) messagesOf(site *crawl.Site) (messages []string) {
	for _, page := range site.Pages {
		for _, finding := range page.Findings {
			messages = append(messages, finding.Pointer+" "+strings.ReplaceAll(finding.Message, a.URL, ""))
		}
	}
	return messages
}

func TestWriteLinksAreDrawnAndLeftAlone(t *testing.T) {
	a := startForeign(t, map[string]answer{"/": {body: `{"_links":{
		"remove":{"href":"/one","method":"delete"},
		"either":{"href":"/two","hints":{"allow":["OPTIONS","PUT","DELETE"]}}}}`}})
	var found []string
	for _, link := range run(t, a.URL+"/", crawl.Options{Linter: linksOnly}).Pages[0].Links {
		found = append(found, link.Method+" "+strings.TrimPrefix(link.URL, a.URL))
	}
	equal(t, found, []string{"DELETE /one", "PUT /two", "DELETE /two"})
	equal(t, a.seen, []string{"GET /"})
}

func TestTheEndOfPagingIsNoBrokenLink(t *testing.T) {
	for _, last := range []answer{
		{body: `{"_links":{"next":{"href":""},"prev":{"href":" "}}}`},
		{body: `{"_links":{"next":{"href":" ","templated":true}}}`},
		{body: `{"_links":{"next":{"href":"/"}},"_embedded":{"item":[]}}`},
		{body: `{"jsonapi":{},"data":[],"links":{"next":" ","prev":null}}`},
		{body: `{"links":[{"rel":"next","href":" "}]}`},
		{body: `[]`, header: http.Header{"Link": {"< >; rel=next"}}},
	} {
		a := startForeign(t, map[string]answer{"/": last})
		equal(t, a.messagesOf(run(t, a.URL+"/", crawl.Options{Linter: linksOnly})), nil)
		equal(t, a.seen, []string{"GET /"})
	}
}

func TestFindingsInPlainJSONHaveTheirPlace(t *testing.T) {
	a := startForeign(t, map[string]answer{"/": {body: `[{"url":"/gone",
"links":[{"rel":"self","href":"/gone"}]},
{"_links":{"up":{"href":"/lost"}}}]`}})
	site := run(t, a.URL+"/", crawl.Options{Linter: linksOnly})
	equal(t, a.messagesOf(site), []string{
		"/0/links/0/href /gone gives 404 Not Found", "/1/_links/up/href /lost gives 404 Not Found",
	})
	file := site.Report()[0]
	equal(t, []int{file.Findings[0].Line, file.Findings[0].Column}, []int{2, 31})
	equal(t, len(file.Data) > 0, true)
}

func TestRefusalsKeepWhatTheServerSaid(t *testing.T) {
	many := make([]string, 150)
	for i := range many {
		many[i] = fmt.Sprintf(`{"detail":"fault %d"}`, i)
	}
	a := startForeign(t, map[string]answer{
		"/":        {body: `{"_links":{"a":{"href":"/field"},"b":{"href":"/unknown"}}}`},
		"/field":   {status: 400, body: `{"errors":[{"message":"no"},{"property":"sort","message":"is unknown"}]}`},
		"/unknown": {status: 500, body: `{"odd":[1]}`},
		"/many":    {status: 400, body: `{"errors":[` + strings.Join(many, ",") + `]}`},
	})
	equal(t, a.messagesOf(run(t, a.URL+"/", crawl.Options{Linter: linksOnly})), []string{
		`/_links/a/href /field gives 400 Bad Request: no; field "sort" is unknown`,
		`/_links/b/href /unknown gives 500 Internal Server Error: {"odd":[1]}`,
	})
	_, err := crawl.Run(t.Context(), a.URL+"/many", crawl.Options{Linter: linksOnly})
	refusal, ok := errors.AsType[*client.StatusError](err)
	if !ok {
		t.Fatal(err)
	}
	equal(t, refusal.Messages[98:], []string{"fault 98", "51 more messages are left out"})
}

func TestDeprecationsAreWarnedOf(t *testing.T) {
	a := startForeign(t, map[string]answer{
		"/": {body: `{"_links":{"sound":{"href":"/old"},"link":{"href":"/old","deprecation":"/1"},
			"write":{"href":"/w{/id}","templated":true,"method":"PUT","deprecation":"/2"}},
			"_embedded":{"copy":{"a":1,"_links":{"self":{"href":"/old","deprecation":"/3"}}}}}`},
		"/old": {body: `{}`, header: http.Header{"Deprecation": {"@0"}, "Link": {"</>; rel=deprecation"}}},
	})
	var mu sync.Mutex
	var warnings []string
	site := run(t, a.URL+"/", crawl.Options{Linter: linksOnly, Client: client.Options{OnWarning: func(w client.Warning) {
		mu.Lock()
		defer mu.Unlock()
		warnings = append(warnings, strings.ReplaceAll(w.Link+" "+w.URL+" "+w.Info, a.URL, ""))
	}}})
	slices.Sort(warnings)
	equal(t, warnings, []string{" /old /", "copy /old /3", "link /old /1", "write /w /2"})
	equal(t, a.messagesOf(site), nil)
}

func TestOnlyTheFirstRefusalOfWeightsIsAskedAgain(t *testing.T) {
	a := startForeign(t, map[string]answer{
		"/":  {refusesWeights: true, body: `{"_links":{"item":[{"href":"/a"},{"href":"/b"},{"href":"/c"}]}}`},
		"/a": {refusesWeights: true, body: `{}`},
		"/b": {refusesWeights: true, body: `{}`},
		"/c": {status: http.StatusNotAcceptable},
	})
	site := run(t, a.URL+"/", crawl.Options{Linter: linksOnly})
	slices.Sort(a.seen)
	equal(t, a.seen, []string{"GET /", "GET /", "GET /a", "GET /b", "GET /c"})
	equal(t, a.messagesOf(site), []string{"/_links/item/2/href /c gives 406 Not Acceptable"})
}
