package fieldrule

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/limits"
)

func leastBudget() *Budget {
	budget := new(Budget)
	budget.Allow(limits.Config{Elements: 1})
	return budget
}

func randomOf(r *rand.Rand, count int, pieces ...string) string {
	var text strings.Builder
	for range count {
		text.WriteString(pieces[r.IntN(len(pieces))])
	}
	return text.String()
}

func TestTheAutomatonAgreesWithPackageRegexp(t *testing.T) {
	pieces := strings.Fields(`a b é k | * + ? *? ( ) (a|b) (?:) ^ $ . \b \B \A \z \n \s \pL [^a] {2} {0,2} (?m) (?i) (?s) \Q \E`)
	r := rand.New(rand.NewPCG(1, 2))
	matches := 0
	for range 20_000 {
		source := randomOf(r, 1+r.IntN(6), pieces...)
		plain, err := regexp.Compile(source)
		budget := leastBudget()
		counted := budget.automatonOf(source)
		if (counted == nil) != (err != nil) {
			t.Fatalf("%q: package regexp says %v", source, err)
		}
		if err != nil {
			continue
		}
		plain.Longest()
		for i := range 20 {
			value := randomOf(r, r.IntN(4), "a", "a", "b", "A", "É", "é", "\u212a", " ", "\n", "\xff")
			found := plain.FindStringIndex(value)
			want := found != nil && found[0] == 0 && found[1] == len(value)
			if i%7 == 6 {
				budget.held = mostHeld + 1 // so that it forgets its states on the way
			}
			if counted.takes(value, budget) != want {
				t.Fatalf("%q on %q: want %v", source, value, want)
			}
			if want {
				matches++
			}
		}
	}
	if matches < 5_000 {
		t.Errorf("only %d values matched", matches)
	}
}

func TestLargeValuesAreMatchedInFewSteps(t *testing.T) {
	value := strings.Repeat("a", 1<<20)
	for _, source := range []string{
		`[a-z]+`, `[\pL ]*`, `(?:[A-Za-z0-9+/]{4})*`, WholePattern(`a{3}`), `(?:.{1,64}\n?)+`, strings.Repeat("a*", 5000),
	} {
		budget, pattern := leastBudget(), NewPattern(source)
		if !pattern.Takes(value, budget) || budget.spent > 8<<20 {
			t.Errorf("%.20s: refused, or took %d steps", source, budget.spent)
		}
		if source != WholePattern(`a{3}`) && pattern.Takes(value+"\n\n", budget) || budget.Exceeded() {
			t.Errorf("%.20s: took a value that does not match, or ran out of steps", source)
		}
	}
}

func TestACostlyPatternRunsOutOfStepsAndTakesNothing(t *testing.T) {
	noise := randomOf(rand.New(rand.NewPCG(1, 2)), 1<<20, "a", "b")
	for name, c := range map[string][2]string{
		"ever new states":  {`[ab]*a[ab]{1000}[ab]*`, noise},
		"a long text":      {strings.Repeat("a*", 1<<20), "a"},
		"many repetitions": {strings.Repeat("(?:a?){1000}", 500), "a"},
		"too large for Go": {strings.Repeat("(?:a?){1000}", 5000), "a"},
		"Unicode classes":  {strings.Repeat(`[\pL\pN]?`, 5000), "a"},
		"folded ranges":    {"(?i)" + strings.Repeat(`[b-\x{1e900}]?`, 500), "b"},
	} {
		budget := leastBudget()
		if NewPattern(c[0]).Takes(c[1], budget) || !budget.Exceeded() {
			t.Errorf("%s: took %d steps", name, budget.spent)
		}
		if NewPattern("(").Takes("a", budget) {
			t.Errorf("%s: a later value passed", name)
		}
	}
}
