package validate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/legacy"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

// repair is the fix for one finding.
type repair struct {
	about    subject
	edits    []jsonedit.Edit // in the order of the text, once it has been reported
	reshapes bool            // it replaces an older member, so paths may have to follow
	moves    []legacy.Move
	unmark   bool // it drops the byte-order mark, which stands before every offset
}

// subject names a finding from one round to the next.
type subject struct{ rule, pointer string }

func replace(n jsontext.Node, with string) *repair {
	return &repair{edits: []jsonedit.Edit{jsonedit.Replace(n, with)}}
}

func (r *repair) start() int { return r.edits[0].Start }
func (r *repair) end() int   { return r.edits[len(r.edits)-1].End }

// mostRefusals bounds the searches for a fix that spoils its round, each of which reads the text some twenty times.
const mostRefusals = 16

// Fix applies fixes until none is left, and returns the text with the findings that remain.
// Every byte that no fix touches stays, and so does UTF-16. Where a fix moves an item,
// the document's paths are rewritten to select what they did before. Text that cannot be read is returned as it is.
//
// A fix that would lose a path's value or pass a limit is left out, and its finding says so.
// The error is for fixing that had to stop early, as when two rules undo each other's work.
// The text and the findings then are those of the last round, and sound.
func (l Linter) Fix(data []byte) (mended []byte, left []Finding, err error) {
	f := fixer{linter: l.withDefaults(), refused: map[subject]error{}}
	f.pass, f.data = f.lint(data), data
	if f.pass.format != nil {
		f.linter.Format = f.pass.format.name // so that no fix changes which rules hold
	}
	// Each round takes an older member or a wrong type from an item, and reveals at most one level more.
	for round := 0; err == nil; round++ {
		fixes := f.pick()
		if len(fixes) == 0 {
			break
		}
		if round > 16+4*min(f.linter.Limits.Depth, 1<<20) {
			err = fmt.Errorf("fixing stopped after %d rounds: the rule %s still has a fix at %s",
				round, text.Quote(fixes[0].about.rule), text.Quote(fixes[0].about.pointer))
		} else {
			err = f.round(fixes)
		}
	}
	for i, finding := range f.pass.findings {
		if cause := f.refusal(subject{finding.Rule, finding.Pointer}); cause != nil {
			f.pass.findings[i].Message, f.pass.findings[i].Fix = fmt.Sprintf("%s (not fixed: %v)", finding.Message, cause), nil
		}
	}
	return f.data, f.pass.findings, err
}

type fixer struct {
	linter    Linter
	data      []byte
	pass      *Pass             // of data
	refused   map[subject]error // fixes that make the text unreadable
	postponed map[subject]error // fixes that paths cannot follow, in the text as it is now
	searches  int               // for a fix that spoils its round
	work      int64             // the bytes that have been read again, with findingBytes for each finding in them
}

// findingBytes is about how many bytes can be read in the time that a finding takes.
const findingBytes = 100

// tired returns an error once the rounds have read twice as much as a document may hold.
// A lowered limit does not count, since it is not meant to bound the rounds.
func (f *fixer) tired() error {
	most := max(f.linter.Limits.DocumentBytes, limits.Config{}.WithDefaults().DocumentBytes)
	if f.work/2 <= int64(most) {
		return nil
	}
	past := &limits.Error{Limit: limits.DocumentBytes, Max: int64(most)}
	return fmt.Errorf("fixing stopped early, and can be run again: counted once for each round, %w", past)
}

// refuseGrowth sets aside the fixes that the limit on a document has no room for, and reports whether there are any.
func (f *fixer) refuseGrowth(fixes []*repair, src string, encoding text.Encoding) (refused bool) {
	encoding.Mark = false
	most := f.linter.Limits.DocumentBytes
	room, cause := most-len(f.data), bounded.OutputError(limits.DocumentBytes, most)
	for _, fix := range fixes {
		growth := 0
		for _, e := range fix.edits {
			growth += len(encoding.Encode(e.Text)) - len(encoding.Encode(src[e.Start:e.End]))
		}
		if growth > room {
			f.refused[fix.about], refused = cause, true
		} else {
			room -= growth
		}
	}
	return refused
}

func (f *fixer) lint(data []byte) *Pass {
	p := f.linter.newPass()
	p.keepsRepairs = true
	return p.run(data)
}

func (f *fixer) refusal(about subject) error { return cmp.Or(f.refused[about], f.postponed[about]) }

// pick returns fixes whose extents lie apart, in the order of the text. The rest wait for the next round.
// Trailing commas go first and alone, because the other fixes were made without them.
func (f *fixer) pick() (fixes []*repair) {
	if f.pass.unreadable != nil {
		return nil
	}
	slices.SortStableFunc(f.pass.repairs, func(a, b *repair) int { return cmp.Compare(a.start(), b.start()) })
	for _, fix := range f.pass.repairs {
		if (len(f.pass.commas) == 0 || fix.about.rule == syntaxID) && f.refusal(fix.about) == nil &&
			(len(fixes) == 0 || fix.start() > fixes[len(fixes)-1].end()) {
			fixes = append(fixes, fix)
		}
	}
	return fixes
}

