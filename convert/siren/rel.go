package siren

import (
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/foreign"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// bareRels are the registered rels that Siren's schema allows. It is older than the rest of the registry.
const bareRels = " about alternate appendix archives author blocked-by bookmark canonical chapter collection contents" +
	" convertedFrom copyright create-form current derivedfrom describedby describes disclosure dns-prefetch duplicate edit" +
	" edit-form edit-media enclosure first glossary help hosts hub icon index item last latest-version license lrdd memento" +
	" monitor monitor-group next next-archive nofollow noreferrer original payment pingback preconnect predecessor-version" +
	" prefetch preload prerender prev preview previous prev-archive privacy-policy profile related restconf replies search" +
	" section self service start stylesheet subsection successor-version tag terms-of-service timegate timemap type up" +
	" version-history via webmention working-copy working-copy-of "

// writeRel returns a rel as Siren allows it.
func writeRel(rel string) string {
	name := text.Lower(rel)
	if name == "convertedfrom" {
		name = "convertedFrom"
	}
	switch {
	case uri.IsAbsolute(rel) && foreign.Strict(rel) == rel && uri.Check(rel) == nil:
		return rel
	case !strings.Contains(name, " ") && strings.Contains(bareRels, " "+name+" "):
		return name
	}
	return RelPrefix + uri.Escape(rel)
}

func readRels(source jsontext.Node) []string {
	rels := foreign.Strings(source.Get("rel"))
	for i, rel := range rels {
		if rest, ours := strings.CutPrefix(rel, RelPrefix); ours && writeRel(uri.Unescape(rest)) == rel && utf8.ValidString(uri.Unescape(rest)) {
			rels[i] = uri.Unescape(rest)
		}
	}
	return rels
}
