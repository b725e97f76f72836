package server_test

import (
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestLinksMove(t *testing.T) {
	const o = "https://api.example" // the request is for /v1/a/b?q there
	for _, c := range []struct{ written, prefixed, absolute string }{
		{"/x?y", "/v1/x?y", o + "/v1/x?y"},
		{"x", "x", o + "/v1/a/x"},
		{"../x", "../x", o + "/v1/x"},
		{"?y", "?y", o + "/v1/a/b?y"},
		{"#y", "#y", o + "/v1/a/b?q#y"},
		{"//cdn.example/x", "//cdn.example/x", "https://cdn.example/x"},
		{"mailto:a@b.example", "mailto:a@b.example", "mailto:a@b.example"},
		{"my_api:x", "my_api:x", "my_api:x"},
		{"/x/{id}{?y}", "/v1/x/{id}{?y}", o + "/v1/x/{id}{?y}"},
		{"/x?y={y}", "/v1/x?y={y}", o + "/v1/x?y={y}"},
		{"{/id}", "/v1{/id}", o + "/v1{/id}"},
		{"{id}", "{id}", o + "/v1/a/{id}"},
		{"../x{.type}", "../x{.type}", o + "/v1/x{.type}"},
		{"{?y}", "{?y}", o + "/v1/a/b{?y}"},
		{"{#y}", "{#y}", o + "/v1/a/b?q{#y}"},
		{"//{host}/x", "//{host}/x", "https://{host}/x"},
		{"{+url}", "{+url}", "{+url}"},
		{"{scheme}://b.example/", "{scheme}://b.example/", "{scheme}://b.example/"},
		{"http://b.example/{id}", "http://b.example/{id}", "http://b.example/{id}"},
	} {
		link := builder.Link("a", c.written)
		if strings.Contains(c.written, "{") {
			link = builder.TemplatedLink("a", c.written)
		}
		response := server.OK(builder.New().Prefix("my_api", "/api/").Add(link))
		start(t, server.Options{}, response).do("GET /a/b?q", "").has(`:"` + c.written + `"`)
		start(t, server.Options{BaseURL: "/v1/"}, response).do("GET /a/b?q", "").has(`:"`+c.prefixed+`"`, `"/v1/api/"`)
		start(t, server.Options{BaseURL: o + "/v1", Absolute: true}, response).do("GET /a/b?q", "").has(`:"` + c.absolute + `"`)
	}
}

func TestEveryAddressMovesAndTheContentStays(t *testing.T) {
	field := builder.Text("f").MapsTo("/x#/properties.f", "#/properties.f")
	resource := builder.At("/x").Type("/x#kind", "string").Describe(field).Meta(builder.At("/x")).Partial("a", builder.At("/x")).Add(
		builder.Query("a", "/x", field), builder.Action("a", "POST", "/x"), builder.Action("a", "PATCH", "/x"),
		builder.Template("a", "PUT").ForEach("/x#"), builder.Link("a", "/x").Carrying(builder.New().Link("a", "/x")))
	doc, err := resource.Build()
	if err != nil {
		t.Fatal(err)
	}
	written, _ := verbose.Marshal(doc)
	var wg sync.WaitGroup
	for _, response := range []*server.Response{server.OK(doc), server.OK(resource)} {
		s := start(t, server.Options{Absolute: true, Limits: limits.Config{Depth: 99}}, response)
		for range 4 {
			wg.Go(func() { s.do("GET /", "").has(strings.ReplaceAll(string(written), `"/x`, `"`+s.URL+"/x")) })
		}
	}
	wg.Wait()
	if after, _ := verbose.Marshal(doc); string(after) != string(written) {
		t.Errorf("the document became %s", after)
	}
}

func TestLocation(t *testing.T) {
	start(t, server.Options{}, server.SeeOther("/a b\r\nX: é")).do("POST /", "").is(303, "Location: /a%20b%0D%0AX:%20%C3%A9", "X:")
	s := start(t, server.Options{Absolute: true}, server.Created(builder.New().Link("self", "7")))
	s.do("POST /orders/", "").is(201, "Location:"+s.URL+"/orders/7")
}

var forwardings = []struct{ name, peer, lines, want string }{
	{"untrusted", "192.0.2.9:1", "Forwarded: host=a.example;proto=https|X-Forwarded-Host: a.example|X-Forwarded-Prefix: /p", "http://own.example"},
	{"no headers", "127.0.0.1:1", "X: y", "http://own.example"},
	{"standard", "127.0.0.1:1", `Forwarded: For="[2001:db8::1]:7";Proto=HTTPS;host="a.example:8443"`, "https://a.example:8443"},
	{"mapped peer", "[::ffff:127.0.0.1]:1", "Forwarded: host=a.example", "http://a.example"},
	{"forged first element", "127.0.0.1:1", "Forwarded: for=127.0.0.2;host=forged.example, for=192.0.2.9;host=a.example", "http://a.example"},
	{"forged open quote", "127.0.0.1:1", `Forwarded: host=forged.example;x=", for="192.0.2.9:1";host=a.example`, "http://a.example"},
	{"two proxies", "[::1]:1", `Forwarded: for=192.0.2.9;host=a.example;proto=https|Forwarded: for="[::1]";host=inner;proto=http`, "https://a.example"},
	{"standard wins", "127.0.0.1:1", "Forwarded: host=a.example|X-Forwarded-Host: b.example|X-Forwarded-Proto: https", "https://a.example"},
	{"prefix", "127.0.0.1:1", "X-Forwarded-Host: a.example|X-Forwarded-Proto: https|X-Forwarded-Prefix: /p/", "https://a.example/p"},
	{"forged lists", "127.0.0.1:1", "X-Forwarded-For: 127.0.0.2, 192.0.2.9|X-Forwarded-Host: forged.example, a.example|X-Forwarded-Prefix: /forged, /p", "http://a.example/p"},
	{"lists of two proxies", "127.0.0.1:1", "X-Forwarded-For: 192.0.2.9, 127.0.0.2|X-Forwarded-Host: a.example, inner|X-Forwarded-Proto: https,http|X-Forwarded-Prefix: /p,/q", "https://a.example/p/q"},
	{"port", "127.0.0.1:1", "X-Forwarded-Host: [2001:db8::1]:1|X-Forwarded-Port: 8080", "http://[2001:db8::1]:8080"},
	{"usual port", "127.0.0.1:1", "X-Forwarded-Proto: https|X-Forwarded-Port: 443", "https://own.example"},
	{"malformed", "127.0.0.1:1", "X-Forwarded-Host: a@b.example/c|X-Forwarded-Proto: javascript|X-Forwarded-Port: 99999|X-Forwarded-Prefix: //b.example", "http://own.example"},
	{"climbing prefix", "127.0.0.1:1", "X-Forwarded-Prefix: /p/%2e%2e", "http://own.example"},
	{"prefix stays text", "127.0.0.1:1", `X-Forwarded-Prefix: /\{p}`, "http://own.example/%5C%7Bp%7D"},
}

func behindProxy(options server.Options, handler http.Handler, peer, lines string) *httptest.ResponseRecorder {
	options.TrustedProxies = []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8"), netip.MustParsePrefix("::1/128")}
	r, w := httptest.NewRequest(http.MethodGet, "/a?b", nil), httptest.NewRecorder()
	r.Host, r.RemoteAddr = "own.example", peer
	addLines(r, strings.Split(lines, "|"))
	options.Wrap(handler).ServeHTTP(w, r)
	return w
}

func TestForwarding(t *testing.T) {
	baseOnly := threeFormats()
	baseOnly.Formats = baseOnly.Formats[1:]
	for _, c := range forwardings {
		t.Run(c.name, func(t *testing.T) {
			link := behindProxy(server.Options{Absolute: true}, server.SeeOther("/x"), c.peer, c.lines).Header().Get("Location")
			base := behindProxy(server.Options{Media: baseOnly}, server.OK(builder.New()), c.peer, c.lines).Body.String()
			fixed := behindProxy(server.Options{Absolute: true, BaseURL: "https://fixed.example"}, server.SeeOther("/x"), c.peer, c.lines)
			if link != c.want+"/x" || base != c.want+"/a?b" || fixed.Header().Get("Location") != "https://fixed.example/x" {
				t.Errorf("link %s, base %s, with a BaseURL %v; want them at %s", link, base, fixed.Header(), c.want)
			}
		})
	}
	lines := []string{"X-Forwarded-Prefix: /p", "Forwarded: host=a.example"}
	start(t, server.Options{}, server.OK(builder.At("/x"))).do("GET /", "", lines...).has(`"href":"/x"`)
	start(t, server.Options{TrustedProxies: []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8")}}, server.OK(builder.At("/x"))).
		do("GET /", "", lines...).has(`"href":"/p/x"`)
}

// Whatever a client sends, the entries that the proxy appends decide; and whatever the proxy sends, a link keeps its end.
func FuzzForwarding(f *testing.F) {
	for _, c := range forwardings {
		for line := range strings.SplitSeq(c.lines, "|") {
			_, value, _ := strings.Cut(line, ":")
			f.Add(value)
		}
	}
	f.Fuzz(func(t *testing.T, value string) {
		value = strings.ReplaceAll(value, "|", "")
		location := func(lines string) string {
			return behindProxy(server.Options{Absolute: true}, server.SeeOther("/x"), "127.0.0.1:1", lines).Header().Get("Location")
		}
		if got := location("Forwarded:" + value + `, for="192.0.2.9:1";host=a.example`); got != "http://a.example/x" {
			t.Errorf("the client moved the link to %s", got)
		}
		got := location("X-Forwarded-Host:" + value + "|X-Forwarded-Prefix:" + value + "|X-Forwarded-Port:" + value + "|Forwarded:" + value)
		if u, err := url.Parse(got); err != nil || u.User != nil || u.Host == "" || !strings.HasSuffix(u.Path, "/x") {
			t.Errorf("the link became %s (%v)", got, err)
		}
	})
}
