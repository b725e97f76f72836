package crawl

import (
	"fmt"
	"slices"

	"github.com/verbose-go/hypermedia/validate"
)

// An API that breaks a recommendation does so on every page, and in every item of a list.
// So of the info findings with one rule and one message, a crawl reports only the first, with their number.

// infoKey is what repeated findings have in common.
type infoKey struct{ rule, message string }

// dropRepeatedInfo keeps the first of each info finding on a page, and counts them all.
func (p *Page) dropRepeatedInfo() {
	p.infoCounts = map[infoKey]int{}
	kept := slices.DeleteFunc(p.Findings, func(f validate.Finding) bool {
		if f.Severity != validate.Info {
			return false
		}
		key := infoKey{f.Rule, f.Message}
		p.infoCounts[key]++
		return p.infoCounts[key] > 1
	})
	p.Findings = slices.Clone(kept) // so that the room of the dropped ones is freed
}

// mergeRepeatedInfo keeps the first of each info finding on all pages, and adds their number to its message.
func mergeRepeatedInfo(pages []*Page) {
	type total struct{ findings, pages int }
	totals := map[infoKey]total{}
	for _, page := range pages {
		for key, count := range page.infoCounts {
			totals[key] = total{totals[key].findings + count, totals[key].pages + 1}
		}
		page.infoCounts = nil
	}
	reported := map[infoKey]bool{}
	for _, page := range pages {
		kept := page.Findings[:0]
		for _, f := range page.Findings {
			key := infoKey{f.Rule, f.Message}
			if all := totals[key]; f.Severity == validate.Info && all.findings > 1 {
				if reported[key] {
					continue
				}
				reported[key] = true
				f.Message += fmt.Sprintf(" (found %d times on %s)", all.findings, countPages(all.pages))
			}
			kept = append(kept, f)
		}
		page.Findings = kept
	}
}

func countPages(n int) string {
	if n == 1 {
		return "1 page"
	}
	return fmt.Sprintf("%d pages", n)
}
