package api_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/verbose-go/hypermedia/api"
	"github.com/verbose-go/hypermedia/verbose"
)

func ExampleNested() {
	type Comment struct {
		ID   int    `json:"id" readOnly:"true"`
		Text string `json:"text"`
	}
	store := &notebook{notes: []Note{{ID: 1, Text: "Buy tea"}}}
	loadComment := func(_ context.Context, on Note, id int) (Comment, error) {
		return Comment{ID: id, Text: "About: " + on.Text}, nil
	}

	a := api.New(api.Options{})
	notes := api.Resource(a, "/notes/{id}", store.Load)
	api.Nested(notes, "/comments/{id}", loadComment)
	handler, err := a.Handler()
	if err != nil {
		log.Fatal(err)
	}

	show(handler, "GET", "/notes/1/comments/5", "")
	// Output: 200 {"id":5,"text":"About: Buy tea"}
}

func ExampleRelate() {
	type Reminder struct {
		ID   int `json:"id"`
		Note int `json:"note"` // the key of a note
	}
	store := &notebook{notes: []Note{{ID: 1, Text: "Buy tea"}}}
	loadReminder := func(_ context.Context, id int) (Reminder, error) { return Reminder{ID: id, Note: 1}, nil }

	a := api.New(api.Options{})
	notes := api.Resource(a, "/notes/{id}", store.Load)
	reminders := api.Resource(a, "/reminders/{id}", loadReminder)
	api.Relate(reminders, "note", notes)
	handler, err := a.Handler()
	if err != nil {
		log.Fatal(err)
	}

	answer := httptest.NewRecorder()
	handler.ServeHTTP(answer, httptest.NewRequest(http.MethodGet, "/reminders/5", nil))
	doc, err := verbose.Parse(answer.Body.Bytes())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(doc.Link(verbose.ByRel("note")).Href)
	// Output: /notes/1
}
