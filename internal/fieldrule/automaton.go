package fieldrule

import (
	"encoding/binary"
	"regexp/syntax"
	"unicode/utf8"
)

// automaton matches whole values against a compiled pattern. It follows all the ways through the
// pattern at once, and remembers each set of them as a state, so most characters take one step.
type automaton struct {
	program *syntax.Prog
	start   *state
	states  map[string]*state // by their keys

	visited []uint32 // for each instruction, the last round that reached it
	round   uint32
	pending []uint32
	key     []byte
}

// state is where matching stands between two characters.
type state struct {
	// key is a character of the same sort as the last one, which is all that ^ and \b need to know of it,
	// and then the instructions that come next. Each takes four bytes.
	key     string
	ascii   [utf8.RuneSelf]*state // the state after a character, once it is known
	other   map[rune]*state
	accepts *bool // whether the value may end here, once that is known
}

// edge stands for the character before the first and after the last.
const edge rune = -1

// About how many bytes things take, and how many the automata of one budget may hold before they are forgotten.
const (
	stateBytes       = 1200
	transitionBytes  = 48
	instructionBytes = 64
	mostHeld         = 32 << 20
)

// What remembering costs, in steps.
const stepsPerState, stepsPerTransition = 200, 16

// automatonOf returns nil if a pattern is malformed, or the budget runs out.
func (b *Budget) automatonOf(source string) *automaton {
	if !b.Spend(1 + int64(len(source))/64) {
		return nil
	}
	if known, found := b.automata[source]; found {
		return known
	}
	if b.automata == nil || b.held > mostHeld {
		b.automata, b.held = map[string]*automaton{}, 0
	}
	b.automata[source] = nil
	b.held += transitionBytes
	parsed := parse(source, b)
	if parsed == nil {
		return nil
	}
	program, _ := syntax.Compile(parsed.Simplify()) // it has no way to fail
	b.automata[source] = &automaton{program: program, visited: make([]uint32, len(program.Inst))}
	b.held += len(program.Inst) * instructionBytes
	return b.automata[source]
}

// takes reports false if the value does not match, or the budget runs out.
func (a *automaton) takes(value string, budget *Budget) bool {
	if a.start == nil {
		a.key = binary.LittleEndian.AppendUint32(appendSort(a.key[:0], edge), uint32(a.program.Start))
		a.start = a.stateOfKey(budget)
	}
	if !budget.Spend(int64(len(value))) {
		return false
	}
	at := a.start
	for _, r := range value {
		next := at.after(r)
		if next == nil {
			next = a.learn(at, r, budget)
		}
		if budget.Exceeded() || next.isDead() {
			return false
		}
		at = next
	}
	if at.accepts == nil {
		at.accepts = new(a.follow(at, edge, budget))
	}
	return *at.accepts && !budget.Exceeded()
}

func (s *state) after(r rune) *state {
	if r < utf8.RuneSelf {
		return s.ascii[r]
	}
	return s.other[r]
}

// isDead reports whether no instruction comes next.
func (s *state) isDead() bool { return len(s.key) == 4 }

// learn works out the state after a character, and remembers it.
func (a *automaton) learn(from *state, r rune, budget *Budget) *state {
	if budget.held > mostHeld {
		budget.forgetStates()
	}
	a.follow(from, r, budget)
	to := a.stateOfKey(budget)
	budget.Spend(stepsPerTransition)
	if r < utf8.RuneSelf {
		from.ascii[r] = to
		return to
	}
	if from.other == nil {
		from.other = map[rune]*state{}
	}
	from.other[r] = to
	budget.held += transitionBytes
	return to
}

func (b *Budget) forgetStates() {
	for _, a := range b.automata {
		if a != nil {
			a.start, a.states = nil, nil
		}
	}
	b.Spend(int64(len(b.automata)) * stepsPerTransition)
	b.held = 0
}

// follow goes from a state to all the instructions that read a character, and leaves
// in a.key the key of the state after r. It reports whether the pattern can end before r.
func (a *automaton) follow(from *state, r rune, budget *Budget) (ends bool) {
	a.round++
	if a.round == 0 { // it has gone round, which takes a raised limit
		clear(a.visited)
		a.round++
	}
	around := syntax.EmptyOpContext(rune(wordIn(from.key, 0)), r)
	key, pending := appendSort(a.key[:0], r), a.pending[:0]
	for i := len(from.key) - 4; i > 0; i -= 4 {
		pending = append(pending, wordIn(from.key, i))
	}
	steps := int64(0)
	for len(pending) > 0 {
		number := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		steps++
		if a.visited[number] == a.round {
			continue
		}
		a.visited[number] = a.round
		switch instruction := &a.program.Inst[number]; instruction.Op {
		case syntax.InstFail:
		case syntax.InstMatch:
			ends = true
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, instruction.Arg, instruction.Out)
		case syntax.InstCapture, syntax.InstNop:
			pending = append(pending, instruction.Out)
		case syntax.InstEmptyWidth:
			if syntax.EmptyOp(instruction.Arg)&^around == 0 {
				pending = append(pending, instruction.Out)
			}
		default:
			steps += 1 + int64(min(len(instruction.Rune), 64)/8) // a long class is searched
			if instruction.MatchRune(r) {
				key = binary.LittleEndian.AppendUint32(key, instruction.Out)
			}
		}
	}
	a.key, a.pending = key, pending
	budget.Spend(steps)
	return ends
}

func (a *automaton) stateOfKey(budget *Budget) *state {
	if known := a.states[string(a.key)]; known != nil {
		return known
	}
	if a.states == nil {
		a.states = map[string]*state{}
	}
	made := &state{key: string(a.key)}
	a.states[made.key] = made
	budget.held += stateBytes + len(made.key)
	budget.Spend(stepsPerState)
	return made
}

// appendSort appends one character for all that the assertions of a pattern cannot tell from r.
func appendSort(key []byte, r rune) []byte {
	switch {
	case syntax.IsWordChar(r):
		r = 'a'
	case r != edge && r != '\n':
		r = ' '
	}
	return binary.LittleEndian.AppendUint32(key, uint32(r))
}

func wordIn(key string, offset int) uint32 {
	return binary.LittleEndian.Uint32([]byte(key[offset : offset+4]))
}
