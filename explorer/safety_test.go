package explorer_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

const orderAction = `{"actions":[{"name":"order","method":"POST","href":"/orders","bodyParams":[{"name":"note"}]}]}`

// everywhere is a document with one JSON string in every place that a page shows.
const everywhere = `{"title":%[1]s,"description":%[1]s,"typesOf":[%[1]s],"href":%[1]s,"semantics":[{"name":"a","label":%[1]s,"description":%[1]s}],
"properties":{"a":%[1]s,%[1]s:[{%[1]s:%[1]s}]},"meta":{"properties":{"m":%[1]s}},"errors":{"title":%[1]s},%[1]s:1,
"links":[{"label":%[1]s,"rels":[%[1]s,"next"],"href":%[1]s},{"label":%[1]s,"href":%[1]s,"embedAs":"image"},{"href":"/x","embedAs":%[1]s}],
"templatedActions":[{"name":%[1]s,"method":%[1]s,"hreft":%[1]s}],
"actions":[{"name":%[1]s,"method":"POST","href":%[1]s,"requestTypes":[%[1]s,"text/plain"],"bodyParams":[{"name":%[1]s,"format":%[1]s,"defaultValue":%[1]s,"extend":{"pattern":%[1]s,"min":%[1]s}},
{"name":"b","format":"textarea","currentValue":%[1]s},{"name":"c","options":[{"name":%[1]s}]},
{"name":"d","label":%[1]s,"extend":{"required":true,"items":{"title":%[1]s,"extend":{"fields":[{"name":%[1]s,"description":%[1]s,"extend":{"items":{}}}]}}}}]}],
"includes":[{"name":%[1]s,"title":%[1]s,"href":%[1]s,"properties":{%[1]s:%[1]s}}]}`

// wantInert demands that a page has no element, attribute or address but the explorer's own kinds.
func wantInert(t *testing.T, root *node) {
	t.Helper()
	for _, n := range root.all() {
		if slices.Contains([]string{"script", "style", "iframe", "object", "embed", "svg", "base", "marquee"}, n.name) {
			t.Errorf("the page has a %s element", n.name)
		}
		for name, value := range n.attributes {
			outside := n.name == "a" && n.attributes["class"] == "outside" && (strings.HasPrefix(strings.ToLower(value), "http://") || strings.HasPrefix(strings.ToLower(value), "https://"))
			isAddress := name == "href" || name == "src" || name == "action" || name == "formaction"
			if name == "style" || strings.HasPrefix(name, "on") || isAddress && !outside && strings.IndexAny(value, "?#") != 0 || strings.Contains(value, "ZgotmplZ") && isAddress {
				t.Errorf("the page has <%s %s=%q>", n.name, name, value)
			}
		}
	}
}

// FuzzTextStaysText puts a text everywhere in a document. The title must read the same, and the page must be inert.
func FuzzTextStaysText(f *testing.F) {
	for _, seed := range []string{
		`<script>alert(1)</script>`, `"><marquee onstart=x>`, `' onfocus='x`, `</textarea></pre></title><svg>`, `javascript:alert(1)`,
		" JaVaScRiPt:alert(1)", `data:text/html,<b>`, `file:///etc/hostname`, `//outside.example/`, `https://outside.example/"x`, `{{.}}`, `\\outside.example`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		quoted := verbose.StringValue(text).String()
		data := []byte(`{"verbose":` + fmt.Sprintf(everywhere, quoted) + `}`)
		w := httptest.NewRecorder()
		explorer.New(explorer.Options{Document: func() ([]byte, error) { return data, nil }}).ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil))
		root, err := parseHTML(w.Body.String())
		if err != nil || w.Code != http.StatusOK {
			t.Fatal(w.Code, err, w.Body)
		}
		wantInert(t, root)
		plain := len(text) > 0 && len(text) < 200 && !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' })
		if title := root.all("h1")[0].text(); plain && strings.ContainsAny(text, `<>"':`) && title != text {
			t.Errorf("the title is %q, want %q", title, text)
		}
	})
}

