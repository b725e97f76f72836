package validate

import (
	"cmp"
	"slices"

	"github.com/verbose-go/hypermedia/internal/legacy"
	"github.com/verbose-go/hypermedia/internal/text"
)

// Fix applies fixes until none is left, and returns the text, in the encoding that it came in,
// with the findings that remain. Every byte that no fix touches stays. Text that cannot be read is returned as it is.
func (l Linter) Fix(data []byte) ([]byte, []Finding) {
	// Each round takes away an older member or a wrong type, and reveals at most one level more.
	findings := l.Lint(data)
	for range 4 * l.Limits.WithDefaults().Depth {
		edits := compatible(findings)
		if len(edits) == 0 {
			break
		}
		src, encoding, _ := text.Decode(data)
		mended := encoding.Encode(legacy.Apply(src, edits))
		left := l.Lint(mended)
		if slices.ContainsFunc(left, func(f Finding) bool { return f.Rule == "syntax" }) {
			break // past a limit now, or broken by a rule's fix
		}
		data, findings = mended, left
	}
	return data, findings
}

// compatible picks the fixes whose extents lie apart. The rest wait for the next round.
// Trailing commas go first and alone, because the other fixes were made without them.
func compatible(findings []Finding) []edit {
	var fixes [][]edit
	commas := slices.ContainsFunc(findings, func(f Finding) bool { return f.Rule == "syntax" })
	for _, f := range findings {
		var fix []edit
		for _, e := range f.Fix {
			fix = append(fix, edit{Start: e.Start.Offset, End: e.End.Offset, Text: e.Text})
		}
		if fix != nil && (!commas || f.Rule == "syntax") {
			slices.SortStableFunc(fix, func(a, b edit) int { return cmp.Compare(a.Start, b.Start) })
			fixes = append(fixes, fix)
		}
	}
	slices.SortStableFunc(fixes, func(a, b []edit) int { return cmp.Compare(a[0].Start, b[0].Start) })
	var edits []edit
	for _, fix := range fixes {
		if len(edits) == 0 || fix[0].Start > edits[len(edits)-1].End {
			edits = append(edits, fix...)
		}
	}
	return edits
}
