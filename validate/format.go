package validate

import (
	"slices"

	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate/internal/check"
	"github.com/verbose-go/hypermedia/validate/internal/collectionjson"
	"github.com/verbose-go/hypermedia/validate/internal/hal"
	"github.com/verbose-go/hypermedia/validate/internal/jsonapi"
	"github.com/verbose-go/hypermedia/validate/internal/siren"
)

// AnyFormat is the Format of a [Linter] that tells the format of each document by its content.
// What looks like none of [Formats] is linted as Verbose, and so gets a "namespace" finding.
const AnyFormat = "auto"

// Formats returns the names of the formats that a [Linter] has rules for. They are those of package media.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	return names
}

// format is a format that can be linted.
type format struct {
	name      string
	signature *detect.Signature
	walk      func(*check.Checker, jsontext.Node) // nil for Verbose, whose rules work on the model
}

// formats never changes. Where two share a signature, detection gives the first.
var formats = []format{
	{"verbose", detect.Verbose, nil},
	{"hal", detect.HAL, hal.Check},
	{"hal-forms", detect.HAL, hal.CheckForms},
	{"siren", detect.Siren, siren.Check},
	{"collection-json", detect.CollectionJSON, collectionjson.Check},
	{"jsonapi", detect.JSONAPI, jsonapi.Check},
}

// formatNamed returns nil for [AnyFormat], and for a name that is not known.
func formatNamed(name string) *format {
	for i := range formats {
		if formats[i].name == name || name == "" {
			return &formats[i]
		}
	}
	return nil
}

// formatWith returns the first format that has a signature, or Verbose for nil.
func formatWith(signature *detect.Signature) *format {
	return &formats[max(0, slices.IndexFunc(formats, func(f format) bool { return f.signature == signature }))]
}

const wrongFormatID = "wrong-format"

// walkFormat runs all the rules of a format other than Verbose, in one walk over the document.
func (p *Pass) walkFormat() {
	c := check.Checker{Reporter: walkReporter{p}, Vocabulary: &p.words, Limits: p.linter.Limits}
	top := p.src.scanned.Top()
	if other := p.format.signature.Rival(top); other != nil {
		c.Report(wrongFormatID, top, "this is not "+p.format.signature.Title+": it looks like "+other.Title)
		return
	}
	p.format.walk(&c, top)
}

// walkReporter adds what a walk finds to a pass, for the rules that the linter has.
type walkReporter struct{ pass *Pass }

func (r walkReporter) Stopped() bool { return r.pass.full }

func (r walkReporter) Stop(at jsontext.Node, past *limits.Error) {
	_, pointer, _ := r.pass.src.locate().At(at.Start())
	r.pass.stop(r.pass.src.finding(at, pointer, ""), past)
}

func (r walkReporter) Report(id string, at jsontext.Node, message string, edits ...jsonedit.Edit) {
	p := r.pass
	if p.rule == nil || p.rule.ID != id || !p.rule.inWalk {
		p.rule = p.linter.ruleInWalk(id)
	}
	if p.rule == nil || p.full || p.isOff() {
		return
	}
	_, pointer, overridden := p.src.locate().At(at.Start())
	if overridden {
		return // by a repeated key, which has its finding
	}
	var fix *repair
	if len(edits) > 0 {
		fix = &repair{edits: edits}
	}
	p.add(p.src.finding(at, pointer, message), fix)
}

// ruleInWalk returns the built-in rule that a walk reports by an id, or nil if the linter lacks it.
func (l *Linter) ruleInWalk(id string) *Rule {
	for i := range l.Rules {
		if l.Rules[i].inWalk && l.Rules[i].ID == id {
			return &l.Rules[i]
		}
	}
	return nil
}
