package explorer_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/examples/shop/api"
	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/verbose"
)

func local(t *testing.T, data string) *page {
	return open(t, serve(t, explorer.New(explorer.Options{Document: func() ([]byte, error) { return []byte(data), nil }})))
}

func TestAResourceHasItsPlaces(t *testing.T) {
	api := newMock(t, `{"title":"Shelf","typesOf":["/profile#shelf"],"properties":{"n":2,"box":{"w":1}},
		"semantics":[{"label":"Width","mapsTo":["#/properties.box.w"]},{"label":"Cost","mapsTo":["#/includes[].properties.c"]}],
		"meta":{"properties":{"took":"3 ms"}},"errors":{"properties":{"message":"Half stale"}},
		"links":[{"rels":["next"],"href":"/?page=2"},{"label":"Table","rels":["alternate"],"href":"/csv","responseTypes":["text/csv"]},
			{"href":"/a","embedAs":"audio"},{"href":"/v","embedAs":"video"},{"label":"Owner","href":"/owner","properties":{"nick":"Kim"}}],
		"includes":[{"rels":["item"],"title":"One","properties":{"c":5}},{"rels":["author"],"properties":{"who":"Ann"}},{"rels":["item"],"properties":{"d":"x"}}]}`)
	api.on("GET /profile", document(`{"id":"shelf","semantics":[{"name":"n","label":"Books"}]}`))
	p := api.explore(t, explorer.Options{})
	p.within("h1").want("Shelf")
	p.within("id=properties").want("Books2", "Width1").one("audio", "src=")
	p.one("video", "src=")
	p.within("id=meta").want("took3 ms")
	p.within("id=errors").want("Half stale")
	p.within("id=links").want("Table", "alternate").click("What it carries").within("id=properties").want("nickKim")
	p.within("id=table-2").want("author", "Ann")
	items := p.within("id=table-1").want("Cost")
	if rows := items.one("tbody").all("tr"); len(rows) != 2 || len(rows[0].all("td")) != 2 {
		t.Errorf("the table is %s", items.text())
	}
	items.click("One").within("id=properties").want("Cost5")
	items.click("next").one("name=url", "value="+api.URL+"/?page=2")
	p.click("Table")
	if seen := api.requests(); !strings.HasPrefix(seen[len(seen)-1].header.Get("Accept"), "text/csv") {
		t.Errorf("the link's type was not asked for: %v", seen[len(seen)-1])
	}
	p.visit("?url=/profile").within("id=semantics").want("Books")
}

func TestTheDevelopersTools(t *testing.T) {
	api := newMock(t, `{}`)
	body := "{\"verbose\": {\n  \"properties\": {\"a\": [7, 8]},\n  \"titel\": \"x\",\n  \"actions\": [{\"method\": \"POST\"}]\n}}"
	api.on("GET /", reply(http.StatusMovedPermanently, "", "", "Location", "/new"))
	api.on("GET /new", reply(http.StatusOK, verbose.MediaType, body, "X-Trace", "t-1", "Set-Cookie", "sid=abc"))
	p := api.explore(t, explorer.Options{})
	p.within("id=response").want("301 Moved Permanently", "200 OK", "X-Trace t-1", "Set-Cookie xxxxx")
	p.within("id=request").want("curl '"+api.URL+"/'", "curl '"+api.URL+"/new'")
	p.within("id=findings").want("line 3:3", "unknown-member")
	p.within("id=listing").want("\"titel\": \"x\",\n3:3 warning")
	if got := p.click("save").html; got != body {
		t.Errorf("the saved body is %s", got)
	}
	run := func(path string) *page {
		return load(t, p.request(p.one("id=path").all("form")[0], "path="+path)).within("id=path")
	}
	run("%23/properties.a[]").want("2 matches", "/verbose/properties/a/1 8")
	run("%23/nothing").want("No match")
	run("%23/a[").want("column")
	p.click("hal").within("id=losses").want("/verbose/actions/0")
}

