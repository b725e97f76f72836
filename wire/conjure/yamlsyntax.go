package conjure

import (
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/verbose-go/hypermedia/internal/text"
)

// The YAML library's errors are only text. Their line is missing for some faults, one too low for others,
// and often that of the enclosing mapping. Its decoder still holds the true place in private fields, so
// we read those. If a later version lacks them, the library's own message is passed on whole.

var yamlPrefix = regexp.MustCompile(`^yaml: (line \d+: )?`)

// explainYAML returns the offset and the cause of the error with which a decoder has just failed.
func explainYAML(src string, decoder *yaml.Decoder, err error) (offset int, cause string) {
	message := text.Printable(text.Shorten(err.Error(), 200))
	composer := privateField(reflect.ValueOf(decoder), "parser")
	state := privateField(composer, "parser")
	problem, hasProblem := markOffset(src, privateField(state, "problem_mark"))
	start, hasStart := markOffset(src, privateField(state, "context_mark"))
	event, hasEvent := markOffset(src, privateField(privateField(composer, "event"), "start_mark"))
	badByte := privateField(state, "problem_offset")
	context := privateField(state, "context")
	if !hasProblem || !hasStart || !hasEvent || !badByte.CanInt() || context.Kind() != reflect.String {
		return 0, message
	}

	cause = yamlPrefix.ReplaceAllString(message, "")
	switch {
	case strings.HasPrefix(cause, "unknown anchor"):
		return event, cause
	case context.Len() == 0 && !utf8.ValidString(src):
		offset = validPrefix(src)
		bad := text.BadByte(src[offset:])
		return offset, bad.Cause + ": " + bad.Advice
	case strings.HasPrefix(cause, "control characters"):
		offset = min(int(badByte.Int()), len(src))
		r, _ := utf8.DecodeRuneInString(src[offset:])
		return offset, fmt.Sprintf("YAML does not allow the character %U", r)
	case strings.HasPrefix(src[problem:], "\t"):
		return problem, cause + ": indent YAML with spaces, not tabs"
	case strings.Contains(cause, "cannot start any token"):
		r, _ := utf8.DecodeRuneInString(src[problem:])
		return problem, fmt.Sprintf("nothing in YAML can begin with %s", text.Quote(string(r)))
	case strings.HasPrefix(cause, "mapping values") && strings.Contains(src[:problem], ":\u00a0"):
		return strings.LastIndex(src[:problem], "\u00a0"), "a no-break space (U+00A0) is not white space in YAML"
	case context.Len() == 0:
		return problem, cause
	}
	cause += " " + context.String()
	// What is never closed, and a key with no colon, are noticed only later. The mistake is where they begin.
	if problem == len(src) {
		end := len(strings.TrimRight(src, " \t\r\n"))
		return min(start, end), text.CutShort + ": " + cause
	}
	if strings.HasPrefix(cause, "could not find expected ':'") {
		return start, cause
	}
	if line := text.PositionOf(src, start).Line; line != text.PositionOf(src, problem).Line {
		cause += fmt.Sprintf(" that begins on line %d", line)
	}
	return problem, cause
}

// privateField returns a field of a struct, or of what points at one. It returns the zero Value if there is none.
func privateField(v reflect.Value, name string) reflect.Value {
	v = reflect.Indirect(v)
	if v.Kind() != reflect.Struct {
		return reflect.Value{}
	}
	return v.FieldByName(name)
}

// markOffset returns the offset in bytes of one of the library's marks, which count characters.
func markOffset(src string, mark reflect.Value) (int, bool) {
	index := privateField(mark, "index")
	if !index.CanInt() {
		return 0, false
	}
	left := index.Int()
	for offset := range src {
		if left == 0 {
			return offset, true
		}
		left--
	}
	return len(src), true
}

// validPrefix returns the length of the UTF-8 with which src begins.
func validPrefix(src string) int {
	for offset, r := range src {
		if r == utf8.RuneError && !strings.HasPrefix(src[offset:], "\uFFFD") {
			return offset
		}
	}
	return len(src)
}
