package jsonapi_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate"
)

func lint(document string) []validate.Finding {
	return validate.Linter{Format: "jsonapi"}.Lint([]byte(document))
}

// summary gives each finding as its rule, less the common prefix, and its pointer.
func summary(findings []validate.Finding) string {
	var parts []string
	for _, f := range findings {
		parts = append(parts, strings.TrimSpace(strings.TrimPrefix(f.Rule, "jsonapi-")+" "+f.Pointer))
	}
	return strings.Join(parts, ", ")
}

// checkAll takes documents, each with the summary of all its findings.
func checkAll(t *testing.T, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		if got := summary(lint(c[0])); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

// compound is a response whose primary resource has some relationships.
func compound(relationships, included string) string {
	return `{"links":{"self":"/"},"data":{"type":"a","id":"1","relationships":` + relationships +
		`},"included":` + included + `}`
}

// leadsTo is a resource of the type "b" with linkage to others.
func leadsTo(id int, others ...int) string {
	var linkage []string
	for _, other := range others {
		linkage = append(linkage, fmt.Sprintf(`{"type":"b","id":"%d"}`, other))
	}
	return fmt.Sprintf(`{"type":"b","id":"%d","relationships":{"r":{"data":[%s]}}}`, id, strings.Join(linkage, ","))
}

func list(elements ...string) string { return "[" + strings.Join(elements, ",") + "]" }

const (
	toB = `{"r":{"data":{"type":"b","id":"2"}}}`
	b   = `[{"type":"b","id":"2"}]`
)

func TestOneMistakeDoesNotBreakLinkageToo(t *testing.T) {
	const r = "/data/relationships/r"
	checkAll(t, [][2]string{
		{compound(toB, b), ""},
		{compound(toB, `[{"type":"b","id":2}]`), "wrong-type /included/0/id"},
		{compound(toB, `[{"type":"b","id":2.0}]`), "wrong-type /included/0/id"},
		{compound(toB, `[{"id":"2"}]`), "missing-member /included/0"},
		{compound(toB, `[{"type":"b"}]`), "missing-member /included/0"},
		{compound(toB, `[{"type":"b","ID":"2"}]`), "additional-member /included/0/ID"},
		{compound(toB, `[{"type":"b!","id":"2"}]`), "member-name /included/0/type"},
		{compound(toB, `{"type":"b","id":"2"}`), "wrong-type /included"},
		{compound(toB, list(leadsTo(2), "null")), "wrong-type /included/1"},
		{compound(toB, list(leadsTo(2), leadsTo(2, 3), leadsTo(3))), "repeated-resource /included/1"},
		{compound(`{"r":{"data":{"type":"b","id":2}}}`, b), "wrong-type " + r + "/data/id"},
		{compound(`{"r":{"data":{"id":"2"}}}`, b), "missing-member " + r + "/data"},
		{compound(`{"r":{"data":{"type":"b"}}}`, b), "missing-member " + r + "/data"},
		{compound(`{"r":{"data":{"type":"b","lid":"2"}}}`, b), "unknown-lid " + r + "/data/lid"},
		{compound(`{"r":{"data":"2"}}`, b), "wrong-type " + r + "/data"},
		{compound(`{"r":{"date":{"type":"b","id":"2"}}}`, b), "additional-member " + r + "/date"},
		{compound(`{"r":{"type":"b","id":"2"}}`, b), "relationship " + r},
		{compound(`{"r":`+b+`}`, b), "wrong-type " + r},
		{compound(list(toB), b), "wrong-type /data/relationships"},
		{
			`{"data":{"type":"a","id":"1","relationship":` + toB + `},"included":` + b + `}`,
			"additional-member /data/relationship",
		},
		{`{"data":{"id":"1","relationships":` + toB + `},"included":` + b + `}`, "missing-member /data"},
		{`{"data":"a","included":` + b + `}`, "wrong-type /data"},
		{`{"date":[],"included":` + b + `}`, "additional-member /date"},
		{`{"included":` + b + `}`, "top-level /included"},
	})
}

func TestAMistakeHidesNoOtherUnlinkedResource(t *testing.T) {
	const r, both = "/data/relationships/r", `[{"type":"b","id":"2"},{"type":"c","id":"3"}]`
	checkAll(t, [][2]string{
		{compound(`{"r":{"data":{"type":"b"}}}`, both), "missing-member " + r + "/data, full-linkage /included/1"},
		{compound(`{"r":{"data":{"id":"2"}}}`, both), "missing-member " + r + "/data, full-linkage /included/1"},
		{
			compound(`{"r":{"data":{"type":"b","id":2}}}`, both),
			"wrong-type " + r + "/data/id, full-linkage /included/1",
		},
	})
}

func TestFullLinkage(t *testing.T) {
	ring := `"data":{"type":"a","id":"1"},"included":` + list(leadsTo(1, 2), leadsTo(2, 1)) + `}`
	sparse := func(query string) string {
		return `{"links":{"self":{"href":"/?` + query + `"}},"data":{"type":"a","id":"1"},"included":` + b + `}`
	}
	checkAll(t, [][2]string{
		{compound(toB, list(leadsTo(4), leadsTo(3, 4, 2), leadsTo(2, 3))), ""},
		{compound(`{}`, list(leadsTo(1), leadsTo(2, 1), leadsTo(3, 2))), "full-linkage /included/2"},
		{compound(`{}`, list(leadsTo(1), leadsTo(2, 3), leadsTo(3, 2, 1))), "full-linkage /included/1"},
		{compound(`{}`, list(leadsTo(1, 1), leadsTo(2))), "full-linkage /included/0, full-linkage /included/1"},
		{compound(`{"@r":{"data":{"type":"b","id":"2"}}}`, b), "full-linkage /included/0"},
		{
			compound(`{"r":{"data":`+b+`},"r":{"data":[]}}`, b),
			"duplicate-key /data/relationships/r, full-linkage /included/0",
		},
		{compound(`{"r":{"data":{"type":"\u0062","id":"\u0032"}}}`, b), ""},
		{`{` + ring, "unlinked /included/0"},
		{`{"jsonapi":{"version":"1.0"},` + ring, ""},
		{`{"data":null,"included":` + b + `}`, "full-linkage /included/0"},
		{sparse("fields%5Ba%5D="), ""},
		{sparse("fields[b]=name"), "full-linkage /included/0"},
		{sparse("filter=fields[a]"), "full-linkage /included/0"},
	})
}

func TestPrimaryDataMayBeIdentifiers(t *testing.T) {
	checkAll(t, [][2]string{
		{`{"data":` + b + `,"included":` + list(leadsTo(2, 3), leadsTo(3)) + `}`, ""},
		{`{"data":[{"type":"b","id":"2"},{"type":"b","id":"2","meta":{}}]}`, ""},
		{`{"data":` + list(`{"type":"b","id":"2"}`, leadsTo(2)) + `}`, "repeated-resource /data/1"},
		{`{"data":` + leadsTo(2) + `,"included":` + b + `}`, "repeated-resource /included/0"},
	})
}

func TestNewResources(t *testing.T) {
	const toNew = `"relationships":{"r":{"data":{"type":"b","lid":"x"}}}`
	checkAll(t, [][2]string{
		{`{"data":{"type":"b","lid":"x",` + toNew + `}}`, ""},
		{`{"data":{"type":"a","lid":"x",` + toNew + `},"included":[{"type":"b","lid":"x"}]}`, ""},
		{`{"data":{"type":"a","id":"1",` + toNew + `},"included":[{"type":"b","id":"2","lid":"x"}]}`, ""},
		{
			`{"data":{"type":"b","lid":"x",` + toNew + `},"included":[{"type":"b","lid":"x"}]}`,
			"repeated-resource /included/0",
		},
		{`{"data":{"type":"a","@id":"x"}}`, "missing-id /data"},
		{`{"data":{"type":"a","id":null}}`, "wrong-type /data/id"},
		{`{"data":{"type":"a","lid":"x"},"links":{"self":"/"}}`, "missing-id /data"},
		{`{"data":{"type":"a","links":{"self":"/"}}}`, "missing-member /data"},
		{`{"data":{"type":"a","relationships":{"r":{"links":{"related":"/"}}}}}`, "missing-member /data"},
	})
}

func TestNames(t *testing.T) {
	attributes := func(members string) string { return `{"data":{"type":"a","id":"1","attributes":{` + members + `}}}` }
	checkAll(t, [][2]string{
		{attributes(`"a-b_c":1,"9":1,"links":{"links":1,"type":1},"@context":{"$":1},"x":{"@id":1}`), ""},
		{attributes(`"":1`), "member-name /data/attributes/"},
		{attributes(`"a-":1`), "member-name /data/attributes/a-"},
		{attributes(`"@":1`), "member-name /data/attributes/@"},
		{attributes(`"dc:title":1`), "member-name /data/attributes/dc:title"},
		{attributes(`"a\u007fb":1`), "member-name /data/attributes/a\x7fb"},
		{attributes(`"é":{"é":1}`), "unsafe-name /data/attributes/é"},
		{attributes(`"a":[[{"b":{"_c":1}}]]`), "nested-name /data/attributes/a/0/0/b/_c"},
		{`{"data":[],"links":{"a.b":"/","@c":1}}`, "member-name /links/a.b"},
		{
			`{"data":[],"links":{"self":{"href":"/","describedby":{"href":"/","meta":{"!":1}}}}}`,
			"member-name /links/self/describedby/meta/!",
		},
		{`{"@context":{}}`, "top-level"},
		{`{"atomic:operations":[{"op":"remove","href":"/1"}]}`, ""},
		{`{"data":[],"a-b:c":1,"a:":1}`, "additional-member /a-b:c, additional-member /a:"},
		{`{"jsonapi":{"ext":["urn:v"]},"data":{"type":"a","id":"1","v:id":"4","relationships":{"r":{"v:x":1}}}}`, ""},
		{`{"errors":[{"message":"No"}]}`, "additional-member /errors/0/message"},
	})
}

func TestATeamsOwnMembers(t *testing.T) {
	linter := validate.Linter{Format: "jsonapi", Config: validate.Config{Members: []string{"edit", "v:id", "_rev"}}}
	const document = `{"data":{"type":"a","id":"1","v:id":"4","attributes":{"_rev":1},"links":{"edit":"a b"},
		"relationships":{"r":{"v:id":"4"}}}}`
	if got := summary(linter.Lint([]byte(document))); got != "bad-uri /data/links/edit" {
		t.Errorf("got %s", got)
	}
}

func TestWhatVersion11Added(t *testing.T) {
	for _, c := range [][2]string{
		{`"meta":{},"@a":1`, "/@a"},
		{`"meta":{"@a":1}`, "/meta/@a"},
		{`"atomic:results":[{}]`, "/atomic:results"},
		{`"meta":{},"links":{"self":null,"next":null}`, "/links/self"},
		{`"meta":{},"links":{"describedby":"/"}`, "/links/describedby"},
		{`"meta":{},"links":{"self":{"href":"/","title":"T"}}`, "/links/self/title"},
		{`"errors":[{"status":"400","links":{"type":"/"}}]`, "/errors/0/links/type"},
		{`"errors":[{"status":"400","source":{"header":"Accept"}}]`, "/errors/0/source/header"},
	} {
		checkAll(t, [][2]string{
			{`{` + c[0] + `}`, ""},
			{`{"jsonapi":{"version":"1.0"},` + c[0] + `}`, "version " + c[1]},
		})
	}
}

func TestFixesThatWouldMakeAnotherErrorAreLeft(t *testing.T) {
	for _, document := range []string{
		`{"meta":null}`,
		`{"meta":null,"errors":null}`,
		`{"data":[{"type":"a","id":null}]}`,
		`{"data":{"type":"a","id":1e3}}`,
		`{"data":{"type":"a","id":"1","relationships":{"r":{"links":null}}}}`,
		`{"errors":[{"status":4040}]}`,
		`{"errors":[{"title":null}]}`,
	} {
		mended, left, err := validate.Linter{Format: "jsonapi"}.Fix([]byte(document))
		if string(mended) != document || len(left) == 0 || err != nil {
			t.Errorf("%s is fixed to %s, leaving %v (%v)", document, mended, left, err)
		}
	}
}

const everything = `{"jsonapi":{"version":"1.1","profile":["urn:p"]},"meta":{"n":1,"v":"1.0"},
"links":{"self":{"href":"/?include=r","type":"a/b","hreflang":"en"},"next":"/2"},
"data":[{"type":"a","id":"1","lid":"x","attributes":{"t":{"u":[1]}},"links":{"self":"/1"},
  "relationships":{"r":{"data":[{"type":"b","id":"0"},{"type":"b","lid":"y"}],"links":{"related":"/r"},"meta":{}}}}],
"included":[{"type":"b","id":"0"},{"type":"b","id":"2","lid":"y","relationships":{"s":{"data":null}}}]}`

func TestFixingMakesNoNewError(t *testing.T) {
	seeds := []string{
		everything,
		`{"data":{"type":"a","lid":"x","relationships":{"r":{"data":{"type":"a","lid":"x"},"meta":{}}},
		"meta":{"id":0}}}`,
		`{"errors":[{"id":"1","status":"400","code":"c","source":{"pointer":"/a","header":"b"},
		"links":{"about":"/"},"meta":{"n":404}}]}`,
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, seed := range seeds {
		checkAll(t, [][2]string{{seed, ""}})
		for range 3000 {
			document := testkit.Bend(random, []byte(seed))
			before := lint(string(document))
			mended, left, err := validate.Linter{Format: "jsonapi"}.Fix(document)
			isNewError := func(f validate.Finding) bool {
				isSame := func(old validate.Finding) bool {
					return old.Rule == f.Rule && (old.Pointer == f.Pointer || old.Pointer+"/0" == f.Pointer)
				}
				return f.Severity == validate.Error && !slices.ContainsFunc(before, isSame)
			}
			if err != nil || slices.ContainsFunc(left, isNewError) {
				t.Fatalf("%s has %s\n%s has %s (%v)", document, summary(before), mended, summary(left), err)
			}
		}
	}
}

// Linking what is reported must mend the document, and none of that may be needless.
func TestUnlinkedResourcesAreTheFewestThatMendAll(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		edges := make([][]int, 1+random.IntN(7))
		var included []string
		for i := range edges {
			for range random.IntN(3) {
				edges[i] = append(edges[i], random.IntN(len(edges)))
			}
			included = append(included, leadsTo(i, edges[i]...))
		}
		document := `{"data":[],"included":` + list(included...) + `}`
		var reported []int
		for _, f := range lint(document) {
			var i int
			if _, err := fmt.Sscanf(f.Pointer, "/included/%d", &i); err != nil {
				t.Fatal(f)
			}
			reported = append(reported, i)
		}
		if !reachesAll(edges, reported) {
			t.Errorf("%v are too few in %s", reported, document)
		}
		for i := range reported {
			if reachesAll(edges, slices.Delete(slices.Clone(reported), i, i+1)) {
				t.Errorf("%v are too many in %s", reported, document)
			}
		}
	}
}

func reachesAll(edges [][]int, from []int) bool {
	reached := slices.Clone(from)
	for i := 0; i < len(reached); i++ {
		for _, next := range edges[reached[i]] {
			if !slices.Contains(reached, next) {
				reached = append(reached, next)
			}
		}
	}
	return len(reached) == len(edges)
}

func TestALongChainInReverse(t *testing.T) {
	const length = 50_000
	var included []string
	for id := length; id > 0; id-- {
		included = append(included, leadsTo(id, id+1))
	}
	want := fmt.Sprint("full-linkage /included/", length-1)
	if got := summary(lint(compound(toB, list(included...)))); got != want {
		t.Errorf("got %.200s, want %s", got, want)
	}
}

func TestFindingsStopAtTheLimit(t *testing.T) {
	linter := validate.Linter{Format: "jsonapi", Limits: limits.Config{Results: 10}}
	findings := linter.Lint([]byte(`{"data":` + list(slices.Repeat([]string{leadsTo(1)}, 1000)...) + `}`))
	isLimit := func(f validate.Finding) bool { return f.Rule == "syntax" }
	if len(findings) > 11 || !slices.ContainsFunc(findings, isLimit) {
		t.Errorf("got %s", summary(findings))
	}
}

func TestDetection(t *testing.T) {
	for document, want := range map[string]string{
		`{"atomic:results":[{}]}`:                       "",
		`{"meta":{},"total":1}`:                         "additional-member /total",
		`{"data":{"id":"1","attributes":{}},"total":1}`: "missing-member /data, additional-member /total",
		`{"data":[1],"total":1}`:                        "namespace",
	} {
		if got := summary(validate.Linter{Format: validate.AnyFormat}.Lint([]byte(document))); got != want {
			t.Errorf("%s gives %s, want %s", document, got, want)
		}
	}
}

func TestRepeatedIdentifiers(t *testing.T) {
	const a = `{"type":"a","id":"1"}`
	checkAll(t, [][2]string{
		{`{"data":` + list(a, a, a) + `}`, "repeated-identifier /data/1, repeated-identifier /data/2"},
		{`{"data":` + a + `,"included":` + list(a, a) + `}`, "repeated-identifier /included/0, repeated-resource /included/1"},
		{`{"data":` + a + `,"included":[{"type":"a","id":"1","attributes":{}}]}`, ""},
		{`{"data":` + list(a, `{"type":"a","id":"1","meta":{"role":"x"}}`) + `}`, ""},
	})
}

func TestAWholeResourceAsLinkageIsSentToIncluded(t *testing.T) {
	got := lint(compound(`{"r":{"data":{"type":"b","id":"2","attributes":{}}}}`, `[]`))
	if len(got) != 1 || !strings.Contains(got[0].Message, `"included"`) {
		t.Errorf("got %v", got)
	}
}
