package siren

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// bareRels are the registered rels that Siren's schema allows, sorted. It is older than the rest of the registry.
var bareRels = strings.Fields(`
	about alternate appendix archives author blocked-by bookmark canonical chapter collection contents convertedFrom
	copyright create-form current derivedfrom describedby describes disclosure dns-prefetch duplicate edit edit-form
	edit-media enclosure first glossary help hosts hub icon index item last latest-version license lrdd memento
	monitor monitor-group next next-archive nofollow noreferrer original payment pingback preconnect
	predecessor-version prefetch preload prerender prev prev-archive preview previous privacy-policy profile related
	replies restconf search section self service start stylesheet subsection successor-version tag terms-of-service
	timegate timemap type up version-history via webmention working-copy working-copy-of
`)

// writeRel returns a rel as Siren allows it.
func writeRel(rel string) string {
	if uri.IsAbsolute(rel) && uri.Strict(rel) == rel && uri.Check(rel) == nil {
		return rel
	}
	name := text.Lower(rel)
	if name == "convertedfrom" {
		name = "convertedFrom"
	}
	if _, allowed := slices.BinarySearch(bareRels, name); allowed {
		return name
	}
	return RelPrefix + uri.Escape(rel)
}

// readRel is the reverse of writeRel for a rel that needed [RelPrefix]. It leaves any other as it is.
func readRel(rel string) string {
	escaped, found := strings.CutPrefix(rel, RelPrefix)
	if !found {
		return rel
	}
	name := uri.Unescape(escaped)
	if writeRel(name) != rel || !utf8.ValidString(name) {
		return rel
	}
	return name
}

// linkType is the part of all media types that Siren's schema allows on a link.
var linkType = regexp.MustCompile(`^(?:application|audio|image|message|model|multipart|text|video)/[\w!#$&.+^-]{1,127}` +
	`(?:; ?[\w!#$%&'*+.^|~-]+=(?:[\w!#$%&'*+.^|~-]+|"[\w!#$%&()*+,./:;<=>?@^{|}~-]+"))*$`)

// vocabulary judges each rel and each media type of one document once, since the same few come again and again.
type vocabulary struct {
	rels      recent[string]
	linkTypes recent[bool]
}

func (v *vocabulary) writeRel(rel string) string { return v.rels.get(rel, writeRel) }

func (v *vocabulary) isLinkType(name string) bool { return v.linkTypes.get(name, linkType.MatchString) }

// recent holds the last few results of a function.
type recent[T any] struct {
	keys    [16]string
	results [16]T
	count   int
}

func (r *recent[T]) get(key string, compute func(string) T) T {
	i := slices.Index(r.keys[:min(r.count, len(r.keys))], key)
	if i < 0 {
		i = r.count % len(r.keys)
		r.keys[i], r.results[i] = key, compute(key)
		r.count++
	}
	return r.results[i]
}