func TestOnlyHTTPAddressesBecomeLinks(t *testing.T) {
	api := newMock(t, `{"properties":{"site":"javascript:alert(1)"},"links":[{"label":"Script","href":"javascript:alert(1)"},{"label":"Mail","href":"mailto:a@b.example"},
		{"label":"Away","href":"https://user:pw@outside.example/a?b#c"},{"label":"Near","href":"/near"}]}`)
	p := api.explore(t, explorer.Options{}).want("Script", "Mail")
	wantInert(t, p.node)
	if away := p.link("Away").attributes; away["href"] != "https://outside.example/a?b#c" || !strings.Contains(away["rel"], "noreferrer") {
		t.Errorf("the outside link is %v", away)
	}
	if links := p.one("id=links").all("a"); len(links) != 2 {
		t.Errorf("%d links, want 2", len(links))
	}
}

func TestEveryAnswerHasAStrictPolicy(t *testing.T) {
	home := newMock(t, `{}`).explore(t, explorer.Options{})
	for _, ref := range []string{"", "?url=/missing", "?url=ftp://x", "?asset=style.css", "?asset=page.html", "?raw=1", "?%zz"} {
		header := home.visit(ref).Header
		policy := header.Get("Content-Security-Policy")
		if !strings.Contains(policy, "default-src 'none'") || !strings.Contains(policy, "frame-ancestors 'none'") || strings.Contains(policy, "unsafe") ||
			strings.Contains(policy, "script-src") || header.Get("X-Content-Type-Options") != "nosniff" {
			t.Errorf("%q: %v", ref, header)
		}
	}
}

func TestNothingOfTheAPIRunsAsAPage(t *testing.T) {
	for served, want := range map[string]string{
		"text/html": "application/octet-stream", "application/xhtml+xml": "application/octet-stream", "text/javascript": "application/octet-stream",
		"": "application/octet-stream", "image/png, text/html": "application/octet-stream", "image/svg+xml": "image/svg+xml", "image/png;x=y": "image/png",
	} {
		api := newMock(t, `{"links":[{"href":"/thing","label":"Thing","embedAs":"image"}]}`)
		api.on("GET /thing", reply(http.StatusOK, served, `<script>alert(1)</script>`, "Set-Cookie", "a=b", "Refresh", "0"))
		home := api.explore(t, explorer.Options{})
		wantInert(t, home.click("Thing").node)
		header := home.visit(home.one("img", "alt=Thing").attributes["src"]).wantStatus(http.StatusOK).Header
		if header.Get("Content-Type") != want || !strings.HasPrefix(header.Get("Content-Security-Policy"), "sandbox;") ||
			!strings.HasPrefix(header.Get("Content-Disposition"), "attachment") || header["Set-Cookie"] != nil || header["Refresh"] != nil {
			t.Errorf("%q is passed on with %v", served, header)
		}
	}
}

