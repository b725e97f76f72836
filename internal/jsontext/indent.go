package jsontext

import (
	"bufio"
	"io"
	"strings"
)

// shortArray is the longest array of scalars, in compact bytes, that stays on one line.
const shortArray = 72

// Indent writes valid, compact JSON for people to read, with a final newline: two
// spaces a level, and a short array of scalars on one line. It streams, because deep
// nesting makes the result far larger than the input.
func Indent(w io.Writer, src string) error {
	out := bufio.NewWriter(w)
	if err := indent(out, src, 0); err != nil {
		return err
	}
	out.WriteByte('\n')
	return out.Flush()
}

// IndentElements writes an array that is not empty as a part of a longer one: with opening, which
// is "[" or ",", in place of its first bracket, and without its last.
func IndentElements(out *bufio.Writer, opening, array string) error {
	out.WriteString(opening + "\n  ")
	return indent(out, array[1:len(array)-1], 1)
}

func indent(out *bufio.Writer, src string, depth int) error {
	inlineUntil := -1
	newline := func() {
		out.WriteByte('\n')
		for range depth {
			out.WriteString("  ")
		}
	}
	for i := 0; i < len(src); i++ {
		c, inline := src[i], i <= inlineUntil
		if c == '"' {
			end := quoteEnd(src, i)
			if _, err := out.WriteString(src[i:end]); err != nil {
				return err
			}
			i = end - 1
			continue
		}
		if !inline && (c == '}' || c == ']') {
			depth--
			newline()
		}
		out.WriteByte(c)
		switch {
		case c == ':', c == ',' && inline:
			out.WriteByte(' ')
		case c == ',':
			newline()
		case c == '{', c == '[':
			if inlineUntil = inlineEnd(src, i); inlineUntil < 0 {
				depth++
				newline()
			}
		}
	}
	return nil
}

// inlineEnd returns the offset of the bracket that closes the container at start, or -1 if it needs lines of its own.
func inlineEnd(src string, start int) int {
	if src[start] == '{' && src[start+1] != '}' {
		return -1
	}
	src = src[:min(len(src), start+shortArray)]
	for i := start + 1; i < len(src) && !strings.ContainsRune("{[", rune(src[i])); i++ {
		switch src[i] {
		case '"':
			i = quoteEnd(src, i) - 1
		case ']', '}':
			return i
		}
	}
	return -1
}
