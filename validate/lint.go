package validate

import (
	"errors"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/verbose"
)

// Lint checks a document with [DefaultRules], and returns the findings in the order of the text.
func Lint(data []byte) []Finding { return Linter{}.Lint(data) }

// Rule is one check.
type Rule struct {
	ID       string // stable, such as "duplicate-id"
	Doc      string // one sentence
	Severity Severity
	Check    func(*Pass)
}

// Linter runs a set of rules. Its zero value runs [DefaultRules]. It is safe for concurrent use.
type Linter struct {
	Rules  []Rule
	Config Config
	// File is the document's name from the configuration's folder, with forward slashes, for its overrides.
	File   string
	Table  *media.Table // for the types that typesOf can name
	Limits limits.Config
}

// Lint returns the findings in the order of the text.
func (l Linter) Lint(data []byte) []Finding {
	if l.Limits = l.Limits.WithDefaults(); l.Rules == nil {
		l.Rules = DefaultRules()
	}
	p := &Pass{linter: &l}
	p.read(data)
	l.Config = l.Config.forFile(l.File)
	for i := range l.Rules {
		p.rule = &l.Rules[i]
		if p.rule.Check != nil && (p.doc != nil || p.rule.ID == "syntax" || p.rule.ID == "encoding") {
			p.rule.Check(p)
		}
	}
	return sortFindings(p.findings)
}

// Pass is one rule's view of one document.
type Pass struct {
	linter   *Linter
	rule     *Rule
	src      source
	encoding text.Encoding
	syntax   []Finding
	doc      *verbose.Document // nil if the text cannot be read
	places   []*verbose.Place
	faults   []*verbose.ShapeError
	unread   map[string]bool // the pointers of values that are missing from the model
	findings []Finding
	paths    pathCache
}

// Document returns the model. A value of the wrong type is missing from it; in a list it is an empty item or string.
func (p *Pass) Document() *verbose.Document { return p.doc }

// Places returns every item, each before those that it holds. The rule must not change it.
func (p *Pass) Places() []*verbose.Place { return p.places }

// Report adds a finding about the value at a JSON Pointer or, if that is absent, about the nearest one around it.
// Nothing is reported about a value of the wrong type, which has a finding already.
func (p *Pass) Report(pointer, message string) { p.report(pointer, false, message, nil) }

// ReportName is like Report, for a finding about a member's name.
func (p *Pass) ReportName(pointer, message string) { p.report(pointer, true, message, nil) }

// ReportFix is like Report, with the JSON that should replace the value.
func (p *Pass) ReportFix(pointer, message string, replacement verbose.Value) {
	var fix []edit
	if entry, found := p.src.locate().Find(pointer); found && replacement.Exists() {
		fix = replace(entry.Value, replacement.String())
	}
	p.report(pointer, false, message, fix)
}

func (p *Pass) report(pointer string, name bool, message string, fix []edit) {
	if p.unread[pointer] {
		return
	}
	entry, found := p.src.locate().Find(pointer)
	if !found {
		_, pointer, _ = p.src.locate().At(entry.Value.Start())
	}
	if name && found && entry.Key.Exists() {
		entry.Value = entry.Key
	}
	if !p.unread[pointer] {
		p.add(p.src.finding(entry.Value, pointer, message), fix)
	}
}

func (p *Pass) add(f Finding, fix []edit) {
	if f.Rule, f.Severity = p.rule.ID, p.linter.Config.severity(*p.rule, f.Pointer); f.Severity == Off {
		return
	}
	for _, e := range fix {
		f.Fix = append(f.Fix, Edit{p.src.position(e.Start), p.src.position(e.End), e.Text})
	}
	p.findings = append(p.findings, f)
}

// node returns the value at a pointer, which does not exist if there is none.
func (p *Pass) node(pointer string) jsontext.Node {
	if entry, found := p.src.locate().Find(pointer); found {
		return entry.Value
	}
	return jsontext.Node{}
}

// read parses the text. Trailing commas are noted and blanked, so that the rest is linted all the same.
func (p *Pass) read(data []byte) {
	options := verbose.Options{Limits: p.linter.Limits}
	doc, faults, err := options.Inspect(data)
	if len(data) <= options.Limits.DocumentBytes {
		p.src.text, p.encoding, _ = text.Decode(data)
	}
	p.src.depth = options.Limits.Depth
	if e, ok := errors.AsType[*verbose.SyntaxError](err); ok && e.Cause == jsontext.TrailingComma {
		blanked, commas := blankTrailingCommas(p.src.text)
		options.Limits.DocumentBytes = len(blanked)
		if len(commas) > 0 {
			p.src.text = string(blanked)
			doc, faults, err = options.Inspect(blanked)
		}
		for _, at := range commas {
			f := Finding{Position: p.src.position(at), End: p.src.position(at + 1), Message: "trailing comma: remove it"}
			if err == nil {
				_, f.Pointer, _ = p.src.locate().At(at)
				f.Fix = []Edit{{f.Position, f.End, ""}}
			}
			p.syntax = append(p.syntax, f)
		}
	}
	if err != nil {
		p.syntax = append(p.syntax, refusal(err))
		return
	}
	p.doc, p.faults, p.places = doc, faults, slices.Collect(doc.Walk())
	p.unread = map[string]bool{}
	for _, f := range faults {
		p.unread[f.Pointer] = !f.Tolerated
	}
}

// blankTrailingCommas puts a space for each comma that stands between a value and a closing bracket.
func blankTrailingCommas(src string) (blanked []byte, commas []int) {
	blanked = []byte(src)
	comma, inString, previous := -1, false, byte('[')
	for i := 0; i < len(src); i++ {
		c := src[i]
		switch {
		case inString && c == '\\':
			i++
		case inString:
			inString = c != '"'
		case c > ' ':
			if comma >= 0 && (c == ']' || c == '}') {
				blanked[comma], commas = ' ', append(commas, comma)
			}
			if comma = -1; c == ',' && strings.IndexByte("[{,:", previous) < 0 {
				comma = i
			}
			inString, previous = c == '"', c
		}
	}
	return blanked, commas
}
