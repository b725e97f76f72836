package check

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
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

// mostRemembered bounds the rels whose verdicts a vocabulary keeps.
const mostRemembered = 1000

// RelFault says why a rel is neither registered, nor the team's own, nor a URI. Otherwise it returns "".
func (v *Vocabulary) RelFault(rel string) string {
	names, registered := registry()
	if registered[rel] {
		return ""
	}
	if fault, known := v.relFaults[rel]; known {
		return fault
	}
	if scheme, _, found := strings.Cut(rel, ":"); found && isPrefixName(scheme) && uri.Check(rel) == nil {
		return "" // a URI, or a prefix, which has its own rule
	}
	if v.relFaults == nil {
		v.relFaults, v.allRels, v.ownRels = map[string]string{}, slices.Concat(names, v.Rels), map[string]bool{}
		for _, own := range v.Rels {
			v.ownRels[text.Lower(own)] = true
		}
	}
	var fault string
	if lower := text.Lower(rel); !registered[lower] && !v.ownRels[lower] {
		_, advice := v.Nearest(rel, v.allRels)
		advice = cmp.Or(advice, "; make it a URI, or list it in the configuration")
		fault = "the rel " + text.Quote(rel) + " is neither registered nor a URI" + advice
	}
	if len(v.relFaults) < mostRemembered {
		v.relFaults[rel] = fault
	}
	return fault
}

// Rel checks a link relation type, which is a string or a key.
func (c *Checker) Rel(rel jsontext.Node) {
	name := rel.Text()
	fault := c.RelFault(name)
	switch {
	case fault == "":
	case name == "":
		c.Report(BadRel, rel, "the rel is empty; name the relation")
	case isSpacedList(name):
		c.Report(BadRel, rel, "clients take "+text.Quote(name)+" for one name; give each rel alone, with no space")
	default:
		c.Report(UnknownRel, rel, fault)
	}
}

// isSpacedList reports whether a rel is registered names with spaces around them, as HTML would write several.
func isSpacedList(rel string) bool {
	_, registered := registry()
	for name := range strings.FieldsSeq(rel) {
		if !registered[name] {
			return false
		}
	}
	return true
}

// notPrefixes are the common URI schemes that have no "//", and the built-in families of types, each between spaces.
const notPrefixes = " http https urn mailto tel sms fax data tag about geo did doi file ftp sip sips xmpp news magnet blob " +
	"cid mid info ni acct ws wss edn haystack conjure "

func isPrefixName(name string) bool { return uri.IsScheme(strings.ReplaceAll(name, "_", "-")) }

// PrefixOf returns what a reference such as "acme:widgets" has before its colon,
// unless that is plainly the scheme of a URI. Otherwise it returns "".
func PrefixOf(ref string) string {
	name, rest, found := strings.Cut(ref, ":")
	if !found || strings.HasPrefix(rest, "//") || !isPrefixName(name) {
		return ""
	}
	if strings.Contains(notPrefixes, " "+text.Lower(name)+" ") {
		return ""
	}
	return name
}

// UndeclaredPrefixFault is the message for a prefix that the member named list does not declare.
func UndeclaredPrefixFault(prefix, list string) string {
	return "the prefix " + text.Quote(prefix) + " is not declared; add it to " + text.Quote(list)
}

// PrefixConflictFault is the message for a prefix that was declared before with another href.
func PrefixConflictFault(prefix, earlierHref string) string {
	return "the prefix " + text.Quote(prefix) + " also stands for " + text.Quote(earlierHref) + "; rename one"
}
