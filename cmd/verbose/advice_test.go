package main

import (
	"strings"
	"testing"
)

func TestAdvice(t *testing.T) {
	const jsonAPI = "application/vnd.api+json"
	api := startMockAPI(t, map[string]mockAnswer{
		"GET /": {body: `"links":[{"rels":["bikes"],"href":"/bikes"}]`},
		"GET /bikes": {body: `"links":[{"rels":["next"],"href":"/empty"}],
			"queries":[{"name":"search","queryParams":[{"name":"state"}]}],
			"includes":[{"rels":["item"],"properties":{"id":1},"actions":[{"name":"hire","method":"POST"}]}]`},
		"GET /empty":   {body: `"href":"/empty"`},
		"GET /hal":     {contentType: "application/hal+json", body: `{"id":1}`},
		"GET /action":  {status: 405, contentType: jsonAPI, body: `{"errors":[{"status":"405"}]}`},
		"POST /action": {status: 204},
		"POST /hal": {status: 422, contentType: "application/json",
			body: `{"errors":[{"field":"hours","message":"must be a number"}]}`},
	})
	for _, c := range []struct {
		line string
		code int
		says string
	}{
		{"get --all URL/", 0, `does not look like a list; it offers "bikes"`},
		{"get --all URL/hal", 0, "is not a list"},
		{"get --all --rel items URL/bikes", 0, `give --rel "item"`},
		{"get --all --next nxt URL/bikes", 1, `has the link "next"`},
		{"get --all URL/empty", 0, ""},
		{"get URL/ bikes state=free", 1, `as in "search state=free"`},
		{"get URL/ bikes colour=red", 1, `none here has the field "colour"`},
		{"submit URL/bikes state=free", 1, `as in "search state=free"`},
		{"submit URL/bikes hire", 1, "--on"},
		{"submit --on #/include[] URL/bikes hire", 1, `did you mean "includes"?`},
		{"submit URL/empty hire", 1, "only in some states; give any credentials with -H"},
		{"submit URL/hal hire", 1, "HAL has no forms"},
		{"submit URL/bikes search colour=red", 1, `verbose: "search" from`},
		{"send POST URL/hal hours=2", 1, "hours:=… sends JSON"},
		{"send POST URL/action hours:=2", 1, "application/json (--type"},
		{"path #/include[].properties.x", 0, `did you mean "includes"?`},
		{"path #/includes[rel=none]", 0, ""},
	} {
		args := strings.Fields(strings.ReplaceAll(c.line, "URL", api.URL))
		got := execute(`{"verbose":{"includes":[{"properties":{"x":1}}]}}`, args...)
		lines := strings.Count(got.stderr, "\n")
		if got.code != c.code || !strings.Contains(got.stderr, c.says) || lines != min(1, len(c.says)) {
			t.Errorf("%s: %+v, want the code %d and %q", c.line, got, c.code, c.says)
		}
	}

	api.log = nil
	expectResult(t, execute("", "send", "POST", api.URL+"/action"), 0, "", "204")
	api.expect(t, "GET /action", "POST /action")
}
