package verbose_test

import (
	"testing"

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
	"free-form JSON is data": {
		`"properties":{"type":"a","transitions":[]}`,
		`"properties":{"type":"a","transitions":[]}`},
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