// round applies the fixes, or else sets aside some that cannot be applied.
func (f *fixer) round(fixes []*repair) error {
	if err := f.tired(); err != nil {
		return err
	}
	src, encoding := f.pass.src.text, f.pass.encoding
	if len(f.pass.commas) > 0 { // the pass has the text without them
		src, _, _ = text.Decode(f.data)
	}
	encoding.Mark = encoding.Mark && !fixes[0].unmark
	mended, ok := f.followPaths(apply(src, fixes), fixes)
	if !ok {
		return nil
	}
	data := encoding.Encode(mended)
	if len(data) > f.linter.Limits.DocumentBytes && f.refuseGrowth(fixes, src, encoding) {
		return nil
	}
	next := f.lint(data)
	f.work += int64(len(data)) + int64(len(next.findings))*findingBytes
	if f.spoiled(next) == nil {
		f.data, f.pass, f.postponed = data, next, nil
		return nil
	}
	f.searches++
	if f.searches > mostRefusals {
		return fmt.Errorf("fixing stopped, since more than %d fixes would leave the text unreadable: %w", mostRefusals, f.spoiled(next))
	}
	cause := f.spoiled(next)
	culprit := sort.Search(len(fixes)-1, func(last int) bool {
		if f.tired() != nil {
			return true
		}
		f.work += int64(len(src))
		trial := f.linter.newPass()
		trial.read(encoding.Encode(apply(src, fixes[:last+1])))
		err := f.spoiled(trial)
		cause = cmp.Or(err, cause)
		return err != nil
	})
	if f.tired() != nil {
		return fmt.Errorf("fixing stopped, since a fix would leave the text unreadable: %w", cause)
	}
	f.refused[fixes[culprit].about] = cause
	return nil
}

// spoiled says why a text is harder to read than the one that it was made from, or returns nil.
func (f *fixer) spoiled(next *Pass) error {
	past, isPastLimit := errors.AsType[*limits.Error](next.unreadable)
	switch {
	case isPastLimit:
		return bounded.OutputError(past.Limit, int(past.Max))
	case next.unreadable != nil:
		return errors.New(refusal(next.unreadable).Message)
	case len(next.commas) > len(f.pass.commas):
		return errors.New(trailingComma)
	}
	return nil
}

func apply(src string, fixes []*repair) string {
	edits := make([]jsonedit.Edit, 0, len(fixes))
	for _, fix := range fixes {
		edits = append(edits, fix.edits...)
	}
	return jsonedit.Apply(src, edits)
}

// followPaths rewrites the paths of a text that fixes have reshaped. If one cannot be, it postpones the fixes to blame.
func (f *fixer) followPaths(mended string, fixes []*repair) (string, bool) {
	reshaping := slices.DeleteFunc(slices.Clone(fixes), func(fix *repair) bool { return !fix.reshapes })
	if len(reshaping) == 0 || !f.pass.hasTouchedPaths() {
		return mended, true
	}
	after, bad := jsontext.Parse(mended, f.linter.Limits.Depth)
	if bad != nil {
		return mended, true // the round finds the fix that did this
	}
	var moves []legacy.Move
	for _, fix := range reshaping {
		moves = append(moves, fix.moves...)
	}
	rewriter := legacy.NewRewriter(f.pass.node(""), after, moves, f.pass.doc.Top().Expand, f.linter.Limits)
	var edits []jsonedit.Edit
	var failure error
	for list := range legacy.PathLists(after) {
		separator := jsonedit.Separator(list)
		for _, entry := range legacy.Strings(list) {
			paths, err := rewriter.Rewrite(entry.Text())
			if err != nil && (failure == nil || !errors.Is(err, legacy.ErrLost)) {
				failure = err
			}
			if err == nil && !slices.Equal(paths, []string{entry.Text()}) {
				edits = append(edits, jsonedit.Replace(entry, spell(paths, separator, list.Kind() == jsontext.String)))
			}
		}
	}
	if failure != nil {
		f.postpone(reshaping, rewriter.Lost, failure)
	}
	return jsonedit.Apply(mended, edits), failure == nil
}

func spell(paths []string, separator string, lone bool) string {
	quoted := make([]string, len(paths))
	for i, path := range paths {
		quoted[i] = jsontext.Quote(path)
	}
	if lone && len(paths) > 1 {
		return "[" + strings.Join(quoted, separator) + "]"
	}
	return strings.Join(quoted, separator)
}

// postpone sets aside the fixes that cover a lost value, or all if those are not to blame.
func (f *fixer) postpone(fixes []*repair, lost []int, cause error) {
	slices.Sort(lost)
	blamed := slices.DeleteFunc(slices.Clone(fixes), func(fix *repair) bool {
		i, _ := slices.BinarySearch(lost, fix.start())
		return i == len(lost) || lost[i] >= fix.end()
	})
	if len(blamed) == 0 || !errors.Is(cause, legacy.ErrLost) {
		blamed = fixes
	}
	if f.postponed == nil {
		f.postponed = map[subject]error{}
	}
	for _, fix := range blamed {
		f.postponed[fix.about] = fmt.Errorf("a path cannot be rewritten: %w", cause)
	}
}
