// Command notebook is the smallest whole API on package api. docs/api.md begins with it.
package main

import (
	"context"
	"log"
	"net/http"
	"slices"
	"sync"

	"github.com/verbose-go/hypermedia/api"
)

// Note is the resource. Its tags declare what a client may send.
type Note struct {
	ID     int    `json:"id" readOnly:"true"`
	Text   string `json:"text" minLength:"1" maxLength:"200"`
	Pinned bool   `json:"pinned,omitempty"`
}

// store keeps the notes in memory. A note's ID is its position, counted from 1.
type store struct {
	mu    sync.Mutex
	notes []Note
}

func (s *store) Load(_ context.Context, id int) (Note, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if id < 1 || id > len(s.notes) {
		return Note{}, api.ErrNotFound
	}
	return s.notes[id-1], nil
}

func (s *store) List(_ context.Context, page api.Page[Note]) ([]Note, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(page.Of(s.notes)), nil
}

func (s *store) Add(_ context.Context, note Note) (Note, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	note.ID = len(s.notes) + 1
	s.notes = append(s.notes, note)
	return note, nil
}

func (s *store) Update(_ context.Context, note Note) (Note, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.notes[note.ID-1] = note
	return note, nil
}

func routes(s *store) (http.Handler, error) {
	a := api.New(api.Options{Title: "Notebook"})
	notes := api.Resource(a, "/notes/{id}", s.Load) // GET /notes/1
	notes.List(s.List)                              // GET /notes
	notes.Create(s.Add)                             // POST /notes
	notes.Edit(s.Update)                            // PATCH and PUT /notes/1
	return a.Handler()
}

func main() {
	handler, err := routes(new(store))
	if err != nil {
		log.Fatal(err)
	}
	log.Fatal(http.ListenAndServe("127.0.0.1:8080", handler))
}
