package explorer_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/limits"
)

const (
	ownerField = `{"name":"owner","extend":{"fields":[
		{"name":"name","typesOf":["string"],"extend":{"required":true}},
		{"name":"age","typesOf":["integer"]},
		{"name":"admin","typesOf":["boolean"]},
		{"name":"home","extend":{"fields":[{"name":"city"},{"name":"zip"}]}}]}}`
	stepsField = `{"name":"steps","extend":{"items":{"extend":{"fields":[
		{"name":"id","typesOf":["integer"],"extend":{"readOnly":true}},
		{"name":"text","typesOf":["string"],"extend":{"required":true}},
		{"name":"done","typesOf":["boolean"]},
		{"name":"cost"},
		{"name":"notes","extend":{"items":{"typesOf":["string"]}}}]}}}}`
	tagsField    = `{"name":"tags","extend":{"items":{"typesOf":["string"],"extend":{"maxLength":5}}}}`
	recordFields = `{"name":"title"},` + ownerField + "," + stepsField + "," + tagsField

	owner  = `{"name":"Ada","age":36,"home":{"city":"Bath","zip":1234,"floor":2.0},"since":2020}`
	step0  = `{"id":1,"text":"a","done":true,"cost":1.50}`
	step1  = `{"id":9007199254740993,"text":"b","cost":null,"notes":["x","y"],"by":{"n":1e3}}`
	step2  = `{"id":3,"text":"c","done":null,"cost":30.00}`
	steps  = "[" + step0 + "," + step1 + "," + step2 + "]"
	record = `{"title":"T","owner":` + owner + `,"steps":` + steps + `,"tags":["p","q"]}`
)

// withForm is a resource with a template named "f".
func withForm(method, fields, properties string) string {
	return `{"properties":` + properties + `,"templates":[{"name":"f","method":"` + method + `","fields":[` + fields + `]}]}`
}

func openForm(t *testing.T, method, fields, properties string) (*mock, *page) {
	t.Helper()
	api := newMock(t, withForm(method, fields, properties))
	return api, api.explore(t, explorer.Options{})
}

func (m *mock) wantBody(t *testing.T, want string) {
	t.Helper()
	if got := m.onlyWrite(t).body; got != want {
		t.Errorf("the API got %s\nwant        %s", got, want)
	}
}

func (m *mock) wantNoWrite(t *testing.T) {
	t.Helper()
	if got := m.writes(); len(got) > 0 {
		t.Errorf("the API got %v", got)
	}
}

// edited returns a text with some parts replaced, each of which it must have.
func edited(text string, pairs ...string) string {
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(text, pairs[i]) {
			panic(pairs[i] + " is not in " + text)
		}
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	return text
}

func TestGroupsAndRowsAreDrawn(t *testing.T) {
	_, p := openForm(t, "PUT", recordFields, record)
	group := p.within("fieldset", "class=group")
	group.one("input", "name=owner.age", "type=number", "step=1", "value=36")
	group.within("fieldset").one("input", "name=owner.home.city", "value=Bath")
	list := p.within("fieldset", "class=list")
	list.one("input", "name=steps[0].id", "readonly=", "value=1")
	list.one("input", "name=steps[0].done", "type=checkbox", "checked=")
	list.one("input", "name=steps[1].notes[1]", "value=y")
	p.one("label", "for="+p.one("name=tags[1]", "value=q").attributes["id"])
	if first := p.one("form", "name=f").all("button")[0]; !first.fails("name=") || !first.fails("formnovalidate=") {
		t.Errorf("Enter would press %v", first.attributes)
	}
}

