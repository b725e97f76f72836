package server_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/server/servertest"
	"github.com/verbose-go/hypermedia/transition"
)

type person struct {
	Name  string `json:"name"`
	Email string `json:"email"`
	Age   int    `json:"age"`
}

type step struct {
	Text string `json:"text"`
	Done bool   `json:"done"`
}

type issue struct {
	Title     string     `json:"title"`
	Priority  int        `json:"priority"`
	Urgent    bool       `json:"urgent"`
	Due       *time.Time `json:"due"`
	Closed    *time.Time `json:"closed"`
	Assignee  *person    `json:"assignee"`
	Labels    []string   `json:"labels"`
	Watchers  []string   `json:"watchers"`
	Checklist []step     `json:"checklist"`
}

var issueFields = builder.Fields{
	builder.Text("title").Required(),
	builder.Integer("priority").Min(1).Max(5),
	builder.Boolean("urgent"),
	builder.Date("due"),
	builder.Instant("closed"),
	builder.Object("assignee").Members(builder.Text("name").Required(), builder.Email("email"), builder.Integer("age")),
	builder.Array("labels").OneOf("bug", "ui"),
	builder.Array("watchers").Items(builder.Email("")),
	builder.Array("checklist").MaxItems(50).Items(
		builder.Object("").Members(builder.Text("text").Required(), builder.Boolean("done")),
	),
}

func sampleIssue() issue {
	return issue{
		Title: "Crash", Priority: 2, Urgent: true, Due: new(time.Date(2026, 3, 4, 0, 0, 0, 0, time.UTC)),
		Assignee: &person{"Ada", "ada@a.example", 36}, Labels: []string{"bug"}, Watchers: []string{},
		Checklist: []step{{"find", true}, {"mend", false}},
	}
}

// tracker serves one issue in one format, and lets a transition replace or patch it.
func tracker(t *testing.T, format media.Format, edit builder.Transition, stored *issue) string {
	mux := http.NewServeMux()
	mux.Handle("GET /issues/1", server.HandlerFunc(func(r *http.Request) (*server.Response, error) {
		r.Header.Set("Accept", format.MediaType)
		return server.OK(builder.At("/issues/1").Properties(stored).Add(edit)), nil
	}))
	mux.Handle("PUT /issues/1", server.Receive(edit, func(_ *http.Request, in issue) (*server.Response, error) {
		*stored = in
		return server.NoContent(), nil
	}))
	mux.Handle("PATCH /issues/1", server.HandlerFunc(func(r *http.Request) (*server.Response, error) {
		return server.NoContent(), server.MergePatch(r, edit, stored)
	}))
	return start(t, server.Options{}, mux).URL + "/issues/1"
}

func TestAnEditKeepsTheRestInEveryFormatThatHasForms(t *testing.T) {
	edits := map[string]func(*issue){
		"title=New":              func(i *issue) { i.Title = "New" },
		"assignee.age=37":        func(i *issue) { i.Assignee.Age = 37 },
		"checklist[1].done=true": func(i *issue) { i.Checklist[1].Done = true },
		"checklist[2].text=test": func(i *issue) { i.Checklist = append(i.Checklist, step{Text: "test"}) },
	}
	for _, format := range media.Default().Formats {
		for _, method := range []string{http.MethodPut, http.MethodPatch} {
			if format.Name == "hal" || format.Name == "jsonapi" || format.Name == "collection-json" && method == http.MethodPatch {
				continue
			}
			for input, change := range edits {
				t.Run(format.Name+" "+method+" "+input, func(t *testing.T) {
					stored, want := sampleIssue(), sampleIssue()
					change(&want)
					url := tracker(t, format, builder.Template("edit", method, issueFields...), &stored)
					fetched, err := client.New(client.Options{}).Get(t.Context(), url)
					if err != nil || fetched.Response.Header.Get("Content-Type") != format.MediaType {
						t.Fatalf("got %+v, %v", fetched, err)
					}
					name, value, _ := strings.Cut(input, "=")
					if _, err := fetched.Submit(t.Context(), "edit", map[string]string{name: value}); err != nil {
						t.Fatal(err)
					}
					if !reflect.DeepEqual(stored, want) {
						t.Errorf("stored %+v, want %+v", stored, want)
					}
				})
			}
		}
	}
}

func TestAnActionsDefaultsDoNotReplaceWhatIsStored(t *testing.T) {
	fields := builder.Fields{builder.Text("title"), builder.Integer("priority").Default(5), builder.Array("labels").Default([]string{"new"})}
	for _, name := range []string{"hal-forms", "siren"} {
		format, _ := media.Default().Format(name)
		for _, edit := range []builder.Transition{
			builder.Action("edit", "PUT", "/issues/1", fields...),
			builder.Action("edit", "PATCH", "/issues/1", fields...),
			builder.TemplatedAction("edit", "PUT", "/issues/{id}", fields...).URIParams(builder.Hidden("id", "1")),
		} {
			stored := sampleIssue()
			fetched, err := client.New(client.Options{}).Get(t.Context(), tracker(t, format, edit, &stored))
			if err == nil {
				_, err = fetched.Submit(t.Context(), "edit", map[string]string{"labels[1]": "ui"})
			}
			if err != nil || stored.Title != "Crash" || stored.Priority != 2 || !reflect.DeepEqual(stored.Labels, []string{"bug", "ui"}) {
				t.Errorf("%s: stored %+v, %v", name, stored, err)
			}
		}
	}
}

