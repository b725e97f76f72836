package explorer_test

import (
	"testing"

	"github.com/verbose-go/hypermedia/explorer"
)

func TestWhichFieldsCanBeCleared(t *testing.T) {
	for field, want := range map[string]bool{
		`"typesOf":["string"]`:                 true,
		`"typesOf":["boolean"]`:                true,
		`"format":"password"`:                  true,
		`"format":"file"`:                      true,
		`"options":[{"name":"x"}]`:             true,
		`"extend":{"fields":[{"name":"b"}]}`:   true,
		`"extend":{"items":{}}`:                true,
		`"extend":{"required":true}`:           false,
		`"extend":{"readOnly":true}`:           false,
		`"extend":{"nullable":false}`:          false,
		`"value":"v"`:                          false,
		`"format":"hidden","defaultValue":"v"`: false,
	} {
		api, p := openForm(t, "PATCH", `{"name":"a",`+field+`}`, `{}`)
		if offered := p.all("name=_explorer.clear.a") != nil; offered != want {
			t.Errorf("%s: Clear is offered: %v", field, offered)
		}
		p.submit("f", "_explorer.clear.a=true")
		if body := api.onlyWrite(t).body; (body == `{"a":null}`) != want {
			t.Errorf("%s: the API got %s", field, body)
		}
	}
}

func TestWhatIsNullAlreadyOffersNoClear(t *testing.T) {
	_, p := openForm(t, "PUT", `{"name":"title"},`+ownerField, `{"title":null,"owner":null}`)
	p.wantNo("class=clear").one("name=owner.home.city")
}

func TestWhatAnEmptiedInputSends(t *testing.T) {
	const refused = ""
	for name, c := range map[string]struct{ field, present, put, patch string }{
		"text":              {`"typesOf":["string"]`, `"x"`, `{"a":""}`, `{"a":""}`},
		"a number":          {`"typesOf":["number"]`, `1`, `{"a":null}`, `{"a":null}`},
		"an untyped number": {`"label":"A"`, `1`, `{"a":null}`, `{"a":null}`},
		"an object":         {`"typesOf":["object"]`, `{"b":1}`, `{"a":null}`, `{"a":null}`},
		"an array":          {`"typesOf":["array"]`, `[1]`, `{"a":[]}`, `{"a":[]}`},
		"a choice":          {`"options":[{"name":"x"}]`, `"x"`, `{"a":null}`, `{"a":null}`},
		"a blank choice":    {`"options":[{"name":"x"},{"value":""}]`, `"x"`, `{"a":""}`, `{"a":""}`},
		"a date":            {`"format":"date","extend":{"checkFormat":true}`, `"2030-01-31"`, `{"a":null}`, `{"a":null}`},
		"a pattern":         {`"extend":{"pattern":"x+"}`, `"x"`, `{"a":null}`, `{"a":null}`},
		"required":          {`"extend":{"required":true}`, `"x"`, refused, refused},
		"never null":        {`"typesOf":["number"],"extend":{"nullable":false}`, `1`, `{}`, refused},
		"nor blank":         {`"extend":{"nullable":false,"minLength":1}`, `"x"`, refused, refused},
	} {
		for method, want := range map[string]string{"PUT": c.put, "PATCH": c.patch} {
			t.Run(name+" in a "+method, func(t *testing.T) {
				api, p := openForm(t, method, `{"name":"a",`+c.field+`}`, `{"a":`+c.present+`}`)
				p = p.submit("f", "a=")
				if want != refused {
					api.wantBody(t, want)
					return
				}
				p.one("name=a", "aria-invalid=true")
				api.wantNoWrite(t)
			})
		}
	}
}

func TestAMemberDeletedFromJSONIsCleared(t *testing.T) {
	const present = `{"o":{"a":1,"b":{"c":2,"d":3},"e":null}}`
	const declared = `{"name":"o.x"},{"name":"o","extend":{"fields":[{"name":"a"},{"name":"b"}]}}`
	for _, c := range []struct{ method, fields, body string }{
		{"PATCH", `{"name":"o"}`, `{"o":{"b":{"c":2,"d":null},"a":null}}`},
		{"PUT", `{"name":"o"}`, `{"o":{"b":{"c":2}}}`},
		{"PUT", declared, `{"o":{"a":null,"b":{"c":2},"e":null}}`},
	} {
		api, p := openForm(t, c.method, c.fields, present)
		p.submit("f", `o={"b":{"c":2}}`)
		api.wantBody(t, c.body)
	}
}

func TestAChangeAndAClearTogetherAreRefused(t *testing.T) {
	api, p := openForm(t, "PATCH", recordFields, record)
	p = p.submit("f", "title=New&_explorer.clear.title=true&owner.home.city=Ely&_explorer.clear.owner=true")
	p.wantMessages("title", "both changed and cleared", "owner", "both changed and cleared")
	p.submit("f", "-_explorer.clear.title&owner.home.city=Bath")
	api.wantBody(t, `{"title":"New","owner":null}`)
}

func TestAFormEncodedPatchSaysThatItCannotClear(t *testing.T) {
	root := withForm("PATCH", `{"name":"a","typesOf":["number"]}`, `{"a":1}`)
	api := newMock(t, edited(root, `"method"`, `"requestTypes":["application/x-www-form-urlencoded"],"method"`))
	p := api.explore(t, explorer.Options{})
	p.submit("f", "a=").wantMessages("a", "cannot be cleared")
	p.submit("f", "_explorer.clear.a=true").wantMessages("a", "cannot be cleared")
	api.wantNoWrite(t)
}
