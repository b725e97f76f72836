package crawl

import (
	"cmp"
	"slices"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/validate/report"
)

// Rules returns the rules that only a crawl can check, for a configuration or a report to know them by:
// [BrokenLink], and "rel-shape" for a rel that is an object in one place and an array in another.
func Rules() []validate.Rule { return []validate.Rule{BrokenLink(), relShapeRule()} }

// BrokenLink returns the rule that a link must lead somewhere.
func BrokenLink() validate.Rule {
	return validate.Rule{ID: "broken-link", Doc: "A link must lead somewhere.", Severity: validate.Error}
}

// Report returns the documents and their findings, for package report. One comes without its body if
// a link in that holds a secret, and once the bodies together pass the limit on a document's size.
func (s *Site) Report() []report.File {
	var files []report.File
	for _, page := range s.Pages {
		if page.Format != "" || page.isPlain || len(page.Findings) > 0 {
			files = append(files, report.File{Name: page.URL, Data: page.body, Findings: page.Findings})
		}
	}
	return files
}

func (c *crawler) linterOf(page *Page) validate.Linter {
	linter := c.Linter
	linter.File, linter.Format = page.URL, ""
	return linter
}

// lint checks a page that answered with success.
func (c *crawler) lint(page *Page, resp *client.Response, source *source) {
	linter, hasRules := c.linterOf(page).ForResponse(resp.Header.Get("Content-Type"), resp.Body)
	if !hasRules && resp.Format == "" && page.unreadable {
		linter.Format, hasRules = validate.AnyFormat, true // lint tells best what is wrong with it
	}
	if hasRules && resp.Body != nil {
		page.Findings = linter.Lint(resp.Body)
		page.relShapes = relShapes(source, linter.Format, c.limits.Results)
	}
	isError := func(f validate.Finding) bool { return f.Severity == validate.Error }
	isExplained := resp.Body != nil && linter.Format == "verbose" || slices.ContainsFunc(page.Findings, isError)
	if page.unreadable && !isExplained {
		c.report(page, validate.Rule{ID: "syntax", Severity: validate.Error}, top(), causeOf(page.Err))
	}
	page.dropRepeatedInfo()
	showsSecret := func(link Link) bool { return link.URL != uri.WithoutFragment(link.address) }
	if (resp.Format != "" || page.isPlain || page.unreadable) && !slices.ContainsFunc(page.Links, showsSecret) {
		page.body = resp.Body
	}
}

func (c *crawler) reportBroken(page *Page) {
	for _, link := range page.Links {
		if err := link.broken(); err != nil {
			c.report(page, BrokenLink(), link.place, link.explain(err))
		}
	}
	if len(page.Findings) == 0 {
		page.body = nil
	}
	slices.SortStableFunc(page.Findings, func(a, b validate.Finding) int { return cmp.Compare(a.Offset, b.Offset) })
	if page.isPlain { // an item's self link is its address too, and would be reported twice
		page.Findings = slices.CompactFunc(page.Findings, func(a, b validate.Finding) bool {
			return a.Offset == b.Offset && a.Message == b.Message
		})
	}
}

func (c *crawler) report(page *Page, rule validate.Rule, at place, message string) {
	if severity := c.linterOf(page).Severity(rule, at.pointer); severity != validate.Off {
		page.Findings = append(page.Findings, validate.Finding{
			Rule: rule.ID, Severity: severity, Position: at.start, End: at.end, Pointer: at.pointer, Message: text.Printable(message),
		})
	}
}

// explain says what became of a broken link.
func (l Link) explain(err error) string {
	subject := text.Shorten(l.URL, 300)
	if end := l.To.end; end != nil && end != l.To {
		subject += " redirects to " + text.Shorten(end.URL, 300) + ", which"
	}
	if l.To.outcome == "" {
		l.To.outcome = outcomeOf(err)
	}
	return subject + " " + l.To.outcome
}
