package verbose_test

import (
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

var upgrades = map[string][2]string{
	"a plain entry is a link": {
		`"links":[{"href":"/a"}],"transitions":[{"method":"get","href":"/b","x":1}]`,
		`"links":[{"href":"/a"},{"href":"/b","x":1}]`},
	"uriParams beside href": {
		`"transitions":[{"href":"/s","uriParams":[{"name":"q"}],"method":"GET"}]`,
		`"queries":[{"href":"/s","queryParams":[{"name":"q"}]}]`},
	"hreft": {
		`"transitions":[{"hreft":"/{a}"},{"hreft":"/{a}","method":"DELETE"}]`,
		`"templatedLinks":[{"hreft":"/{a}"}],"templatedActions":[{"hreft":"/{a}","method":"DELETE"}]`},
	"an action with fields": {
		`"transitions":[{"href":"/a","method":"post","fields":[{"name":"n","type":"number"}]}]`,
		`"actions":[{"href":"/a","method":"POST","bodyParams":[{"name":"n","typesOf":["number"]}]}]`},
	"PATCH": {
		`"actions":[{"href":"/a b","method":"PATCH"},{"method":"PUT"}],"transitions":[{"href":"/c","method":"PATCH"}]`,
		`"actions":[{"method":"PUT"}],"templatedActions":[{"hreft":"/c","method":"PATCH"},{"hreft":"/a%20b","method":"PATCH"}]`},
	"an unsafe entry keeps its query": {
		`"transitions":[{"href":"/a?v=1","method":"POST","uriParams":[{"name":"dry-run"}]}]`,
		`"templatedActions":[{"hreft":"/a?v=1{&dry%2Drun}","method":"POST","uriParams":[{"name":"dry-run"}]}]`},
	"both kinds of parameter": {
		`"transitions":[{"queryParams":[{"name":"q"}],"hreft":"/{a}","uriParams":[{"name":"a"}]}]`,
		`"templatedLinks":[{"hreft":"/{a}{?q}","uriParams":[{"name":"a"},{"name":"q"}]}]`},
	"a link with uriParams": {
		`"links":[{"href":"/s","uriParams":[{"name":"q"}]}]`,
		`"queries":[{"href":"/s","queryParams":[{"name":"q"}]}]`},
	"types join": {
		`"typesOf":["a"],"type":"b","typeOf":["a","c"]`,
		`"typesOf":["a","b","c"]`},
	"nested": {
		`"meta":{"transitions":[{"href":"/a","transitions":[{"href":"/b"}]}]}`,
		`"meta":{"links":[{"href":"/a","links":[{"href":"/b"}]}]}`},
	"what is unclear stays": {
		`"type":7,"transitions":[1,{"href":2},{"href":"/a"}]`,
		`"links":[{"href":"/a"}],"type":7,"transitions":[1,{"href":2}]`},
	"an action with no method is no query": {
		`"actions":[{"href":"/a","uriParams":[]}]`,
		`"actions":[{"href":"/a","uriParams":[]}]`},
	"paths follow an action, and those behind it": {
		`"semantics":[{"mapsTo":["#/actions[0].href","#/actions[1].extend.a[]","#/actions[method=PUT]","#/properties.actions[0]","b#/actions[1]"]}],` +
			`"actions":[{"href":"/a","method":"PATCH"},{"method":"PUT","extend":{}}]`,
		`"semantics":[{"mapsTo":["#/templatedActions[0].hreft","#/actions[0].extend.a[]","#/actions[method=PUT]","#/properties.actions[0]","b#/actions[1]"]}],` +
			`"actions":[{"method":"PUT","extend":{}}],"templatedActions":[{"hreft":"/a","method":"PATCH"}]`},
	"paths from an id, and to a whole list": {
		`"transitions":[{"id":"a","method":"PUT","fields":[{"name":"n","mapsTo":["#a/fields[0].name","#a/fields"]}]}]`,
		`"actions":[{"id":"a","method":"PUT","bodyParams":[{"name":"n","mapsTo":["#a/bodyParams[0].name","#a/bodyParams"]}]}]`},
	"filters on older types and prefixed rels": {
		`"prefixes":[{"prefix":"p","href":"/r/"}],"templates":[{"forEach":["#/includes[type=a]","#/transitions[rel=/R/x]"]}],"includes":[{"type":"a"}],"transitions":[{"rels":["p:x"]}]`,
		`"prefixes":[{"prefix":"p","href":"/r/"}],"links":[{"rels":["p:x"]}],"templates":[{"forEach":["#/includes[typesOf=a]","#/links[rel=/R/x]"]}],"includes":[{"typesOf":["a"]}]`},
	"a path to what is dropped becomes an error": {
		`"semantics":[{"mapsTo":"#/transitions[0].method"}],"transitions":[{"method":"GET"}]`,
		`"semantics":[{"mapsTo":["(its value is lost in the upgrade) #/transitions[0].method"]}],"links":[{}]`},
	"free-form JSON is data": {
		`"properties":{"type":"a","transitions":[]}`,
		`"properties":{"type":"a","transitions":[]}`},
}

func TestSourcePointers(t *testing.T) {
	// Each item's title is where it stands.
	doc := verbose.Upgrade(parse(t, wrap(`"title":"","actions":[
		{"title":"/actions/0","method":"PATCH","bodyParams":[{"title":"/actions/0/bodyParams/0"}],"fields":[{"title":"/actions/0/fields/0"}]},
		{"title":"/actions/1","method":"PUT"}],
		"transitions":[7,{"title":"/transitions/1","method":"PUT"},{"title":"/transitions/2","meta":{"title":"/transitions/2/meta"}},
		{"title":"/transitions/3","hreft":"/{a}","queryParams":[{"name":"q","title":"/transitions/3/queryParams/0"}],"uriParams":[{"title":"/transitions/3/uriParams/0"}]}]`)))
	count := 0
	for at := range verbose.Upgrade(doc).Walk() {
		if count++; at.SourcePointer() != "/verbose"+at.Common().Title {
			t.Errorf("%s is said to come from %s, not %s", at.Pointer(), at.SourcePointer(), at.Common().Title)
		}
	}
	if count != 11 {
		t.Errorf("there are %d items", count)
	}
}

func TestRewritingPathsIsBounded(t *testing.T) {
	doc := parse(t, wrap(`"templates":[{"forEach":[`+strings.Repeat(`"#/transitions[]",`, 200)+`"#"]}],"transitions":[`+strings.Repeat(`{},{"hreft":""},`, 100)+`{}]`))
	paths := verbose.Options{Limits: limits.Config{Results: 10}}.Upgrade(doc).Root.Templates[0].ForEach
	if last := paths[len(paths)-2]; len(paths) > 10_000 || !strings.Contains(last, "limit of 10) #/transitions[]") {
		t.Errorf("there are %d paths, which end in %s", len(paths), last)
	}
}

func TestUpgrade(t *testing.T) {
	for name, c := range upgrades {
		t.Run(name, func(t *testing.T) {
			doc := parse(t, wrap(c[0]))
			before := marshal(t, doc)
			if got := marshal(t, verbose.Upgrade(doc)); got != wrap(c[1]) {
				t.Errorf("got  %s\nwant %s", got, wrap(c[1]))
			}
			if marshal(t, doc) != before {
				t.Error("Upgrade changed its argument")
			}
		})
	}
}
