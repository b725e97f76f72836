package explorer

import (
	"regexp"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/validate"
)

// listing is one page of a text, with line numbers and the findings at their lines.
type listing struct {
	Rows         []listingRow
	Pager        *pager
	Linted       bool
	Count        int // of the findings
	Findings     []findingView
	FindingPager *pager
}

type listingRow struct {
	ID       string
	Line     int // 0 where a long line goes on
	Tokens   []token
	Findings []findingView
}

// token is a run of text, with its class in the style sheet or none.
type token struct{ Class, Text string }

type findingView struct {
	validate.Finding
	Href string
}

// piece is a line, or a part of a long one.
type piece struct {
	start, end   int // bytes
	line, column int // where it starts, as a finding counts
}

const (
	idListing       = "listing"
	idFindings      = "findings"
	longestPiece    = 8 << 10
	linesPerPage    = 500
	bytesPerPage    = 32 << 10
	findingsPerPage = 50
)

func (p *page) newListing(source string, findings []validate.Finding) *listing {
	source = p.secrets.mask(source)
	// Only where each page starts is held for the whole text, so a million lines cost little.
	sheets := []piece{{line: 1, column: 1}}
	count := 0
	for at := nextPiece(source, sheets[0]); at.start < len(source); at = nextPiece(source, at.after(source)) {
		if count++; count > linesPerPage || at.end-sheets[len(sheets)-1].start > bytesPerPage {
			sheets, count = append(sheets, at), 1
		}
	}
	shown, more := paged(p, idListing, sheets, 1)
	l := &listing{Pager: more, Count: len(findings)}
	end := len(source)
	if more != nil && more.To < len(sheets) {
		end = sheets[more.To].start
	}
	rest := findings[sort.Search(len(findings), func(i int) bool { return !shown[0].follows(findings[i].Position) }):]
	for at := nextPiece(source, shown[0]); at.start < end; {
		next := nextPiece(source, at.after(source))
		row := listingRow{Tokens: tokensOf(source[at.start:at.end])}
		if at.column == 1 || len(l.Rows) == 0 {
			row.Line, row.ID = at.line, "L"+strconv.Itoa(at.line)
		}
		for ; len(rest) > 0 && (next.start == len(source) || next.follows(rest[0].Position)); rest = rest[1:] {
			if len(row.Findings) < mostInCell {
				row.Findings = append(row.Findings, findingView{Finding: rest[0]})
			}
		}
		l.Rows, at = append(l.Rows, row), next
	}
	findings, l.FindingPager = paged(p, idFindings, findings, findingsPerPage)
	for _, f := range findings {
		href := "#L" + strconv.Itoa(f.Line)
		if number := sort.Search(len(sheets), func(i int) bool { return sheets[i].follows(f.Position) }); more != nil && number != more.To {
			href = p.here.with(keyPage+idListing, strconv.Itoa(number)).href() + href
		}
		l.Findings = append(l.Findings, findingView{f, href})
	}
	return l
}

// follows reports whether the piece starts after a position.
func (at piece) follows(position validate.Position) bool {
	return at.line > position.Line || at.line == position.Line && at.column > position.Column
}

// nextPiece finds the end of the piece that starts somewhere. A line ends at LF, CRLF or a lone CR.
func nextPiece(source string, at piece) piece {
	window := source[at.start:min(at.start+longestPiece, len(source))]
	length := strings.IndexAny(window, "\r\n") + 1
	switch {
	case length > 0 && strings.HasPrefix(source[at.start+length-1:], "\r\n"):
		length++
	case length == 0:
		length = len(window)
		if comma := strings.LastIndex(window, `,"`); comma > 0 && at.start+length < len(source) {
			length = comma + 1
		}
		for extra := 1; extra < utf8.UTFMax && at.start+length < len(source) && !utf8.RuneStart(source[at.start+length]); extra++ {
			length++
		}
	}
	at.end = at.start + length
	return at
}

// after returns the start of the next piece.
func (at piece) after(source string) piece {
	content := source[at.start:at.end]
	if strings.HasSuffix(content, "\n") || strings.HasSuffix(content, "\r") {
		return piece{start: at.end, line: at.line + 1, column: 1}
	}
	return piece{start: at.end, line: at.line, column: at.column + utf8.RuneCountInString(content)}
}

var jsonToken = regexp.MustCompile(`"(?:[^"\\]|\\.)*"(\s*:)?|-?\b\d[\d.eE+-]*\b|\b(?:true|false|null)\b`)

// tokensOf colours what looks like JSON. The tokens together are the text.
func tokensOf(line string) (tokens []token) {
	done := 0
	for _, m := range jsonToken.FindAllStringSubmatchIndex(line, -1) {
		class, end := "literal", m[1]
		if m[2] >= 0 {
			class, end = "key", m[2]
		} else if line[m[0]] == '"' {
			class = "string"
		}
		tokens, done = append(tokens, token{"", line[done:m[0]]}, token{class, line[m[0]:end]}), end
	}
	return append(tokens, token{"", line[done:]})
}