func TestAFaultPointsIntoTheRequest(t *testing.T) {
	declared := builder.Action("a", "POST", "/", issueFields...).Fields(builder.Integer("page.size").Max(9))
	s := start(t, server.Options{}, server.HandlerFunc(func(r *http.Request) (*server.Response, error) {
		return nil, errors.Join(
			server.Decode(r, declared, nil),
			&transition.FieldError{Field: "checklist[0].done", Rule: "own", Message: "is too soon"},
			&transition.FieldError{Field: "page.size", Rule: "own", Message: "is odd"},
			&transition.FieldError{Field: "assignee.a/b c", Rule: "own", Message: "is strange"},
		)
	}))
	const fields = `{"title":"t","checklist":[{"text":"a","done":true},{"text":["b"]}]}`
	s.do("POST /", fields, "Content-Type:"+jsonType).refuses("checklist[1].text:type checklist[0].done:own page.size:own assignee.a/b c:own")
	s.do("POST /", fields, "Content-Type:"+jsonType, "Accept:"+problemType+", */*;q=0.1").is(422).
		has(`"#/checklist/1/text"`, `"#/checklist/0/done"`, `"#/page.size"`, `"#/assignee/a~1b%20c"`)
	s.do("POST /", `{"data":{"type":"issues","attributes":`+fields+`}}`, "Content-Type:"+jsonAPIType, "Accept:"+jsonAPIType).is(422).
		has(`"/data/attributes/checklist/1/text"`, `"/data/attributes/checklist/0/done"`, `"/data/attributes/page.size"`)

	for _, accept := range []string{problemType, jsonAPIType, verboseType} {
		r, _ := http.NewRequestWithContext(t.Context(), http.MethodPost, s.URL, strings.NewReader(fields))
		r.Header = http.Header{"Content-Type": {jsonType}, "Accept": {accept + ", */*;q=0.1"}}
		_, err := client.New(client.Options{}).Do(r)
		if refused, ok := errors.AsType[*transition.InputError](err); !ok || refused.Fields[0].Field != "checklist[1].text" {
			t.Errorf("from %s the client reads %v", accept, err)
		}
	}
}

func TestAResponseListsAThousandFaultsAndCountsTheRest(t *testing.T) {
	declared := builder.Action("a", "POST", "/", builder.Array("n").Items(builder.Integer("")))
	s := start(t, server.Options{}, server.Receive(declared, echo[map[string]any]))
	got := s.do("POST /", `{"n":[`+strings.Repeat(`"x",`, 4999)+`"x"]}`, "Content-Type:"+jsonType, "Accept:"+problemType+", */*;q=0.1").is(422).has(" more")
	if listed := strings.Count(got.body, `"pointer"`); listed != 1000 {
		t.Errorf("%d faults are listed", listed)
	}
}

func TestOnlyAPatchThatTakesJSONTakesAMergePatch(t *testing.T) {
	for want, declared := range map[int][]builder.Transition{
		200: {builder.Action("a", "PATCH", "/"), builder.Action("a", "PATCH", "/").Accepts(formType, jsonType)},
		415: {builder.Action("a", "PUT", "/"), builder.Action("a", "PATCH", "/").Accepts(formType)},
	} {
		for _, one := range declared {
			s := start(t, server.Options{}, server.Receive(one.Fields(builder.Text("a")), echo[map[string]any]))
			s.do("PATCH /", `{"a":null}`, "Content-Type: application/merge-patch+json").is(want)
		}
	}
}

func TestLinksHaveThePrefixOnceWhetherOrNotItIsStripped(t *testing.T) {
	list := server.HandlerFunc(func(r *http.Request) (*server.Response, error) {
		return server.OK(builder.At(server.HrefWith(r, "page", "2"))), nil
	})
	for _, handler := range []http.Handler{list, http.StripPrefix("/v1", list)} {
		s := start(t, server.Options{BaseURL: "/v1"}, handler)
		s.do("GET /v1/orders", "").has(`"/v1/orders?page=2"`)
		s.do("GET /v1/v1/x", "").has(`"/v1/v1/x?page=2"`)
	}
	start(t, server.Options{BaseURL: "/v1"}, list).do("GET /v1x", "").has(`"/v1/v1x?page=2"`) // a proxy has stripped it
}

func TestTheDeclarationAgreesWithItsStruct(t *testing.T) {
	edit := builder.Template("edit", "PATCH", issueFields...)
	servertest.Agree[issue](t, edit)
}

func ExampleMergePatch() {
	edit := builder.Template("edit", "PATCH", issueFields...)
	stored := sampleIssue()
	handler := server.HandlerFunc(func(r *http.Request) (*server.Response, error) {
		changed := stored
		if err := server.MergePatch(r, edit, &changed); err != nil {
			return nil, err
		}
		stored = changed
		return server.NoContent(), nil
	})

	r := httptest.NewRequest(http.MethodPatch, "/issues/1", strings.NewReader(`{"assignee": {"age": 37}, "due": null}`))
	r.Header.Set("Content-Type", "application/merge-patch+json")
	handler.ServeHTTP(httptest.NewRecorder(), r)
	fmt.Println(stored.Title, *stored.Assignee, stored.Due)
	// Output: Crash {Ada ada@a.example 37} <nil>
}
