// Package check holds what the lint rules of several formats share.
//
// A format other than Verbose is checked in one walk over its JSON. Its package declares each kind of object as a
// [Shape], which the shared rules work from, and reports the rest under rules of its own. The rules about one URI,
// media type or link relation serve Verbose too.
package check

import (
	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
)

// Rule declares a rule of one format. Package validate makes a validate.Rule of it.
type Rule struct {
	ID       string
	Severity string // Error, Warning or Info
	Doc      string // one sentence, which ends with the section of the specification
}

// The severities of a [Rule].
const (
	Error   = "error"
	Warning = "warning"
	Info    = "info"
)

// The ids of the rules that several formats share. Package validate declares them.
const (
	WrongType         = "wrong-type"
	UnexpectedType    = "unexpected-type"
	MissingMember     = "missing-member"
	RecommendedMember = "recommended-member"
	UnknownMember     = "unknown-member"
	DuplicateField    = "duplicate-field"
	BadURI            = "bad-uri"
	BadURITemplate    = "bad-uri-template"
	TemplatedHref     = "templated-href"
	BadMediaType      = "bad-media-type"
	BadLanguageTag    = "bad-language-tag"
	BadRel            = "bad-rel"
	UnknownRel        = "unknown-rel"
	UndeclaredPrefix  = "undeclared-prefix"
	PrefixConflict    = "prefix-conflict"
	OptionMismatch    = "option-mismatch"
	UnknownMethod     = "unknown-method"
	UnknownInputType  = "unknown-input-type"
	MissingSelf       = "missing-self"
)

// Reporter takes the findings.
type Reporter interface {
	// Report adds a finding about a value or a key. The edits, if there are any, mend it together.
	Report(rule string, at jsontext.Node, message string, fix ...jsonedit.Edit)
	// Stop ends the checking with a finding that names a limit.
	Stop(at jsontext.Node, past *limits.Error)
	// Stopped reports whether checking has ended at a limit. A walk should then end.
	Stopped() bool
}

// Checker checks one document. Its methods pass over a value that is absent or of the wrong type,
// since [Checker.Object] has reported that, so that one mistake gives one finding.
type Checker struct {
	Reporter
	*Vocabulary
	Limits limits.Config
}
