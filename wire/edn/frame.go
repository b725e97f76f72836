package edn

import "github.com/verbose-go/hypermedia/wire/internal/fault"

// framer finds where a top-level element ends, in text that may come in pieces, and
// counts it against the limits without building anything. It leaves mistakes to the parser.
type framer struct {
	budget   fault.Budget
	state    frameState
	discards int // at the top level, that wait for an element
}

type frameState uint8

const (
	between frameState = iota
	inAtom
	inTag
	inString
	inComment
	afterEscape
	afterBackslash
	afterHash
)

// frame takes the next piece. When done, it returns the offset in the piece after the element, or of a limit's error.
func frame[T string | []byte](f *framer, piece T) (end int, done bool, err error) {
	for i := 0; i < len(piece); i++ {
		c, complete := piece[i], false
		switch f.state {
		case between:
			if classes[c]&isSpace != 0 {
				continue
			}
			if complete, err = f.begin(c); err != nil {
				return i, true, err
			}
		case inAtom, inTag:
			for i < len(piece) && classes[piece[i]]&isDelimiter == 0 {
				i++
			}
			if i < len(piece) {
				complete, f.state = f.state == inAtom, between
				i--
			}
		case inString:
			if complete = c == '"'; complete {
				f.state = between
			} else if c == '\\' {
				f.state = afterEscape
			}
		case inComment:
			if c == '\n' || c == '\r' {
				f.state = between
			}
		case afterEscape:
			f.state = inString
		case afterBackslash:
			f.state = inAtom
		case afterHash:
			if !f.dispatch(c) {
				i--
			}
		}
		if complete && f.budget.Depth <= 0 {
			if f.discards--; f.discards < 0 || f.budget.Depth < 0 {
				return i + 1, true, nil
			}
		}
	}
	return len(piece), false, nil
}

// begin takes the first byte of a token, and reports whether it ends a collection.
func (f *framer) begin(c byte) (complete bool, err error) {
	switch c {
	case ';':
		f.state = inComment
		return false, nil
	case '#':
		f.state = afterHash
		return false, nil
	case ')', ']', '}':
		f.budget.Leave()
		return true, nil
	case '(', '[', '{':
		if err := f.budget.Enter(); err != nil {
			return false, err
		}
	case '"':
		f.state = inString
	case '\\':
		f.state = afterBackslash
	default:
		f.state = inAtom
	}
	return false, f.budget.Count()
}

// dispatch sees the byte after #, and reports whether it took it.
func (f *framer) dispatch(c byte) bool {
	switch c {
	case '_':
		if f.state = between; f.budget.Depth == 0 {
			f.discards++
		}
		return true
	case '#':
		f.state = between // the second # is dropped, and the rest read as an atom
		return true
	}
	f.state = inTag
	return false
}
