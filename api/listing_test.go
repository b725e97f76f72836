package api_test

import (
	"context"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/api"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestANestedQueryIsFilteredGuardedAndDescribed(t *testing.T) {
	type Remark struct {
		ID   int    `json:"id"`
		Text string `json:"text"`
	}
	type filter struct {
		By string `query:"by"`
	}
	loadRemark := func(_ context.Context, _ Note, id int) (Remark, error) { return Remark{ID: id}, nil }
	listRemarks := func(_ context.Context, on Note, query filter, _ api.Page[Remark]) ([]Remark, error) {
		return []Remark{{ID: 1, Text: query.By + " on " + on.Text}}, nil
	}
	store := &notebook{notes: []Note{{ID: 1, Text: "tea"}}}
	findCaller := func(_ context.Context, token string) (string, error) { return token, nil }
	a := api.New(api.Options{Auth: api.Bearer(findCaller)})
	notes := api.Resource(a, "/notes/{id}", store.Load).Title(func(n Note) string { return "About " + n.Text })
	api.NestedQuery(api.Nested(notes, "/remarks/{id}", loadRemark), listRemarks).
		If(api.Allow(func(caller string) bool { return caller == "editor" })).
		Doc("What readers have said.")
	handler, err := a.Handler()
	if err != nil {
		t.Fatal(err)
	}

	for _, c := range []struct {
		path, caller, accept string
		status               int
		want                 string
	}{
		{"/notes/1/remarks?by=Ada", "editor", "application/json", 200, `[{"id":1,"text":"Ada on tea"}]`},
		{"/notes/2/remarks", "editor", "application/json", 404, ""},
		{"/notes/1/remarks", "", "application/json", 401, ""},
		{"/notes/1/remarks", "reader", "application/json", 403, ""},
		{"/notes/1/remarks/1", "reader", "application/json", 200, `"id":1`},
		{"/notes/1/remarks", "editor", verbose.MediaType, 200, `"description":"What readers have said."`},
		{"/openapi.json", "", "*/*", 200, "What readers have said."},
		{"/notes/1", "", verbose.MediaType, 200, `"title":"About tea"`},
	} {
		request := httptest.NewRequestWithContext(t.Context(), http.MethodGet, c.path, nil)
		request.Header.Set("Accept", c.accept)
		if c.caller != "" {
			request.Header.Set("Authorization", "Bearer "+c.caller)
		}
		answer := httptest.NewRecorder()
		handler.ServeHTTP(answer, request)
		if answer.Code != c.status || !strings.Contains(answer.Body.String(), c.want) {
			t.Errorf("%+v: got %d %s", c, answer.Code, answer.Body)
		}
	}
}
