package vpath_test

import (
	"encoding/json"
	"fmt"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// The documents and filters of these tests are drawn from few values, so that many of them match.
var (
	scalars = []string{
		`10`, `1e1`, `10.0`, `"10"`, `"1e1"`, `0`, `-0.0`, `true`, `"true"`, `null`, `"a"`, `"\u0061"`, `"A"`, `"p:x"`,
		`[10,"a"]`, `[[0]]`, `{"v":10}`,
	}
	refs         = []string{"a", "A", "p:x", "p:X", "q:x", "http://a/x", "http://b/x", "10"}
	filterValues = slices.Concat(refs, []string{"1e1", "0", "true", "null"})
)

func pick(random *rand.Rand, from ...string) string { return from[random.IntN(len(from))] }

// drawMembers returns members of an item. With ownPrefixes, it may give "p" another meaning.
func drawMembers(random *rand.Rand, ownPrefixes bool) string {
	members := fmt.Sprintf(`"name":%q,"rels":[%q],"typesOf":[%q],"x":%s,"extend":{"v":%s,"rels":%s}`,
		pick(random, refs...), pick(random, refs...), pick(random, refs...),
		pick(random, scalars...), pick(random, scalars...), pick(random, scalars...))
	if ownPrefixes && random.IntN(3) == 0 {
		members += `,"prefixes":[{"prefix":"p","href":"http://b/"}]`
	}
	return members
}

const rootPrefixes = `"prefixes":[{"prefix":"p","href":"http://a/"},{"prefix":"q","href":"http://a/"}]`

// drawLongDocument returns a document whose arrays and objects are long enough to be indexed.
func drawLongDocument(t *testing.T, random *rand.Rand) *verbose.Document {
	var includes, rows, members []string
	for i := range 120 {
		includes = append(includes, `{`+drawMembers(random, true)+`,"meta":{`+drawMembers(random, true)+`}}`)
		rows = append(rows, `{"v":`+pick(random, scalars...)+`,"rels":`+pick(random, scalars...)+`}`)
		members = append(members, fmt.Sprintf(`"member%d":%d`, random.IntN(40), i)) // most names come several times
	}
	return parse(t, fmt.Sprintf(`%s,"includes":[%s],"properties":{"rows":[%s],"object":{%s}}`,
		rootPrefixes, strings.Join(includes, ","), strings.Join(rows, ","), strings.Join(members, ",")))
}

func describe(matches iter.Seq[vpath.Match]) (all []string) {
	for m := range matches {
		all = append(all, m.Pointer()+"="+m.Value().String())
	}
	return all
}

// Path.Select never uses an index, and a resolver does once it has been asked a few times.
func TestIndexesAgreeWithThePlainWalk(t *testing.T) {
	var exprs []string
	for _, value := range filterValues {
		for _, key := range []string{"name", "rel", "rels", "typesOf", "x", "extend.v", "extend.rels", "meta.rel", "meta.typesOf"} {
			exprs = append(exprs, "#/includes["+key+"="+value+"].name")
		}
		exprs = append(exprs, "#/properties.rows[v="+value+"]", "#/properties.rows[rels="+value+"]")
	}
	for _, i := range []string{"0", "7", "39", "119", "120"} {
		exprs = append(exprs, "#/properties.rows["+i+"]", "#/properties.object.member"+i)
	}
	for seed := range uint64(3) {
		doc := drawLongDocument(t, rand.New(rand.NewPCG(seed, 0)))
		resolver := vpath.NewResolver(doc, vpath.Options{})
		matches := 0
		for _, expr := range slices.Concat(exprs, exprs) {
			path := vpath.MustParse(expr)
			got, want := describe(resolver.Select(path)), describe(path.Select(doc))
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d, %s:\n got %q\nwant %q", seed, expr, got, want)
			}
			matches += len(want)
		}
		if matches < len(exprs) {
			t.Errorf("seed %d: only %d matches were compared", seed, matches)
		}
	}
}

