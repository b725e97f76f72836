package transition_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func declare(t interface{ Fatal(...any) }, declared builder.Transition) *transition.Transition {
	item, err := declared.Build()
	if err != nil {
		t.Fatal(err)
	}
	one, err := transition.Of(item, transition.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return one
}

// shape is a drawn declaration. The test knows its rules apart from the code that it tests.
type shape struct {
	name, kind        string
	required, notNull bool
	bounded           bool // at most 5, or 5 characters, or 2 elements
	members           []shape
	element           *shape
}

func drawShape(t *rapid.T, name string, depth int) shape {
	kinds := []string{"string", "integer", "number", "boolean", "object", "array"}
	if depth == 0 {
		kinds = kinds[:4]
	}
	oneIn := func(n int) bool { return rapid.IntRange(1, n).Draw(t, "chance") == n }
	s := shape{name: name, kind: rapid.SampledFrom(kinds).Draw(t, "kind"), required: oneIn(4), notNull: oneIn(4), bounded: oneIn(3)}
	switch s.kind {
	case "object":
		s.members = drawMembers(t, depth-1)
	case "array":
		s.element = new(drawShape(t, "", depth-1))
	}
	return s
}

func drawMembers(t *rapid.T, depth int) (members []shape) {
	names := rapid.SampledFrom([]string{"a", "b", "c", "a.b", "b[0]", "é /~", "0"})
	for _, name := range rapid.SliceOfNDistinct(names, 1, 3, rapid.ID).Draw(t, "names") {
		members = append(members, drawShape(t, name, depth))
	}
	return members
}

func fieldsOf(shapes []shape) (fields builder.Fields) {
	for _, s := range shapes {
		f := builder.Typed(s.name, s.kind)
		switch s.kind {
		case "object":
			f = f.Members(fieldsOf(s.members)...)
		case "array":
			f = f.Items(fieldsOf([]shape{*s.element})[0])
		}
		if s.required {
			f = f.Required()
		}
		if s.notNull {
			f = f.NotNull()
		}
		switch {
		case !s.bounded:
		case s.kind == "string":
			f = f.MaxLength(5)
		case s.kind == "array":
			f = f.MaxItems(2)
		case s.kind == "integer", s.kind == "number":
			f = f.Max(5)
		}
		fields = append(fields, f)
	}
	return fields
}

// drawn gathers what a drawn value must give: the pointers of its faults.
type drawn struct {
	t      *rapid.T
	faults []string
}

func (d *drawn) members(shapes []shape, name, pointer string, patch bool) map[string]any {
	object := map[string]any{}
	for _, s := range shapes {
		at := pointer + "/" + strings.NewReplacer("~", "~0", "/", "~1").Replace(s.name)
		if rapid.IntRange(0, 4).Draw(d.t, "given") > 0 {
			object[s.name] = d.value(s, strings.TrimPrefix(name+"."+s.name, "."), at, patch)
		} else if s.required && !patch {
			d.faults = append(d.faults, at)
		}
	}
	return object
}

func (d *drawn) value(s shape, name, pointer string, patch bool) (value any) {
	bad := false
	defer func() {
		if bad {
			d.faults = append(d.faults, pointer)
		}
	}()
	if name != s.name && rapid.IntRange(0, 9).Draw(d.t, "null") == 9 { // a form has no null for a field of its own
		bad = s.required || s.notNull
		return nil
	}
	switch s.kind {
	case "string":
		text := rapid.SampledFrom([]string{"a", "", "[]", `["x"]`, "{}", "null", "1", " &=\r\n", "too long", "[", "on"}).Draw(d.t, "text")
		bad = s.required && text == "" || s.bounded && len(text) > 5
		return text
	case "integer", "number":
		number := rapid.SampledFrom([]float64{0, -3, 5, 6, 2.5}).Draw(d.t, "number")
		bad = s.bounded && number > 5 || s.kind == "integer" && number == 2.5
		return number
	case "boolean":
		value = rapid.SampledFrom([]any{true, false, true, false, "maybe"}).Draw(d.t, "boolean")
		bad = value == "maybe"
		return value
	case "object":
		return d.members(s.members, name, pointer, patch)
	}
	elements := make([]any, rapid.IntRange(0, 3).Draw(d.t, "length"))
	bad = s.required && len(elements) == 0 || s.bounded && len(elements) > 2
	for i := range elements {
		elements[i] = d.value(*s.element, fmt.Sprintf("%s[%d]", name, i), fmt.Sprintf("%s/%d", pointer, i), false)
	}
	return elements
}

// pointersOf returns where the faults of an error lie.
func pointersOf(t *rapid.T, err error) (pointers []string) {
	if err == nil {
		return nil
	}
	refused, ok := err.(*transition.InputError) //nolint:errorlint // nothing may wrap it
	if !ok {
		t.Fatalf("got %v, want refused fields", err)
	}
	for _, f := range refused.Fields {
		pointer := f.Pointer
		if pointer == "" {
			pointer = "/" + strings.NewReplacer("~", "~0", "/", "~1", ".", "/", "[", "/", "]", "").Replace(f.Field)
		}
		pointers = append(pointers, pointer)
	}
	return slices.Sorted(slices.Values(pointers))
}

// unchecked returns the declaration with no constraints and no types but text, so that a client sends what the real one forbids.
func unchecked(shapes []shape) (loose []shape) {
	for _, s := range shapes {
		s.required, s.notNull, s.bounded = false, false, false
		switch s.kind {
		case "object":
			s.members = unchecked(s.members)
		case "array":
			s.element = &unchecked([]shape{*s.element})[0]
		default:
			s.kind = "string"
		}
		loose = append(loose, s)
	}
	return loose
}

// sameName reports whether two places have one name, as a field "a.b" and the member b of a field a do. One fault stands for both.
func sameName(pointers []string) bool {
	seen := map[string]bool{}
	for _, pointer := range pointers {
		seen[strings.NewReplacer(".", "/", "[", "/", "]", "").Replace(pointer)] = true
	}
	return len(seen) < len(pointers)
}

func TestBothSidesAgreeOnNestedValues(t *testing.T) {
	accepted, refused := 0, 0
	testkit.Check(t, func(t *rapid.T) {
		for range 10 {
			shapes := drawMembers(t, 3)
			method := rapid.SampledFrom([]string{http.MethodPost, http.MethodPatch}).Draw(t, "method")
			action := func(shapes []shape) *transition.Transition {
				return declare(t, builder.Action("t", method, "/a", fieldsOf(shapes)...).Accepts(transition.JSON, transition.Form, transition.Multipart))
			}
			strict, loose := action(shapes), action(unchecked(shapes))
			d := drawn{t: t}
			input := d.members(shapes, "", "", method == http.MethodPatch)
			if slices.Sort(d.faults); sameName(d.faults) {
				continue
			}
			for _, mediaType := range strict.RequestTypes {
				req, err := strict.As(mediaType).Request(t.Context(), input)
				if got := pointersOf(t, err); !slices.Equal(got, d.faults) {
					t.Fatalf("as %s the client refuses %q, want %q: %v", mediaType, got, d.faults, err)
				}
				if err != nil {
					refused++
					if req, err = loose.As(mediaType).Request(t.Context(), input); err != nil {
						t.Fatal(err)
					}
				} else {
					accepted++
				}
				sent, _ := req.GetBody()
				body, _ := io.ReadAll(sent)
				received := map[string]any{}
				err = strict.Decode(req, &received)
				if got := pointersOf(t, err); !slices.Equal(got, d.faults) {
					t.Fatalf("the server refuses %q of %s, want %q: %v", got, body, d.faults, err)
				}
				if err == nil && !jsonOf(t, received).Equal(jsonOf(t, input)) {
					t.Fatalf("sent %s as %s, and received %s", jsonOf(t, input), body, jsonOf(t, received))
				}
			}
		}
	})
	least := 500
	if testing.Short() { // rapid then makes a fifth of its checks
		least /= 5
	}
	if accepted < least || refused < least {
		t.Errorf("only %d accepted and %d refused values were drawn", accepted, refused)
	}
}

func jsonOf(t interface{ Fatal(...any) }, v any) verbose.Value {
	data, err := json.Marshal(v)
	if err != nil {
		t.Fatal(err)
	}
	value, err := verbose.ParseValue(data)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// incoming returns a request such as "PATCH /a?x=1". Its body is JSON if it begins with a brace, and otherwise a form.
func incoming(line, body string) *http.Request {
	method, target, _ := strings.Cut(line, " ")
	r := httptest.NewRequest(method, target, strings.NewReader(body))
	if strings.HasPrefix(body, "{") {
		r.Header.Set("Content-Type", transition.JSON)
	} else if body != "" {
		r.Header.Set("Content-Type", transition.Form)
	}
	return r
}
