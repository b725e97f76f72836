package schema_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/schema"
	"github.com/verbose-go/hypermedia/verbose"
)

func TestItDescribesTheModelsMembers(t *testing.T) {
	var s struct {
		Definitions map[string]struct {
			Properties map[string]struct{ Description string }
		}
	}
	if err := json.Unmarshal(schema.JSON(), &s); err != nil {
		t.Fatal(err)
	}
	for kind := verbose.KindResource; kind <= verbose.KindPrefix; kind++ {
		members := s.Definitions[strings.NewReplacer(" l", "L", " a", "A").Replace(kind.String())].Properties
		want := slices.DeleteFunc(kind.Members(), func(name string) bool { return name == "version" })
		if kind == verbose.KindTemplate {
			want = append(want, "href", "hreft") // to forbid them
		}
		maps.DeleteFunc(members, func(_ string, m struct{ Description string }) bool { return m.Description == "" })
		if slices.Sort(want); !slices.Equal(slices.Sorted(maps.Keys(members)), want) {
			t.Errorf("%v: got %v, want %v", kind, members, want)
		}
	}
}

func ExampleJSON() {
	s, _ := verbose.ParseValue(schema.JSON())
	fmt.Println(s.Get("definitions", "action", "required"))
	// Output: ["method"]
}
