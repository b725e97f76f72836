// Package text handles text as people save and read it: character encodings,
// lines and columns, quoting for messages and terminals, and near spellings.
package text

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Encoding says how a text was stored. Its zero value is plain UTF-8.
type Encoding struct {
	UTF16     bool
	BigEndian bool
	Mark      bool // it began with a byte-order mark
}

// Fault is a place where bytes are not text.
type Fault struct {
	Cause  string
	Advice string
}

// Causes of a [Fault].
const (
	NotUTF8  = "not UTF-8"
	CutShort = "cut short"
)

const mark = "\uFEFF"

// Decode returns a copy of data as UTF-8 with no byte-order mark. Offsets in this
// module count bytes of that result. With a fault, it is the text before the fault.
//
// Input taken for UTF-8 is not checked here: the scanners do that in their one pass.
func Decode(data []byte) (string, Encoding, *Fault) {
	switch {
	case bytes.HasPrefix(data, []byte(mark)):
		return string(data[len(mark):]), Encoding{Mark: true}, nil
	case isUTF32(data):
		return "", Encoding{}, &Fault{NotUTF8, "this is UTF-32; save it as UTF-8"}
	case len(data) < 2:
	case data[0] == 0xFF && data[1] == 0xFE, data[0] == 0xFE && data[1] == 0xFF:
		return decodeUTF16(data[2:], Encoding{UTF16: true, BigEndian: data[0] == 0xFE, Mark: true})
	case (data[0] == 0) != (data[1] == 0) && data[0]|data[1] < utf8.RuneSelf:
		// Our formats all begin with an ASCII character, so its zero byte gives the order away.
		return decodeUTF16(data, Encoding{UTF16: true, BigEndian: data[0] == 0})
	}
	return string(data), Encoding{}, nil
}

// IsPlainUTF8 reports whether data is sure to be taken for UTF-8 with no byte-order mark, which [Decode] only copies.
func IsPlainUTF8(data []byte) bool {
	return len(data) >= 2 && data[0] != 0 && data[0] < utf8.RuneSelf && data[1] != 0
}

func isUTF32(data []byte) bool {
	if len(data) < 4 {
		return false
	}
	starts := func(r uint32) bool { return r == 0xFEFF || r != 0 && r < utf8.RuneSelf }
	return starts(binary.BigEndian.Uint32(data)) || starts(binary.LittleEndian.Uint32(data))
}

func decodeUTF16(data []byte, enc Encoding) (string, Encoding, *Fault) {
	unit := binary.LittleEndian.Uint16
	if enc.BigEndian {
		unit = binary.BigEndian.Uint16
	}
	out := make([]byte, 0, len(data)/2)
	for len(data) >= 2 {
		r, size := rune(unit(data)), 2
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			if r, size = utf16.DecodeRune(r, rune(unit(data[2:]))), 4; r == utf8.RuneError {
				return string(out), enc, &Fault{NotUTF8, "this is UTF-16 with half of a surrogate pair; mend the character"}
			}
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	if len(data) > 0 {
		return string(out), enc, &Fault{CutShort, "this UTF-16 text ends in the middle of a character"}
	}
	return string(out), enc, nil
}

// Encode is the reverse of [Decode].
func (e Encoding) Encode(s string) []byte {
	if e.Mark {
		s = mark + s
	}
	if !e.UTF16 {
		return []byte(s)
	}
	appendUnit := binary.LittleEndian.AppendUint16
	if e.BigEndian {
		appendUnit = binary.BigEndian.AppendUint16
	}
	out := make([]byte, 0, 2*len(s))
	for _, unit := range utf16.Encode([]rune(s)) {
		out = appendUnit(out, unit)
	}
	return out
}

// BadByte explains why rest, which does not begin with a UTF-8 character, cannot be read.
func BadByte(rest string) *Fault {
	if !utf8.FullRuneInString(rest) {
		return &Fault{CutShort, "the text ends in the middle of a character"}
	}
	if r := charmap.Windows1252.DecodeByte(rest[0]); r != utf8.RuneError {
		return &Fault{NotUTF8, fmt.Sprintf("byte 0x%02X would be %q in Windows-1252; save the file as UTF-8", rest[0], r)}
	}
	return &Fault{NotUTF8, fmt.Sprintf("byte 0x%02X is no character; save the file as UTF-8", rest[0])}
}
