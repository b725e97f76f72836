package docs_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"

	"github.com/verbose-go/hypermedia/client"
)

// These are the services and the examples of how-to/existing-service.md. The services use nothing of this module.

// cannedService answers only the requests that it lists, each as method, target and body.
// A write must also carry the ETag that every answer has.
func cannedService(mediaType string, answers map[string]string) *httptest.Server {
	const etag = `"1"`
	return httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		request := squeeze(r.Method + " " + r.RequestURI + " " + string(body))
		answer, isListed := answers[request]
		if !isListed {
			http.Error(w, "unexpected: "+request, http.StatusBadRequest)
			return
		}
		if r.Method != http.MethodGet && r.Header.Get("If-Match") != etag {
			http.Error(w, "the write is not guarded", http.StatusPreconditionRequired)
			return
		}
		w.Header().Set("Content-Type", mediaType)
		w.Header().Set("ETag", etag)
		fmt.Fprint(w, answer)
	}))
}

func halService() *httptest.Server {
	const emma = `{"title": "Emma", "year": %d,
  "_links": {"self": {"href": "/books/1"}, "author": {"href": "/people/4"}}}`
	return cannedService("application/hal+json", map[string]string{
		"GET /": `{"_links": {"books": {"href": "/books"}}}`,
		"GET /books": `{"_links": {"next": {"href": "/books?page=2"}},
			"_embedded": {"books": [` + fmt.Sprintf(emma, 1815) + `]}}`,
		"GET /books?page=2":            `{"_embedded": {"books": [{"title": "Ivanhoe", "year": 1819}]}}`,
		"GET /books/1":                 fmt.Sprintf(emma, 1815),
		"GET /people/4":                `{"name": "Jane Austen"}`,
		`PATCH /books/1 {"year":1816}`: fmt.Sprintf(emma, 1816),
	})
}

func jsonapiService() *httptest.Server {
	const emma = `{"data": {"type": "books", "id": "1", "attributes": {"title": "Emma", "year": %d},
		"links": {"self": "/books/1"}, "relationships": {"author": {"data": {"type": "people", "id": "4"}}}},
		"included": [{"type": "people", "id": "4", "attributes": {"name": "Jane Austen"}}]}`
	const patch = `PATCH /books/1 {"data":{"type":"books","id":"1","attributes":{"year":1816}}}`
	return cannedService("application/vnd.api+json", map[string]string{
		"GET /books/1":                fmt.Sprintf(emma, 1815),
		"GET /books/1?include=author": fmt.Sprintf(emma, 1815),
		patch:                         fmt.Sprintf(emma, 1816),
	})
}

type Book struct {
	Title string `json:"title"`
	Year  int    `json:"year"`
}

func Example_readHAL() {
	service := halService()
	defer service.Close()
	ctx, baseURL := context.Background(), service.URL

	c := client.New(client.Options{})
	root, err := c.Get(ctx, baseURL)
	if err != nil {
		log.Panic(err)
	}
	books, err := root.Follow(ctx, "books")
	if err != nil {
		log.Panic(err)
	}
	for book, err := range client.Items[Book](ctx, books, "") {
		if err != nil {
			log.Panic(err)
		}
		fmt.Println(book.Title, book.Year)
	}
	// Output:
	// Emma 1815
	// Ivanhoe 1819
}

func Example_readJSONAPI() {
	service := jsonapiService()
	defer service.Close()
	ctx, baseURL := context.Background(), service.URL
	c := client.New(client.Options{})

	type BookWithAuthor struct {
		ID     string `json:"id"`
		Title  string `json:"title"`
		Author struct {
			Name string `json:"name"`
		} `json:"author"`
	}
	book, err := client.Get[BookWithAuthor](ctx, c.At(baseURL+"/books/1?include=author"))
	if err != nil {
		log.Panic(err)
	}
	fmt.Printf("%+v\n", book)
	// Output:
	// {ID:1 Title:Emma Author:{Name:Jane Austen}}
}

func Example_editEitherService() {
	ctx := context.Background()
	c := client.New(client.Options{})
	for _, service := range []*httptest.Server{halService(), jsonapiService()} {
		baseURL := service.URL

		book, err := client.Edit(ctx, c.At(baseURL+"/books/1"), func(book *Book) error {
			book.Year = 1816
			return nil
		})

		fmt.Println(book, err)
		service.Close()
	}
	// Output:
	// {Emma 1816} <nil>
	// {Emma 1816} <nil>
}
