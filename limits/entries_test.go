package limits_test

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/eva"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

// entry is a way into the library, given work of size n in the unit of the limit under test.
type entry func(n int, lim limits.Config) error

// list joins n copies of s, with each one's number in place of @.
func list(s string, n int) string {
	all := make([]string, n)
	for i := range all {
		all[i] = strings.ReplaceAll(s, "@", strconv.Itoa(i))
	}
	return strings.Join(all, ",")
}

func nested(n int) string               { return strings.Repeat("[", n) + strings.Repeat("]", n) }
func padded(s string, n int) string     { return s + strings.Repeat(" ", n-len(s)) }
func document(members string) string    { return `{"verbose":{` + members + `}}` }
func deepDocument(n int) string         { return document(`"properties":{"a":` + nested(n-3) + `}`) }
func manyItems(n int) string            { return document(`"links":[` + list(`{"href":"/"}`, n-1) + `]`) }
func errOf[T any](_ T, err error) error { return err }

func mustParse(src string) *verbose.Document {
	doc, err := verbose.Options{Limits: limits.Config{Depth: 1000}}.Parse([]byte(src))
	if err != nil {
		panic(err)
	}
	return doc
}

func parsing(source func(int) string) entry {
	return func(n int, lim limits.Config) error {
		return errOf(verbose.Options{Limits: lim}.Parse([]byte(source(n))))
	}
}

func writing(source func(int) string) entry {
	return func(n int, lim limits.Config) error {
		return errOf(verbose.Options{Limits: lim}.Marshal(mustParse(source(n))))
	}
}

// requesting makes the requests of every transition named "t" on the root.
func requesting(members func(int) string) entry {
	return func(n int, lim limits.Config) error {
		load := func(context.Context, string) (*verbose.Document, string, error) {
			return mustParse(document(`"id":"x"`)), "", nil
		}
		view := transition.NewView(mustParse(document(members(n))), transition.Options{Base: "http://h/", Limits: lim, Loader: load})
		found, err := view.Find(context.Background(), vpath.MustParse("#"), verbose.By("t"))
		for i := 0; err == nil && i < len(found); i++ {
			_, err = found[i].Requests(context.Background(), nil)
		}
		return err
	}
}

func action(fields string) string {
	return `"actions":[{"name":"t","method":"POST","requestTypes":["` + transition.Form + `"],"bodyParams":[` + fields + `]}]`
}

func decoding(body func(int) string) entry {
	return func(n int, lim limits.Config) error {
		declared, _ := transition.Of(mustParse(document(action(`{"name":"a"}`))).Root.Actions[0], transition.Options{Limits: lim})
		req := httptest.NewRequestWithContext(context.Background(), http.MethodPost, "/", strings.NewReader(body(n)))
		req.Header.Set("Content-Type", transition.Form)
		req.ContentLength = -1
		return declared.Decode(req, nil)
	}
}

// withWire adds the reader of each wire format. The value has a Go type so that Conjure has one.
func withWire[T any](source func(int) string, entries map[string]entry) map[string]entry {
	type reader interface{ Unmarshal([]byte, any) error }
	for name, options := range map[string]func(limits.Config) reader{
		"edn":     func(lim limits.Config) reader { return edn.Options{Limits: lim} },
		"eva":     func(lim limits.Config) reader { return eva.Options{Limits: lim} },
		"hayson":  func(lim limits.Config) reader { return hayson.Options{Limits: lim} },
		"conjure": func(lim limits.Config) reader { return conjure.Options{Limits: lim} },
	} {
		entries[name] = func(n int, lim limits.Config) error { return options(lim).Unmarshal([]byte(source(n)), new(T)) }
	}
	return entries
}

func definitions(source func(int) string) entry {
	return func(n int, lim limits.Config) error {
		return errOf(conjure.Options{Limits: lim}.ParseDefinitions([]byte(source(n))))
	}
}

const most = 300 // above the default depth, so that raising a limit is shown too

