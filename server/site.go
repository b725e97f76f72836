package server

import (
	"cmp"
	"fmt"
	"net"
	"net/http"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// site is where a client finds what the handlers call "/". A part that is empty is as the request itself has it.
type site struct {
	scheme, host string
	prefix       string // "", or a path that does not end in a slash
	forwarded    bool   // a proxy's headers had a say
}

func parseBase(base string) (site, error) {
	p := uri.Split(base)
	s := site{scheme: text.Lower(strings.TrimSuffix(p.Scheme, ":")), host: strings.TrimPrefix(p.Authority, "//")}
	var isPath bool
	s.prefix, isPath = asPrefix(p.Path)
	if !isPath || p.Query+p.Fragment != "" || p.Scheme+p.Authority != "" && (!isScheme(s.scheme) || !isHost(s.host)) {
		return site{}, fmt.Errorf("%s must be an http or https URL, or a path that begins with a slash, with no user, query or fragment", text.Quote(base))
	}
	return s, nil
}

func (s *settings) siteOf(r *http.Request) site {
	if s.base.host != "" || len(s.TrustedProxies) == 0 || !s.trusts(r.RemoteAddr) {
		return s.base
	}
	public := s.forwardedSite(r)
	public.prefix += s.base.prefix
	return public
}

func (s site) origin(r *http.Request) string {
	if s.scheme == "" {
		if s.scheme = "http"; r.TLS != nil {
			s.scheme = "https"
		}
	}
	if s.host == "" {
		s.host = hostOf(r)
	}
	return s.scheme + "://" + s.host
}

func hostOf(r *http.Request) string {
	if isHost(r.Host) {
		return r.Host
	}
	if local, ok := r.Context().Value(http.LocalAddrContextKey).(net.Addr); ok && isHost(local.String()) {
		return local.String()
	}
	return "localhost"
}

// target returns a request's path and query as a link to them is written: without the site's prefix.
// Where BaseURL has no path, what a router may have stripped is still part of such a link.
func (s *settings) target(r *http.Request) (path, query string) {
	ref := r.RequestURI
	if s.base.prefix != "" || !strings.HasPrefix(ref, "/") {
		ref = r.URL.RequestURI()
	}
	path, query, _ = strings.Cut(strings.ReplaceAll(uri.Clean(ref), "#", "%23"), "?")
	if s.base.prefix != "" {
		path = withoutPrefix(path, cmp.Or(r.RequestURI, ref), s.base.prefix)
	}
	path = strings.ReplaceAll(strings.ReplaceAll(path, "[", "%5B"), "]", "%5D")
	if !strings.HasPrefix(path, "/") {
		path = "/" + path
	}
	return path, query
}

// withoutPrefix returns a request's path without the prefix of the site. http.StripPrefix has taken that
// off already, but a router's own way to mount a handler, such as chi's, leaves it on.
// sent is the request's target as it came, before any router saw it.
func withoutPrefix(path, sent, prefix string) string {
	rest, found := strings.CutPrefix(uri.Clean(uri.Split(sent).Path), prefix)
	if found && (rest == "" || rest[0] == '/') && strings.HasSuffix(path, rest) {
		return rest
	}
	return path
}

func isScheme(s string) bool { return s == "http" || s == "https" }

// isHost reports whether s is a name or an address, with or without a port, and nothing else.
func isHost(s string) bool {
	isOther := func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9') && !strings.ContainsRune("-._:[]", r)
	}
	return s != "" && s[0] != ':' && !strings.ContainsFunc(s, isOther) && uri.Check("//"+s) == nil
}

// asPrefix returns a path in the form that can stand before another, unless it could lead anywhere but down.
func asPrefix(path string) (string, bool) {
	path = uri.Clean(strings.TrimRight(path, "/"))
	if path == "" {
		return "", true
	}
	rest, rooted := strings.CutPrefix(path, "/")
	for segment := range strings.SplitSeq(rest, "/") {
		if plain := uri.Unescape(segment); plain == "" || plain == "." || plain == ".." || !rooted || strings.ContainsAny(segment, "?#[]") {
			return "", false
		}
	}
	return path, true
}
