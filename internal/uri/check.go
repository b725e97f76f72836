package uri

import (
	"errors"
	"fmt"
	"net/netip"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
)

// check looks at where the delimiters stand. Square brackets in a query, as in
// "page[size]=5", pass: RFC 3986 reserves them, but every server and browser takes them.
func (p Parts) check() error {
	first, _, _ := strings.Cut(p.Path, "/")
	switch {
	case p.Scheme == "" && p.Authority == "" && strings.HasPrefix(first, ":"):
		return errors.New("the scheme before the colon is missing")
	case strings.Count(p.Fragment, "#") > 1:
		return errors.New(`there is a second "#"; write it as %23`)
	case strings.ContainsAny(p.Path, "[]"):
		return errors.New("square brackets cannot stand in a path; write them as %5B and %5D")
	case p.Authority == "//" && p.IsHTTP():
		return errors.New("the host is missing")
	case p.Authority == "":
		return nil
	}
	user, host, port := p.authority()
	if strings.ContainsAny(user, "@[]") {
		return errors.New(`the user name has a character that must be escaped`)
	}
	if strings.Trim(port, "0123456789") != "" {
		return fmt.Errorf("the port %s is not a number", text.Quote(port))
	}
	if strings.ContainsAny(host, "[]:") && !isIPLiteral(host) {
		return fmt.Errorf("the host %s is malformed", text.Quote(host))
	}
	return nil
}

func (p Parts) authority() (user, host, port string) {
	host = strings.TrimPrefix(p.Authority, "//")
	if i := strings.LastIndexByte(host, '@'); i >= 0 {
		user, host = host[:i], host[i+1:]
	}
	if i := strings.LastIndexByte(host, ':'); i > strings.LastIndexByte(host, ']') {
		host, port = host[:i], host[i+1:]
	}
	return user, host, port
}

func isIPLiteral(host string) bool {
	if len(host) < 4 || host[0] != '[' || host[len(host)-1] != ']' {
		return false
	}
	address, err := netip.ParseAddr(host[1 : len(host)-1])
	return err == nil && address.Is6() || host[1]|0x20 == 'v'
}
