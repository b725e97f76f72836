package schemacheck

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"unicode/utf8"
)

// pattern is a regular expression, which may match any part of a string.
type pattern struct {
	source  string
	program *syntax.Prog
}

// compilePattern takes what package regexp takes.
func compilePattern(source string) (*pattern, error) {
	parsed, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return nil, err
	}
	program, err := syntax.Compile(parsed.Simplify())
	return &pattern{source, program}, err
}

// mustPattern is for an expression that a library has already compiled.
func mustPattern(source string) *pattern {
	p, err := compilePattern(source)
	if err != nil {
		panic(err)
	}
	return p
}

// matcher runs patterns as automata whose states it builds when it first needs them. Package regexp may take
// the size of the pattern times that of the value, seldom does, and cannot be stopped. A matcher counts what it takes.
type matcher struct {
	budget   *budget
	automata map[*pattern]*automaton
	bytes    int // roughly, the memory of all the automata
}

const mostAutomatonBytes = 32 << 20

type automaton struct {
	start  *state
	states map[string]*state
}

// state is the instructions that wait for the next character.
type state struct {
	waiting  []uint32
	previous rune // stands for the character before, as far as ^ and \b can tell; -1 at the start
	matched  bool
	hopeless bool
	ascii    [utf8.RuneSelf]*state
	others   map[rune]*state // with -1 for the end of the string
}

// matches reports whether the pattern matches any part of s. The answer means nothing once the budget is spent.
func (m *matcher) matches(p *pattern, s string) bool {
	at, work := m.automaton(p).start, 0
	for _, r := range s {
		if at.matched || at.hopeless {
			break
		}
		if r < utf8.RuneSelf && at.ascii[r] != nil {
			at = at.ascii[r]
			work++
			continue
		}
		at = m.next(p, at, r)
		if !m.budget.spend(1) {
			return false
		}
	}
	m.budget.spend(int64(2 + work/8))
	return at.matched || m.next(p, at, -1).matched
}

func (m *matcher) automaton(p *pattern) *automaton {
	if m.automata == nil || m.bytes > mostAutomatonBytes {
		m.automata, m.bytes = map[*pattern]*automaton{}, 0
	}
	a := m.automata[p]
	if a == nil {
		a = &automaton{start: &state{previous: -1}, states: map[string]*state{}}
		m.automata[p] = a
		m.account(stateBytes)
	}
	return a
}

const stateBytes = 1200

func (m *matcher) account(bytes int) {
	m.bytes += bytes
	m.budget.spend(int64(bytes / 32))
}

func (m *matcher) next(p *pattern, from *state, r rune) *state {
	if known := from.others[r]; known != nil {
		return known
	}
	waiting, matched := m.advance(p.program, from, r)
	previous := ' '
	if r == '\n' {
		previous = '\n'
	} else if syntax.IsWordChar(r) {
		previous = 'a'
	}
	key := []byte{byte(previous)}
	for _, pc := range waiting {
		key = binary.AppendUvarint(key, uint64(pc))
	}
	if matched {
		key = nil
	}
	states := m.automaton(p).states
	to := states[string(key)]
	if to == nil {
		anchored := p.program.StartCond()&syntax.EmptyBeginText != 0
		to = &state{waiting: waiting, previous: previous, matched: matched, hopeless: anchored && len(waiting) == 0}
		states[string(key)] = to
		m.account(stateBytes + 8*len(waiting))
	}
	if r >= 0 && r < utf8.RuneSelf {
		from.ascii[r] = to
		return to
	}
	if from.others == nil {
		from.others = map[rune]*state{}
	}
	from.others[r] = to
	m.account(48)
	return to
}

// advance returns the instructions that wait after the character r, or reports a match that ends before it.
func (m *matcher) advance(program *syntax.Prog, from *state, r rune) (waiting []uint32, matched bool) {
	context := syntax.EmptyOpContext(from.previous, r)
	pending := append(slices.Clone(from.waiting), uint32(program.Start)) // a match may begin anywhere
	var seen bitSet
	visits := 0
	for len(pending) > 0 && !matched {
		pc := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen.has(int(pc)) {
			continue
		}
		seen.add(int(pc))
		visits++
		switch inst := &program.Inst[pc]; inst.Op {
		case syntax.InstMatch:
			matched = true
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, inst.Out, inst.Arg)
		case syntax.InstCapture, syntax.InstNop:
			pending = append(pending, inst.Out)
		case syntax.InstEmptyWidth:
			if syntax.EmptyOp(inst.Arg)&^context == 0 {
				pending = append(pending, inst.Out)
			}
		case syntax.InstRune, syntax.InstRune1, syntax.InstRuneAny, syntax.InstRuneAnyNotNL:
			if r >= 0 && inst.MatchRune(r) {
				waiting = append(waiting, inst.Out)
			}
		case syntax.InstFail:
		}
	}
	m.budget.spend(int64(10 + visits + len(seen.rest)/8))
	slices.Sort(waiting)
	return slices.Compact(waiting), matched
}
