// Package validate finds the mistakes in Verbose documents.
//
// [Schema] checks a document against the JSON Schema. [Lint] finds all that and much else,
// far faster, and many of its findings come with a fix that [Linter.Fix] applies.
// A [Rule] is a value, so a [Linter] can run any set, your own among them.
package validate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
)

// Severity says how much a finding matters.
type Severity string

// The severities. Off is for configuration only.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Info    Severity = "info"
	Off     Severity = "off"
)

// AtLeast reports whether s matters as much as threshold, or more.
func (s Severity) AtLeast(threshold Severity) bool {
	order := []Severity{Off, Info, Warning, Error}
	return slices.Index(order, s) >= slices.Index(order, threshold)
}

// Position is a place in a document's text.
type Position struct {
	Line, Column int // counted from 1, the column in code points
	Offset       int // in bytes from 0, of the text as UTF-8 with no byte-order mark
}

// Finding is one mistake. Its position is where it starts.
type Finding struct {
	Rule     string
	Severity Severity
	Position
	End     Position // just after it
	Pointer string   // a JSON Pointer from the top, such as "/verbose/links/0"
	Message string
	Fix     []Edit // edits that mend it together, or nil
}

// String gives the finding on one line.
func (f Finding) String() string {
	return fmt.Sprintf("%d:%d: %s: %s [%s]", f.Line, f.Column, f.Severity, text.Printable(f.Message), f.Rule)
}

// Edit replaces the text from Start up to End.
type Edit struct {
	Start, End Position
	Text       string
}

// source is a document's text, with the indexes that only a finding needs.
type source struct {
	text    string
	depth   int
	lines   *text.Lines
	locator *jsontext.Locator
}

func (s *source) position(offset int) Position {
	if s.lines == nil {
		s.lines = text.NewLines(s.text)
	}
	at := s.lines.Position(offset)
	return Position{at.Line, at.Column, offset}
}

// locate may be called only for a text that is known to be JSON.
func (s *source) locate() *jsontext.Locator {
	if s.locator == nil {
		top, _ := jsontext.Parse(s.text, s.depth)
		s.locator = jsontext.NewLocator(top)
	}
	return s.locator
}

func (s *source) finding(at jsontext.Node, pointer, message string) Finding {
	return Finding{Severity: Error, Position: s.position(at.Start()), End: s.position(at.End()), Pointer: pointer, Message: message}
}

// unreadable is the finding for text that cannot be read.
func unreadable(line, column int, offset int64, pointer string, cause error) Finding {
	at := Position{line, column, int(offset)}
	return Finding{Rule: "syntax", Severity: Error, Position: at, End: at, Pointer: pointer, Message: cause.Error()}
}

func sortFindings(findings []Finding) []Finding {
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(a.Offset, b.Offset) })
	return findings
}
