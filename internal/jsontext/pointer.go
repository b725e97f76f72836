package jsontext

import (
	"strconv"
	"strings"
)

// EscapeToken makes a key into one token of a JSON Pointer (RFC 6901).
func EscapeToken(key string) string {
	return strings.ReplaceAll(strings.ReplaceAll(key, "~", "~0"), "/", "~1")
}

// UnescapeToken is the reverse of [EscapeToken].
func UnescapeToken(token string) string {
	if strings.IndexByte(token, '~') < 0 {
		return token
	}
	return strings.ReplaceAll(strings.ReplaceAll(token, "~1", "/"), "~0", "~")
}

// PointerAt returns the JSON Pointer of the innermost value that is open at an offset.
// Only the text before the offset need be valid. For many offsets use a [Locator].
func PointerAt(src string, offset int) string {
	type level struct {
		key   string // the literal of the current key; empty between members
		index int    // -1 in an object
	}
	var open []level
	for i := 0; i < offset; i++ {
		top := len(open) - 1
		switch c := src[i]; {
		case c == '{':
			open = append(open, level{index: -1})
		case c == '[':
			open = append(open, level{})
		case c == '"':
			end := quoteEnd(src[:offset], i)
			if end <= offset && top >= 0 && open[top].index < 0 && open[top].key == "" && Valid(src[i:end]) {
				open[top].key = src[i:end]
			}
			i = end - 1
		case top < 0:
		case c == '}', c == ']':
			open = open[:top]
		case c == ',' && open[top].index < 0:
			open[top].key = ""
		case c == ',':
			open[top].index++
		}
	}
	var pointer strings.Builder
	for _, l := range open {
		if l.index >= 0 {
			pointer.WriteString("/" + strconv.Itoa(l.index))
		} else if l.key != "" {
			pointer.WriteString("/" + EscapeToken(Unquote(l.key)))
		}
	}
	return pointer.String()
}
