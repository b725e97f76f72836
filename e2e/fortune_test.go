package e2e

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/crawl"
)

// fortuneBook is a book as Fortune has stored it, with the ids of what it refers to.
type fortuneBook struct {
	Title   string
	Year    int
	InPrint bool
	Author  string
	Tags    []string
}

func (s realServer) fortuneBook(path string) fortuneBook {
	s.t.Helper()
	type identifier struct{ ID string }
	var doc struct {
		Data struct {
			Attributes struct {
				Title   string
				Year    int
				InPrint bool `json:"in-print"`
			}
			Relationships struct {
				Author struct{ Data identifier }
				Tags   struct{ Data []identifier }
			}
		}
	}
	wantSeen(s.t, "the status of "+path, s.ask(path, &doc), http.StatusOK)
	own, related := doc.Data.Attributes, doc.Data.Relationships
	book := fortuneBook{Title: own.Title, Year: own.Year, InPrint: own.InPrint, Author: related.Author.Data.ID}
	for _, tag := range related.Tags.Data {
		book.Tags = append(book.Tags, tag.ID)
	}
	slices.Sort(book.Tags)
	return book
}

func TestTheClientReadsFortune(t *testing.T) {
	s, ctx := startServer(t, "fortune.js"), t.Context()
	books := must(s.get("/").Follow(ctx, "books"))(t)
	wantSeen(t, "the list", textsOf(t, "title", books.Items(ctx, "")), allTitles())
	paged := s.get("/books?page[limit]=2")
	wantSeen(t, "the paged list", textsOf(t, "title", paged.Items(ctx, "")), allTitles())
	wantSeen(t, "the number of pages", len(textsOf(t, "title", paged.Pages(ctx))), 3)

	type person struct {
		ID   int
		Name string
	}
	for path, isIncluded := range map[string]bool{"/books/3": false, "/books/3?include=author,tags": true} {
		book := s.get(path)
		author := must(book.Follow(ctx, "author"))(t)
		var decoded person
		wantSeen(t, "the error of decoding", author.Decode(&decoded), nil)
		wantSeen(t, "the author", decoded, person{2, "Shelley"})
		wantSeen(t, "whether she came with the book", author.Embedded(), isIncluded)
		tags := book.FollowAll(ctx, client.Step{To: "tags"})
		wantSeen(t, "the tags", textsOf(t, "name", tags), []string{"novel", "gothic"})
		wantSeen(t, "her books", textsOf(t, "title", author.Items(ctx, "books")), []string{"Frankenstein", "Valperga"})
	}
}

func TestTheClientWritesToFortune(t *testing.T) {
	s, ctx := startServer(t, "fortune.js"), t.Context()
	send := func(to *client.Resource, method string, input map[string]any) *client.Resource {
		t.Helper()
		return must(to.Send(ctx, client.Write{Method: method, Input: input}))(t)
	}
	created := send(s.get("/books"), http.MethodPost,
		map[string]any{"title": "Mathilda", "year": 1959, "in-print": true, "author": 2, "tags": []int{1, 2}})
	path := strings.TrimPrefix(created.URL(), s.url)
	wantSeen(t, "the new book", s.fortuneBook(path), fortuneBook{"Mathilda", 1959, true, "2", []string{"1", "2"}})

	send(created, http.MethodPatch, map[string]any{"year": "1819", "author": nil, "tags": "3"})
	wantSeen(t, "the changed book", s.fortuneBook(path), fortuneBook{"Mathilda", 1819, true, "", []string{"3"}})

	item := must(s.get("/books").Follow(ctx, "item"))(t)
	send(item, http.MethodPatch, map[string]any{"author": 2})
	wantSeen(t, "the changed item", s.fortuneBook("/books/1"), fortuneBook{"Emma", 1815, true, "2", []string{"1"}})

	// Fortune refuses an edit at /books/2/author, where this was served.
	send(must(s.get("/books/2").Follow(ctx, "author"))(t), http.MethodPatch, map[string]any{"name": "Jane Austen"})
	var author struct {
		Data struct{ Attributes struct{ Name string } }
	}
	s.ask("/authors/1", &author)
	wantSeen(t, "the changed author", author.Data.Attributes.Name, "Jane Austen")

	send(created, http.MethodDelete, nil)
	s.wantGone(path)
	_, err := created.Reload(ctx)
	if refusal, ok := errors.AsType[*client.StatusError](err); !ok || refusal.Detail != "No records match the request." {
		t.Errorf("got the error %v, want Fortune's message", err)
	}
}

func TestCrawlingFortune(t *testing.T) {
	s := startServer(t, "fortune.js")
	var paths, findings []string
	for _, page := range must(crawl.Run(t.Context(), s.url+"/", crawl.Options{}))(t).Pages {
		paths = append(paths, strings.TrimPrefix(page.URL, s.url))
		wantSeen(t, "the format of "+page.URL, page.Format, "jsonapi")
		for _, f := range page.Findings {
			findings = append(findings, paths[len(paths)-1]+" "+f.Rule+" "+f.Pointer)
		}
	}
	// Fortune's entry document has a top-level link for each type, which JSON:API does not define.
	wantSeen(t, "the findings", findings, []string{
		"/ jsonapi-link-name /links/books", "/ jsonapi-link-name /links/authors", "/ jsonapi-link-name /links/tags",
	})
	// The root and three lists, five books with two relationships, two authors with one, and three tags.
	wantSeen(t, "the number of pages in "+strings.Join(paths, " "), len(paths), 1+3+5*3+2*2+3)
}

func useFortune(t *testing.T, c command) {
	s := startServer(t, "fortune.js")
	wantSeen(t, "the list", c.titles(t, s.url, "books"), allTitles())
	wantSeen(t, "the paged list", c.titles(t, s.url+"/books?page[limit]=2"), allTitles())
	wantSeen(t, "an author", c.document(t, "get", s.url+"/books/3", "author").Properties.Name, "Shelley")
	wantSeen(t, "her books", c.titles(t, s.url+"/books/3", "author", "books"), []string{"Frankenstein", "Valperga"})
	if report := c.run(t, "crawl", s.url); !strings.HasSuffix(report, "\n0 errors, 3 warnings and 0 info in 26 files\n") {
		t.Errorf("the crawl reports more than the three links of the entry document:\n%s", report)
	}

	path := c.document(t, "send", "POST", s.url+"/books",
		"title=1984", "year=1949", "in-print=true", "author=2", "tags=1", "tags=3").Href
	wantSeen(t, "the new book", s.fortuneBook(path), fortuneBook{"1984", 1949, true, "2", []string{"1", "3"}})

	c.run(t, "send", "PATCH", s.url+path, "in-print=false", "author=1")
	c.run(t, "send", "POST", s.url+path+"/relationships/tags", "id=2")
	c.run(t, "send", "DELETE", s.url+path+"/relationships/tags", "id=1")
	wantSeen(t, "the changed book", s.fortuneBook(path), fortuneBook{"1984", 1949, false, "1", []string{"2", "3"}})

	c.wantRefusal(t, `"author" was not found`, "send", "PATCH", s.url+path, "author=99")
	c.run(t, "send", "DELETE", s.url+path)
	s.wantGone(path)
	wantSeen(t, "the other books", c.titles(t, s.url, "books"), allTitles())
}
