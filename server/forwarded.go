package server

import (
	"net/http"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
)

const forwardingHeaders = "Forwarded, X-Forwarded-Host, X-Forwarded-Port, X-Forwarded-Prefix, X-Forwarded-Proto"

// trusts reports whether a node, an address with or without a port, is a trusted proxy.
func (s *settings) trusts(node string) bool {
	if inside, bracketed := strings.CutPrefix(node, "["); bracketed {
		node, _, _ = strings.Cut(inside, "]")
	} else if strings.Count(node, ":") == 1 {
		node, _, _ = strings.Cut(node, ":")
	}
	address, err := netip.ParseAddr(node)
	address = address.Unmap().WithZone("")
	return err == nil && slices.ContainsFunc(s.TrustedProxies, func(p netip.Prefix) bool { return p.Contains(address) })
}

// forwardedSite reads the headers of a request that came from a trusted proxy. Each proxy appends to a list,
// and so can a client. The last entry therefore counts, and the one before it only if the request
// came to that proxy from another trusted one, and so on. A malformed value is passed over.
func (s *settings) forwardedSite(r *http.Request) site {
	hops := 1
	for _, node := range slices.Backward(list(r.Header["X-Forwarded-For"])) {
		if !s.trusts(node) {
			break
		}
		hops++
	}
	trusted := func(name string) []string {
		values := list(r.Header[name])
		return values[max(len(values)-hops, 0):]
	}
	public := site{forwarded: true}
	for _, scheme := range slices.Backward(trusted("X-Forwarded-Proto")) {
		public.take("proto", scheme)
	}
	for _, host := range slices.Backward(trusted("X-Forwarded-Host")) {
		public.take("host", host)
	}
	if ports := trusted("X-Forwarded-Port"); len(ports) > 0 {
		public.takePort(r, ports[0])
	}
	var prefixes []string
	for _, path := range trusted("X-Forwarded-Prefix") {
		prefix, _ := asPrefix(path)
		prefixes = append(prefixes, prefix)
	}
	public.prefix = strings.Join(prefixes, "")

	for _, element := range slices.Backward(list(r.Header["Forwarded"])) { // RFC 7239, section 4
		fromTrusted := false
		for _, pair := range appendSplit(nil, element, ';') {
			name, value, _ := strings.Cut(pair, "=")
			if name, value = text.Lower(name), unquote(value); name == "for" {
				fromTrusted = s.trusts(value)
			}
			public.take(name, value)
		}
		if !fromTrusted {
			break
		}
	}
	return public
}

func (s *site) take(name, value string) {
	switch {
	case name == "proto" && isScheme(text.Lower(value)):
		s.scheme = text.Lower(value)
	case name == "host" && isHost(value):
		s.host = value
	}
}

func (s *site) takePort(r *http.Request, port string) {
	number, err := strconv.ParseUint(port, 10, 16)
	if err != nil || number == 0 {
		return
	}
	scheme, host, _ := strings.Cut(s.origin(r), "://")
	if colon := strings.LastIndexByte(host, ':'); colon > strings.LastIndexByte(host, ']') {
		host = host[:colon]
	}
	if usual := scheme == "http" && number == 80 || scheme == "https" && number == 443; !usual {
		host += ":" + strconv.FormatUint(number, 10)
	}
	s.host = host
}

// unquote is enough for a node, a host, a scheme and a weight, none of which can hold a backslash or a quote.
func unquote(value string) string {
	if len(value) < 2 || value[0] != '"' || value[len(value)-1] != '"' {
		return value
	}
	return strings.ReplaceAll(value[1:len(value)-1], `\`, "")
}
