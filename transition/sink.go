package transition

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// sink is the struct or map that Decode fills.
type sink struct {
	into      any
	container reflect.Value
}

func newSink(into any) (sink, error) {
	if into == nil {
		return sink{}, nil
	}
	pointer := reflect.ValueOf(into)
	if pointer.Kind() != reflect.Pointer || pointer.Elem().Kind() != reflect.Struct && pointer.Elem().Kind() != reflect.Map {
		return sink{}, fmt.Errorf("cannot decode into %T: it must point to a struct or a map", into)
	}
	return sink{into, pointer.Elem()}, nil
}

// store leaves the matching of names to encoding/json, and offers it each reading of the value until one fits.
func (s sink) store(entry Entry) *FieldError {
	if s.into == nil {
		return nil
	}
	if len(entry.Files) > 0 {
		return s.storeFiles(entry)
	}
	try := func(value verbose.Value) error { return verbose.Value{}.With(entry.Name, value).Decode(s.into) }
	failure := try(entry.Value)
	if failure == nil {
		return nil
	}
	if entry.Value.String() == `""` {
		_ = try(literal("null")) // an empty input for a member that is not text; this undoes what the first try began
		return nil
	}
	parsed, asText := mapEach(entry.Value, fromText), mapEach(entry.plain(), toText)
	for _, reading := range []verbose.Value{parsed, asText, listOf(each(entry.Value)), listOf(each(parsed))} {
		if try(reading) == nil {
			return nil
		}
	}
	return entry.Field.refuseValue("type", expectation(failure), entry.Value)
}

// fromText reads a string as the JSON that it spells, if it does.
func fromText(v verbose.Value) verbose.Value {
	if parsed, err := verbose.ParseValue([]byte(v.Text())); err == nil && parsed.Kind() != verbose.Null && parsed.Kind() != verbose.String {
		return parsed
	}
	return v
}

func toText(v verbose.Value) verbose.Value {
	if v.Kind() == verbose.Number || v.Kind() == verbose.Boolean {
		return verbose.StringValue(v.Text())
	}
	return v
}

// expectation says what a member takes, in words that give nothing of the server's types away.
func expectation(err error) string {
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case errors.Is(err, errWantFile), ok && mismatch.Type == reflect.TypeFor[[]File]():
		return errWantFile.Error()
	case !ok:
		return "must be in the form that the server expects"
	}
	switch kind := mismatch.Type.Kind(); {
	case kind == reflect.Bool:
		return "must be true or false"
	case kind >= reflect.Int && kind <= reflect.Uintptr && jsontext.IsNumber(strings.TrimPrefix(mismatch.Value, "number ")):
		return "must be a whole number within range"
	case kind >= reflect.Int && kind <= reflect.Uintptr:
		return "must be a whole number"
	case kind == reflect.Float32, kind == reflect.Float64:
		return "must be a number"
	case kind == reflect.String:
		return "must be one string"
	case kind == reflect.Slice, kind == reflect.Array:
		return "must be a list"
	default:
		return "must be an object"
	}
}

func (s sink) storeFiles(entry Entry) *FieldError {
	files := reflect.ValueOf(entry.Files)
	if s.container.Kind() == reflect.Map {
		kind := s.container.Type()
		if len(entry.Files) == 1 && kind.Elem() != files.Type() {
			files = files.Index(0)
		}
		if kind.Key().Kind() != reflect.String || !files.Type().AssignableTo(kind.Elem()) {
			return entry.Field.refuse("type", "cannot be a file")
		}
		if s.container.IsNil() {
			s.container.Set(reflect.MakeMap(kind))
		}
		s.container.SetMapIndex(reflect.ValueOf(entry.Name).Convert(kind.Key()), files)
		return nil
	}
	for name, member := range fileMembers(s.container) {
		switch {
		case !strings.EqualFold(name, entry.Name):
			continue
		case member.Type() == files.Type():
			member.Set(files)
		case len(entry.Files) > 1:
			return entry.Field.refuse("type", "must be one file")
		case member.Kind() == reflect.Pointer:
			member.Set(files.Index(0).Addr())
		default:
			member.Set(files.Index(0))
		}
		return nil
	}
	if entry.Field.Declared.Format == "file" {
		return nil // the struct has no use for it, as with any other field
	}
	return entry.Field.refuse("type", "cannot be a file")
}
