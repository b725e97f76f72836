package validate_test

import (
	"fmt"

	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
)

func ExampleLint() {
	for _, f := range validate.Lint([]byte(`{"verbose": {"lnks": []}}`)) {
		fmt.Println(f)
	}
	// Output: 1:14: warning: "lnks" is no member of this resource; did you mean "links"? [unknown-member]
}

func ExampleLinter_Fix() {
	mended, left, err := validate.Linter{}.Fix([]byte(`{"verbose": {"rels": "item",}}`))
	fmt.Println(string(mended), left, err)
	// Output: {"verbose": {"rels": ["item"]}} [] <nil>
}

func ExampleRule() {
	titled := validate.Rule{
		ID:       "title",
		Doc:      "A named resource needs a title.",
		Severity: validate.Warning,
		Check: func(p *validate.Pass) {
			for at := range p.Places() {
				if r, ok := at.Item().(*verbose.Resource); ok && r.Name != "" && r.Title == "" {
					p.ReportFix(at.Pointer()+"/title", "add a title", verbose.StringValue(r.Name))
				}
			}
		},
	}
	linter := validate.Linter{Rules: append(validate.DefaultRules(), titled)}

	data := []byte(`{"verbose": {"name": "order"}}`)
	fmt.Println(linter.Lint(data))
	mended, _, _ := linter.Fix(data)
	fmt.Println(string(mended))
	// Output:
	// [1:13: warning: add a title [title]]
	// {"verbose": {"name": "order", "title": "order"}}
}

func ExampleParseConfig() {
	config, err := validate.ParseConfig([]byte(`{"rules": {"missing-href": "error"}}`), nil)
	if err != nil {
		panic(err)
	}
	fmt.Println(validate.Linter{Config: config}.Lint([]byte(`{"verbose": {"links": [{}]}}`)))
	// Output: [1:24: error: the link has no "href"; add one [missing-href]]
}

func ExampleSchema() {
	for _, f := range validate.Schema([]byte(`{"verbose": {"prefixes": [{"prefix": "s"}]}}`)) {
		fmt.Println(f.Pointer, f)
	}
	// Output: /verbose/prefixes/0 1:27: error: the member "href" is missing [schema]
}

func ExampleLinter_anyFormat() {
	data := []byte(`{"links": [{"rel": "self", "href": "/orders/1"}], "class": ["order"]}`)

	linter := validate.Linter{Format: validate.AnyFormat}
	for _, finding := range linter.Lint(data) {
		fmt.Println(finding)
	}
	mended, left, err := linter.Fix(data)

	fmt.Println(string(mended), len(left), err)
	// Output:
	// 1:20: error: "rel" must be an array of strings, not a string [wrong-type]
	// {"links": [{"rel": ["self"], "href": "/orders/1"}], "class": ["order"]} 0 <nil>
}
