package origin

import "testing"

func check(t *testing.T, f func(string) string, cases map[string]string) {
	t.Helper()
	for input, want := range cases {
		if got := f(input); got != want {
			t.Errorf("%q gives %q, want %q", input, got, want)
		}
	}
}

func TestOf(t *testing.T) {
	check(t, Of, map[string]string{
		"HTTP://Api.Example:80/a?b#c": "http://api.example", "https://api.example:0443": "https://api.example",
		"https://api.example:80": "https://api.example:80", "http://api.example:/": "http://api.example",
		"http://api.example@b.example/": "http://b.example", "http://b.example#@api.example": "http://b.example",
		"http://[2001:DB8::1]:81/": "http://[2001:db8::1]:81", `http://api.example\@b.example/`: "",
		"ftp://api.example": "", "//api.example": "", "http:///a": "", "http://:80": "", "http://a:b": "", "": "",
	})
}

func TestNormal(t *testing.T) {
	check(t, Normal, map[string]string{
		"http://u:p@A.example:80": "http://a.example/", "http://a.example/%7ex/%2f/./ü?%61=%3d#f": "http://a.example/~x/%2F/%C3%BC?a=%3D",
		"http://a.example/a/../b?": "http://a.example/b?", "urn:A#b": "urn:A#b",
	})
}

func TestRedact(t *testing.T) {
	check(t, Redact, map[string]string{
		"https://u:p@a.example/@me?k=v&empty=&bare#t": "https://a.example/@me?k=xxxxx&empty=&xxxxx",
		"https://a.example/\x1b":                      `https://a.example/\x1b`,
		"https://u:p/q@a.example/":                    "xxxxx@a.example/",
		"u:p@a.example/?k=v":                          "xxxxx@a.example/?k=xxxxx",
	})
	check(t, RedactNamed, map[string]string{
		"https://u:p@a.example/?page=2&author=x&keyword=y&API_KEY=v&access%5Ftoken=v": "https://a.example/?page=2&author=x&keyword=y&API_KEY=xxxxx&access%5Ftoken=xxxxx",
	})
}

func FuzzNormal(f *testing.F) {
	f.Add("http://u:p@A.example:80/%7e/../ü?%61#f")
	f.Fuzz(func(t *testing.T, address string) {
		if normal := Normal(address); Normal(normal) != normal || Of(normal) != Of(address) {
			t.Errorf("%q gives %q, and that %q", address, normal, Normal(normal))
		}
	})
}
