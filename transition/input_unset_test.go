package transition_test

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestMembersThatAreTheServersToSet(t *testing.T) {
	type tagged struct {
		ID     int    `json:"id" readOnly:"true"`
		Serial string `json:"serial"`
		State  string `json:"state" readOnly:"true"`
	}
	type untagged struct {
		ID      int       `json:"id"`
		Serial  string    `json:"serial"`
		Created time.Time `json:"created"`
	}
	type misspelt struct {
		Price int `json:"prize"`
	}
	doc, err := verbose.Parse([]byte(`{"verbose": {"href": "/1", "properties": {"id": 7, "state": "free"},
		"templates": [{"name": "edit", "method": "PATCH", "fields": [{"name": "serial"}]}],
		"actions": [
			{"name": "create", "method": "POST", "bodyParams": [{"name": "serial"}]},
			{"name": "choose", "method": "POST", "bodyParams": [{"name": "id"}, {"name": "serial"}]},
			{"name": "show", "method": "POST", "bodyParams": [
				{"name": "id", "extend": {"readOnly": true}}, {"name": "serial"}]}]}}`))
	if err != nil {
		t.Fatal(err)
	}
	const onlySerial = `{"serial":"B"}`
	for _, c := range []struct {
		form          string
		input         any
		body, refusal string
	}{
		{"create", tagged{Serial: "B"}, onlySerial, ""},
		{"create", &struct{ tagged }{tagged{Serial: "B"}}, onlySerial, ""},
		{"create", untagged{Serial: "B"}, onlySerial, ""},
		{"show", tagged{Serial: "B"}, onlySerial, ""},
		{"choose", tagged{Serial: "B"}, `{"id":0,"serial":"B"}`, ""},
		{"edit", tagged{7, "B", "free"}, onlySerial, ""},
		{"edit", tagged{7, "B", "hired"}, "", "set it to zero"},
		{"create", tagged{7, "B", ""}, "", "set it to zero"},
		{"create", untagged{ID: 7}, "", "a struct without it"},
		{"edit", untagged{}, "", "omitzero"},
		{"create", misspelt{}, "", "omitzero"},
		{"create", map[string]int{"id": 0}, "", "is not declared"},
	} {
		form, err := transition.NewView(doc, transition.Options{}).Root().One(t.Context(), verbose.By(c.form))
		if err != nil {
			t.Fatal(err)
		}
		req, err := form.Request(t.Context(), c.input)
		if err != nil {
			if c.refusal == "" || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%s %+v: %v", c.form, c.input, err)
			}
			continue
		}
		body, _ := io.ReadAll(req.Body)
		if string(body) != c.body {
			t.Errorf("%s %+v sent %s, want %q", c.form, c.input, body, c.body)
		}
	}
}
