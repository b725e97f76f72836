package uri_test

import (
	"net/url"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/uri"
)

func TestResolveAgreesWithNetURL(t *testing.T) {
	base, _ := url.Parse("http://a/b/c/d;p?q")
	testkit.Check(t, func(t *rapid.T) {
		ref := rapid.StringMatching(`(/|//h/)?((g|\.|\.\.|\.g|g;x)/){0,4}(g|\.|\.\.)?(\?y/\.\./x)?(#s)?`).Draw(t, "ref")
		if want, _ := base.Parse(ref); uri.Resolve(base.String(), ref) != want.String() {
			t.Fatalf("got %s, want %s", uri.Resolve(base.String(), ref), want)
		}
	})
}

func TestCheck(t *testing.T) {
	for ref, sound := range map[string]bool{
		"": true, "/é?page[n]=1#a": true, "http://[::1]:80/": true, "mailto:a@example.com": true,
		"/a b": false, "/%2": false, "http://h:x/": false, "http:///a": false, "#a#b": false, "/\u009b": false,
	} {
		if err := uri.Check(ref); (err == nil) != sound {
			t.Errorf("%q: %v", ref, err)
		}
	}
}

func TestResolvedPathStaysAPath(t *testing.T) {
	for _, c := range [][3]string{{"/a", "/.//host/x", "/.//host/x"}, {"file:/a", "/b/..//host", "file:/.//host"}, {"a.json", "./http:x", "./http:x"}, {"http://h/a", "/.//x", "http://h//x"}} {
		if got := uri.Resolve(c[0], c[1]); got != c[2] {
			t.Errorf("%s against %s is %s, want %s", c[1], c[0], got, c[2])
		}
	}
}

// FuzzResolve holds Resolve to net/url, where that neither refuses a reference nor writes it anew.
func FuzzResolve(f *testing.F) {
	for _, ref := range []string{"", "g:h", "//g", "?y", "#s", "../../../g", "/./g", "g/../h", "g;x=1/./y", "g?y/../x", "a//../b"} {
		f.Add(ref)
	}
	base, _ := url.Parse("http://a/b/c/d;p?q")
	f.Fuzz(func(t *testing.T, ref string) {
		got := uri.Resolve(base.String(), ref)
		if uri.Split(ref).String() != ref || uri.Resolve(base.String(), got) != got {
			t.Fatalf("%q does not come back, or %q is not final", ref, got)
		}
		// It also drops an empty authority, and empty segments beside dots.
		parts := uri.Split(ref)
		if parsed, err := url.Parse(ref); err == nil && parsed.String() == ref && parts.Scheme == "" && len(parts.Authority) != 2 && !strings.Contains(parts.Path, "//") {
			if want := base.ResolveReference(parsed).String(); got != want {
				t.Errorf("%q gives %s, want %s", ref, got, want)
			}
		}
	})
}