func TestOnlyNamedOriginsAreFetched(t *testing.T) {
	other := newMock(t, `{"title":"Elsewhere"}`)
	api := newMock(t, fmt.Sprintf(`{"typesOf":["%[1]s/#profile"],"links":[{"label":"Moved","href":"/moved"},{"label":"Other","href":"%[1]s/","embedAs":"image"}],
		"queries":[{"name":"ask","href":"%[1]s/"}],"actions":[{"name":"tell","method":"POST","href":"%[1]s/"},{"name":"bounce","method":"POST","href":"/moved"}],
		"includes":[{"title":"Item","href":"%[1]s/"}]}`, other.URL))
	api.on("GET /moved", reply(http.StatusFound, "", "", "Location", other.URL))
	api.on("POST /moved", reply(http.StatusTemporaryRedirect, "", "", "Location", other.URL))
	options := explorer.Options{Header: http.Header{"X-Token": {"open-sesame"}}}
	home := api.explore(t, options)
	if home.link("Other").attributes["href"] != other.URL+"/" || home.all("img", "alt=Other") != nil {
		t.Error("a link elsewhere is not an ordinary one")
	}
	home.click("Item")
	home.click("Moved").wantStatus(http.StatusForbidden).want("outside the API")
	home.submit("ask", "").want("outside the API")
	home.submit("tell", "").want("outside the API")
	home.submit("bounce", "").want("outside the API")
	target := url.QueryEscape(other.URL + "/")
	for _, query := range []string{
		"url=" + target, "raw=1&url=" + target, "raw=1&url=/moved", "at=/verbose/includes/0&item=" + target, "at=/x&item=" + target,
		"path=" + target + "%23", "url=" + strings.TrimPrefix(other.URL, "http:"), "url=" + api.URL + "@" + strings.TrimPrefix(other.URL, "http://"),
	} {
		if p := home.visit("?" + query); strings.Contains(p.html, "Elsewhere") {
			t.Errorf("%s shows the other origin", query)
		}
	}
	local := explorer.New(explorer.Options{Document: func() ([]byte, error) {
		return fmt.Appendf(nil, `{"verbose":{"typesOf":["%[1]s/#p"],"actions":[{"name":"tell","method":"POST","href":"%[1]s/"}]}}`, other.URL), nil
	}})
	open(t, serve(t, local)).submit("tell", "").visit("?url=" + target).wantStatus(http.StatusForbidden)
	if got := other.requests(); got != nil {
		t.Fatalf("the other origin got %v", got)
	}

	options.Origins = []string{other.URL}
	home = api.explore(t, options)
	home.click("Moved").want("Elsewhere")
	home.click("Other").want("Elsewhere")
	for _, r := range other.requests() {
		if r.header["X-Token"] != nil {
			t.Errorf("%s at a further origin has the API's header", r.line)
		}
	}
}

func TestHeadersNeverReachTheBrowser(t *testing.T) {
	const token, head = "Zk9q+w/e=rT&<y'7" + "0123456789", "Zk9q"
	api := newMock(t, `{}`)
	echo := func(w http.ResponseWriter, r *http.Request) {
		given := strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")
		quoted, _ := json.Marshal(strings.Repeat("-", 110) + given) // a cell would cut it in two
		document(fmt.Sprintf(`{"properties":{"a":%[1]s,"b":%[2]s},"includes":[{"properties":{"a":%[1]s}}],"links":[{"label":"Signed","href":"/signed?t=%[3]s"}],
			"templates":[{"name":"edit","method":"PUT","fields":[{"name":"a"}]}]}`, quoted, strings.ReplaceAll(string(quoted), "/", `\/`), url.QueryEscape(given)), "X-Echo", given)(w, r)
	}
	api.on("GET /", echo)
	api.on("GET /signed", echo)
	api.on("PUT /", echo)
	home := api.explore(t, explorer.Options{Header: http.Header{"authorization": {"Bearer " + token}, "X-Org": {"ab1"}}}).want("-H 'Authorization: xxxxx'", "-H 'X-Org: xxxxx'")
	for _, p := range []*page{home, home.click("Signed"), home.click("save"), home.click("hal"), home.visit("?path=%23"), home.submit("edit", "")} {
		if all := fmt.Sprint(p.Request.URL, p.Header, p.html); strings.Contains(all, head) || strings.Contains(all, "X-Org: ab1") {
			t.Errorf("the secret is in %s", all)
		}
	}
	for _, r := range api.requests() {
		if r.header.Get("Authorization") != "Bearer "+token || strings.Contains(r.line+r.body, "xxxxx") {
			t.Errorf("the API got %v", r)
		}
	}
}

func TestCredentialsInTheURLNeverReachTheBrowser(t *testing.T) {
	api := newMock(t, `{"queries":[{"name":"find","queryParams":[{"name":"q"}]}]}`)
	home := api.explore(t, explorer.Options{URL: strings.Replace(api.URL, "//", "//ann:hunter2@", 1) + "/?api_key=k3y-k3y"})
	for _, p := range []*page{home, home.submit("find", "q=a").click("hal")} {
		if strings.Contains(p.html, "hunter2") || strings.Contains(p.html, "k3y-k3y") {
			t.Error(p.html)
		}
	}
	for _, r := range api.requests() {
		if r.header.Get("Authorization") != "Basic YW5uOmh1bnRlcjI=" || !strings.Contains(r.line, "api_key=k3y-k3y") {
			t.Errorf("the API got %v", r)
		}
	}
}

