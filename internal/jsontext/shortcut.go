package jsontext

import "strings"

// The shortcuts here read the commonest form of something in one step. When they meet
// any other form, valid or not, they read nothing and leave it to the general methods.

// Comma passes a comma that follows a value directly. It is the usual case of
// [Scanner.NextMember] and [Scanner.NextElement], and small enough to be inlined.
func (s *Scanner) Comma() bool {
	if isAt(s.src, s.pos, ',') {
		s.pos++
		return true
	}
	return false
}

// PlainStrings reads an array of plain strings that has at least one and fits in into. It returns their number.
func (s *Scanner) PlainStrings(into []string) int {
	src := s.src
	c, i := s.token(src, s.pos)
	if c != '[' || s.depth >= s.maxDepth {
		return 0
	}
	for n := range into {
		if c, i = s.token(src, i+1); c != '"' {
			break
		}
		end := skipPlain(src, i+1)
		if !isAt(src, end, '"') {
			break
		}
		into[n] = s.Keep(src[i+1 : end])
		if c, i = s.token(src, end+1); c == ']' {
			s.pos = i + 1
			s.tree.open()
			s.tree.close(s.pos)
			return n + 1
		} else if c != ',' {
			break
		}
	}
	return 0
}

// Vocabulary holds the keys that a reader expects, to be recognised with no search for their ends.
type Vocabulary struct {
	byStart [256]uint8 // the number of a key, by the hash of its first four bytes
	keys    [256]knownKey
}

// knownKey is a name, its closing quote and its colon, as two words.
type knownKey struct {
	text, mask [2]uint64
	size       uint8
	next       uint8 // the number of another key with the same hash
}

// NewVocabulary numbers up to 255 plain names by their indexes. It leaves out
// the one at 0, and those that are shorter than 2 bytes or longer than 14.
func NewVocabulary(names []string) *Vocabulary {
	v := new(Vocabulary)
	for number := len(names) - 1; number > 0; number-- {
		text := names[number] + `":`
		if len(text) < 4 || len(text) > 16 {
			continue
		}
		words := func(s string) [2]uint64 {
			s += strings.Repeat("\x00", 16)
			return [2]uint64{wordAt(s, 0), wordAt(s, 8)}
		}
		key := knownKey{text: words(text), mask: words(strings.Repeat("\xff", len(text))), size: uint8(len(text))}
		first := &v.byStart[hashStart(key.text[0])]
		key.next, *first = *first, uint8(number)
		v.keys[number] = key
	}
	return v
}

func hashStart(w uint64) uint8 { return uint8(uint32(w) * 0x9E3779B1 >> 24) }

// KnownKey is [Scanner.Key] for a key in the vocabulary. It returns its number, or 0.
// If the value is a plain string it returns that too, for [Scanner.Pass] to read.
func (s *Scanner) KnownKey(v *Vocabulary) (number uint8, text string) {
	src := s.src
	c, i := s.token(src, s.pos)
	if i++; c != '"' || i+16 > len(src) {
		return 0, ""
	}
	head, tail := wordAt(src, i), wordAt(src, i+8)
	for number = v.byStart[hashStart(head)]; !v.keys[number].is(head, tail); {
		number = v.keys[number].next
	}
	if number == 0 {
		return 0, ""
	}
	if c, i = s.token(src, i+int(v.keys[number].size)); c == '"' {
		if end := skipPlain(src, i+1); isAt(src, end, '"') {
			text = src[i+1 : end]
		}
	}
	s.pos = i
	return number, text
}

// is holds for the zero key, whatever the words.
func (k *knownKey) is(head, tail uint64) bool {
	return head&k.mask[0] == k.text[0] && tail&k.mask[1] == k.text[1]
}

// Pass reads the string that KnownKey has just returned, unless that was "".
func (s *Scanner) Pass(text string) { s.pos += len(text) + len(`""`) }
