package jsontext

import (
	"math/bits"
	"unicode/utf8"
)

// Text is searched a word of eight bytes at a time.

const (
	lowBits  = 0x0101010101010101
	highBits = 0x8080808080808080
)

// special sets the top bit of the first of eight bytes that is not plain. Later bits mean nothing.
// A subtraction borrows, and so sets that bit, just when a byte is below what is taken from it.
// Flipping one bit moves the quote next to the control characters, so that one subtraction finds both.
func special(w uint64) uint64 {
	return (w | (w ^ lowBits*2 - lowBits*(' '+1)) | (w ^ lowBits*'\\' - lowBits)) & highBits
}

// equalBytes sets the top bit of each byte that is c.
func equalBytes(w uint64, c byte) uint64 {
	w ^= lowBits * uint64(c)
	return ^(w&^highBits + ^uint64(highBits) | w) & highBits
}

// brackets sets the top bit of each byte that is one of [ \ ] { | }, which differ in one bit and form two runs.
func brackets(w uint64) uint64 {
	folded := w&^highBits | lowBits*('{'-'[')
	return (folded + lowBits*(0x80-'{')) &^ (folded + lowBits*(0x7F-'}')) &^ w & highBits
}

// isPlain reports whether a JSON string can simply hold c: it is not a quote, a backslash, a control character or non-ASCII.
func isPlain(c byte) bool { return c >= ' ' && c < utf8.RuneSelf && c != '"' && c != '\\' }

// skipPlain passes plain bytes from i on. It stops at one that is not, or in the last seven of src.
func skipPlain(src string, i int) int {
	for ; i+8 <= len(src); i += 8 {
		if found := special(wordAt(src, i)); found != 0 {
			return i + bits.TrailingZeros64(found)>>3
		}
	}
	return i
}

func isAt(src string, i int, c byte) bool { return uint(i) < uint(len(src)) && src[i] == c }

// byteAt returns 0 at the end of src.
func byteAt(src string, i int) byte {
	if uint(i) < uint(len(src)) {
		return src[i]
	}
	return 0
}

// skipSpace passes white space from i on, and indentation a word at a time.
func skipSpace(src string, i int) int {
	for isSpace(byteAt(src, i)) {
		if i++; i+8 <= len(src) {
			i += bits.TrailingZeros64(wordAt(src, i)^lowBits*' ') >> 3
		}
	}
	return i
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\r' || c == '\t' }