func TestWhatANestedFormSends(t *testing.T) {
	for name, c := range map[string]struct {
		method, properties string
		buttons            []string
		input, body        string
	}{
		"an untouched PUT":   {"PUT", record, nil, "", record},
		"an untouched PATCH": {"PATCH", record, nil, "", `{}`},
		"a member in a PUT":  {"PUT", record, nil, "owner.home.zip=99", edited(record, "1234", "99")},
		"a member in a PATCH": {
			"PATCH", record, nil, "owner.home.zip=99", `{"owner":{"home":{"zip":99}}}`,
		},
		"a row in a PATCH": {
			"PATCH", record, nil, "steps[1].text=B", `{"steps":` + edited(steps, `"b"`, `"B"`) + `}`,
		},
		"an unticked box in a row": {"PUT", record, nil, "-steps[0].done", edited(record, "true", "false")},
		"rows that moved": {
			"PUT", record, []string{"Remove steps 1"}, "", edited(record, step0+",", ""),
		},
		"an edit of a row that moved": {
			"PATCH", record, []string{"Remove steps 1"}, "steps[1].cost=2.50",
			`{"steps":[` + step1 + "," + edited(step2, "30.00", "2.50") + `]}`,
		},
		"a list in a row that moved": {
			"PATCH", record, []string{"Remove notes 1", "Remove steps 1"}, "",
			`{"steps":[` + edited(step1, `"x",`, "") + "," + step2 + `]}`,
		},
		"a new row takes nothing from a removed one": {
			"PATCH", record, []string{"Remove steps 3", "Add a row to steps"}, "steps[2].text=new",
			`{"steps":[` + step0 + "," + step1 + `,{"text":"new","done":false}]}`,
		},
		"a row that was added and removed": {"PATCH", record, []string{"Add a row to tags", "Remove tags 3"}, "", `{}`},
		"the last rows removed": {
			"PATCH", record, []string{"Remove tags 1", "Remove tags 1"}, "", `{"tags":[]}`,
		},
		"a list in a new row": {
			"POST", `{}`, []string{"Add a row to steps", "Add a row to notes"}, "steps[0].text=a&steps[0].notes[0]=n",
			`{"steps":[{"text":"a","done":false,"notes":["n"]}]}`,
		},
		"absent groups stay absent": {"PUT", `{"title":"T"}`, nil, "", `{"title":"T"}`},
		"null groups stay null":     {"PUT", `{"owner":null,"tags":null}`, nil, "", `{"owner":null,"tags":null}`},
		"a null row stays null": {
			"PUT", `{"steps":[` + step0 + `,null]}`, []string{"Remove steps 1"}, "", `{"steps":[null]}`,
		},
		"a new group":            {"POST", `{}`, nil, "owner.name=Bo", `{"owner":{"name":"Bo","admin":false}}`},
		"a new group in a PATCH": {"PATCH", `{}`, nil, "owner.name=Bo", `{"owner":{"name":"Bo"}}`},
		"a cleared group":        {"PATCH", record, nil, "_explorer.clear.owner=true&owner.name=", `{"owner":null}`},
		"a cleared list":         {"PATCH", record, nil, "_explorer.clear.steps=true", `{"steps":null}`},
		"a cleared member": {
			"PUT", record, nil, "_explorer.clear.owner.age=true", edited(record, "36", "null"),
		},
		"a cleared member of a row": {
			"PUT", record, []string{"Remove steps 2"}, "_explorer.clear.steps[1].cost=true",
			edited(record, step1+",", "", "30.00", "null"),
		},
		"an emptied member": {
			"PATCH", record, nil, "owner.age=&owner.home.city=", `{"owner":{"age":null,"home":{"city":""}}}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			api, p := openForm(t, c.method, recordFields, c.properties)
			for _, words := range c.buttons {
				p = p.press(words, "")
			}
			api.wantNoWrite(t)
			p.submit("f", c.input).want("Done")
			api.wantBody(t, c.body)
		})
	}
}

func TestWhatUnusualDeclarationsSend(t *testing.T) {
	const (
		role     = `{"name":"o","extend":{"fields":[{"name":"role","defaultValue":"dev"},{"name":"on","typesOf":["boolean"]}]}}`
		asText   = `{"name":"o","currentValue":"{\"a\":1.0,\"b\":2}","extend":{"fields":[{"name":"a"},{"name":"b"}]}}`
		defaults = `{"name":"l","defaultValue":"[1,2]","extend":{"items":{"typesOf":["integer"]}}}`
		notNull  = `{"name":"l","extend":{"items":{"extend":{"fields":[
			{"name":"a"},{"name":"b","extend":{"nullable":false}},{"name":"kind","value":"k"}]}}}}`
		grid      = `{"name":"g","extend":{"items":{"extend":{"items":{"typesOf":["number"]}}}}}`
		lookalike = `{"name":"o.a"},{"name":"o","extend":{"fields":[{"name":"a"}]}}`
	)
	for name, c := range map[string]struct{ method, fields, properties, input, body string }{
		"defaults alone create no group":   {"POST", role, `{}`, "", `{}`},
		"nor does a default that's erased": {"POST", role, `{}`, "o.role=", `{}`},
		"such a group can be asked for": {
			"POST", role, `{}`, "_explorer.confirm.o=true", `{"o":{"role":"dev","on":false}}`,
		},
		"a ticked box creates a group": {"POST", role, `{}`, "o.on=true", `{"o":{"role":"dev","on":true}}`},
		"a member's own present value is emptied": {
			"PATCH", `{"name":"o","extend":{"fields":[{"name":"n","typesOf":["number"],"currentValue":"1"}]}}`, `{}`,
			"o.n=", `{"o":{"n":null}}`,
		},
		"a value in JSON text":        {"PUT", asText, `{}`, "o.b=3", `{"o":{"a":1.0,"b":3}}`},
		"default rows":                {"POST", defaults, `{}`, "l[1]=5", `{"l":[1,5]}`},
		"a PATCH has no default rows": {"PATCH", defaults, `{}`, "", `{}`},
		"a null that the resource has is not held against an edit": {
			"PUT", notNull, `{"l":[{"a":"1","b":null}]}`, "l[0].a=2", `{"l":[{"a":"2","kind":"k"}]}`,
		},
		"arrays in arrays": {"PUT", grid, `{"g":[[1.0,2],[],[3]]}`, "g[2][0]=4", `{"g":[[1.0,2],[],[4]]}`},
		"a name that looks like a member": {
			"PUT", lookalike, `{"o.a":"1","o":{"a":"2"}}`, `o.a=3&o={"a":"4"}`, `{"o.a":"3","o":{"a":"4"}}`,
		},
		"a value of another shape is JSON": {
			"PUT", ownerField, `{"owner":"Ada"}`, `owner={"name":"Ada"}`, `{"owner":{"name":"Ada"}}`,
		},
		"a read-only list": {
			"PUT", `{"name":"l","extend":{"readOnly":true,"items":{}}}`, `{"l":[1]}`, "l[0]=2&_explorer.rows.l=x", `{"l":[1]}`,
		},
		"a list that cannot be null is emptied unseen": {
			"PATCH", `{"name":"l","extend":{"nullable":false,"items":{}}}`, `{}`, "_explorer.confirm.l=true", `{"l":[]}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			api, p := openForm(t, c.method, c.fields, c.properties)
			p.submit("f", c.input).want("Done")
			api.wantBody(t, c.body)
		})
	}
}