var entries = []struct {
	limit   limits.Name
	config  limits.Config
	entries map[string]entry
}{
	{limits.DocumentBytes, limits.Config{DocumentBytes: most}, withWire[any](func(n int) string { return padded("1", n) }, map[string]entry{
		"Parse":       parsing(func(n int) string { return padded(document(""), n) }),
		"definitions": definitions(func(n int) string { return padded("types: {}", n) }),
		"values of fields": requesting(func(n int) string {
			return `"properties":{"a":1,"b":` + strings.Repeat("1", n-1) + `},` + action(`{"name":"a","mapsTo":"#/properties.a"},{"name":"b","mapsTo":"#/properties.b"}`)
		}),
		"a name that a list repeats": requesting(func(n int) string {
			return `"properties":{"l":[1]},` + action(`{"name":"`+strings.Repeat("a", n)+`","mapsTo":"#/properties.l[]"}`)
		}),
		"an expansion": func(n int, lim limits.Config) error {
			template, _ := transition.Options{Limits: lim}.ParseURITemplate("{a}")
			return errOf(template.Expand(map[string]string{"a": strings.Repeat("x", n)}))
		},
	})},
	{limits.RequestBytes, limits.Config{RequestBytes: most}, map[string]entry{"Decode": decoding(func(n int) string { return padded("a=", n) })}},
	{limits.Depth, limits.Config{Depth: most}, withWire[any](nested, map[string]entry{
		"Parse": parsing(deepDocument), "Marshal": writing(deepDocument),
		"ParseValue": func(n int, lim limits.Config) error {
			return errOf(verbose.Options{Limits: lim}.ParseValue([]byte(nested(n))))
		},
		"definitions": definitions(func(n int) string { return "types: {x: " + nested(n-2) + "}" }),
		"builder": func(n int, lim limits.Config) error {
			return errOf(builder.Options{Limits: lim}.Build(builder.New().Embed("item", mustParse(deepDocument(n-2)))))
		},
	})},
	{limits.Items, limits.Config{Items: most}, map[string]entry{
		"Parse, with braces that are no items": parsing(func(n int) string {
			return document(`"properties":{"links":[{}]},"meta":{},"prefixes":[{"links":[{}]}],` + action(`{"options":[`+list("{}", n-5)+`]}`))
		}),
		"Parse": parsing(manyItems), "Marshal": writing(manyItems),
		"builder": func(n int, lim limits.Config) error {
			return errOf(builder.Options{Limits: lim}.Build(builder.New().Embed("item", mustParse(manyItems(n-1)))))
		},
		"a form":      decoding(func(n int) string { return "a=1" + strings.Repeat("&a=1", n-1) }),
		"definitions": definitions(func(n int) string { return "types: {x: [" + list("1", n-3) + "]}" }),
	}},
	{limits.Elements, limits.Config{Elements: most}, withWire[[]float64](func(n int) string { return "[" + list("1.5", n-1) + "]" }, map[string]entry{})},
	{limits.Digits, limits.Config{Digits: most}, withWire[float64](func(n int) string { return "1." + strings.Repeat("1", n-1) }, map[string]entry{
		"a bound": requesting(func(n int) string {
			return action(`{"name":"a","extend":{"min":0},"value":"` + strings.Repeat("1", n) + `"}`)
		}),
	})},
	{limits.ExpressionBytes, limits.Config{ExpressionBytes: most}, map[string]entry{
		"a path": func(n int, lim limits.Config) error { return errOf(vpath.Options{Limits: lim}.Parse(padded("#", n))) },
		"mapsTo": requesting(func(n int) string { return action(`{"name":"a","mapsTo":"` + padded("#", n) + `"}`) }),
		"hreft":  requesting(func(n int) string { return `"templatedLinks":[{"name":"t","hreft":"` + strings.Repeat("a", n) + `"}]` }),
		"builder": func(n int, lim limits.Config) error {
			return errOf(builder.Options{Limits: lim}.Build(builder.New().Add(builder.TemplatedLink("t", strings.Repeat("a", n)))))
		},
	}},
	{limits.Results, limits.Config{Results: most}, map[string]entry{
		"Find": requesting(func(n int) string { return `"templates":[` + list(`{"name":"t"}`, n) + `]` }),
		"mapsTo": requesting(func(n int) string {
			return `"properties":{"l":[` + list("1", n) + `]},` + action(`{"name":"a","mapsTo":"#/properties.l[]"}`)
		}),
		"forEach": requesting(func(n int) string {
			return `"includes":[` + list("{}", n-1) + `],"templates":[{"name":"t","forEach":["#","#/includes[]"]}]`
		}),
	}},
	{limits.Pages, limits.Config{Pages: most}, map[string]entry{
		"mapsTo": requesting(func(n int) string { return action(list(`{"name":"f@","mapsTo":"d@#/id"}`, n)) }),
	}},
}

func expectLimit(t *testing.T, run entry, config limits.Config, want limits.Error) {
	t.Helper()
	if err := run(int(want.Max), config); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	err := run(int(want.Max)+1, config)
	words := strings.TrimPrefix(want.Error(), "the document") // it may be the output
	if past, ok := errors.AsType[*limits.Error](err); !ok || *past != want || !strings.Contains(err.Error(), words) {
		t.Errorf("past the limit: got %v, want %v", err, &want)
	}
}

func TestEachLimitHoldsExactlyAtEachEntry(t *testing.T) {
	for _, c := range entries {
		for name, run := range c.entries {
			t.Run(string(c.limit)+"/"+name, func(t *testing.T) { expectLimit(t, run, c.config, limits.Error{Limit: c.limit, Max: most}) })
		}
	}
}

func TestEncodingJSONHasTheDefaults(t *testing.T) {
	for name, run := range map[string]entry{
		"Document": func(n int, _ limits.Config) error {
			return json.Unmarshal([]byte(deepDocument(n)), new(verbose.Document))
		},
		"Link": func(n int, _ limits.Config) error {
			return json.Unmarshal([]byte(`{"x":`+nested(n-1)+`}`), new(verbose.Link))
		},
		"Value":   func(n int, _ limits.Config) error { return json.Unmarshal([]byte(nested(n)), new(verbose.Value)) },
		"Marshal": func(n int, _ limits.Config) error { return errOf(json.Marshal(mustParse(deepDocument(n)))) },
		"hayson":  func(n int, _ limits.Config) error { return json.Unmarshal([]byte(nested(n)), new(hayson.List)) },
		"conjure": func(n int, _ limits.Config) error { return json.Unmarshal([]byte(nested(n)), new(conjure.Any)) },
	} {
		t.Run(name, func(t *testing.T) { expectLimit(t, run, limits.Config{}, limits.Error{Limit: limits.Depth, Max: 256}) })
	}
}