func TestHostIsChecked(t *testing.T) {
	api := newMock(t, `{}`)
	address := serve(t, explorer.New(explorer.Options{URL: api.URL, Hosts: []string{"localhost", "::1"}}))
	for host, status := range map[string]int{"LocalHost:80": 200, "[::1]:9": 200, "rebound.example": 403, "localhost.rebound.example": 403} {
		req, _ := http.NewRequest(http.MethodGet, address, nil)
		req.Host = host
		load(t, req).wantStatus(status)
	}
	if got := api.requests(); len(got) != 2 {
		t.Errorf("the API got %v", got)
	}
}

func TestCrossSitePostsAreRefused(t *testing.T) {
	api := newMock(t, orderAction)
	home := api.explore(t, explorer.Options{})
	for _, header := range [][2]string{{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"}, {"Origin", api.URL}, {"Origin", "null"}} {
		req := home.request(home.one("form", "name=order"), "")
		req.Header.Set(header[0], header[1])
		load(t, req).wantStatus(http.StatusForbidden)
	}
	req := home.request(home.one("form", "name=order"), "")
	req.Header.Set("Sec-Fetch-Site", "same-origin")
	load(t, req)
	api.onlyWrite(t)
}

func TestAGetSendsNothingUnsafe(t *testing.T) {
	api := newMock(t, orderAction)
	home := api.explore(t, explorer.Options{})
	action := home.one("form", "name=order").attributes["action"]
	home.visit(action+"&note=a").one("form", "name=order")
	home.visit("?note=a&_explorer=" + url.QueryEscape(action[1:])).want("Nothing was sent")
	for _, method := range []string{http.MethodHead, http.MethodPut, http.MethodOptions} {
		req, _ := http.NewRequest(method, home.resolve("?_explorer="+url.QueryEscape(action[1:])), nil)
		if resp, err := http.DefaultClient.Do(req); err != nil || resp.Body.Close() != nil {
			t.Fatal(err)
		}
	}
	if got := api.writes(); len(got) > 0 {
		t.Errorf("the API got %v", got)
	}
}

func TestAFailingAPIGivesAHelpfulPage(t *testing.T) {
	for name, c := range map[string]struct {
		handler http.HandlerFunc
		status  int
		words   []string
	}{
		"slow":       {func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }, 504, []string{"too slow", "Try again", "curl"}},
		"hangs up":   {func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }, 502, []string{"cannot be reached"}},
		"cut short":  {reply(200, verbose.MediaType, "{", "Content-Length", "99"), 502, []string{"broke off", "cut short"}},
		"too large":  {reply(200, verbose.MediaType, strings.Repeat(" ", 5000)), 502, []string{"past a limit", "DocumentBytes"}},
		"too deep":   {document(`{"properties":{"a":` + strings.Repeat("[", 300) + strings.Repeat("]", 300) + `}}`), 502, []string{"Depth"}},
		"loops":      {reply(302, "", "", "Location", "/"), 502, []string{"Redirects", "loop"}},
		"malformed":  {reply(200, verbose.MediaType, "{\n\"verbose\": {},\n}"), 502, []string{"malformed", "trailing comma", "line 2:"}},
		"a web page": {reply(200, "text/html", "<h1>Log in</h1>"), 200, []string{"not a hypermedia document", "text/html", "<h1>Log in</h1>"}},
		"plain JSON": {reply(200, "application/json", `{"ok":true}`), 200, []string{"not a hypermedia document", "oktrue"}},
		"binary":     {reply(200, "application/zip", "PK\x00\x00\xff"), 200, []string{"not text"}},
		"empty":      {reply(204, "", ""), 200, []string{"no body", "204 No Content"}},
		"a problem":  {reply(503, "application/problem+json", `{"title":"Closed","detail":"Back at nine."}`, "Retry-After", "60"), 502, []string{"503: Closed", "Back at nine.", "1m0s"}},
		"locked":     {reply(401, "text/plain", "no"), 403, []string{"401 Unauthorized", "-H"}},
		"missing":    {reply(404, "text/plain", "no"), 404, []string{"404 Not Found"}},
		"impatient":  {reply(408, "text/plain", "no"), 502, []string{"408 Request Timeout"}},
	} {
		t.Run(name, func(t *testing.T) {
			api := newMock(t, `{}`)
			api.on("GET /", c.handler)
			lim := limits.Config{DocumentBytes: 4000}
			if name == "slow" {
				lim.Timeout = 50 * time.Millisecond
			}
			api.explore(t, explorer.Options{Limits: lim}).wantStatus(c.status).want(c.words...)
		})
	}
}

