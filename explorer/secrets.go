package explorer

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"unicode"

	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// secrets match the values of Options.Header and any key in the query of Options.URL,
// which an API may repeat anywhere in its answers.
type secrets []*regexp.Regexp

// describesRequest reports whether a header tells of the request, and not of who makes it.
func describesRequest(name string) bool {
	return strings.HasPrefix(name, "Accept") || strings.HasPrefix(name, "Content-") ||
		name == "If-Match" || name == "Cache-Control"
}

func secretsOf(header http.Header, entry string) secrets {
	var found origin.Secrets
	found.AddHeader(header, describesRequest)
	// Other values in the entry's query, such as a search term, are the very data that the pages are to show.
	query, _ := parseQuery(strings.TrimPrefix(uri.Split(entry).Query, "?")) // it gives what it can read
	for name := range query {
		if origin.IsSecret(name) {
			found.Add(name, query.Get(name))
		}
	}
	var all secrets
	for _, secret := range found.LongestFirst() {
		all = append(all, escapedPattern(secret))
	}
	return all
}

// escapedPattern matches a text however JSON, a URL and HTML have escaped it, one inside the other.
func escapedPattern(secret string) *regexp.Regexp {
	var pattern strings.Builder
	for _, r := range secret {
		if r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			pattern.WriteRune(r)
			continue
		}
		var percent strings.Builder
		for _, b := range []byte(string(r)) {
			fmt.Fprintf(&percent, "%%(?:25)*%02x", b)
		}
		named := map[rune]string{'&': "|&amp;", '<': "|&lt;", '>': "|&gt;", '"': "|&quot;", ' ': `|\+|&#43;|%2b`}[r]
		fmt.Fprintf(&pattern, `\\*(?i:&#%d;|%s|\\u%04x%s|%s)`, r, percent.String(), r, named, regexp.QuoteMeta(string(r)))
	}
	return regexp.MustCompile(pattern.String())
}

func (all secrets) mask(s string) string {
	for _, secret := range all {
		s = secret.ReplaceAllLiteralString(s, origin.Mask)
	}
	return s
}

var (
	tagOrText = regexp.MustCompile(`<[^>]*>|[^<]+`)
	attribute = regexp.MustCompile(`[\w-]+="[^"]*"`)
)

// maskPage leaves the explorer's own markup alone, which a secret such as "password" would break.
// The templates have escaped every <, > and " that is not theirs.
func (all secrets) maskPage(html string) string {
	if all.mask(html) == html {
		return html
	}
	return tagOrText.ReplaceAllStringFunc(html, func(part string) string {
		if part[0] != '<' {
			return all.mask(part)
		}
		return attribute.ReplaceAllStringFunc(part, func(pair string) string {
			name, value, _ := strings.Cut(pair, "=")
			// What follows the explorer's own words in the name of an input has no secret: see inputName.
			isOwnInput := name == "name" && strings.HasPrefix(value[1:], ownInput)
			if isOwnInput || name == "type" || name == "class" || name == "method" || name == "enctype" {
				return pair
			}
			return name + `="` + all.mask(value[1:len(value)-1]) + `"`
		})
	})
}

// shorten masks first, because half a secret would not be known on its way out.
func (v *visit) shorten(s string, most int) string { return text.Shorten(v.secrets.mask(s), most) }
