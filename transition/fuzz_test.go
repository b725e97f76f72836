package transition_test

import (
	"reflect"
	"testing"

	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func FuzzDecodePatch(f *testing.F) {
	for _, seed := range []string{
		`{"assignee":{"email":null,"role":"qa"},"extra":{"a":{"b":null}}}`,
		`{"checklist":[{"id":2,"text":"z"},null],"sizes":"[1]","due":"2026-03-04"}`,
		`checklist[0].text=a&checklist[1].done=on&free.name=A&sizes=1&sizes=2&limit=`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, body string) {
		stored := storedIssue()
		patched := stored
		err := issueAction(t, "PATCH").DecodePatch(incoming("PATCH /a", body), &patched)
		switch {
		case !reflect.DeepEqual(stored, storedIssue()):
			t.Errorf("the stored value became %s", jsonOf(t, stored))
		case err != nil && !reflect.DeepEqual(patched, stored):
			t.Errorf("after %v the value is %s", err, jsonOf(t, patched))
		case patched.Limit < 1 || patched.State != "open" && patched.State != "closed" || patched.Assignee != nil && patched.Assignee.Name == "":
			t.Errorf("the declaration forbids %s", jsonOf(t, patched))
		}
	})
}

func FuzzNestedRequest(f *testing.F) {
	f.Add(`{"fields":[{"name":"a","typesOf":["integer"]},{"name":"b","extend":{"items":{}}}]}`, `{"a":1,"b":[2]}`, "o.b[1]", "x")
	f.Add(`{"items":{"extend":{"fields":[{"name":"a.b","extend":{"readOnly":true,"min":"09:00"}}]}}}`, `[{"a.b":"10:00"}]`, "o[0].a.b", "10:00")
	f.Add(`{}`, `{"a":[{"b":true}]}`, "o.a[1].b", "on")
	f.Fuzz(func(t *testing.T, extend, present, name, text string) {
		doc, err := verbose.Parse([]byte(`{"verbose":{"href":"/a","properties":{"o":` + present + `},` +
			`"templates":[{"name":"t","method":"PUT","fields":[{"name":"o","extend":` + extend + `}]}]}}`))
		if err != nil {
			return
		}
		edit, err := transition.NewView(doc, transition.Options{}).Root().One(t.Context(), verbose.By("t"))
		if err != nil {
			return
		}
		_, _ = edit.As(transition.Form).Request(t.Context(), in{name: text}) // it must not panic
		if req, err := edit.Request(t.Context(), in{name: text}); err == nil {
			if err := edit.Decode(req, new(map[string]any)); refusal(err) == transition.ErrMalformed.Error() && len(present+name) < 250 {
				t.Errorf("the client sent what cannot be read: %v", err)
			}
		}
	})
}