// scalarMatches is the rule of docs/path.md, written on encoding/json and math/big.
func scalarMatches(t *testing.T, value verbose.Value, wanted string) bool {
	var decoded any
	if err := value.Decode(&decoded); err != nil {
		t.Fatal(err)
	}
	switch decoded := decoded.(type) {
	case string:
		return decoded == wanted
	case json.Number:
		a, _ := new(big.Rat).SetString(decoded.String())
		b, isNumber := new(big.Rat).SetString(wanted)
		return isNumber && a.Cmp(b) == 0
	case []any:
		return slices.ContainsFunc(slices.Collect(value.Elements()), func(element verbose.Value) bool {
			return scalarMatches(t, element, wanted)
		})
	}
	return value.String() == wanted
}

// A filter has shortcuts for a string member and for a rel that is spelt as the filter spells it.
func TestFiltersAgreeWithTheirDefinition(t *testing.T) {
	doc := drawLongDocument(t, rand.New(rand.NewPCG(1, 0)))
	definitions := map[string]func(at *verbose.Place, value string) bool{
		"name":    func(at *verbose.Place, value string) bool { return at.Common().Name == value },
		"rel":     (*verbose.Place).HasRel,
		"typesOf": (*verbose.Place).HasType,
		"x": func(at *verbose.Place, value string) bool {
			return scalarMatches(t, at.Common().Unknown.Get("x"), value)
		},
		"extend.rels": func(at *verbose.Place, value string) bool {
			return scalarMatches(t, at.Common().Extend.Get("rels"), value)
		},
	}
	for key, keeps := range definitions {
		for _, value := range filterValues {
			var got, want []string
			for m := range vpath.MustParse("#/includes[" + key + "=" + value + "]").Select(doc) {
				got = append(got, m.Pointer())
			}
			for at := range doc.Top().Children("includes") {
				if keeps(at, value) {
					want = append(want, at.Pointer())
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("[%s=%s]:\n got %q\nwant %q", key, value, got, want)
			}
		}
	}
}

// Upgrade runs paths with an evaluator of its own. It moves each PATCH out of "actions",
// and the paths that it rewrites must then select what this package selected before.
func TestUpgradeAgreesOnWhatAFilterSelects(t *testing.T) {
	var exprs []string
	for _, value := range filterValues {
		for _, key := range []string{"name", "rel", "typesOf", "x", "extend.v", "extend.rels"} {
			filter := "[" + key + "=" + value + "]"
			exprs = append(exprs, "#/actions"+filter+".title", "#/actions[]"+filter+".title")
		}
	}
	titles := func(doc *verbose.Document, exprs ...string) string {
		var all []vpath.Match
		for _, expr := range exprs {
			all = slices.AppendSeq(all, vpath.MustParse(expr).Select(doc))
		}
		return values(all)
	}
	for seed := range uint64(3) {
		random := rand.New(rand.NewPCG(seed, 0))
		var actions []string
		for i := range 30 {
			method := pick(random, "PUT", "PATCH")
			actions = append(actions, fmt.Sprintf(`{"title":"%d","method":%q,%s}`, i, method, drawMembers(random, false)))
		}
		before := parse(t, rootPrefixes+`,"actions":[`+strings.Join(actions, ",")+`]`)
		for _, expr := range exprs {
			before.Root.Semantics = append(before.Root.Semantics, &verbose.Semantic{MapsTo: []string{expr}})
		}
		after := verbose.Upgrade(before)
		if len(after.Root.TemplatedActions) == 0 {
			t.Fatalf("seed %d: no action has moved", seed)
		}
		for i, expr := range exprs {
			rewritten := after.Root.Semantics[i].MapsTo
			if got, want := titles(after, rewritten...), titles(before, expr); got != want {
				t.Fatalf("seed %d: %s became %q, which select %s and not %s", seed, expr, rewritten, got, want)
			}
		}
	}
}