// FuzzListing shows a text, page by page. The rows together must be the text.
func FuzzListing(f *testing.F) {
	for _, seed := range []string{
		"a\nb\n\n", strings.Repeat("é", 40_000), strings.Repeat("x\n", 4100), "[" + strings.Repeat(`{"a":[1,"]\"",{}],"b":{"c":[[]]}},`, 500) + "0]\n",
		`{"long":"` + strings.Repeat(`\\\"é,`, 3000) + `"}`, strings.Repeat("[", 90) + strings.Repeat("}", 200),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.TrimSpace(text) == "" || strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && r != '\n' || r >= 0xFEFF }) {
			t.Skip("HTML does not carry it faithfully")
		}
		var shown strings.Builder
		for p := local(t, text); ; p = p.click("Next") {
			p = p.within("id=body")
			for _, row := range p.one("id=listing").all("span", "class=") {
				if strings.HasPrefix(row.attributes["class"], "line") {
					shown.WriteString(row.text())
				}
			}
			if p.all("rel=next") == nil {
				break
			}
		}
		if shown.String() != text {
			t.Errorf("shown %q", shown.String())
		}
	})
}

func TestAFindingOnALaterPageCanBeReached(t *testing.T) {
	for _, gap := range []string{"\n", ""} {
		p := local(t, `{"verbose":{"links":[`+strings.Repeat(`{"href":"/"},`+gap, 3000)+`{"href":"/","titel":"x"}]}}`)
		finding := p.one("id=findings").all("a")[0].attributes["href"]
		_, id, _ := strings.Cut(finding, "#")
		p.visit(finding).within("id=listing").want(`"titel"`).within("id=" + id).want("unknown-member")
	}
}

func TestALocalDocument(t *testing.T) {
	api := newMock(t, `{"title":"Live"}`)
	data := make(chan string, 1)
	options := explorer.Options{URL: api.URL + "/a/", Document: func() ([]byte, error) {
		select {
		case text := <-data:
			return []byte(text), nil
		default:
			return nil, errors.New("the file has gone")
		}
	}}
	data <- `{"verbose":{"title":"Draft","links":[{"label":"Up","href":".."}],"actions":[{"name":"f","method":"POST","href":"b"}]}}`
	p := api.explore(t, options).want("Draft")
	p.click("Up").want("Live")
	if p.submit("f", ""); api.onlyWrite(t).line != "POST /a/b" {
		t.Error(api.writes())
	}
	data <- `{"verbose":{"title":"Draft",}}`
	p.reload().want("trailing comma", "syntax")
	p.reload().wantStatus(http.StatusInternalServerError).want("the file has gone")
	local(t, `{"verbose":`+orderAction+`}`).want("no base URL").submit("order", "").want("Nothing was sent")
}

func TestAnEditOfALocalDocumentLeadsToTheAPI(t *testing.T) {
	api := newMock(t, `{"title":"Live"}`)
	draft := func() ([]byte, error) {
		return []byte(`{"verbose":{"title":"Draft","href":"/","actions":[{"name":"f","method":"PUT"}]}}`), nil
	}
	done := api.explore(t, explorer.Options{Document: draft}).submit("f", "")
	done.click("Show its present state").within("h1").want("Live")
	done.click("Back to the local document").within("h1").want("Draft")
}

func TestBookmarksAfterARestart(t *testing.T) {
	root := func(first string) string {
		return `{"links":[{"label":"Signed","href":"/a?k=open-sesame"}],"includes":[{"title":"` + first + `"},{"href":"/2","title":"Second"}],
			"queries":[{"name":"find","href":"/2","queryParams":[{"name":"q"}]}]}`
	}
	api := newMock(t, root("First"))
	api.on("GET /2", document(`{"title":"Fetched"}`))
	options := explorer.Options{Header: http.Header{"X-Key": {"open-sesame"}}}
	before := api.explore(t, options)
	later := func(p *page) *page { return api.explore(t, options).visit("?" + p.Request.URL.RawQuery) }
	first, second, found := before.click("First"), before.click("Second"), before.submit("find", "q=tea")
	if p := later(first).want("First"); strings.Contains(p.text(), "has changed") {
		t.Error("it warns of a change where there is none")
	}
	api.on("GET /", document(root("Another")))
	later(first).want("Another", "known by its place")
	later(second).want("Fetched")
	later(found).want("Fetched", "/2?q=tea")
	later(before.click("Signed")).wantStatus(http.StatusNotFound).want("no longer kept")
}