func TestOnlyWhatCannotBeLeftOutBlocksTheBrowser(t *testing.T) {
	const members = `"fields":[{"name":"a","extend":{"required":true}}]`
	fields := `{"name":"must","extend":{"required":true,` + members + `}},{"name":"may","extend":{` + members + `}},
		{"name":"has","extend":{` + members + `}}`
	api, p := openForm(t, "PUT", fields, `{"has":{"a":1}}`)
	p.one("name=must.a", "required=")
	p.wantNo("name=may.a", "required=").wantNo("name=has.a", "required=")
	p.submit("f", "has.a=").wantMessages("must.a", "is required", "has.a", "is required")
	api.wantNoWrite(t)
}

func TestRowButtonsKeepWhatWasTyped(t *testing.T) {
	api := newMock(t, `{}`)
	fields := recordFields + `,{"name":"logins","extend":{"items":{"extend":{"fields":[
		{"name":"pin","format":"password"},{"name":"on","typesOf":["boolean"],"defaultValue":"true"}]}}}}`
	api.on("GET /", document(withForm("PUT", fields, record), "ETag", `"v1"`))
	p := api.explore(t, explorer.Options{})
	api.on("GET /", document(withForm("PUT", fields, `{}`), "ETag", `"v2"`))

	p = p.press("Add a row to logins", "title=New&owner.age=many&steps[2].text=C&steps[2].done=true")
	p.one("name=logins[0].pin", "autofocus=")
	p.one("name=logins[0].on", "checked=")
	p = p.press("Remove steps 1", "logins[0].pin=s3cr3t&-logins[0].on&_explorer.clear.steps[2].cost=true").reload()
	p.want("type it again").wantNo("role=alert").wantNo("name=steps[2].text").wantNo("name=logins[0].on", "checked=")
	p.one("name=owner.age", "value=many")
	p.one("name=_explorer.clear.steps[1].cost", "checked=")
	if strings.Contains(p.html+p.Request.URL.String(), "s3cr3t") || len(api.requests()) != 1 {
		t.Errorf("the password came back, or the API was asked: %v", api.requests())
	}

	p.submit("f", "owner.age=36&logins[0].pin=1234")
	api.wantBody(t, edited(record, `"T"`, `"New"`, step0+",", "", step2, `{"id":3,"text":"C","done":true,"cost":null}`,
		`"q"]`, `"q"],"logins":[{"pin":"1234","on":false}]`))
	if got := api.onlyWrite(t).header.Get("If-Match"); got != `"v1"` {
		t.Errorf("the edit has the tag %s", got)
	}
}

