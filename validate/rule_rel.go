package validate

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/verbose"
)

// registeredRels are the 134 names in IANA's registry of link relations, as of October 2026.
const registeredRels = `about acl alternate amphtml api-catalog appendix apple-touch-icon apple-touch-startup-image archives author
blocked-by bookmark c2pa-manifest canonical chapter cite-as collection compression-dictionary contents convertedfrom copyright
create-form current deprecation describedby describes disclosure dns-prefetch dpp duplicate edit edit-form edit-media enclosure external
first geofeed glossary help hosts hub ice-server icon index intervalafter intervalbefore intervalcontains intervaldisjoint
intervalduring intervalequals intervalfinishedby intervalfinishes intervalin intervalmeets intervalmetby intervaloverlappedby
intervaloverlaps intervalstartedby intervalstarts item last latest-version license linkset lrdd manifest mask-icon me media-feed
memento micropub modulepreload monitor monitor-group next next-archive nofollow noopener noreferrer opener openid2.local_id
openid2.provider original p3pv1 payment pingback preconnect predecessor-version prefetch preload prerender prev prev-archive preview
previous privacy-policy profile publication rdap-active rdap-bottom rdap-down rdap-top rdap-up
related replies restconf ruleinput search section self service service-desc service-doc
service-meta sip-trunking-capability sponsored start status stylesheet subsection successor-version sunset tag terms-of-service
timegate timemap type ugc up version-history via webmention working-copy working-copy-of`

var registry = sync.OnceValues(func() ([]string, map[string]bool) {
	names, set := strings.Fields(registeredRels), map[string]bool{}
	for _, name := range names {
		set[name] = true
	}
	return names, set
})

func checkRels(p *Pass) {
	names, registered := registry()
	own := map[string]bool{}
	for _, name := range p.linter.Config.Rels {
		own[text.Lower(name)] = true
	}
	names = append(slices.Clip(names), p.linter.Config.Rels...)
	p.checkWords("rels", (*verbose.Place).Rels, func(at *verbose.Place, rel string) string {
		if scheme, _, found := strings.Cut(rel, ":"); found && (at.PrefixOf(rel) != nil || isPrefixName(scheme) && uri.Check(rel) == nil) {
			return "" // a prefix, which has its own rule, or a URI
		}
		if lower := text.Lower(rel); registered[lower] || own[lower] {
			return ""
		}
		_, advice := p.nearest(rel, names)
		advice = cmp.Or(advice, "; make it a URI, or list it in the configuration")
		return "the rel " + text.Quote(rel) + " is neither registered nor a URI" + advice
	})
}
