package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/server/servertest"
)

// caller sends plain JSON to a tracker.
type caller struct {
	*testing.T
	url, token string
}

func startTracker(t *testing.T) caller {
	s, err := openStore(t.Context(), filepath.Join(t.TempDir(), "a tracker?.db"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	handler, err := routes(s)
	if err != nil {
		t.Fatal(err)
	}
	web := httptest.NewServer(servertest.Options{AsServed: true}.Lint(t, handler))
	t.Cleanup(web.Close)
	return caller{t, web.URL, "member"}
}

func (c caller) as(token string) caller {
	c.token = token
	return c
}

type answer struct {
	status int
	header http.Header
	body   []byte
}

// try sends a line such as "PATCH /issues/1", and headers as pairs of a name and a value.
func (c caller) try(line, body string, headers ...string) (answer, error) {
	method, path, _ := strings.Cut(line, " ")
	r, err := http.NewRequestWithContext(c.Context(), method, c.url+path, strings.NewReader(body))
	if err != nil {
		return answer{}, err
	}
	r.Header = http.Header{"Accept": {"application/json"}, "Content-Type": {"application/json"}}
	if c.token != "" {
		r.Header.Set("Authorization", "Bearer "+c.token)
	}
	for pair := range slices.Chunk(headers, 2) {
		r.Header.Set(pair[0], pair[1])
	}
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		return answer{}, err
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	return answer{response.StatusCode, response.Header, data}, err
}

func (c caller) send(want int, line, body string, headers ...string) answer {
	c.Helper()
	got, err := c.try(line, body, headers...)
	if err != nil || got.status != want {
		c.Fatalf("%s: got %d %s %v, want %d", line, got.status, got.body, err, want)
	}
	return got
}

func decode[T any](t *testing.T, a answer) (value T) {
	t.Helper()
	if err := json.Unmarshal(a.body, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// all returns the issues on every page of a list.
func (c caller) all(path string) (issues []Issue) {
	c.Helper()
	for path != "" {
		page := c.send(200, "GET "+path, "")
		issues = append(issues, decode[[]Issue](c.T, page)...)
		path = ""
		for _, link := range page.header["Link"] {
			if target, ok := strings.CutSuffix(link, `>; rel="next"`); ok {
				path = target[1:]
			}
		}
	}
	return issues
}

func TestAnIssueFromStartToEnd(t *testing.T) {
	c := startTracker(t)
	const whole = `{"title":"Descale","priority":2,"due":"2027-02-01","assignee":{"name":"Care","email":"care@tracker.example"},` +
		`"labels":["chore"],"checklist":[{"text":"Buy vinegar"}]}`

	c.as("").send(401, "POST /issues", whole)
	path := c.send(201, "POST /issues", whole).header.Get("Location")
	c.send(422, "PATCH "+path, `{"priority":6}`)
	c.send(200, "PATCH "+path, `{"due":null,"assignee":{"email":null}}`)
	c.send(200, "POST "+path+"/close", "")
	c.send(409, "POST "+path+"/close", "")

	const want = `{"id":26,"title":"Descale","state":"closed","priority":2,"assignee":{"name":"Care"},` +
		`"labels":["chore"],"checklist":[{"text":"Buy vinegar","done":false}]}`
	if got := c.as("").send(200, "GET "+path, "").body; string(got) != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	c.send(403, "DELETE "+path, "")
	c.as("admin").send(204, "DELETE "+path, "")
	c.send(404, "GET "+path, "")
	if next := c.send(201, "POST /issues", whole).header.Get("Location"); next == path {
		t.Errorf("a new issue has the address of a deleted one, %s", path)
	}
}

func TestComments(t *testing.T) {
	c := startTracker(t)

	created := c.as("admin").send(201, "POST /issues/2/comments", `{"text":"Soon.","author":"Support"}`)
	comment := decode[Comment](t, created)
	if comment.Author != "Operations" || time.Since(comment.Created).Abs() > time.Hour {
		t.Errorf("got %+v", comment)
	}
	c.send(403, "PATCH "+created.header.Get("Location"), `{"text":"Never."}`)
	c.send(200, "PATCH /issues/1/comments/1", `{"text":"It drips."}`)
	c.send(404, "GET /issues/2/comments/1", "")
	if got := decode[[]Comment](t, c.send(200, "GET /issues/2/comments", "")); !slices.Equal(got, []Comment{comment}) {
		t.Errorf("got %+v", got)
	}
}

func TestPagesAreInOrderAndHaveEachIssueOnce(t *testing.T) {
	c := startTracker(t)
	want := slices.DeleteFunc(c.all("/issues?page[size]=100"), func(i Issue) bool { return i.State != "open" })
	slices.SortStableFunc(want, func(a, b Issue) int {
		if a.Priority != b.Priority {
			return b.Priority - a.Priority
		}
		return strings.Compare(a.Due, b.Due)
	})

	got := c.all("/issues?state=open&sort=-priority,due&page[size]=3")

	if len(want) != 19 || !slices.EqualFunc(got, want, func(a, b Issue) bool { return a.ID == b.ID }) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
	if got := c.all("/issues?label=bug&q=KETTLE"); len(got) != 1 || got[0].ID != 1 {
		t.Errorf("got %v", got)
	}
}

func TestEveryFormatLints(t *testing.T) {
	c := startTracker(t).as("admin")
	for _, accept := range []string{
		"application/vnd.verbose+json", "application/hal+json", "application/prs.hal-forms+json",
		"application/vnd.siren+json", "application/vnd.collection+json", "application/vnd.api+json",
	} {
		for _, path := range []string{"/", "/profile", "/issues", "/issues/1?include=comments", "/issues/1/comments"} {
			c.send(200, "GET "+path, "", "Accept", accept)
		}
	}
}

// awaitExport polls a job, and returns the issues in its file.
func (c caller) awaitExport(job string) []Issue {
	ctx, cancel := context.WithTimeout(c.Context(), time.Minute)
	defer cancel()
	for ctx.Err() == nil {
		if polled, _ := c.try("GET "+job, ""); polled.status != http.StatusAccepted {
			break
		}
		time.Sleep(10 * time.Millisecond)
	}
	return decode[[]Issue](c.T, c.send(200, "GET "+job+"/file", ""))
}

func TestAnExportRunsAsAJob(t *testing.T) {
	c := startTracker(t)

	job := c.send(202, "POST /exports", "").header.Get("Location")

	if exported := c.awaitExport(job); len(exported) != 25 {
		t.Errorf("the export has %d issues, want 25", len(exported))
	}
}

func TestOfConcurrentEditsExactlyOneWins(t *testing.T) {
	c := startTracker(t)
	for round := range 10 {
		tag := c.send(200, "GET /issues/1", "").header.Get("ETag")
		statuses := make([]int, 16)
		var editors sync.WaitGroup
		for i := range statuses {
			editors.Go(func() {
				got, _ := c.try("PATCH /issues/1", fmt.Sprintf(`{"title":"%d.%d"}`, round, i), "If-Match", tag)
				statuses[i] = got.status
			})
		}
		editors.Wait()

		winner := slices.Index(statuses, http.StatusOK)
		others := slices.DeleteFunc(slices.Clone(statuses), func(status int) bool { return status == http.StatusPreconditionFailed })
		stored := decode[Issue](t, c.send(200, "GET /issues/1", ""))
		if len(others) != 1 || stored.Title != fmt.Sprintf("%d.%d", round, winner) {
			t.Fatalf("the editors got %v, and the title is %q", statuses, stored.Title)
		}
	}
}
