package uri

import "testing"

// RFC 3986 allows square brackets only around a host (section 3.2.2), and "#" only before the fragment (section 3.5).
func TestStrict(t *testing.T) {
	for ref, want := range map[string]string{
		"/a b?é":             "/a%20b?%C3%A9",
		"http://[::1]/a[1]":  "http://[::1]/a%5B1%5D",
		"[a]?page[size]=5#a": "%5Ba%5D?page%5Bsize%5D=5#a",
		"/#a#[b]":            "/#a%23%5Bb%5D",
	} {
		if got := Strict(ref); got != want {
			t.Errorf("%s gives %s, want %s", ref, got, want)
		}
	}
}
