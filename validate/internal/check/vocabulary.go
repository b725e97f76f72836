package check

import (
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
)

// Vocabulary judges the names in one document, and guesses what a misspelt one stands for.
type Vocabulary struct {
	Rels, Members []string // a team's own, from its configuration

	guesses   int // the names that misspellings have been compared with
	relFaults map[string]string
	ownRels   map[string]bool // in lower case
	allRels   []string        // the registered ones and the team's
}

// IsOwnMember reports whether the configuration lists a member.
func (v *Vocabulary) IsOwnMember(name string) bool { return slices.Contains(v.Members, name) }

// Nearest is [text.Nearest] for names that a document can have many of, with the advice of [text.Suggest].
// It gives up after more comparisons than a person's mistakes take, so that lint stays linear.
func (v *Vocabulary) Nearest(name string, candidates []string) (nearest, advice string) {
	if v.guesses > 200_000 {
		return "", ""
	}
	v.guesses += len(candidates)
	nearest, _ = text.Nearest(name, candidates)
	if nearest != "" {
		advice = text.Suggest(name, []string{nearest})
	}
	return nearest, advice
}

// HasNearSpelling reports whether an object has a member that misspells a name. That member has a finding,
// so what follows from the absence of the right one needs none.
func (v *Vocabulary) HasNearSpelling(object jsontext.Node, name string) bool {
	for key := range object.Pairs() {
		other := key.Text()
		if other == name || v.IsOwnMember(other) || !mayMisspell(other, name) {
			continue
		}
		if meant, _ := v.Nearest(other, []string{name}); meant != "" {
			return true
		}
	}
	return false
}

// mayMisspell is a quick test that rules out most names. It takes a leading underscore for a deliberate choice,
// so that the state of a HAL resource may have a member "links".
func mayMisspell(name, meant string) bool {
	difference := len(name) - len(meant)
	return name != "" && -2 <= difference && difference <= 2 && (name[0] == '_') == (meant[0] == '_')
}