func TestAnAddressIsNotDisguised(t *testing.T) {
	if got := local(t, `{"verbose":{"links":[{"href":"https://a.example/\u202egpj.exe"}]}}`).one("class=target").text(); strings.ContainsRune(got, 0x202e) {
		t.Errorf("the address is shown as %q", got)
	}
}

func TestMalformedOptionsAreReported(t *testing.T) {
	for words, options := range map[string]explorer.Options{
		"Options.URL":     {URL: "api.example"},
		"Options.Origins": {Origins: []string{"nonsense"}},
		"http.Server":     {},
	} {
		w := httptest.NewRecorder()
		if explorer.New(options).ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil)); w.Code < 500 || !strings.Contains(w.Body.String(), words) {
			t.Errorf("%s: %d %s", words, w.Code, w.Body)
		}
	}
}

func TestTheShopInEveryFormat(t *testing.T) {
	formats := media.Default().Formats
	for _, format := range formats {
		t.Run(format.Name, func(t *testing.T) {
			shop := serve(t, api.New(server.Options{}))
			options := explorer.Options{URL: shop + "/orders", Header: http.Header{"Accept": {format.MediaType}}}
			p := open(t, serve(t, explorer.New(options)))
			p.within("id=response").want(format.MediaType)
			p.within("id=includes").want("ada@example.com").visit(p.one("id=includes").all("rel=next")[0].attributes["href"]).want("/orders/11")
			for _, other := range formats {
				if other.Name != format.Name {
					p.within("id=body").click(other.Name).within("id=body").want("The resource as "+other.MediaType, "ada@example.com")
				}
			}
			if format.Name == "hal" || format.Name == "jsonapi" {
				return // they have no forms
			}
			for _, form := range p.all("form", "method=post") {
				load(t, p.request(form, "sku=sencha&quantity=2&shipping=express&email=new@example.com")).want("201 Created", "new@example.com")
				return
			}
			t.Error("there is no form to order with")
		})
	}
}

func TestTheCorpusCanBeExplored(t *testing.T) {
	anyOrigin := regexp.MustCompile(`(?:https?:)?(?:\\?/){2}[\w.:-]+`)
	for _, format := range media.Default().Formats[1:] {
		for _, file := range testkit.Corpus(t, format.Name+"/*.json") {
			t.Run(format.Name+"/"+filepath.Base(file), func(t *testing.T) {
				api := newMock(t, `{}`)
				api.on("GET /", reply(http.StatusOK, format.MediaType, anyOrigin.ReplaceAllString(string(testkit.ReadFile(t, file)), api.URL)))
				p := api.explore(t, explorer.Options{}).wantStatus(http.StatusOK)
				wantInert(t, p.node)
				for _, tab := range p.one("class=tabs").all("a") {
					p.visit(tab.attributes["href"]).wantStatus(http.StatusOK).one("id=listing")
				}
				forms := p.all("form", "class=card")
				for _, form := range forms[:min(len(forms), 3)] {
					answer := load(t, p.request(form, ""))
					if answer.StatusCode == http.StatusNotFound { // the mock has only its root, and the explorer passes the status on
						answer.want("The API answered 404")
					} else {
						answer.wantStatus(http.StatusOK).one("h1")
					}
				}
			})
		}
	}
}

func BenchmarkPageOf10000Includes(b *testing.B) {
	include := `{"rels":["item"],"href":"/i","properties":{"n":1,"text":"some words"}}`
	api := newMock(b, `{`+editable+`,"forEach":["#/includes[]"]}],"includes":[`+strings.Repeat(include+",", 9999)+include+`]}`)
	handler := explorer.New(explorer.Options{URL: api.URL})
	for b.Loop() {
		w := httptest.NewRecorder()
		if handler.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil)); w.Code != http.StatusOK {
			b.Fatal(w.Body)
		}
	}
}