func TestLongListsArePaged(t *testing.T) {
	list := func(n int, format string) string {
		items := make([]string, n)
		for i := range items {
			items[i] = fmt.Sprintf(format, i+1)
		}
		return strings.Join(items, ",")
	}
	for name, root := range map[string]string{
		"table-1":    `{"templates":[{"method":"DELETE","forEach":["#/includes[]"]}],"includes":[` + list(10_000, `{"rels":["item"],"href":"/i/%[1]d","properties":{"n":"n%[1]d"}}`) + `]}`,
		"includes":   `{"includes":[` + list(10_000, `{"rels":["n%d"]}`) + `]}`,
		"links":      `{"links":[` + list(10_000, `{"label":"n%d","href":"/"}`) + `]}`,
		"forms":      `{"actions":[` + list(10_000, `{"label":"n%d","method":"POST"}`) + `]}`,
		"properties": `{"properties":{` + list(10_000, `"n%d":1`) + `}}`,
	} {
		t.Run(name, func(t *testing.T) {
			p := newMock(t, root).explore(t, explorer.Options{})
			if len(p.html) > 500_000 || strings.Contains(p.text(), "n10000") {
				t.Errorf("the first page has %d bytes", len(p.html))
			}
			p.within("id=" + name).want("of 10000").click("Last").within("id=" + name).want("n10000")
		})
	}
}

func TestPostsAreBounded(t *testing.T) {
	api := newMock(t, `{"actions":[{"name":"text","method":"POST","bodyParams":[{"name":"a"}]},
		{"name":"file","method":"POST","requestTypes":["multipart/form-data"],"bodyParams":[{"name":"a","format":"file"}]}]}`)
	home := api.explore(t, explorer.Options{Limits: limits.Config{RequestBytes: 1000}})
	home.submit("text", "a="+strings.Repeat("x", 999)).wantStatus(http.StatusRequestEntityTooLarge).want("too large")
	home.submit("file", "@a="+strings.Repeat("x", 2_000_000)).wantStatus(http.StatusRequestEntityTooLarge)
	malformed := home.request(home.one("form", "name=text"), "a=b")
	malformed.Header.Set("Content-Type", "multipart/form-data; boundary=z")
	load(t, malformed).wantStatus(http.StatusBadRequest)
	home.submit("text", "a="+strings.Repeat("x", 998))
	api.onlyWrite(t)
}

func TestOldCopiesAreDropped(t *testing.T) {
	api := newMock(t, orderAction)
	home := api.explore(t, explorer.Options{Limits: limits.Config{DocumentBytes: 4000, RequestBytes: 1000}})
	sent := home.submit("order", "").want("Done")
	for i := range 50 {
		home.visit(fmt.Sprint("?url=/missing/", i))
	}
	sent.reload().want("no longer kept")
	api.onlyWrite(t)
}

func TestASecretThatIsAWordBreaksNoForm(t *testing.T) {
	api := newMock(t, `{"actions":[{"id":"x","label":"Reset password","method":"POST","href":"/password",
		"bodyParams":[{"name":"new_password","format":"password"},{"name":"by","options":[{"name":"old password"}],"extend":{"required":true}}]}]}`)
	p := api.explore(t, explorer.Options{URL: strings.Replace(api.URL, "//", "//ann:password@", 1)})
	input := url.Values{p.one("input", "type=password").attributes["name"]: {"n3w"}, "by": {p.all("option")[1].attributes["value"]}}
	load(t, p.request(p.one("form", "method=post"), input.Encode()))
	if got := api.onlyWrite(t); got.line != "POST /password" || got.body != `{"new_password":"n3w","by":"old password"}` {
		t.Errorf("the API got %v", got)
	}
}