func TestRowButtonsRespectTheCounts(t *testing.T) {
	api, p := openForm(t, "POST", `{"name":"l","extend":{"required":true,"minItems":2,"maxItems":3,"items":{}}}`, `{}`)
	p.want("From 2 to 3 rows.").wantNo("name=_explorer.remove").wantNo("name=l[2]").one("name=l[1]")
	p.submit("f", "_explorer.remove=l[0]").want("The rows are as they were").one("name=l[1]")
	p = p.press("Add a row to l", "l[0]=a&l[1]=b").wantNo("name=_explorer.add")
	p.submit("f", "_explorer.add=l").want("The rows are as they were").wantNo("name=l[3]")
	p.submit("f", "").wantMessages("l[2]", "is empty")
	p.press("Remove l 1", "l[2]=c").submit("f", "")
	api.wantBody(t, `{"l":["b","c"]}`)

	api, p = openForm(t, "POST", `{"name":"l","extend":{"minItems":2,"items":{}}}`, `{}`)
	p = p.press("Add a row to l", "")
	p.submit("f", "l[0]=a").wantMessages("l", "at least 2")
	p.press("Remove l 1", "").submit("f", "")
	api.wantBody(t, `{}`)
}

func TestAQueryHasRowsToo(t *testing.T) {
	api := newMock(t, `{"queries":[{"name":"f","href":"/find","queryParams":[`+ownerField+","+tagsField+`]}]}`)
	api.on("GET /find", document(`{"title":"Found"}`))
	p := api.explore(t, explorer.Options{}).wantNo("class=clear")
	p = p.press("Add a row to tags", "owner.name=Ada").press("Add a row to tags", "tags[0]=a")
	p.submit("f", "tags[1]=b").want("Found")
	if got := api.requests(); len(got) != 2 || got[1].line != "GET /find?owner.name=Ada&tags=a&tags=b" {
		t.Errorf("the API got %v", got)
	}
}

func TestErrorsStandBesideTheirControls(t *testing.T) {
	api, p := openForm(t, "PUT", recordFields, record)
	p = p.press("Remove steps 1", "").press("Add a row to steps", "").press("Add a row to tags", "")
	p = p.submit("f", "owner.age=1.5&steps[0].text=&tags[0]=toolong&steps[0].notes[1]=%FF")
	p.wantMessages("owner.age", "must be", "steps[0].text", "is required", "steps[0].notes[1]", "Unicode",
		"steps[2].text", "is required", "tags[0]", "at most 5", "tags[2]", "is empty")
	p.one("name=owner.age", "autofocus=")

	t.Log("they move with their rows, and go with them")
	p = p.press("Remove steps 1", "").press("Remove tags 1", "")
	p.wantMessages("owner.age", "must be", "steps[1].text", "is required", "tags[1]", "is empty")
	api.wantNoWrite(t)

	t.Log("so do those of the API")
	api.on("PUT /", reply(http.StatusUnprocessableEntity, "application/problem+json", `{"errors":[
		{"pointer":"#/steps/1/text","detail":"is rude"},{"field":"steps[0]","detail":"is blocked"},
		{"pointer":"#/owner","detail":"has left"},{"pointer":"#/owner/home/floor","detail":"is flooded"}]}`))
	p = p.submit("f", "owner.age=1&steps[1].text=x&tags[1]=r")
	p.wantMessages("steps[1].text", "is rude", "steps 1", "is blocked", "owner", "has left",
		"home", "at owner.home.floor: is flooded")
	p.press("Remove steps 1", "").wantMessages("steps[0].text", "is rude", "owner", "has left", "home", "is flooded")
}

