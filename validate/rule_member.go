package validate

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate/internal/check"
	"github.com/verbose-go/hypermedia/verbose"
)

// namesIn yields the names of an item's unknown members. The parser has already merged those that repeat.
func namesIn(unknown verbose.Value) iter.Seq[string] {
	return func(yield func(string) bool) {
		for key := range jsontext.Text(unknown).Node().Pairs() {
			if !yield(key.Text()) {
				return
			}
		}
	}
}

func (p *Pass) eachUnknown(visit func(at *verbose.Place, name, pointer string)) {
	if p.isOff() {
		return
	}
	for _, at := range p.unknown {
		prefix := at.Pointer() + "/"
		for name := range namesIn(at.Common().Unknown) {
			if p.full {
				return
			}
			visit(at, name, prefix+jsontext.EscapeToken(name))
		}
	}
}

func checkUnknown(p *Pass) {
	own := p.linter.Config.Members
	p.eachUnknown(func(at *verbose.Place, name, pointer string) {
		if !isLegacy(at, name) && !isTemplateAddress(at, name) && !slices.Contains(own, name) {
			p.ReportName(pointer, fmt.Sprintf("%s is no member of this %v%s", text.Quote(name), at.Kind(), p.adviseOn(at, name)))
		}
	})
	if len(p.faults) > 0 && slices.ContainsFunc(p.faults, isNamespaceFault) {
		return
	}
	for name := range namesIn(p.doc.Unknown) {
		if p.full {
			return
		}
		if name != "$schema" && !slices.Contains(own, name) {
			p.ReportName("/"+jsontext.EscapeToken(name), text.Quote(name)+` stands outside "verbose"; move it inside`)
		}
	}
}

// adviseOn says what to do with an unknown member.
func (p *Pass) adviseOn(at *verbose.Place, name string) string {
	known := p.membersOf(at.Kind())
	switch {
	case name == "hreft" && slices.Contains(known, "href") && at.Kind() != verbose.KindResource && at.Kind() != verbose.KindPrefix:
		return `; move it to templatedLinks or templatedActions, or use "href"`
	case name == "version":
		return "; only the root has one"
	}
	_, advice := p.words.Nearest(name, known)
	return cmp.Or(advice, `; put your own data in "extend"`)
}

// membersOf is [verbose.Kind.Members], with one list for all the findings of a document.
func (p *Pass) membersOf(kind verbose.Kind) []string {
	if p.members == nil {
		p.members = map[verbose.Kind][]string{}
	}
	if p.members[kind] == nil {
		p.members[kind] = kind.Members()
	}
	return p.members[kind]
}

func checkMissingHref(p *Pass) {
	for _, at := range p.rare {
		member := "hreft"
		if link, ok := at.Item().(*verbose.Link); ok && link.Href == "" {
			member = "href"
		} else if kind := at.Kind(); kind != verbose.KindTemplatedLink && kind != verbose.KindTemplatedAction {
			continue
		}
		if p.lacks(at, member) && !misspelt(at, member) {
			p.Report(at.Pointer(), fmt.Sprintf("the %v has no %q; add one", at.Kind(), member))
		}
	}
}

// misspelt reports whether an unknown member, which has its own finding, was meant to be this one.
func misspelt(at *verbose.Place, member string) bool {
	for name := range namesIn(at.Common().Unknown) {
		if _, near := text.Nearest(name, []string{member}); near {
			return true
		}
	}
	return false
}

func checkDuplicateKeys(p *Pass) {
	if p.isOff() {
		return
	}
	if p.unreadable != nil {
		return
	}
	for key := range p.src.scanned.Duplicates() {
		if p.full {
			return
		}
		_, pointer, _ := p.src.locate().At(key.Start())
		p.add(p.src.finding(key, pointer, "the key "+text.Quote(key.Text())+" is repeated, and only the last counts; remove one"), nil)
	}
}

// repeats finds the items that share a key, by their member of some name.
type repeats[K comparable] map[K]*verbose.Place

// add returns nil for a new key, and else the two items in the order of the text, which is not the walk's.
func (r repeats[K]) add(p *Pass, key K, at *verbose.Place, member string) (first, second *verbose.Place) {
	if first = r[key]; first == nil {
		r[key] = at
		return nil, nil
	}
	if p.node(at.Pointer()+"/"+member).Start() < p.node(first.Pointer()+"/"+member).Start() {
		first, at, r[key] = at, first, at
	}
	return first, at
}

func checkDuplicateIDs(p *Pass) {
	seen := make(repeats[string], p.ids)
	for _, at := range p.places {
		if id := at.Common().ID; id != "" && !p.full {
			if first, second := seen.add(p, id, at, "id"); second != nil {
				p.Report(second.Pointer()+"/id", fmt.Sprintf("the id %s is taken by %s; choose another", text.Quote(id), first.Pointer()))
			}
		}
	}
}

func checkDuplicateFields(p *Pass) {
	type key struct {
		holder     verbose.Item
		list, name string
	}
	p.reportFieldFaults(check.DuplicateField)
	seen := repeats[key]{}
	for _, at := range p.rare {
		if f, ok := at.Item().(*verbose.Field); ok && f.Name != "" && !p.full {
			list, _ := at.Member()
			if template, ok := at.Parent().Item().(*verbose.Template); ok && list == "fields" { // they join one of its other lists
				list = "bodyParams"
				if terms.FieldsAreQuery(template.Method) {
					list = "queryParams"
				}
			}
			if _, second := seen.add(p, key{at.Parent().Item(), list, f.Name}, at, "name"); second != nil {
				p.Report(second.Pointer()+"/name", check.RepeatedField(f.Name))
			}
		}
	}
}

// entry returns the pointer of an element of an item's list.
func entry(at *verbose.Place, member string, i int) string {
	return strings.Join([]string{at.Pointer(), member, strconv.Itoa(i)}, "/")
}
