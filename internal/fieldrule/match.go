package fieldrule

import (
	"errors"
	"math"
	"regexp"
	"regexp/syntax"
	"strings"
	"sync"
	"unicode/utf8"
)

// Pattern is a field's pattern, ready to be matched against whole values. It is safe for concurrent use.
//
// Package regexp cannot be stopped, and may take a step for each instruction at each byte. So it is used
// only while that worst case is small. All other matching is done by an automaton that counts its steps.
type Pattern struct {
	source string

	once         sync.Once
	compileSteps int64
	instructions int64
	quick        *regexp.Regexp // nil if the pattern is large, or does not compile
}

// NewPattern does no work until the pattern is matched.
func NewPattern(source string) *Pattern { return &Pattern{source: source} }

// mostQuickSteps is the part of a budget that may go to package regexp.
const mostQuickSteps = 4_000_000

// Takes reports whether the pattern matches the whole of a value. A malformed pattern takes every value.
// If the budget runs out first, it reports false, and [Budget.Exceeded] tells that from a mismatch.
func (p *Pattern) Takes(value string, budget *Budget) bool {
	if budget.spent < mostQuickSteps {
		p.once.Do(p.compileQuick)
		budget.Spend(p.compileSteps) // each time, so that a verdict does not depend on earlier requests
		worstCase := p.instructions * int64(len(value)+1)
		if p.quick != nil && budget.spent+worstCase <= mostQuickSteps {
			return budget.Spend(worstCase) && p.quick.MatchString(value)
		}
	}
	matcher := budget.automatonOf(p.source)
	if matcher == nil {
		return !budget.Exceeded()
	}
	return matcher.takes(value, budget)
}

func (p *Pattern) compileQuick() {
	trial := Budget{most: mostQuickSteps}
	parsed := parse(p.source, &trial)
	p.compileSteps = min(trial.spent, mostQuickSteps)
	if parsed != nil {
		p.instructions = countInstructions(parsed)
		// This fails if the pattern ends inside a \Q, which quotes all that follows. The automaton takes that one.
		p.quick, _ = regexp.Compile(`\A(?:` + p.source + `)\z`)
	}
}

// What the parts of a pattern cost to parse and to compile, in steps.
const (
	stepsPerByte         = 100
	stepsPerInstruction  = 100
	stepsPerUnicodeClass = 20_000    // as in \pL, whose ranges are copied and sorted
	stepsPerFoldedRange  = 1_000_000 // as in (?i)[à-𞥃], where each letter is folded by itself
)

// parse pays for parsing and compiling a pattern. It returns nil if that is malformed, or the budget runs out.
func parse(source string, budget *Budget) *syntax.Regexp {
	if !budget.Spend(parseSteps(source)) {
		return nil
	}
	parsed, err := syntax.Parse(source, syntax.Perl)
	if bad, ok := errors.AsType[*syntax.Error](err); ok && bad.Code == syntax.ErrLarge {
		budget.Spend(math.MaxInt64 / 2) // it is well formed, so it must not be skipped
	}
	if err != nil || !budget.Spend(countInstructions(parsed)*stepsPerInstruction) {
		return nil
	}
	return parsed
}

// parseSteps estimates the cost of parsing from the text alone.
func parseSteps(source string) int64 {
	classes := strings.Count(source, `\p`) + strings.Count(source, `\P`)
	steps := int64(len(source))*stepsPerByte + int64(classes)*stepsPerUnicodeClass
	if !mayIgnoreCase(source) {
		return steps
	}
	for rangeEnd := range strings.SplitSeq(source, "-") {
		first, _ := utf8.DecodeRuneInString(rangeEnd)
		if rangeEnd != "" && first > 0x7FF || strings.HasPrefix(rangeEnd, `\x{`) {
			steps += stepsPerFoldedRange
		}
	}
	return steps
}

// mayIgnoreCase reports whether a pattern has a group with the flag i.
func mayIgnoreCase(source string) bool {
	for found := true; found; {
		_, source, found = strings.Cut(source, "(?")
		if strings.HasPrefix(strings.TrimLeft(source, "msU"), "i") {
			return true
		}
	}
	return false
}

// countInstructions returns about how many instructions an expression compiles to, and no fewer.
func countInstructions(re *syntax.Regexp) int64 {
	count := int64(2)
	if re.Op == syntax.OpLiteral {
		count += int64(len(re.Rune))
	}
	for _, sub := range re.Sub {
		count += countInstructions(sub)
	}
	if re.Op == syntax.OpRepeat {
		count *= int64(max(re.Min, re.Max, 1))
	}
	return count
}
