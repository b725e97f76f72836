package validate

import (
	"iter"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate/internal/check"
	"github.com/verbose-go/hypermedia/verbose"
)

// Pass is one rule's view of one document. The rule must not change the document, nor keep the pass.
//
// A rule names a place by its JSON Pointer: [verbose.Place.Pointer] for an item, with "/href" and
// the like added for a member, or the Pointer of a match of a Verbose Path.
type Pass struct {
	collector
	index
	linter       *Linter
	rule         *Rule
	src          source
	encoding     text.Encoding
	commas       []int             // the offsets of trailing commas, as many as can be reported
	unreadable   error             // why the text cannot be read, or nil
	format       *format           // nil until it is known
	doc          *verbose.Document // nil unless the text could be read, and is linted as Verbose
	faults       []*verbose.ShapeError
	unread       map[string]bool // the pointers of values that are missing from the model
	repairs      []*repair
	keepsRepairs bool // only the fixer needs them
	paths        pathCache
	words        check.Vocabulary
	members      map[verbose.Kind][]string
	fields       fieldWalk
}

// Document returns the model, with older members as they were written. A value
// of the wrong type is missing from it; in a list it is an empty item or string.
func (p *Pass) Document() *verbose.Document { return p.doc }

// Places yields every item, each before those that it holds.
func (p *Pass) Places() iter.Seq[*verbose.Place] { return slices.Values(p.places) }

// Report adds a finding about the value at a JSON Pointer or, if that is absent, about the nearest one around it.
// Nothing is reported about a value of the wrong type, which has a finding already.
func (p *Pass) Report(pointer, message string) { p.report(pointer, false, message, nil) }

// ReportName is like Report, for a finding about a member's name.
func (p *Pass) ReportName(pointer, message string) { p.report(pointer, true, message, nil) }

// ReportFix is like Report, with the value that mends it, such as verbose.StringValue("text").
// That replaces the value at the pointer, or is added to its object if the member is missing.
func (p *Pass) ReportFix(pointer, message string, mended verbose.Value) {
	var fix *repair
	switch old := p.node(pointer); {
	case !mended.Exists():
	case old.Exists():
		if !jsontext.Equal(old, jsontext.Text(mended).Tree()) || old.Kind() == jsontext.Number && old.Raw() != mended.String() {
			fix = replace(old, mended.String())
		}
	case strings.HasPrefix(pointer, "/"):
		slash := strings.LastIndexByte(pointer, '/')
		if object := p.node(pointer[:slash]); object.Kind() == jsontext.Object {
			member := jsontext.Quote(jsontext.UnescapeToken(pointer[slash+1:])) + ": " + mended.String()
			fix = &repair{edits: []jsonedit.Edit{jsonedit.Append(object, member)}}
		}
	}
	p.report(pointer, false, message, fix)
}

func (p *Pass) report(pointer string, name bool, message string, fix *repair) {
	if p.full || p.unread[pointer] || p.isOff() {
		return
	}
	entry, found := p.src.locate().Find(pointer)
	if !found {
		_, pointer, _ = p.src.locate().At(entry.Value.Start())
	}
	if name && found && entry.Key.Exists() {
		entry.Value = entry.Key
	}
	if !p.unread[pointer] && p.severity(pointer) != Off {
		p.add(p.src.finding(entry.Value, pointer, message), fix)
	}
}

func (p *Pass) severity(pointer string) Severity { return p.linter.Config.severity(*p.rule, pointer) }

// isOff reports whether the rule is off everywhere in the document.
// Its findings are not counted then, so no limit would end the work of making them.
func (p *Pass) isOff() bool {
	turnsOn := func(o Override) bool { return o.Rules[p.rule.ID] != "" && o.Rules[p.rule.ID] != Off }
	return p.severity("") == Off && !slices.ContainsFunc(p.linter.Config.Overrides, turnsOn)
}

func (p *Pass) add(f Finding, fix *repair) {
	if f.Rule, f.Severity = p.rule.ID, p.severity(f.Pointer); f.Severity == Off || p.full {
		return
	}
	if fix != nil {
		jsonedit.Sort(fix.edits)
	}
	if fix != nil && p.keepsRepairs {
		fix.about = subject{f.Rule, f.Pointer}
		p.repairs = append(p.repairs, fix)
	}
	if fix != nil && (!fix.reshapes || !p.hasTouchedPaths()) { // else the edits alone might leave a path astray
		for _, e := range fix.edits {
			if e.Start < e.End || e.Text != "" {
				f.Fix = append(f.Fix, Edit{p.src.position(e.Start), p.src.position(e.End), e.Text})
			}
		}
	}
	p.collect(f)
}

// node returns the value at a pointer, which does not exist if there is none.
func (p *Pass) node(pointer string) jsontext.Node {
	if entry, found := p.src.locate().Find(pointer); found {
		return entry.Value
	}
	return jsontext.Node{}
}
