package explorer_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/convert/hal"
	"github.com/verbose-go/hypermedia/convert/siren"
	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// Neither format has a place for members or items, so an object or an array is JSON in a text area.
func TestEditsThroughFormatsThatDeclareNoMembers(t *testing.T) {
	const state = `"title":"T","owner":` + owner + `,"steps":` + steps
	const fields = `[{"name":"title"},{"name":"owner"},{"name":"steps"}]`
	documents := map[string]string{
		hal.FormsMediaType: `{` + state + `,"_links":{"self":{"href":"/"}},
			"_templates":{"f":{"method":"PUT","contentType":"application/json","properties":` + fields + `}}}`,
		siren.MediaType: `{"properties":{` + state + `},"links":[{"rel":["self"],"href":"/"}],
			"actions":[{"name":"f","method":"PUT","href":"/","type":"application/json","fields":` + fields + `}]}`,
	}
	whole, renamed := "{"+state+"}", edited(owner, "Ada", "Bo")
	for mediaType, body := range documents {
		for input, want := range map[string]string{
			"title=New":                  edited(whole, `"T"`, `"New"`),
			"owner=" + renamed:           edited(whole, owner, renamed),
			"_explorer.clear.owner=true": edited(whole, owner, "null"),
			"owner=":                     edited(whole, owner, "null"),
		} {
			t.Run(mediaType+" "+input, func(t *testing.T) {
				api := newMock(t, `{}`)
				api.on("GET /", reply(http.StatusOK, mediaType, body))
				p := api.explore(t, explorer.Options{})
				if got := p.one("textarea", "name=steps").text(); got != steps {
					t.Errorf("the text area has %s", got)
				}
				p.submit("f", input).want("Done")
				api.wantBody(t, want)
			})
		}
	}
}

func TestAnEditOfOurOwnServerKeepsNestedValuesInEveryFormat(t *testing.T) {
	const state = `{"title":"T","owner":{"name":"Ada","age":36},"tags":["a","b"]}`
	type fields struct {
		Title string          `json:"title"`
		Owner json.RawMessage `json:"owner"`
		Tags  []string        `json:"tags"`
	}
	edit := builder.Template("f", http.MethodPut,
		builder.Text("title"),
		builder.Object("owner").Members(builder.Text("name"), builder.Integer("age")),
		builder.Array("tags").Items(builder.Text("")),
	)
	for _, mediaType := range []string{verbose.MediaType, hal.FormsMediaType, siren.MediaType} {
		t.Run(mediaType, func(t *testing.T) {
			stored := make(chan string, 1)
			mux := http.NewServeMux()
			mux.Handle("GET /{$}", server.OK(builder.At("/").Properties(json.RawMessage(state)).Add(edit)))
			mux.Handle("PUT /{$}", server.Receive(edit, func(_ *http.Request, in fields) (*server.Response, error) {
				data, err := json.Marshal(in)
				stored <- string(data)
				return server.NoContent(), err
			}))
			site := serve(t, explorer.New(explorer.Options{URL: serve(t, mux)}))
			p := open(t, site+"?accept="+url.QueryEscape(mediaType)).want(mediaType)
			load(t, p.request(p.one("form", "method=post"), "title=New")).want("Done")
			if len(stored) == 0 {
				t.Fatal("the handler was not reached")
			}
			if got := <-stored; got != edited(state, `"T"`, `"New"`) {
				t.Errorf("the handler got %s", got)
			}
		})
	}
}

func TestFilesInRowsReachTheHandler(t *testing.T) {
	type album struct {
		Photos []struct {
			Caption string          `json:"caption"`
			File    transition.File `json:"file"`
		} `json:"photos"`
		Extras []transition.File `json:"extras"`
	}
	upload := builder.Action("f", http.MethodPost, "/",
		builder.Array("photos").Items(builder.Object("").Members(builder.Text("caption"), builder.File("file").Required())),
		builder.Array("extras").Items(builder.File("")),
	).Accepts(transition.Multipart)
	received := make(chan album, 1)
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", server.OK(builder.At("/").Add(upload)))
	mux.Handle("POST /{$}", server.Receive(upload, func(_ *http.Request, in album) (*server.Response, error) {
		received <- in
		return server.NoContent(), nil
	}))
	p := open(t, serve(t, explorer.New(explorer.Options{URL: serve(t, mux)})))
	p = p.press("Add a row to photos", "").press("Add a row to photos", "").press("Add a row to photos", "")
	p = p.press("Remove photos 1", "photos[2].caption=last").want("choose it again")
	p.submit("f", "@photos[1].file=two").wantMessages("photos[0].file", "is required")
	p.submit("f", "@photos[0].file=one&@photos[1].file=two&@extras=three").want("Done")
	if len(received) == 0 {
		t.Fatal("the handler was not reached")
	}
	in, got := <-received, ""
	for _, photo := range in.Photos {
		got += fmt.Sprintf("%s:%s ", photo.Caption, photo.File.Data)
	}
	for _, extra := range in.Extras {
		got += string(extra.Data)
	}
	if got != ":one last:two three" {
		t.Errorf("the handler got %q", got)
	}
}

// Whatever is typed, added and removed, and in whatever order, the request has just those changes.
func TestRandomRowEditsAgreeWithAModel(t *testing.T) {
	const fields = `{"name":"rows","extend":{"items":{"extend":{"fields":[
		{"name":"text"},{"name":"notes","extend":{"items":{}}}]}}}}`
	type row struct {
		Text  string      `json:"text,omitempty"`
		Notes []string    `json:"notes"`
		ID    json.Number `json:"id,omitempty"` // which the form does not declare
	}
	body := func(rows []row) string {
		data, err := json.Marshal(map[string][]row{"rows": rows})
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(strings.ReplaceAll(string(data), `,"notes":null`, ""), `"notes":null`, "")
	}
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 0))
		rows := []row{{"a", []string{"1", "2"}, "1.0"}, {"b", []string{}, "2.00"}, {"c", []string{"3"}, "3e0"}}
		api, p := openForm(t, "PUT", fields, body(rows))
		typed := ""
		for step := range 10 {
			text, i := fmt.Sprint("t", step), random.IntN(len(rows))
			switch action := random.IntN(4); {
			case action == 0 && len(rows) > 1:
				p, typed = p.press(fmt.Sprint("Remove rows ", i+1), typed), ""
				rows = slices.Delete(rows, i, i+1)
			case action == 1:
				p, typed = p.press("Add a row to rows", typed), fmt.Sprintf("rows[%d].text=%s", len(rows), text)
				rows = append(rows, row{Text: text})
			case action == 2:
				p = p.submit("f", fmt.Sprintf("%s&_explorer.add=rows[%d].notes", typed, i))
				typed = fmt.Sprintf("rows[%d].notes[%d]=%s", i, len(rows[i].Notes), text)
				rows[i].Notes = append(rows[i].Notes, text)
			case len(rows[i].Notes) > 0 && rows[i].ID != "":
				p = p.submit("f", fmt.Sprintf("%s&_explorer.remove=rows[%d].notes[0]", typed, i))
				typed = fmt.Sprintf("rows[%d].text=%s", i, text)
				rows[i].Text, rows[i].Notes = text, rows[i].Notes[1:]
			}
		}
		p.submit("f", typed)
		if got, want := api.onlyWrite(t).body, body(rows); got != want {
			t.Errorf("seed %d: the API got %s\nwant %s", seed, got, want)
		}
	}
}
