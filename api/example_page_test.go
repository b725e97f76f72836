package api_test

import (
	"context"
	"fmt"
	"log"
	"net/http/httptest"
	"strings"

	"github.com/verbose-go/hypermedia/api"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/transition"
)

// The examples in this file are those of docs/api.md.

type Task struct {
	ID       int    `json:"id" readOnly:"true"`
	Title    string `json:"title"`
	Owner    string `json:"owner,omitempty"`
	Finished bool   `json:"finished,omitempty"`
}

func allTasks() []Task {
	return []Task{{ID: 1, Title: "Sweep", Owner: "ada"}, {ID: 2, Title: "Dust", Owner: "ada"}, {ID: 3, Title: "Cook"}}
}

func loadTask(_ context.Context, id int) (Task, error) {
	if id < 1 || id > len(allTasks()) {
		return Task{}, api.ErrNotFound
	}
	return allTasks()[id-1], nil
}

// sender returns a function that prints the answer to a request in plain JSON. A header is given as "Name: value".
func sender(a *api.API) func(request, body string, headers ...string) {
	handler, err := a.Handler()
	if err != nil {
		log.Fatal(err)
	}
	return func(request, body string, headers ...string) {
		method, target, _ := strings.Cut(request, " ")
		r := httptest.NewRequest(method, target, strings.NewReader(body))
		r.Header.Set("Accept", "application/json")
		r.Header.Set("Content-Type", "application/json")
		for _, header := range headers {
			name, value, _ := strings.Cut(header, ": ")
			r.Header.Set(name, value)
		}
		w := httptest.NewRecorder()
		handler.ServeHTTP(w, r)
		fmt.Println(strings.TrimSpace(fmt.Sprint(w.Code, " ", w.Body)))
	}
}

func Example_actionWithErrors() {
	a := api.New(api.Options{})
	tasks := api.Resource(a, "/tasks/{id}", loadTask)

	type Assignment struct {
		To string `json:"to" minLength:"1"`
	}
	api.Action(tasks, "assign", func(_ context.Context, task Task, in Assignment) (Task, error) {
		if task.Owner != "" {
			return task, server.Errorf(409, "The task is taken by %s.", task.Owner)
		}
		if in.To == "cat" {
			return task, &transition.FieldError{Field: "to", Rule: "person", Message: "must be a person"}
		}
		task.Owner = in.To
		return task, nil // a real function stores the task first
	})

	send := sender(a)
	send("POST /tasks/3/assign", `{"to": "bob"}`)
	send("POST /tasks/1/assign", `{"to": "bob"}`)
	send("POST /tasks/3/assign", `{"to": "cat"}`)
	// Output:
	// 200 {"id":3,"title":"Cook","owner":"bob"}
	// 409 {"status":409,"title":"Conflict","detail":"The task is taken by ada."}
	// 422 {"status":422,"title":"Unprocessable Content","detail":"Field \"to\" must be a person.","errors":[{"field":"to","rule":"person","message":"must be a person","pointer":"#/to"}]}
}

func Example_ownerOrAdmin() {
	removeTask := func(context.Context, Task) error { return nil }

	type User struct {
		Name    string
		IsAdmin bool
	}
	users := map[string]User{"token-1": {Name: "ada"}, "token-2": {Name: "bob"}}
	findUser := func(_ context.Context, token string) (User, error) {
		user, ok := users[token]
		if !ok {
			return User{}, api.ErrNotFound
		}
		return user, nil
	}

	a := api.New(api.Options{Auth: api.Bearer(findUser)})
	admin := api.Allow(func(u User) bool { return u.IsAdmin })
	owner := api.AllowOn(func(u User, t Task) bool { return t.Owner == u.Name })

	tasks := api.Resource(a, "/tasks/{id}", loadTask)
	tasks.Delete(removeTask).If(owner.Or(admin)).When(func(t Task) bool { return !t.Finished })

	send := sender(a)
	send("DELETE /tasks/1", "")
	send("DELETE /tasks/1", "", "Authorization: Bearer token-2")
	send("DELETE /tasks/1", "", "Authorization: Bearer token-1")
	// Output:
	// 401 {"status":401,"title":"Unauthorized","detail":"This needs credentials."}
	// 403 {"status":403,"title":"Forbidden","detail":"The caller is not permitted to do this."}
	// 204
}

func Example_filteredList() {
	a := api.New(api.Options{})
	tasks := api.Resource(a, "/tasks/{id}", loadTask)

	type Filter struct {
		Owner string `query:"owner"`
	}
	api.Query(tasks, func(_ context.Context, filter Filter, page api.Page[Task]) ([]Task, error) {
		var found []Task
		for _, task := range allTasks() {
			if filter.Owner == "" || task.Owner == filter.Owner {
				found = append(found, task)
			}
		}
		return page.Select(found), nil
	}).Sort("title")

	send := sender(a)
	send("GET /tasks?owner=ada&sort=title", "")
	// Output:
	// 200 [{"id":2,"title":"Dust","owner":"ada"},{"id":1,"title":"Sweep","owner":"ada"}]
}
