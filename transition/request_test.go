package transition_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/workload"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

type in = map[string]any

// outcome describes the requests of the transition "t" on every resource, or the rules that refuse the input.
func outcome(t *testing.T, members string, input any) string {
	t.Helper()
	doc, err := verbose.Parse([]byte(`{"verbose":{` + members + `}}`))
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for r := range transition.NewView(doc, transition.Options{Base: "http://h/v1/"}).Resources(t.Context()) {
		found, _ := r.Find(t.Context(), verbose.By("t"))
		for _, one := range found {
			requests, err := one.Requests(t.Context(), input)
			if err != nil {
				return refusal(err)
			}
			for _, req := range requests {
				var body []byte
				if req.Body != nil {
					body, _ = io.ReadAll(req.Body)
				}
				lines = append(lines, strings.TrimSpace(fmt.Sprintf("%s %s %s", req.Method, strings.TrimPrefix(req.URL.String(), "http://h"), body)))
			}
		}
	}
	return strings.Join(lines, "; ")
}

func refusal(err error) string {
	for _, cause := range []error{transition.ErrNoURL, transition.ErrMediaType, transition.ErrMalformed} {
		if errors.Is(err, cause) {
			return cause.Error()
		}
	}
	refused, ok := errors.AsType[*transition.InputError](err)
	if !ok {
		return fmt.Sprint(err)
	}
	var rules []string
	for _, f := range refused.Fields {
		rules = append(rules, f.Field+":"+f.Rule)
	}
	return strings.Join(rules, " ")
}

func post(fields string) string {
	return `"actions":[{"name":"t","method":"POST","href":"/a","bodyParams":[` + fields + `]}]`
}

func templated(method, hreft, fields string) string {
	return fmt.Sprintf(`"properties":{"a":[1,2],"b":["x","y"],"c":[1],"none":[]},"templatedActions":[{"name":"t","method":%q,"hreft":%q,"uriParams":[%s]}]`, method, hreft, fields)
}

