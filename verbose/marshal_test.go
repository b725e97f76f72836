package verbose_test

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

func value(t testing.TB, src string) verbose.Value {
	t.Helper()
	v, err := verbose.ParseValue([]byte(src))
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// everyKind has an item of every kind.
const everyKind = `{"verbose":{"rels":["a"],"prefixes":[{"prefix":"p"}],"meta":{"links":[]},"semantics":[{"mapsTo":["#"]}],
	"links":[{"href":"/a"},{"links":[{}]}],"queries":[{"queryParams":[{"name":""}]}],
	"actions":[{"bodyParams":[{"name":"a","options":[{"value":1}]}]}],"templatedLinks":[{}],"templatedActions":[{}],
	"templates":[{"fields":[{"value":"1"}]}],"includes":[{"includes":[{"typesOf":[]}]}]}}`

func TestMarshalRefusesWhatParseWould(t *testing.T) {
	field := func(doc *verbose.Document) *verbose.Field { return doc.Root.Actions[0].BodyParams[0] }
	const fieldAt = "at /verbose/actions/0/bodyParams/0"
	for want, change := range map[string]func(doc *verbose.Document){
		fieldAt + "/value: this must be a string, a number or a boolean, not an array": func(doc *verbose.Document) {
			field(doc).Value, field(doc).DefaultValue = value(t, `[1]`), value(t, `[2]`)
		},
		fieldAt + "/currentValue: this must be a string, a number or a boolean, not an object": func(doc *verbose.Document) {
			field(doc).CurrentValue = value(t, `{}`)
		},
		fieldAt + "/defaultValue: this must be": func(doc *verbose.Document) {
			field(doc).KeepEmpty("title")
			field(doc).DefaultValue = value(t, `[]`)
		},
		fieldAt + "/options/0/value: this must be": func(doc *verbose.Document) {
			field(doc).Options[0].Value = value(t, `[]`)
		},
		`at /verbose/links/0/href: Unknown has "href", which the format defines for this link`: func(doc *verbose.Document) {
			doc.Root.Links[0].Unknown = value(t, `{"x":1,"\u0068ref":"/b"}`)
		},
		`at /verbose/links/0/includes: Unknown has "includes"`: func(doc *verbose.Document) {
			doc.Root.Links[0].Unknown = value(t, `{"includes":7}`)
		},
		`at /verbose/version: Unknown has "version"`: func(doc *verbose.Document) {
			doc.Root.Unknown = value(t, `{"version":7}`)
		},
		`at /verbose: the document's Unknown has "verbose"`: func(doc *verbose.Document) {
			doc.Unknown = value(t, `{"verbose":1}`)
		},
	} {
		doc := parse(t, everyKind)
		change(doc)
		data, err := verbose.Marshal(doc)
		if _, ok := errors.AsType[*verbose.ShapeError](err); !ok || data != nil || !strings.Contains(err.Error(), want) {
			t.Errorf(" got %v\nwant %s", err, want)
		}
		if !verbose.NodeOf(&doc.Root).Value().Exists() {
			t.Errorf("%s: a path could no longer show the model", want)
		}
	}
}

func TestAnIncludeWithAVersionCanBecomeARoot(t *testing.T) {
	include := parse(t, wrap(`"includes":[{"version":"0.4"}]`)).Root.Includes[0]
	if got := marshal(t, &verbose.Document{Root: *include}); got != wrap(`"version":"0.4"`) {
		t.Errorf("got %s", got)
	}
}

func TestMarshalCountsTheDepthOfLists(t *testing.T) {
	options := verbose.Options{Limits: limits.Config{Depth: 2}}
	for _, member := range []string{"rels", "links"} {
		_, err := options.Marshal(parse(t, wrap(`"`+member+`":[]`)))
		past, _ := errors.AsType[*limits.Error](err)
		if past == nil || past.Limit != limits.Depth || !strings.Contains(err.Error(), "/verbose/"+member) {
			t.Errorf("%s: got %v", member, err)
		}
	}
}

// bendModel sets one exported field of one item to whatever its Go type can hold.
func bendModel(t *testing.T, random *rand.Rand, doc *verbose.Document) {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	places := slices.Collect(doc.Walk())
	at := places[random.IntN(len(places))]
	name := pick(slices.Concat(at.Kind().Members(), verbose.KindField.Members(), []string{"x", "verbose", "version"})...)
	json := pick(`null`, `1`, `true`, `""`, `"a"`, `[]`, `["a"]`, `[{}]`, `[[[[1]]]]`, `{}`, `{"a":{"b":{}}}`)
	object := verbose.Value{}.With(name, value(t, json))
	switch random.IntN(8) {
	case 0:
		at.Common().KeepEmpty(name)
		return
	case 1:
		at.Common().Unknown = object
		return
	case 2:
		doc.Unknown = object
		return
	}
	item := reflect.ValueOf(at.Item()).Elem()
	fields := slices.DeleteFunc(reflect.VisibleFields(item.Type()), func(f reflect.StructField) bool {
		return f.Anonymous || !f.IsExported()
	})
	field := item.FieldByIndex(fields[random.IntN(len(fields))].Index)
	switch field.Interface().(type) {
	case verbose.Value:
		field.Set(reflect.ValueOf(value(t, pick(json, object.String()))))
	case string:
		field.SetString(pick("", "a", "\xff", "\"\n", "\xed\xa0\x80"))
	default:
		if field.Kind() == reflect.Pointer {
			field.Set(reflect.New(field.Type().Elem()))
		} else {
			length := random.IntN(2) // one element is "" or a nil item
			field.Set(reflect.MakeSlice(field.Type(), length, length))
		}
	}
}

func TestEveryModelThatMarshalsParses(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	written, refused := 0, 0
	for range 20_000 {
		doc := parse(t, everyKind)
		for range 1 + random.IntN(3) {
			bendModel(t, random, doc)
		}
		options := verbose.Options{Limits: limits.Config{Depth: 8 + random.IntN(2), Items: 19 + random.IntN(3)}}
		data, err := options.Marshal(doc)
		if err != nil {
			refused++
			if _, ok := errors.AsType[*verbose.ShapeError](err); !ok {
				t.Fatalf("the error is a %T: %v", err, err)
			}
			continue
		}
		written++
		if _, err := options.Parse(data); err != nil {
			t.Fatalf("%v in %s", err, data)
		}
	}
	if written < 5000 || refused < 2000 {
		t.Errorf("%d models were written and %d refused", written, refused)
	}
}
