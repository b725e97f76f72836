package origin

import (
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// Mask stands in place of a secret, as it does in url.URL.Redacted.
const Mask = "xxxxx"

// Redact makes a URL fit for an error: printable, short, and with no userinfo, fragment or query value.
func Redact(address string) string {
	return text.Printable(text.Shorten(redact(address, func(string) bool { return true }), 300))
}

// RedactNamed is for a report that must tell one URL from another. It masks only
// the query values that [IsSecret] knows by their names, and shortens nothing.
func RedactNamed(address string) string { return redact(address, IsSecret) }

func redact(address string, secret func(name string) bool) string {
	parts := uri.Split(address)
	parts.Fragment = ""
	if at := strings.LastIndexByte(parts.Authority, '@'); at >= 0 {
		parts.Authority = "//" + parts.Authority[at+1:]
	} else if at := strings.LastIndexByte(address, '@'); at >= 0 && Of(address) == "" {
		// A password with a delimiter in it, or a forgotten scheme, hides where the userinfo ends.
		return Mask + "@" + redact(address[at+1:], secret)
	}
	if query := strings.TrimPrefix(parts.Query, "?"); query != "" {
		pairs := strings.Split(query, "&")
		for i, pair := range pairs {
			name, value, named := strings.Cut(pair, "=")
			switch {
			case !secret(uri.Unescape(name)):
			case !named || strings.Trim(value, "=") == "" && len(name) > 15: // a bare token, perhaps padded
				pairs[i] = Mask
			case value != "":
				pairs[i] = name + "=" + Mask
			}
		}
		parts.Query = "?" + strings.Join(pairs, "&")
	}
	return parts.String()
}

// IsSecret reports whether the name of a header or a query parameter suggests a credential.
func IsSecret(name string) bool {
	name = strings.ReplaceAll(text.Lower(name), "authoriz", "token")
	name = strings.NewReplacer("author", "", "keyword", "").Replace(name)
	for _, word := range []string{"auth", "token", "key", "secret", "passw", "pwd", "cookie", "session", "credential", "signature", "jwt"} {
		if strings.Contains(name, word) {
			return true
		}
	}
	return name == "sig" || name == "pass"
}