func TestRequests(t *testing.T) {
	const a, b = `{"name":"a","mapsTo":"#/properties.a[]"}`, `{"name":"b","mapsTo":"#/properties.b[]"}`
	for name, c := range map[string]struct {
		members string
		input   any
		want    string
	}{
		"a template with no forEach is a GET on its holder": {`"includes":[{"href":"i","templates":[{"name":"t","fields":[{"name":"q"}]}]}]`, in{"q": []int{1, 2}}, "GET /v1/i?q=1&q=2"},
		"a link is a target, once":                          {`"links":[{"id":"l","href":"/l"}],"templates":[{"name":"t","method":"DELETE","forEach":["#l","#/links[]"]}]`, nil, "DELETE /l"},
		"the root falls back on the base":                   {`"actions":[{"name":"t","method":"post"}]`, nil, "POST /v1/"},
		"an include does not":                               {`"includes":[{"actions":[{"name":"t","method":"POST"}]}]`, nil, "no URL"},
		"expand first, resolve second":                      {templated("GET", "{+x}", ""), in{"x": "/abs"}, "GET /abs"},
		"the order of values": {
			`"properties":{"a":0,"b":0,"c":0,"d":0,"m":"m"},"templates":[{"name":"t","method":"PUT","fields":[{"name":"a","currentValue":"c"},` +
				`{"name":"b","currentValue":"c","mapsTo":"#/properties.m"},{"name":"c","mapsTo":"#/properties.m"},{"name":"d","defaultValue":"d"},{"name":"e","defaultValue":"d"},{"name":"f"}]}]`,
			in{"a": false}, `PUT /v1/ {"a":false,"b":"c","c":"m","d":0,"e":"d"}`},
		"narrowing never borrows from a neighbour": {
			`"properties":{"k":1},"templates":[{"name":"t","method":"POST","forEach":["#","#/includes[]"],"fields":[{"name":"k","mapsTo":"#/properties.k"},` +
				`{"name":"s","mapsTo":"#/includes[].properties.s"}]}],"includes":[{"href":"/1","properties":{"s":"A"}},{"href":"/2"}]`,
			nil, `POST /v1/ {"k":1,"s":"A"}; POST /1 {"k":1,"s":"A"}; POST /2 {"k":1}`},
		"mapped parameters pair up":     {templated("GET", "/{a}/{b}", a+","+b), nil, "GET /1/x; GET /2/y"},
		"unequal counts":                {templated("GET", "/{a}/{c}", a+`,{"name":"c","mapsTo":"#/properties.c[]"}`), nil, "c:uri"},
		"an empty array":                {templated("GET", "/{n}", `{"name":"n","mapsTo":"#/properties.none[]"}`), nil, ""},
		"a mapped body field is a list": {`"properties":{"a":[1,2]},` + post(a), nil, `POST /a {"a":[1,2]}`},
		"optional variables":            {templated("GET", "/a{/x}{?y}", ""), nil, "GET /a"},
		"an empty segment":              {templated("DELETE", "/a/{x}", ""), in{"x": ""}, "x:uri"},
		"a query in place of a segment": {templated("DELETE", "/a/{+x}", ""), in{"x": "?b"}, "x:uri"},
		"a dot segment":                 {templated("GET", "/a/{x}/{+y}", ""), in{"x": "..", "y": "b/%2e/c"}, "x:uri y:uri"},
		"the template's own dots":       {templated("GET", "..{/x}", ""), in{"x": "a.b"}, "GET /a.b"},
		"another host":                  {templated("GET", "/{x}/b", ""), in{"x": ""}, "x:uri"},
		"JSON types": {
			post(`{"name":"s","typesOf":["string"]},{"name":"l","typesOf":["x","array"]},{"name":"o","typesOf":["object"]},{"name":"u"}`),
			in{"s": 1, "l": "a", "o": `{"k": 1.0}`, "u": 2}, `POST /a {"s":"1","l":["a"],"o":{"k":1.0},"u":2}`},
		"a struct": {post(`{"name":"a"},{"name":"b"}`), struct {
			B int     `json:"b"`
			A *string `json:"a"`
		}{}, `POST /a {"b":0}`},
		"no type can be written": {`"actions":[{"name":"t","method":"PUT","requestTypes":["text/csv"],"bodyParams":[{"name":"a"}]}]`, nil, "unsupported media type"},
		"every constraint at once": {
			post(`{"name":"a","extend":{"required":true}},{"name":"b","extend":{"pattern":"x|xy"}},{"name":"c","extend":{"min":2}},{"name":"d","extend":{"max":"2020-01-01"}},` +
				`{"name":"e","extend":{"minLength":2}},{"name":"f","extend":{"maxLength":1}},{"name":"g","currentValue":"1","extend":{"readOnly":true}}`),
			in{"a": "", "b": "xyz", "c": "1.5", "d": "2021-01-01", "e": "é", "f": "ab", "g": "2"}, "a:required b:pattern c:min d:max e:minLength f:maxLength g:readOnly"},
		"an optional empty value, and patterns": {
			post(`{"name":"n","typesOf":["number"]},{"name":"s","extend":{"minLength":2}},{"name":"p","extend":{"pattern":"x|xy"}},{"name":"q","extend":{"pattern":"(?=x)"}}`),
			in{"n": "", "s": "", "p": "xy", "q": "z"}, `POST /a {"s":"","p":"xy","q":"z"}`},
	} {
		t.Run(name, func(t *testing.T) {
			if got := outcome(t, c.members, c.input); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestOnlyAnIncludeWithPropertiesIsEmbedded(t *testing.T) {
	doc, _ := verbose.Parse([]byte(`{"verbose":{"includes":[{"properties":{}},{}],"partials":[{"properties":{}}]}}`))
	all, _ := transition.NewView(doc, transition.Options{}).Root().Transitions(t.Context())
	if len(all) != 3 || all[0].Embedded() == nil || all[1].Embedded() != nil || all[2].Embedded() != nil {
		t.Errorf("got %v", all)
	}
}

func TestPartialExpansion(t *testing.T) {
	for template, want := range map[string]string{"/{a}/{b}": "/1/{b}", "{/b,a,c}": "{/b}/1{/c}", "{?b,a,c*}": "?a=1{&b,c*}", "{?b}": "{?b}"} {
		u, _ := transition.ParseURITemplate(template)
		if got, err := u.Partial(in{"a": 1}); err != nil || got != want {
			t.Errorf("%s: got %s, %v, want %s", template, got, err, want)
		}
	}
}

type upload struct {
	Title string           `json:"title"`
	Count int              `json:"count"`
	Tags  []string         `json:"tags"`
	Photo *transition.File `json:"photo"`
	Admin bool             `json:"admin,omitempty"`
}

func declared(t *testing.T) *transition.Transition {
	item, err := builder.Action("t", "POST", "/a", builder.Text("title").Required(), builder.Typed("count"), builder.Array("tags"), builder.File("photo")).
		Accepts(transition.JSON, transition.Form, transition.Multipart).Build()
	if err != nil {
		t.Fatal(err)
	}
	one, err := transition.Of(item, transition.Options{Limits: limits.Config{RequestBytes: 2000}})
	if err != nil {
		t.Fatal(err)
	}
	return one
}

func TestWhatIsSentIsDecoded(t *testing.T) {
	for mediaType, photo := range map[string]*transition.File{
		transition.JSON: nil, transition.Form: nil, "": {Name: `a "b".png`, ContentType: "image/png", Data: []byte{0xFF, 0}},
	} {
		sent, got := upload{Title: "é &;\r\n", Count: 3, Tags: []string{"[a]"}, Photo: photo}, upload{}
		req, err := declared(t).As(mediaType).Request(t.Context(), sent)
		if err == nil {
			err = declared(t).Decode(req, &got)
		}
		if err != nil || !reflect.DeepEqual(got, sent) {
			t.Errorf("as %q: got %+v, %v", mediaType, got, err)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	for _, c := range [][3]string{
		{transition.Form, "title=a&admin=true", "<nil>"},
		{transition.Form, "count=x&photo=x", "title:required count:type photo:type"},
		{transition.Form, "title=%FF", "title:type"},
		{transition.JSON, `{"title":["a"]}`, "title:type"},
		{transition.JSON, `{"title":`, "malformed request"},
		{transition.Multipart + "; boundary=b", "--b\r\n", "malformed request"},
		{"text/csv", "a", "unsupported media type"},
		{transition.Form, strings.Repeat("a", 2001), "the request body is larger than the limit of 2,000 bytes"},
	} {
		req, got := httptest.NewRequest(http.MethodPost, "/a", strings.NewReader(c[1])), upload{}
		req.Header.Set("Content-Type", c[0])
		if verdict := refusal(declared(t).Decode(req, &got)); verdict != c[2] || got.Admin {
			t.Errorf("%.40s: got %s and %+v, want %s", c[1], verdict, got, c[2])
		}
	}
}

func BenchmarkBindEveryOrder(b *testing.B) {
	doc, _ := verbose.Parse(workload.Page(10_000, 1))
	for b.Loop() {
		orders, _ := transition.NewView(doc, transition.Options{}).Select(b.Context(), vpath.MustParse("#/includes[]"))
		for _, order := range orders {
			update, err := order.One(b.Context(), verbose.By("update"))
			if err == nil {
				_, err = update.Fields(b.Context())
			}
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}

func Example() {
	ctx := context.Background()
	doc, _ := verbose.Parse([]byte(`{"verbose": {"queries": [{"rels": ["search"], "href": "/products", "queryParams": [{"name": "q"}]}]}}`))
	view := transition.NewView(doc, transition.Options{Base: "https://api.example/"})
	search, _ := view.Root().One(ctx, verbose.By("search"))
	req, _ := search.Request(ctx, map[string]any{"q": "green tea"})
	fmt.Println(req.Method, req.URL)
	// Output: GET https://api.example/products?q=green%20tea
}
