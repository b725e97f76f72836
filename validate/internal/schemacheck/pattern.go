package schemacheck

import (
	"regexp/syntax"
	"strings"

	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// pattern is a regular expression, which may match any part of a string.
type pattern struct {
	source       string
	whole        *fieldrule.Pattern
	instructions int
	compileCost  int // in the units of an estimate
}

// compilePattern takes what package regexp takes.
func compilePattern(source string) (*pattern, error) {
	parsed, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return nil, err
	}
	program, err := syntax.Compile(parsed.Simplify())
	if err != nil {
		return nil, err
	}
	spelling := source
	if strings.Contains(source, `\Q`) { // it may quote all that follows, and so what is put around the pattern
		spelling = parsed.String()
	}
	// Unicode classes and ranges without case take long to parse, and few instructions.
	cost := len(program.Inst) + 50*strings.Count(strings.ToLower(source), `\p`)
	if strings.Contains(strings.ReplaceAll(source, "(?:", ""), "(?") {
		cost += 1000 * strings.Count(source, "-")
	}
	return &pattern{source, fieldrule.NewPattern(fieldrule.WholePattern(spelling)), len(program.Inst), cost}, nil
}

// mustPattern is for an expression that a library has already compiled.
func mustPattern(source string) *pattern {
	p, err := compilePattern(source)
	if err != nil {
		panic(err)
	}
	return p
}

// patternsOf returns the strings that a schema object has as pattern, and as the keys of patternProperties.
func patternsOf(schema jsontext.Node) (sources []jsontext.Node) {
	if source := schema.Get("pattern"); source.Kind() == jsontext.String {
		sources = append(sources, source)
	}
	for key := range schema.Get("patternProperties").Pairs() {
		sources = append(sources, key)
	}
	return sources
}

// matches reports whether a pattern matches any part of s. Patterns have a budget of their own.
func (w *walker) matches(p *pattern, s string) bool {
	matched := w.spend(2) && p.whole.Takes(s, &w.patterns)
	return w.patternsFit() && matched
}

// canCompile pays for compiling a string of the document as a pattern.
func (w *walker) canCompile(source string) bool {
	return affordsCompiling(source, &w.patterns) || w.patternsFit()
}

func (w *walker) patternsFit() bool {
	if w.patterns.Exceeded() && w.err == nil {
		w.err = tooMuchWork("the schema's patterns multiply the work on this document", w.patterns.Allow(w.doc.limits))
	}
	return w.err == nil
}

// affordsCompiling spends what it costs to compile a pattern, and reports whether the budget allows that.
func affordsCompiling(source string, budget *fieldrule.Budget) bool {
	fieldrule.NewPattern(source).Takes("", budget)
	return !budget.Exceeded()
}
