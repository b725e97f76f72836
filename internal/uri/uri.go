// Package uri works on URI references as strings (RFC 3986). Unlike net/url, which
// decodes and writes again, it leaves every byte alone that it has no reason to change.
package uri

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/text"
)

// Parts are the five components of a reference, each with its delimiter, so that
// an empty component differs from an absent one and joining them gives the reference back.
type Parts struct {
	Scheme    string // "https:"
	Authority string // "//example.com"
	Path      string
	Query     string // "?a=b"
	Fragment  string // "#top"
}

// Split takes any string apart, as appendix B does.
func Split(ref string) Parts {
	var p Parts
	if i := strings.IndexByte(ref, '#'); i >= 0 {
		ref, p.Fragment = ref[:i], ref[i:]
	}
	if i := strings.IndexByte(ref, '?'); i >= 0 {
		ref, p.Query = ref[:i], ref[i:]
	}
	if i := strings.IndexByte(ref, ':'); i >= 0 && IsScheme(ref[:i]) {
		p.Scheme, ref = ref[:i+1], ref[i+1:]
	}
	if strings.HasPrefix(ref, "//") {
		end := len(ref)
		if i := strings.IndexByte(ref[2:], '/'); i >= 0 {
			end = i + 2
		}
		p.Authority, ref = ref[:end], ref[end:]
	}
	p.Path = ref
	return p
}

// String joins the parts.
func (p Parts) String() string { return p.Scheme + p.Authority + p.Path + p.Query + p.Fragment }

// IsScheme reports whether s has the form of a scheme's name.
func IsScheme(s string) bool {
	for i := range len(s) {
		if c := s[i]; !isLetter(c) && (i == 0 || !isDigit(c) && c != '+' && c != '-' && c != '.') {
			return false
		}
	}
	return s != ""
}

// IsAbsolute reports whether ref has a scheme.
func IsAbsolute(ref string) bool { return Split(ref).Scheme != "" }

// IsHTTP reports whether the scheme is http or https.
func (p Parts) IsHTTP() bool {
	return text.EqualFold(p.Scheme, "http:") || text.EqualFold(p.Scheme, "https:")
}

// ParameterName returns the decoded name of one "name=value" of a query, in which "+" is a space.
func ParameterName(pair string) string {
	name, _, _ := strings.Cut(pair, "=")
	return Unescape(strings.ReplaceAll(name, "+", " "))
}

// WithoutFragment returns ref up to its "#".
func WithoutFragment(ref string) string {
	before, _, _ := strings.Cut(ref, "#")
	return before
}

// Resolve resolves ref against base (section 5.2). With no base, ref stays as it is.
// A base may itself be relative, as a file's name is; then ".." segments that climb out of it stay.
func Resolve(base, ref string) string {
	if base == "" {
		return ref
	}
	b, r := Split(base), Split(ref)
	if r.Scheme == "" {
		r.Scheme = b.Scheme
		if r.Authority == "" {
			r.Authority = b.Authority
			switch {
			case r.Path == "":
				if r.Path = b.Path; r.Query == "" {
					r.Query = b.Query
				}
				return r.String()
			case r.Path[0] == '/':
			case b.Authority != "" && b.Path == "":
				r.Path = "/" + r.Path
			default:
				r.Path = b.Path[:strings.LastIndexByte(b.Path, '/')+1] + r.Path
			}
		}
	}
	r.Path = removeDots(r.Path, r.Scheme == "" && !strings.HasPrefix(r.Path, "/"))
	// What is left of a path must not come to be read as a host or a scheme (sections 3.3 and 4.2).
	switch first, _, _ := strings.Cut(r.Path, "/"); {
	case r.Authority == "" && strings.HasPrefix(r.Path, "//"):
		r.Path = "/." + r.Path
	case r.Scheme == "" && IsAbsolute(first):
		r.Path = "./" + r.Path
	}
	return r.String()
}

func removeDots(path string, keepClimb bool) string {
	if !strings.HasPrefix(path, ".") && !strings.Contains(path, "/.") {
		return path
	}
	rest, rooted := strings.CutPrefix(path, "/")
	var kept []string
	segments := strings.Split(rest, "/")
	for i, segment := range segments {
		switch {
		case segment != "." && segment != "..":
			kept = append(kept, segment)
			continue
		case segment == ".":
		case len(kept) > 0 && kept[len(kept)-1] != "..":
			kept = kept[:len(kept)-1]
		case keepClimb:
			kept = append(kept, "..")
		}
		if i == len(segments)-1 {
			kept = append(kept, "")
		}
	}
	if rooted {
		return "/" + strings.Join(kept, "/")
	}
	return strings.Join(kept, "/")
}

// Check reports why ref is not a URI reference. Non-ASCII letters are allowed, as in an IRI.
func Check(ref string) error {
	marks := 0
	for i := 0; i < len(ref); i++ {
		switch c := ref[i]; {
		case classes[c] == unreserved, c == '/':
		case c == '%':
			if !IsEscape(ref[i:]) {
				return fmt.Errorf(`%s is not a percent-escape; write a plain "%%" as %%25`, text.Quote(ref[i:min(i+3, len(ref))]))
			}
		case classes[c] == reserved:
			marks++
		default:
			r, size := utf8.DecodeRuneInString(ref[i:])
			if size == 1 || text.IsControl(r) {
				return fmt.Errorf("%s cannot stand in a URI; write it as %s", text.Quote(ref[i:i+size]), Escape(ref[i:i+size]))
			}
			i += size - 1
		}
	}
	if marks == 0 {
		return nil
	}
	return Split(ref).check()
}

func isLetter(c byte) bool { return c|0x20-'a' < 26 }
func isDigit(c byte) bool  { return c-'0' < 10 }
func isHex(c byte) bool    { return isDigit(c) || c|0x20-'a' < 6 }
