package crawl_test

import (
	"testing"

	"github.com/verbose-go/hypermedia/crawl"
	"github.com/verbose-go/hypermedia/validate"
)

func TestEachPageIsLintedInItsOwnFormat(t *testing.T) {
	a := startForeign(t, map[string]answer{
		"/":      {body: `{"_links":{"self":{"href":"/"},"up":{},"item":[{"href":"/siren"},{"href":"/plain"}]}}`},
		"/siren": {body: `{"class":["a"],"links":[{"rel":"self","href":"/siren"}]}`},
		"/plain": {body: `{"data":[1],"meta":{}}`},
	})
	equal(t, findings(run(t, a.URL+"/", crawl.Options{}), a.URL), []string{
		"/:1:37 missing-member /_links/up",
		"/siren:1:32 wrong-type /links/0/rel",
	})
}

func TestARelThatChangesItsShape(t *testing.T) {
	a := startForeign(t, map[string]answer{
		"/":  {body: `{"_links":{"self":{"href":"/"},"item":[{"href":"/1"},{"href":"/2"}]}}`},
		"/1": {body: `{"_links":{"self":{"href":"/1"},"item":{"href":"/a"}},"_embedded":{"up":{"_links":{"self":{"href":"/"}}}}}`},
		"/2": {body: `{"_links":{"self":{"href":"/2"},"item":{"href":"/b"},"up":[{"href":"/"}]}}`},
		"/a": {body: `{"data":{"type":"a","id":"1","relationships":{"r":{"data":[]},"s":{"data":null}}}}`},
		"/b": {body: `{"data":{"type":"a","id":"2","relationships":{"r":{"data":{"type":"b","id":"1"}},"s":{"data":[]}}}}`},
	})
	const advice = "; if there can be several, always write an array"
	equal(t, a.messagesOf(run(t, a.URL+"/", crawl.Options{})), []string{
		`/_links/item the rel "item" is an object here, but an array at /:1:32` + advice,
		`/data/relationships/r the rel "r" is an object here, but an array at /a:1:47` + advice,
	})

	off := validate.Linter{Config: validate.Config{Rules: map[string]validate.Severity{crawl.Rules()[1].ID: validate.Off}}}
	equal(t, a.messagesOf(run(t, a.URL+"/", crawl.Options{Linter: off})), nil)
}

func TestARepeatedInfoFindingIsReportedOnce(t *testing.T) {
	a := startForeign(t, map[string]answer{
		"/":  {body: `{"_links":{"self":{"href":"/"},"next":{"href":"/2"}},"_embedded":{"item":[{},{}]}}`},
		"/2": {body: `{"_links":{"prev":null,"shop":{"href":"/"}},"_embedded":{"up":null}}`},
	})
	site := run(t, a.URL+"/", crawl.Options{})
	equal(t, findings(site, a.URL), []string{
		"/:1:75 missing-self /_embedded/item/0",
		"/2:1:19 hal-null-link /_links/prev",
		"/2:1:24 unknown-rel /_links/shop",
		"/2:1:63 hal-null-link /_embedded/up",
	})
	equal(t, site.Pages[0].Findings[0].Message, `the resource has no "self" link; add one (found 3 times on 2 pages)`)
}
