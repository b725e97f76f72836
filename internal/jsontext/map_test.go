package jsontext

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/limits"
)

// randomObject may have white space, escapes, repeated keys, and more members than a Map has room for.
func randomObject(r *rand.Rand, depth int) string {
	space := []string{"", "", " ", "\n\t"}[r.IntN(4)]
	names := []string{"identifier", "b", `\u0062`, `q\"`, "é", "", "}"}
	values := []string{`""`, `"a,b"`, `"\n\\"`, "-1.5e3", "null", "[]", `["x", 1,"y"]`, `["]"]`}
	var members []string
	for i := range r.IntN(20) {
		name, value := "member"+string(rune('a'+i)), values[r.IntN(len(values))]
		if r.IntN(12) == 0 {
			name = names[r.IntN(len(names))]
		}
		if depth > 0 && r.IntN(8) == 0 {
			value = randomObject(r, depth-1)
		}
		members = append(members, space+`"`+name+`"`+space+":"+space+value+space)
	}
	return "{" + strings.Join(members, ",") + "}"
}

func TestAMapAgreesWithItsNode(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var recording Recording
	for range 2000 {
		src := randomObject(r, 2)
		plain, _ := Parse(src, 10)
		watched, err := ReadWatching([]byte(src), limits.Config{}, &recording)
		if err != nil {
			t.Fatal(err, src)
		}
		checkMap(t, watched, plain)
		checkMap(t, plain.Compact().Node(), plain.Compact().Tree())
	}
}

func checkMap(t *testing.T, node, plain Node) {
	m, want := node.Map(), plain.Members()
	var names []string
	for name := range node.All() {
		names = append(names, name)
	}
	if m.Len() != len(want) || len(names) != len(want) || m.Has("absent") {
		t.Fatalf("%d members and the names %q in %s", m.Len(), names, plain.Raw())
	}
	var rest ObjectWriter
	filled := 0
	for i, member := range want {
		name, value := member.Name, member.Value
		texts, _ := m.Strings(name)
		if names[i] != name || m.Raw(name) != value.Raw() || m.Get(name).Compact() != value.Compact() ||
			m.Text(name) != value.Text() || m.String(name) != value.AsString() || !slices.Equal(texts, value.Strings()) {
			t.Fatalf("%q is %s in %s", name, m.Raw(name), plain.Raw())
		}
		if name != "b" {
			rest.Add(name, value.Compact())
		}
		filled += min(1, len(value.AsString()))
	}
	if got := m.Without("b"); got != rest.Text().Distinct() && (!rest.Empty() || got != Text{}) {
		t.Fatalf("without b, %s is %s", plain.Raw(), got)
	}
	if got := m.CountStrings(names...); got != filled {
		t.Fatalf("%d strings in %s, want %d", got, plain.Raw(), filled)
	}
}

func TestUniqueNamesAreNumbered(t *testing.T) {
	var unique UniqueNames
	var got []string
	for _, name := range []string{"a", "a-3", "a", "a", "b"} {
		got = append(got, unique.Take(name))
	}
	if want := []string{"a", "a-3", "a-2", "a-4", "b"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
