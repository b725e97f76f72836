package validate

import (
	"fmt"
	"slices"
	"sync"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

// Lint checks a Verbose document with [DefaultRules], and returns the findings in the order of the text.
// A [Linter] with a Format checks the other formats.
func Lint(data []byte) []Finding { return Linter{}.Lint(data) }

// Rule is one check.
type Rule struct {
	ID       string   // stable, such as "duplicate-id"
	Doc      string   // one sentence
	Severity Severity // Warning if it is empty; a Config can change it
	// Check reports what it finds through the pass. It runs only on a Verbose document that could be read,
	// and may be nil for a rule that is checked elsewhere. A Linter that is used concurrently calls it so.
	Check func(*Pass)

	onText bool // its Check needs no document, and runs in every format
	inWalk bool // the walk over a document in another format reports it
}

// Linter runs a set of rules. Its zero value runs [DefaultRules]. It is safe for concurrent use.
type Linter struct {
	// Rules replaces the default rules; append to [DefaultRules] to add to them.
	// Text that cannot be read is a "syntax" finding in any set, unless Config turns that off.
	Rules  []Rule
	Config Config
	// Format is that of the documents: one of [Formats], or [AnyFormat] to tell it by their content.
	// If it is empty they are Verbose. Any other name gives a "syntax" finding.
	Format string
	// File is the document's name from the configuration's folder, with forward slashes, for its overrides.
	File  string
	Media *media.Table // for the types that typesOf can name; nil is the default one
	// Limits bounds the document, and by Results its findings. Passing one is a "syntax" finding that names it.
	Limits limits.Config
}

// Lint returns the findings in the order of the text.
func (l Linter) Lint(data []byte) []Finding {
	p := l.withDefaults().newPass().run(data)
	if l.Rules == nil { // another's rule might have kept an item
		p.src.scanned.Recycle()
	}
	return p.findings
}

// defaultRules are shared, and never changed.
var defaultRules = sync.OnceValue(DefaultRules)

func (l Linter) withDefaults() Linter {
	if l.Rules == nil {
		l.Rules = defaultRules()
	} else if !slices.ContainsFunc(l.Rules, func(r Rule) bool { return r.ID == syntaxID && r.onText }) {
		l.Rules = append([]Rule{syntaxRule()}, l.Rules...)
	}
	l.Limits, l.Config = l.Limits.WithDefaults(), l.Config.forFile(l.File)
	return l
}

// run checks a text, and returns the pass.
func (p *Pass) run(data []byte) *Pass {
	l := p.linter
	if p.format == nil && l.Format != AnyFormat {
		cause := fmt.Errorf("there are no rules for the format %s; use one of %s", text.Quote(l.Format), text.List(Formats()))
		p.findings = []Finding{unreadable(Position{Line: 1, Column: 1}, "", cause)}
		return p
	}
	p.read(data)
	for i := range p.linter.Rules {
		p.rule = &p.linter.Rules[i]
		if p.rule.Check != nil && (p.doc != nil || p.rule.onText) && !p.full {
			p.rule.Check(p)
		}
	}
	if p.unreadable == nil && p.doc == nil {
		p.walkFormat()
	}
	sortFindings(p.findings)
	return p
}

func (l Linter) newPass() *Pass {
	return &Pass{
		linter:    &l,
		collector: collector{limits: l.Limits},
		format:    formatNamed(l.Format),
		words:     check.Vocabulary{Rels: l.Config.Rels, Members: l.Config.Members},
	}
}
