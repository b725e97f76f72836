package validate

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// defaultTable is shared, and never changed.
var defaultTable = sync.OnceValue(media.Default)

func (l *Linter) table() *media.Table {
	if l.Media == nil {
		return defaultTable()
	}
	return l.Media
}

func (p *Pass) types() []transition.Type { return p.linter.table().Types }

// typeClaim is what a semantic says: of its paths, or else of a property of its holder.
type typeClaim struct {
	kind, subject string
	holder        verbose.Item
}

func checkValueTypes(p *Pass) {
	p.reportFieldFaults(typeMismatchID)
	p.checkFamilies()
	reported, checked := map[string]bool{}, map[typeClaim]bool{}
	for _, at := range p.rare {
		semantic, ok := at.Item().(*verbose.Semantic)
		if !ok {
			continue
		}
		kind := transition.TypeOf(at, semantic.TypesOf, p.types())
		claim := typeClaim{kind: kind.Name, subject: strings.Join(semantic.MapsTo, "\x00")}
		if len(semantic.MapsTo) == 0 {
			claim.holder, claim.subject = at.Parent().Item(), semantic.Name
		}
		if kind.Name == "" || checked[claim] || p.full {
			continue
		}
		checked[claim] = true
		mapped, err := p.resolver().MapsTo(context.Background(), at, nil)
		if p.stopsAt(at, err) { // a bad path has its own rule
			return
		}
		for _, m := range mapped.Matches {
			if problem := p.mismatch(kind, m.Value()); problem != "" && !reported[m.Pointer()] {
				reported[m.Pointer()] = true
				p.Report(m.Pointer(), fmt.Sprintf("by the semantic at %s this %s", at.Pointer(), problem))
			}
		}
	}
}

// mismatch says what is wrong with a property. Unlike a field's value, it is not converted: "3" is no number.
func (p *Pass) mismatch(kind transition.Type, value verbose.Value) string {
	switch {
	case value.Kind() == verbose.Null, kind.Name == value.Kind().String():
		return ""
	case kind.Name == "integer" && value.Kind() == verbose.Number:
	case !strings.Contains(kind.Name, ":"):
		return fmt.Sprintf("must be of type %s, not %s", kind.Name, jsontext.Kind(value.Kind()).Noun())
	}
	if _, err := kind.Convert(value, p.linter.Limits); err != nil {
		return err.Error()
	}
	return ""
}

// checkFamilies reports a name that a family of types does not have.
func (p *Pass) checkFamilies() {
	var byFamily map[string][]string
	p.checkWords("typesOf", typesOf, func(at *verbose.Place, name string) string {
		family, _, found := strings.Cut(name, ":")
		if !found || at.PrefixOf(name) != nil {
			return ""
		}
		if byFamily == nil {
			byFamily = map[string][]string{}
			for _, t := range p.types() {
				own, _, _ := strings.Cut(t.Name, ":")
				byFamily[own] = append(byFamily[own], t.Name)
			}
		}
		if names := byFamily[family]; names != nil && !slices.Contains(names, name) {
			_, advice := p.words.Nearest(name, names)
			return "there is no type " + text.Quote(name) + advice
		}
		return ""
	})
}
