// Package origin compares http and https URLs: their origins (RFC 6454), which bound
// where credentials go, and their normal forms (RFC 9110, section 4.2.3).
package origin

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// ErrScheme is the cause when a URL is not an http or https one.
var ErrScheme = errors.New("only http and https URLs are followed")

// Parse reads an absolute http or https URL as a request can carry it. Its error never repeats the URL.
func Parse(address string) (*url.URL, error) {
	if !uri.Split(address).IsHTTP() {
		return nil, ErrScheme
	}
	u, err := url.Parse(uri.ForRequest(address))
	if err != nil {
		return nil, errors.New("the host or port of the URL is malformed") // the cause may quote a password
	}
	if u.Hostname() == "" {
		return nil, errors.New("the URL has no host")
	}
	return u, nil
}

// Of returns the scheme, host and port of a URL in one spelling, such as "https://api.example:8443".
// It returns "" for anything that [Parse] refuses.
func Of(address string) string {
	parts := uri.Split(address)
	u, err := Parse(parts.Scheme + parts.Authority)
	if err != nil {
		return ""
	}
	host, port := text.Lower(u.Hostname()), u.Port()
	if strings.Contains(host, ":") {
		host = "[" + strings.ReplaceAll(host, "%", "%25") + "]"
	}
	for len(port) > 1 && port[0] == '0' {
		port = port[1:]
	}
	if port == "" || u.Scheme == "http" && port == "80" || u.Scheme == "https" && port == "443" {
		return u.Scheme + "://" + host
	}
	return u.Scheme + "://" + host + ":" + port
}

// Normal returns the one spelling of all the URLs that name the same resource. It has no
// userinfo and no fragment. Anything but an http or https URL stays as it is.
func Normal(address string) string {
	site := Of(address)
	if site == "" {
		return address
	}
	parts := uri.Split(uri.ForRequest(address))
	if parts.Path == "" {
		parts.Path = "/"
	}
	return uri.Resolve(site, site+normalEscapes(parts.Path)+normalEscapes(parts.Query))
}

// normalEscapes decodes the escapes that need not be there, and puts the rest in upper case.
func normalEscapes(s string) string {
	var out strings.Builder
	for i := 0; i < len(s); i++ {
		if uri.IsEscape(s[i:]) {
			out.WriteString(uri.Escape(uri.Unescape(s[i : i+3])))
			i += 2
		} else {
			out.WriteByte(s[i])
		}
	}
	return out.String()
}

// Any stands for every origin in a [Set].
const Any = "*"

// Set is a set of origins.
type Set map[string]bool

// NewSet returns the origins of some URLs, among which may be [Any].
func NewSet(addresses ...string) (Set, error) {
	set := Set{}
	for _, address := range addresses {
		if site := Of(address); site != "" {
			set[site] = true
		} else if set[address] = true; address != Any {
			return nil, fmt.Errorf("%s is not an origin such as https://api.example", text.Quote(Redact(address)))
		}
	}
	return set, nil
}

// Has reports whether the set holds an origin, as [Of] spells it.
func (s Set) Has(site string) bool { return s[site] || s[Any] }
