package media_test

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/transition"
)

func declare(t *testing.T, declaration builder.Transition) *transition.Transition {
	t.Helper()
	item, err := declaration.Build()
	if err != nil {
		t.Fatal(err)
	}
	one, err := transition.Of(item, media.Default().TransitionOptions("", limits.Config{}))
	if err != nil {
		t.Fatal(err)
	}
	return one
}

var typedFields = builder.Fields{
	builder.Typed("mode", "edn:keyword"), builder.Typed("temp", "haystack:number"), builder.Typed("count", "conjure:safelong"),
}

func TestTypedBodies(t *testing.T) {
	const temp = `{"_kind":"number","val":21.5,"unit":"°C"}`
	for mediaType, want := range map[string]string{
		"application/json":              `{"mode":"eco","temp":` + temp + `,"count":7}`,
		"application/vnd.haystack+json": `{"mode":"eco","temp":` + temp + `,"count":7}`,
		transition.Form:                 `mode=eco&temp=21.5%C2%B0C&count=7`,
		"application/edn":               "",
		"application/vnd.eva+json":      "",
	} {
		action := declare(t, builder.Action("set", "POST", "/s", typedFields...).Accepts(mediaType))
		req, err := action.Request(t.Context(), map[string]string{"mode": ":eco", "temp": "21.5°C", "count": "7"})
		if err != nil {
			t.Fatalf("%s: %v", mediaType, err)
		}
		copied, _ := req.GetBody()
		if body, _ := io.ReadAll(copied); want != "" && string(body) != want {
			t.Errorf("%s: got %s, want %s", mediaType, body, want)
		}
		var got struct {
			Mode  string
			Temp  json.RawMessage
			Count int64
		}
		if err := action.Decode(req, &got); err != nil || got.Mode != "eco" || string(got.Temp) != temp || got.Count != 7 {
			t.Errorf("%s: decoded %+v, %v", mediaType, got, err)
		}
	}
}

func TestEDNBodyHasEachKind(t *testing.T) {
	for _, c := range []struct {
		kind  string
		input any
		want  string
	}{
		{"edn:keyword", "a/b", `{:x :a/b}`}, {"edn:float", 1, `{:x 1.0}`}, {"edn:set", []int{1, 2}, `{:x #{1 2}}`},
		{"edn:decimal", "1.50", `{:x 1.50M}`}, {"number", "0.12345678901234567890", `{:x 0.12345678901234567890M}`},
	} {
		action := declare(t, builder.Action("set", "POST", "/s", builder.Typed("x", c.kind)).Accepts("application/edn"))
		req, err := action.Request(t.Context(), map[string]any{"x": c.input})
		if err != nil {
			t.Fatalf("%s: %v", c.kind, err)
		}
		if body, _ := io.ReadAll(req.Body); string(body) != c.want {
			t.Errorf("%s: got %s, want %s", c.kind, body, c.want)
		}
	}
}

func TestTypedFieldsAreChecked(t *testing.T) {
	_, err := declare(t, builder.Query("search", "/s", typedFields...)).
		Request(t.Context(), map[string]string{"mode": "a b", "temp": "warm", "count": "9007199254740992"})
	if refused, _ := errors.AsType[*transition.InputError](err); refused == nil || len(refused.Fields) != 3 {
		t.Errorf("got %v", err)
	}
}

func TestABodyThatCanSayTheKindMustSayIt(t *testing.T) {
	const evaBody = `{"meta":{"ver":1,"data-type":"fields"},"data":{"mode":"eco"}}`
	for _, c := range []struct{ mediaType, body, refused string }{
		{"application/edn", `{:mode :eco}`, ""},
		{"application/edn", `{:mode "eco" :count 1.5}`, "mode count"},
		{"application/edn", `{:mode eco}`, "mode"},
		{"application/vnd.eva+json", evaBody, "mode"},
		{"application/vnd.haystack+json", `{"mode":"eco","temp":"21.5°C"}`, "temp"},
		{"application/json", `{"mode":"eco","temp":"21.5°C"}`, ""},
	} {
		req := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/s", strings.NewReader(c.body))
		req.Header.Set("Content-Type", c.mediaType)
		err := declare(t, builder.Action("set", "POST", "/s", typedFields...).Accepts(c.mediaType)).Decode(req, nil)
		var names []string
		if refused, ok := errors.AsType[*transition.InputError](err); ok {
			for _, f := range refused.Fields {
				names = append(names, f.Field)
			}
		}
		if strings.Join(names, " ") != c.refused || c.refused == "" && err != nil {
			t.Errorf("%s: got %v, want %q refused", c.body, err, c.refused)
		}
	}
}

func TestResponsesAreDecoded(t *testing.T) {
	for contentType, body := range map[string]string{
		"application/edn":               `{:n 7}`,
		"application/vnd.eva+json":      `{"meta":{"ver":1,"data-type":"edn"},"data":"{:n 7}"}`,
		"application/vnd.haystack+json": `{"n":{"_kind":"number","val":7}}`,
	} {
		var got struct {
			N int `json:"n"`
		}
		if err := media.Default().Unmarshal([]byte(body), contentType, &got, limits.Config{}); err != nil || got.N != 7 {
			t.Errorf("%s: got %+v, %v", contentType, got, err)
		}
	}
}

func TestNestedMembersKeepTheirKinds(t *testing.T) {
	rows := builder.Array("rows").Items(builder.Object("").Members(typedFields...))
	for _, mediaType := range []string{"application/edn", "application/vnd.eva+json", "application/vnd.haystack+json", transition.Form} {
		action := declare(t, builder.Action("set", "POST", "/s", rows).Accepts(mediaType))
		req, err := action.Request(t.Context(), map[string]string{"rows[0].mode": ":eco", "rows[0].temp": "21.5°C"})
		if err != nil {
			t.Fatalf("%s: %v", mediaType, err)
		}
		copied, _ := req.GetBody()
		if body, _ := io.ReadAll(copied); mediaType == "application/edn" && !strings.Contains(string(body), ":mode :eco") {
			t.Errorf("the keyword is lost in %s", body)
		}
		var got struct{ Rows []struct{ Mode, Temp string } }
		if err := action.Decode(req, &got); err != nil || got.Rows[0].Mode != "eco" || got.Rows[0].Temp != "21.5°C" {
			t.Errorf("%s: decoded %+v, %v", mediaType, got, err)
		}
	}
	req := httptest.NewRequest(http.MethodPost, "/s", strings.NewReader(`{:rows [{:mode "eco"}]}`))
	req.Header.Set("Content-Type", "application/edn")
	err := declare(t, builder.Action("set", "POST", "/s", rows).Accepts("application/edn")).Decode(req, nil)
	if !errors.As(err, new(*transition.InputError)) || !strings.Contains(err.Error(), "edn:keyword at [0].mode") {
		t.Errorf("a string for a keyword gives %v", err)
	}
}
