package validate

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

// The index hides from a rule the items that it could not fault. With every item shown, the findings must be the same.
func TestTheIndexHidesNoFinding(t *testing.T) {
	unindexed := DefaultRules()
	for i, rule := range unindexed {
		unindexed[i].Check = func(p *Pass) {
			p.rare, p.unknown, p.hrefs, p.novel = p.places, p.places, p.places, p.places
			rule.Check(p)
		}
	}
	const source = `{"verbose":{"href":"/","prefixes":[{"prefix":"p","href":"/p/"}],"links":[
		{"rels":["next"],"href":"/a","responseTypes":["text/html"]},
		{"rels":["next","nxt"],"href":"/a b","responseTypes":["html"]},
		{"rels":["next"],"href":"/a","responseTypes":["json"],"embedAs":"film"},
		{"rels":["q:x"],"href":"q:y","typesOf":["q:T"]},{"rels":["nxt"]},{"href":"/{a}","hef":1}],
		"includes":[{"rels":["item"],"href":"/%zz"},{"rels":["item"],"typesOf":["q:T"],"type":"a"},{"rels":["nxt"]}],
		"actions":[{"method":"POST","href":"/a","requestTypes":["json"],"bodyParams":[{"name":"a"}]}]}}`
	random := rand.New(rand.NewPCG(1, 0))
	findings := 0
	for range 500 {
		data := testkit.Bend(random, []byte(source))
		got, want := Linter{}.Lint(data), Linter{Rules: unindexed}.Lint(data)
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("%s\n got %v\nwant %v", data, got, want)
		}
		findings += len(want)
	}
	if findings < 2000 {
		t.Errorf("only %d findings were compared", findings)
	}
}
