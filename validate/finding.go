package validate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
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
	Rule     string // the rule's ID; from a Validator, "schema" or "syntax"
	Severity Severity
	Position
	End     Position // just after it
	Pointer string   // a JSON Pointer from the top, such as "/verbose/links/0"
	Message string
	// Fix is the edits that mend it together, in the order of the text, or nil. [Linter.Fix] mends
	// more: a byte-order mark, and older members in a document whose paths must then change too.
	Fix []Edit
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
	scanned jsontext.Source // if the text is JSON
	lines   *text.Lines
	locator *jsontext.Locator
}

func sourceOf(read verbose.Inspection) source {
	return source{text: read.Source.String(), scanned: jsontext.Source(read.Source)}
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
		s.locator = s.scanned.Locator()
	}
	return s.locator
}

func (s *source) finding(at jsontext.Node, pointer, message string) Finding {
	return Finding{Severity: Error, Position: s.position(at.Start()), End: s.position(at.End()), Pointer: pointer, Message: message}
}

// unreadable is the finding for text that cannot be read, or is past a limit.
func unreadable(at Position, pointer string, cause error) Finding {
	return Finding{Rule: syntaxID, Severity: Error, Position: at, End: at, Pointer: pointer, Message: cause.Error()}
}

// collector gathers findings up to the limit on results, and ends them with one that names it.
type collector struct {
	limits   limits.Config
	findings []Finding
	spent    int
	full     bool
}

// collect counts a finding with a long pointer as several: one long key can stand in a great many.
func (c *collector) collect(f Finding) {
	if c.spent += 1 + (len(f.Pointer)+len(f.Message))/256; c.spent > c.limits.Results {
		c.stop(f, &limits.Error{Limit: limits.Results, Max: int64(c.limits.Results)})
	} else if !c.full {
		c.makeRoom()
		c.findings = append(c.findings, f)
	}
}

// makeRoom grows a long list in one or two large steps, since each step needs the old and the new list at once.
func (c *collector) makeRoom() {
	const long = 16 << 10
	if count := len(c.findings); count >= long && count == cap(c.findings) {
		mostLeft := min(c.limits.Results-c.spent, math.MaxInt-2) + 2 // with this one, and the one that ends them
		c.findings = append(make([]Finding, 0, count+min(63*count, mostLeft)), c.findings...)
	}
}

// stop adds a last finding, at the place of another.
func (c *collector) stop(at Finding, cause error) {
	if !c.full {
		c.full, c.findings = true, append(c.findings, unreadable(at.Position, at.Pointer, fmt.Errorf("checking stopped here: %w", cause)))
	}
}

func sortFindings(findings []Finding) {
	byOffset := func(a, b Finding) int { return cmp.Compare(a.Offset, b.Offset) }
	if slices.IsSortedFunc(findings, byOffset) {
		return
	}
	order := make([][2]int, len(findings)) // sorting these is far quicker than moving findings
	for i, f := range findings {
		order[i] = [2]int{f.Offset, i}
	}
	slices.SortFunc(order, func(a, b [2]int) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	for start := range order { // each cycle of moves is made in place
		first, to := findings[start], start
		for order[to][1] != start {
			from := order[to][1]
			findings[to], order[to][1] = findings[from], to
			to = from
		}
		findings[to], order[to][1] = first, to
	}
}