func TestRowsOfAListThatHasChangedAreNotMisread(t *testing.T) {
	api, p := openForm(t, "PUT", recordFields, record)
	form := p.press("Remove steps 1", "").one("form", "name=f")
	changed := edited(record, step0, `{"id":0,"text":"z"},`+step0)
	api.on("GET /", document(withForm("PUT", recordFields, changed)))
	restarted := open(t, serve(t, explorer.New(explorer.Options{URL: api.URL + "/"}))+"?asset=icon.svg")
	p = load(t, restarted.request(form, "title=New")).want("Nothing was sent").wantMessages("steps", "has changed")
	api.wantNoWrite(t)
	p.submit("f", "")
	api.wantBody(t, edited(changed, `"T"`, `"New"`))
}

func TestForgedRowsAreRefused(t *testing.T) {
	api, p := openForm(t, "PUT", `{"name":"title"},`+stepsField, record)
	fingerprint, _, _ := strings.Cut(p.one("name=_explorer.rows.steps").attributes["value"], " ")
	for _, sources := range []string{
		"0 0", "1 0", "3", "-2", "x", "4000000000", strings.Repeat("-1 ", 2000), strings.Repeat("-1 ", 100_000),
	} {
		back := p.submit("f", "title=New&_explorer.rows.steps="+url.QueryEscape(fingerprint+" "+sources))
		back.wantMessages("steps", "back as it was").wantNo("name=steps[3].text")
		back.one("name=steps[0].done", "checked=")
		back.one("name=title", "value=New")
	}
	api.wantNoWrite(t)
}

func repeated(count int, format string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = fmt.Sprintf(format, i)
	}
	return strings.Join(items, ",")
}

func TestWhatIsTooLargeForPartsIsJSON(t *testing.T) {
	list := func(element string) string { return `{"name":"l","extend":{"items":` + element + `}}` }
	object := func(members string) string { return `{"extend":{"fields":[` + members + `]}}` }
	rows := func(count int) string { return `{"l":[` + repeated(count, `{"m0":%d}`) + `]}` }
	for name, c := range map[string]struct{ field, properties string }{
		"many rows":          {list(object(`{"name":"m0"}`)), rows(20_000)},
		"rows times members": {list(object(repeated(200, `{"name":"m%d"}`))), rows(200)},
		"rows times options": {
			list(object(`{"name":"m0","options":[` + repeated(2000, `{"value":%d}`) + `]}`)), rows(200),
		},
		"one vast row":   {list(object(repeated(2000, `{"name":"m%d"}`))), rows(0)},
		"a vast minimum": {`{"name":"l","extend":{"required":true,"minItems":2000000000,"items":{}}}`, `{}`},
	} {
		t.Run(name, func(t *testing.T) {
			_, p := openForm(t, "PUT", c.field+","+ownerField, c.properties)
			p.want("too large to be shown in parts").one("textarea", "name=l")
			p.one("name=owner.name")
		})
	}
	t.Run("many fields", func(t *testing.T) {
		fields := repeated(50, `{"name":"l%d","extend":{"required":true,"minItems":900,"items":{}}}`)
		_, p := openForm(t, "POST", fields, `{}`)
		if count := len(p.one("form", "name=f").all("input")); count < 900 || count > 2100 {
			t.Errorf("the form has %d inputs", count)
		}
	})
	t.Run("depth", func(t *testing.T) {
		field := strings.Repeat(`{"name":"a","extend":{"fields":[`, 12) + `{"name":"a"}` + strings.Repeat(`]}}`, 12)
		api, p := openForm(t, "POST", field, `{}`)
		deepest := p.one("textarea").attributes["name"]
		p.submit("f", deepest+`={"a":{"a":1}}`)
		api.wantBody(t, strings.Repeat(`{"a":`, 13)+"1"+strings.Repeat("}", 13))
	})
	t.Run("a lower limit", func(t *testing.T) {
		api := newMock(t, withForm("PUT", tagsField, `{"tags":["a","b","c"]}`))
		api.explore(t, explorer.Options{Limits: limits.Config{Results: 2}}).one("textarea", "name=tags")
		p := api.explore(t, explorer.Options{Limits: limits.Config{Results: 4}}).press("Add a row to tags", "")
		p.press("Add a row to tags", "tags[3]=d").want("as many rows").wantNo("name=tags[4]").submit("f", "")
		api.wantBody(t, `{"tags":["a","b","c","d"]}`)
	})
}

