// Package jsontext is the one JSON reader and writer of this module.
//
// A [Scanner] pulls values out of a string in one pass and checks them in full
// (RFC 8259, with UTF-8). [Parse] runs it over a whole text and returns a [Node]
// for random access with positions. Neither spends anything on errors until
// there is one: the place and the cause are worked out afterwards.
package jsontext

// Kind is the type of a JSON value.
type Kind uint8

// The kinds. Invalid is the kind of no value.
const (
	Invalid Kind = iota
	Null
	Bool
	Number
	String
	Array
	Object
)

// String returns the JSON name of the type.
func (k Kind) String() string {
	return [...]string{"nothing", "null", "boolean", "number", "string", "array", "object"}[k]
}

// Noun returns the type as it stands in a sentence, such as "an array".
func (k Kind) Noun() string {
	return [...]string{"nothing", "null", "a boolean", "a number", "a string", "an array", "an object"}[k]
}

var kindByFirstByte = [256]Kind{
	'n': Null, 't': Bool, 'f': Bool, '"': String, '[': Array, '{': Object, '-': Number,
	'0': Number, '1': Number, '2': Number, '3': Number, '4': Number,
	'5': Number, '6': Number, '7': Number, '8': Number, '9': Number,
}

// KindOf returns the kind of the value that src begins with.
func KindOf(src string) Kind {
	if src == "" {
		return Invalid
	}
	return kindByFirstByte[src[0]]
}

// Scanner reads JSON from a string. After the first fault it stands at the end
// of the input, so every loop over it ends and only [Scanner.End] needs checking.
type Scanner struct {
	src      string
	pos      int
	depth    int
	maxDepth int
	spaced   bool // white space was passed since Value began
	escaped  bool // an escape was passed since this was cleared
	fault    expectation
	faultAt  int
	tree     *tree // when set, the extent of every array and object is recorded in it
	keys     keyWatch
	arena    arena
}

// NewScanner returns a scanner of src that refuses nesting deeper than maxDepth.
func NewScanner(src string, maxDepth int) Scanner {
	return Scanner{src: src, maxDepth: maxDepth}
}

// Offset returns the offset of the next byte. After Peek that is the start of a value.
func (s *Scanner) Offset() int { return s.pos }

// Stop abandons the rest of the input.
func (s *Scanner) Stop() { s.pos = len(s.src) }

// Peek returns the kind of the next value without reading it.
func (s *Scanner) Peek() Kind {
	var c byte
	c, s.pos = s.token(s.src, s.pos)
	return kindByFirstByte[c]
}

// FirstKey enters the object that Peek saw and reads its first key, if it has one.
func (s *Scanner) FirstKey() (string, bool) {
	if !s.FirstMember() {
		return "", false
	}
	return s.Key()
}

// NextKey reads the next key, or leaves the object.
func (s *Scanner) NextKey() (string, bool) {
	if !s.Comma() && !s.NextMember() {
		return "", false
	}
	return s.Key()
}

// FirstMember is the first half of FirstKey, and Key the second.
func (s *Scanner) FirstMember() bool { return s.enter('}') }

// NextMember is the first half of NextKey.
func (s *Scanner) NextMember() bool { return s.next('}') }

// FirstElement enters the array that Peek saw and reports whether it has an element.
func (s *Scanner) FirstElement() bool { return s.enter(']') }

// NextElement moves to the next element, or leaves the array.
func (s *Scanner) NextElement() bool { return s.next(']') }

func (s *Scanner) enter(closer byte) bool {
	if s.depth >= s.maxDepth {
		s.pos = s.fail(s.pos, wantLessDepth)
		return false
	}
	s.tree.open()
	c, i := s.token(s.src, s.pos+1)
	if c == closer {
		s.pos = i + 1
		s.tree.close(s.pos)
		return false
	}
	s.pos = i
	s.depth++
	return true
}

func (s *Scanner) next(closer byte) bool {
	c, i := s.token(s.src, s.pos)
	s.pos = i + 1
	if c == ',' {
		return true
	}
	s.tree.close(s.pos)
	if s.depth--; c != closer {
		s.pos = s.fail(i, wantComma)
	}
	return false
}

// Key reads a key and its colon. It reports false after a fault.
func (s *Scanner) Key() (string, bool) {
	if s.Peek() != String {
		s.pos = s.fail(s.pos, wantKey)
		return "", false
	}
	name := s.String()
	c, i := s.token(s.src, s.pos)
	if c != ':' {
		s.pos = s.fail(i, wantColon)
		return "", false
	}
	s.pos = i + 1
	return name, true
}

// String reads the string that Peek saw. Unless it has escapes, the result shares the input's memory.
func (s *Scanner) String() string {
	src, start := s.src, s.pos+1
	end := skipPlain(src, start)
	if !isAt(src, end, '"') {
		return s.finishString(start, end)
	}
	s.pos = end + 1
	return src[start:end]
}

// finishString reads a string whose text starts at start, and is plain up to i.
func (s *Scanner) finishString(start, i int) string {
	s.escaped = false
	s.pos = s.stringEnd(i)
	switch {
	case s.fault != wantNothing:
		return ""
	case s.escaped:
		return unescape(s.src[start : s.pos-1])
	default:
		return s.src[start : s.pos-1]
	}
}

// Skip checks the next value and passes over it.
func (s *Scanner) Skip() { s.pos = s.valueEnd(s.pos) }

// CountRest returns how many elements of an array are left, counting the one that is next.
// It reads nothing, and counts no further than a fault, or than the mostOthers'th element that is no string.
func (s *Scanner) CountRest(mostOthers int) (count int) {
	ahead := Scanner{src: s.src, pos: s.pos, depth: s.depth, maxDepth: s.maxDepth}
	for more := true; more && mostOthers > 0; more = ahead.NextElement() {
		if ahead.Peek() != String {
			mostOthers--
		}
		ahead.Skip()
		count++
	}
	return count
}

// Value reads the next value, of any kind, as compact text.
func (s *Scanner) Value() Text {
	_, start := s.token(s.src, s.pos)
	s.spaced = false
	s.pos = s.valueEnd(start)
	switch {
	case s.fault != wantNothing:
		return Text{}
	case s.spaced:
		return Text{s.keepCompact(s.src[start:s.pos])}
	default:
		return Text{s.Keep(s.src[start:s.pos])}
	}
}

// End checks that nothing but white space is left, and returns the first fault of the whole scan.
func (s *Scanner) End() *Error {
	if i := s.space(s.pos); i < len(s.src) {
		s.fail(i, wantEnd)
	}
	if s.fault == wantNothing {
		return nil
	}
	return diagnose(s.src, s.faultAt, s.fault, s.maxDepth)
}

// fail records a fault at i, unless there is one already, and returns the end of the input.
func (s *Scanner) fail(i int, want expectation) int {
	if s.fault == wantNothing {
		s.fault, s.faultAt = want, i
	}
	return len(s.src)
}

// token returns the first byte from i on that is not white space, and its offset. At the end
// of the input the byte is 0. It takes s.src as src, which its callers keep in a register.
func (s *Scanner) token(src string, i int) (byte, int) {
	for ; uint(i) < uint(len(src)); i++ {
		if c := src[i]; c > ' ' || !isSpace(c) {
			return c, i
		}
		s.spaced = true
	}
	return 0, i
}

func (s *Scanner) space(i int) int { return skipSpace(s.src, i) }
