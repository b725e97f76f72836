package uri

import "strings"

// Strict percent-encodes whatever RFC 3986 does not allow where it stands.
func Strict(ref string) string {
	ref = Clean(ref)
	if !strings.ContainsAny(ref, "[]#") {
		return ref
	}
	p := Split(ref)
	brackets := strings.NewReplacer("[", "%5B", "]", "%5D")
	p.Path = brackets.Replace(p.Path)
	p.Query = brackets.Replace(p.Query)
	if p.Fragment != "" {
		p.Fragment = "#" + brackets.Replace(strings.ReplaceAll(p.Fragment[1:], "#", "%23"))
	}
	return p.String()
}