func TestAFormWithAFileMayHaveManyParts(t *testing.T) {
	fields := `{"name":"doc","format":"file"},{"name":"a","extend":{"items":{}}},{"name":"b","extend":{"items":{}}}`
	numbers := "[" + repeated(600, "%d") + "]"
	api, p := openForm(t, "PATCH", fields, `{"a":`+numbers+`,"b":`+numbers+`}`)
	p.submit("f", "b[599]=1")

	const part = "--z\r\nContent-Disposition: form-data; name=\"x\"\r\n\r\n1\r\n"
	action := p.resolve(p.one("form", "name=f").attributes["action"])
	tooMany := strings.Repeat(part, 20_000) + "--z--"
	for words, body := range map[string]string{"parts or more": tooMany, "cut short": part} {
		req, _ := http.NewRequest(http.MethodPost, action, strings.NewReader(body))
		req.Header.Set("Content-Type", "multipart/form-data; boundary=z")
		load(t, req).wantStatus(http.StatusBadRequest).want(words)
	}
	api.wantBody(t, `{"b":`+edited(numbers, "599", "1")+`}`)
}

func TestNestedSecretsAreMasked(t *testing.T) {
	const fields = `{"name":"users","extend":{"items":{"extend":{"fields":[
		{"name":"name"},{"name":"pin","format":"password"},{"name":"apiKey","typesOf":["integer"]}]}}}},
		{"name":"raw.x"},{"name":"raw","extend":{"fields":[{"name":"pin","format":"password"}]}}`
	const input = `users[0].name=Ada&users[0].pin=s3cr3t&users[0].apiKey=77777&` +
		`users[1].apiKey=7777788888&raw={"pin":"hush-hush"}`
	for _, encoding := range []string{"application/json", "application/x-www-form-urlencoded", "multipart/form-data"} {
		// With a null among the rows, a form has them as JSON.
		for _, users := range []string{`[{},{"token":"carried"}]`, `[{},{"token":"carried"},null]`} {
			root := withForm("PUT", fields, `{"users":`+users+`}`)
			api := newMock(t, edited(root, `"method"`, `"requestTypes":["`+encoding+`"],"method"`))
			api.on("PUT /", reply(http.StatusConflict, "", ""))
			p := api.explore(t, explorer.Options{}).submit("f", input)
			command, sent := p.within("id=request").want("Ada").text(), api.onlyWrite(t).body
			for _, secret := range []string{"s3cr3t", "77777", "88888", "carried", "hush-hush"} {
				if strings.Contains(command, secret) || !strings.Contains(sent, secret) {
					t.Errorf("%s: %s is shown, or was not sent:\n%s\n%s", encoding, secret, command, sent)
				}
			}
			if strings.Contains(p.html, "s3cr3t") || strings.Contains(p.html, "hush-hush") {
				t.Errorf("%s: a password came back", encoding)
			}
		}
	}
}

func TestACredentialInARowIsSentAsItWas(t *testing.T) {
	const fields = `{"name":"l","extend":{"items":{"extend":{"fields":[{"name":"a"},{"name":"remove"}]}}}}`
	api := newMock(t, withForm("PUT", fields, `{"l":[{"a":"1"},{"a":"remove it","remove":1}]}`))
	p := api.explore(t, explorer.Options{Header: http.Header{"X-Token": {"remove"}}})
	p = p.press("Remove l 1", "")
	p.one("name=l[0].a", "value=xxxxx it")
	p.wantNo("name=l[0].remove").submit("f", "")
	api.wantBody(t, `{"l":[{"a":"remove it","remove":1}]}`)
}

func TestANameInTheURLAndTheBodyHasTheControlOfTheBody(t *testing.T) {
	const root = `{"templatedActions":[{"name":"f","method":"PUT","hreft":"/users/{name}",
		"uriParams":[{"name":"name"%s}],"bodyParams":[{"name":"name","label":"New name"}]}]}`
	for ownValue, line := range map[string]string{
		`,"value":"ann"`:        "PUT /users/ann",
		`,"currentValue":"ann"`: "PUT /users/ann",
		``:                      "PUT /users/bo",
	} {
		api := newMock(t, fmt.Sprintf(root, ownValue))
		p := api.explore(t, explorer.Options{}).wantNo("name=name", "value=ann")
		p.submit("f", "name=bo")
		if got := api.onlyWrite(t); got.line != line || got.body != `{"name":"bo"}` || len(p.all("name=name")) != 1 {
			t.Errorf("with %q the API got %v", ownValue, got)
		}
	}
}
