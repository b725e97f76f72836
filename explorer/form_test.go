package explorer_test

import (
	"net/http"
	"os/exec"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestFieldsGetTheRightInputs(t *testing.T) {
	for field, want := range map[string]string{
		`"typesOf":["number"],"extend":{"min":1,"max":9,"required":true}`:                      "input type=number min=1 max=9 step=any required=",
		`"typesOf":["boolean"],"defaultValue":"true"`:                                          "input type=checkbox checked=",
		`"format":"date","currentValue":"2024-02-29"`:                                          "input type=date value=2024-02-29",
		`"format":"date","currentValue":"2024-02-29T10:00:00Z"`:                                "input type=text value=2024-02-29T10:00:00Z",
		`"typesOf":["integer"],"extend":{"min":1}`:                                             "input type=number min=1 step=1",
		`"typesOf":["integer"],"extend":{"min":0.5}`:                                           "input type=number step=any",
		`"typesOf":["integer"],"format":"range","currentValue":"1","extend":{"min":0,"max":1}`: "input type=range step=1",
		`"format":"datetime","currentValue":"2024-02-29T10:00:00+01:00"`:                       "input type=text value=2024-02-29T10:00:00+01:00",
		`"extend":{"items":{"format":"file"}}`:                                                 "input type=file multiple=",
		`"format":"submit"`:                                                                    "input type=text",
		`"extend":{"pattern":"[A-Z]{3}\\d+","minLength":2,"maxLength":5}`:                      `input pattern=[A-Z]{3}\d+ minlength=2 maxlength=5`,
		`"format":"file","typesOf":["array"]`:                                                  "input type=file multiple=",
		`"format":"password"`:                                                                  "input type=password",
		`"format":"hidden","value":"v"`:                                                        "input type=hidden value=v",
		`"value":"v"`:                                                                          "input readonly= value=v",
		`"mapsTo":["#/properties.b"],"defaultValue":"d"`:                                       "input value=mapped",
		`"currentValue":"a\nb"`:                                                                "textarea",
		`"typesOf":["object"]`:                                                                 "textarea",
		`"options":[{"name":"x"}]`:                                                             "select",
		`"typesOf":["array"],"options":[{"name":"x"}]`:                                         "select multiple=",
	} {
		p := newMock(t, `{"properties":{"b":"mapped"},"actions":[{"method":"POST","bodyParams":[{"name":"a","label":"A",`+field+`}]}]}`).explore(t, explorer.Options{})
		if input := p.one(append(strings.Fields(want), "name=a")...); input.fails("type=hidden") {
			p.one("label", "for="+input.attributes["id"])
		}
	}
}

func TestWhatAFormSends(t *testing.T) {
	const state = `"properties":{"text":"old","price":30.00,"on":true,"tags":["a"],"none":null,"inner":{"k":1},"ids":[4,5]}`
	template := func(method, fields string) string {
		return `"templates":[{"name":"f","method":"` + method + `","fields":[` + fields + `]}]`
	}
	const all = `{"name":"text"},{"name":"price"},{"name":"on"},{"name":"tags"},{"name":"none"},{"name":"inner"},{"name":"unset"}`
	for name, c := range map[string]struct{ transition, input, line, body string }{
		"untouched values keep their types": {template("PUT", all), "", "PUT /", `{"text":"old","price":30.00,"on":true,"tags":["a"],"none":null,"inner":{"k":1}}`},
		"changed ones do too": {template("PUT", all), `text=&price=2.50&-on&tags=b%0D%0Ac&none=x&inner={"k":2}`, "PUT /",
			`{"text":"","price":2.50,"on":false,"tags":["b","c"],"none":"x","inner":{"k":2}}`},
		"a PATCH has only the changes":         {template("PATCH", all+`,{"name":"b","typesOf":["boolean"]},{"name":"d","defaultValue":"x"}`), "price=1", "PATCH /", `{"price":1}`},
		"a PATCH can be given its default":     {template("PATCH", `{"name":"d","defaultValue":"x"}`), "_explorer.confirm.d=true", "PATCH /", `{"d":"x"}`},
		"an unticked box is false":             {template("POST", `{"name":"a","typesOf":["boolean"]},{"name":"b","format":"checkbox"}`), "b=true", "POST /", `{"a":false,"b":true}`},
		"a fixed value cannot be changed":      {template("POST", `{"name":"a","value":"v"}`), "a=w&undeclared=1", "POST /", `{"a":"v"}`},
		"an option keeps its type":             {template("POST", `{"name":"a","options":[{"value":1},{"value":2}]}`), "a=2", "POST /", `{"a":2}`},
		"a multiple choice can be emptied":     {template("PUT", `{"name":"tags","options":[{"name":"a"},{"name":"b"}]}`), "-tags", "PUT /", `{"tags":[]}`},
		"one choice of several is a list":      {template("PUT", `{"name":"tags","options":[{"name":"a"},{"name":"b"}]}`), "tags=b", "PUT /", `{"tags":["b"]}`},
		"fields may have the explorer's names": {template("POST", `{"name":"url"},{"name":"form"},{"name":"_explorer","defaultValue":"d"}`), "url=u&form=f", "POST /", `{"url":"u","form":"f","_explorer":"d"}`},
		"a query": {`"queries":[{"name":"f","href":"/find?x=1","queryParams":[{"name":"url"},{"name":"path"},{"name":"unset"},{"name":"b","typesOf":["boolean"]}]}]`,
			"url=a+b&path=p", "GET /find?x=1&url=a%20b&path=p", ""},
		"a templated link":                     {`"templatedLinks":[{"name":"f","hreft":"/o/{id}{?v}"}]`, "id=a/b", "GET /o/a%2Fb", ""},
		"one of many mapped":                   {`"templatedActions":[{"name":"f","method":"DELETE","hreft":"/o/{id}","uriParams":[{"name":"id","mapsTo":["#/properties.ids[]"]}]}]`, "", "DELETE /o/4", ""},
		"one mapped list":                      {`"templatedActions":[{"name":"f","method":"DELETE","hreft":"/o?n={n}","uriParams":[{"name":"n","mapsTo":["#/properties.ids"]}]}]`, "", "DELETE /o?n=4,5", ""},
		"one of many, beside an exploded name": {`"templatedActions":[{"name":"f","method":"DELETE","hreft":"/o/{id}{?uid*}","uriParams":[{"name":"id","mapsTo":["#/properties.ids[]"]}]}]`, "", "DELETE /o/4", ""},
		"the declared encoding": {`"actions":[{"name":"f","method":"POST","requestTypes":["application/x-www-form-urlencoded","application/json"],"bodyParams":[{"name":"a"}]}]`,
			"a=x%26y", "POST /", "a=x%26y"},
		"a chosen encoding": {`"actions":[{"name":"f","method":"POST","requestTypes":["application/x-www-form-urlencoded","application/json"],"bodyParams":[{"name":"a"}]}]`,
			"a=x&_explorer.type=application/json", "POST /", `{"a":"x"}`},
	} {
		t.Run(name, func(t *testing.T) {
			api := newMock(t, "{"+state+","+c.transition+"}")
			p := api.explore(t, explorer.Options{}).submit("f", c.input)
			if got := api.requests(); len(got) != 2 || got[1].line != c.line || got[1].body != c.body {
				t.Errorf("got %v, want %s %s\n%s", got, c.line, c.body, p.text())
			}
		})
	}
}

func TestARefusedFormComesBack(t *testing.T) {
	api := newMock(t, `{"actions":[{"name":"f","method":"POST","bodyParams":[{"name":"n","typesOf":["number"]},{"name":"mail","extend":{"required":true}},
		{"name":"on","typesOf":["boolean"],"defaultValue":"true"},{"name":"size","options":[{"name":"s"},{"name":"m"}]},{"name":"pin","format":"password"}]}]}`)
	api.on("POST /", reply(http.StatusUnprocessableEntity, "application/problem+json", `{"errors":[{"pointer":"#/mail","detail":"is taken"},{"pointer":"#/other","detail":"is odd"}]}`))
	beside := func(p *page, name, message string) {
		t.Helper()
		id, _, _ := strings.Cut(p.one("name="+name, "aria-invalid=true").attributes["aria-describedby"], " ")
		p.within("id=" + id).want(message)
	}
	p := api.explore(t, explorer.Options{}).submit("f", "n=many&-on&size=m&pin=s3cr3t").want("Nothing was sent")
	beside(p, "n", "must be a number")
	beside(p, "mail", "is required")
	if got := p.one("form", "name=f").values().Encode(); got != "mail=&n=many&pin=&size=m" || len(api.writes()) > 0 {
		t.Errorf("the form holds %s", got)
	}
	p = p.submit("f", "n=1&mail=a&pin=s3cr3t").want("422", "other: is odd", `"pin":"xxxxx"`)
	if beside(p.reload(), "mail", "is taken"); strings.Contains(p.html, "s3cr3t") {
		t.Error("the password came back")
	}
	if got := api.onlyWrite(t).body; got != `{"n":1,"mail":"a","on":false,"size":"m","pin":"s3cr3t"}` {
		t.Error(got)
	}
}

func TestARefusedQueryComesBack(t *testing.T) {
	api := newMock(t, `{"queries":[{"name":"f","href":"/find","queryParams":[{"name":"q"}]}]}`)
	api.on("GET /find", reply(http.StatusBadRequest, verbose.MediaType, `{"verbose":{"errors":{"includes":[{"properties":{"field":"q","message":"is too short"}}]}}}`))
	api.explore(t, explorer.Options{}).submit("f", "q=a").want("is too short").one("name=q", "value=a", "aria-invalid=true")
}

const editable = `"templates":[{"name":"edit","label":"Edit","method":"PUT","fields":[{"name":"a"},{"name":"b"}]`

func TestAnEditCarriesTheETagThatWasSeen(t *testing.T) {
	api := newMock(t, `{}`)
	api.on("GET /", document(`{"properties":{"a":"1","b":"1"},`+editable+`}]}`, "ETag", `"v1"`))
	seen := api.explore(t, explorer.Options{})
	api.on("GET /", document(`{"properties":{"a":"2","b":"2"},`+editable+`}]}`, "ETag", `"v2"`))
	api.on("PUT /", reply(http.StatusPreconditionFailed, "", ""))
	seen.reload() // as in another tab
	p := seen.submit("edit", "a=mine").want("Someone else changed this first", "not saved")
	p.one("name=a", "value=mine")
	if got := api.onlyWrite(t); got.header.Get("If-Match") != `"v1"` || got.body != `{"a":"mine","b":"1"}` {
		t.Errorf("the API got %v", got)
	}
	p.click("Open the current version").submit("edit", "")
	if got := api.writes()[1].header.Get("If-Match"); got != `"v2"` {
		t.Errorf("the second edit has the tag %s", got)
	}
}

func TestAnIncludeIsFetchedForItsForm(t *testing.T) {
	list := func(includes string) http.HandlerFunc {
		return document(`{` + editable + `,"forEach":["#/includes[]"]}],"includes":[` + includes + `]}`)
	}
	const one, two = `{"href":"/1","properties":{"a":"old"}}`, `{"href":"/2","properties":{"a":"other"}}`
	for _, restarted := range []bool{false, true} {
		api := newMock(t, `{}`)
		api.on("GET /", list(one+","+two))
		api.on("GET /1", document(`{"properties":{"a":"fresh"}}`, "ETag", `"v1"`))
		p := api.explore(t, explorer.Options{})
		href := p.link("Edit").attributes["href"]
		if api.on("GET /", list(two+","+one)); restarted {
			p = api.explore(t, explorer.Options{})
		}
		p = p.visit(href)
		api.on("GET /1", document(`{"properties":{"a":"newer"}}`, "ETag", `"v2"`))
		p.submit("edit", "b=x").want("Done")
		if got := api.onlyWrite(t); got.line != "PUT /1" || got.header.Get("If-Match") != `"v1"` || got.body != `{"a":"fresh","b":"x"}` {
			t.Errorf("the API got %v", got)
		}
	}
}

func TestAnIncludeThatCannotBeFetchedKeepsItsForms(t *testing.T) {
	api := newMock(t, `{"includes":[{"href":"/1","actions":[{"name":"drop","method":"DELETE"}]}]}`)
	api.explore(t, explorer.Options{}).click("drop").want("embedded copy", "404").submit("drop", "").want("Done", "204")
	if got := api.onlyWrite(t).line; got != "DELETE /1" {
		t.Error(got)
	}
}

func TestAnItemInAWrapperFillsItsForm(t *testing.T) {
	for _, wrapper := range []string{"/", "/1"} {
		collection := func(href, name string, header ...string) http.HandlerFunc {
			return reply(http.StatusOK, "application/vnd.collection+json", `{"collection":{"href":"`+href+`",
				"items":[{"href":"/1","data":[{"name":"a","value":"`+name+`"}]}],"template":{"data":[{"name":"a"}]}}}`, header...)
		}
		for _, start := range []string{"/", "/1"} {
			api := newMock(t, `{}`)
			api.on("GET /", collection("/", "old", "ETag", `"page"`))
			api.on("GET /1", collection(wrapper, "fresh", "ETag", `"v1"`))
			api.explore(t, explorer.Options{URL: api.URL + start}).click("edit").submit("edit", "").want("Done")
			if got := api.onlyWrite(t); got.line != "PUT /1" || got.header.Get("If-Match") != `"v1"` || !strings.Contains(got.body, `"value":"fresh"`) {
				t.Errorf("from %s, in the wrapper %s, the API got %v", start, wrapper, got)
			}
		}
	}
}

func TestAFormThatOnlyTheEmbeddedCopyHasIsGuarded(t *testing.T) {
	list := func(value string) http.HandlerFunc {
		return document(`{"includes":[{"href":"/1","actions":[{"name":"edit","method":"PUT","bodyParams":[{"name":"a","currentValue":"`+value+`"}]}]}]}`, "ETag", `"page"`)
	}
	for _, item := range []http.HandlerFunc{
		document(`{"properties":{"a":"fresh"}}`, "ETag", `"v1"`),
		reply(http.StatusOK, "application/json", `{"a":"fresh"}`, "ETag", `"v1"`),
	} {
		api := newMock(t, `{}`)
		api.on("GET /", list("old"))
		api.on("GET /1", item)
		home := api.explore(t, explorer.Options{})
		api.on("GET /", list("fresh"))
		p := home.click("edit").want("filled from the embedded copy")
		p.within("id=properties").want("afresh")
		api.on("GET /1", document(`{}`, "ETag", `"v2"`))
		api.on("GET /", document(`{"includes":[{"href":"/1"}]}`))
		p.submit("edit", "").want("Done")
		if got := api.onlyWrite(t); got.header.Get("If-Match") != `"v1"` || got.body != `{"a":"fresh"}` {
			t.Errorf("the API got %v", got)
		}
		home.click("edit").want("no longer offers")
	}
}

func TestAnAnswerWithNoETagIsFetchedForAnEdit(t *testing.T) {
	api := newMock(t, orderAction)
	order := `{"href":"/orders/1","properties":{"a":"1"},` + editable + `}]}`
	api.on("POST /orders", document(order))
	api.on("GET /orders/1", document(order, "ETag", `"v1"`))
	api.explore(t, explorer.Options{}).submit("order", "").click("Edit").submit("edit", "")
	if got := api.writes()[1].header.Get("If-Match"); got != `"v1"` {
		t.Errorf("the edit has the tag %q", got)
	}
}

func TestAFormOutlivesItsCopyOnlyIfNothingChanged(t *testing.T) {
	api := newMock(t, `{"properties":{"a":"1"},`+editable+`}]}`)
	form := api.explore(t, explorer.Options{}).one("form", "name=edit")
	sendToAnother := func() *page {
		other := open(t, serve(t, explorer.New(explorer.Options{URL: api.URL + "/"}))+"?asset=icon.svg")
		return load(t, other.request(form, "b=typed"))
	}
	sendToAnother().want("Done")
	api.on("GET /", document(`{"properties":{"a":"2"},`+editable+`}]}`))
	sendToAnother().want("Nothing was sent", "has changed").one("name=b", "value=typed")
	api.on("GET /", document(`{}`))
	sendToAnother().want("Nothing was sent", "no longer offers")
	api.onlyWrite(t)
}

func TestReloadingSendsNothing(t *testing.T) {
	for words, handler := range map[string]http.HandlerFunc{
		"The new order":             reply(http.StatusCreated, "", "", "Location", "/orders/1"),
		"A receipt":                 document(`{"title":"A receipt"}`),
		"500 Internal Server Error": reply(http.StatusInternalServerError, "text/plain", "oops"),
		"may have been carried out": func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"do not send it again":      reply(http.StatusSeeOther, "", "", "Location", "/missing"),
	} {
		api := newMock(t, orderAction)
		api.on("POST /orders", handler)
		api.on("GET /orders/1", document(`{"title":"The new order"}`))
		p := api.explore(t, explorer.Options{}).submit("order", "note=a").want(words)
		if p.reload().want(words, "-X POST"); p.Request.Method != http.MethodGet {
			t.Errorf("%s: the page is the answer to a %s", words, p.Request.Method)
		}
		api.onlyWrite(t)
	}
}

// The command that a page shows must make the request that the explorer makes.
func TestCurlMakesTheSameRequest(t *testing.T) {
	for _, program := range []string{"curl", "bash"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip(err)
		}
	}
	const awkward = "a=@it's+\"$HOME\"+`id`+\\+%C3%A9%0D%0A%09%7F!"
	for _, encoding := range []string{"application/json", "application/x-www-form-urlencoded", "multipart/form-data"} {
		api := newMock(t, `{"actions":[{"name":"f","method":"PUT","href":"/it's?a[0]=1&b=$c","requestTypes":["`+encoding+`"],"bodyParams":[{"name":"a"}]}]}`)
		home := api.explore(t, explorer.Options{})
		form := home.one("form", "name=f")
		home.submit("f", awkward)
		form.attributes["action"] = form.all("formaction=")[0].attributes["formaction"]
		command := load(t, home.request(form, awkward)).within("role=status").one("pre").text()
		api.onlyWrite(t)
		if out, err := exec.Command("bash", "-c", strings.Replace(command, "curl", "curl -q --noproxy '*'", 1)).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", command, err, out)
		}
		var made []string
		for _, r := range api.writes() {
			contentType, boundary, isMultipart := strings.Cut(r.header.Get("Content-Type"), "boundary=")
			if isMultipart {
				r.body = strings.ReplaceAll(r.body, boundary, "")
			}
			made = append(made, r.line+r.header.Get("Accept")+contentType+r.body)
		}
		if made[0] != made[1] {
			t.Errorf("%s\nmakes %q\nwant  %q", command, made[1], made[0])
		}
	}
}

func TestUploadsAndTheirCurl(t *testing.T) {
	api := newMock(t, `{"actions":[{"name":"f","method":"POST","href":"/?token=abc","requestTypes":["multipart/form-data"],"bodyParams":[{"name":"doc","format":"file"},{"name":"api_key"}]}]}`)
	api.explore(t, explorer.Options{}).submit("f", "@doc=content&api_key=k").within("id=request").want(`-F 'doc=@"it'\''s.txt";type=application/octet-stream'`, `'api_key=xxxxx'`, "token=xxxxx")
	if got := api.onlyWrite(t).body; !strings.Contains(got, `filename="it's.txt"`) || !strings.Contains(got, "\r\n\r\ncontent\r\n") {
		t.Error(got)
	}
}

func TestATemplateThatNoLongerAppliesIsNotOffered(t *testing.T) {
	api := newMock(t, `{`+editable+`,"forEach":["#/includes[properties.a=open]"]}],"includes":[{"href":"/1","properties":{"a":"open"}}]}`)
	api.on("GET /1", document(`{"properties":{"a":"shut"}}`))
	if p := api.explore(t, explorer.Options{}).click("Edit").want("no longer offers", "shut"); p.all("form", "name=edit") != nil {
		t.Error("the form is still there")
	}
}
