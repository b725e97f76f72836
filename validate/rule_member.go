package validate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

func (p *Pass) eachUnknown(visit func(at *verbose.Place, name, pointer string)) {
	for _, at := range p.places {
		if unknown := at.Common().Unknown; unknown.Exists() && !p.full {
			prefix := at.Pointer() + "/"
			for name := range unknown.Members() {
				visit(at, name, prefix+jsontext.EscapeToken(name))
			}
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
	for name := range p.doc.Unknown.Members() {
		if name != "$schema" && !slices.Contains(own, name) {
			p.ReportName("/"+jsontext.EscapeToken(name), text.Quote(name)+` stands outside "verbose"; move it inside`)
		}
	}
}

// adviseOn says what to do with an unknown member.
func (p *Pass) adviseOn(at *verbose.Place, name string) string {
	known := at.Kind().Members()
	switch {
	case name == "hreft" && slices.Contains(known, "href") && at.Kind() != verbose.KindResource && at.Kind() != verbose.KindPrefix:
		return `; move it to templatedLinks or templatedActions, or use "href"`
	case name == "version":
		return "; only the root has one"
	}
	_, advice := p.nearest(name, known)
	return cmp.Or(advice, `; put your own data in "extend"`)
}

func checkMissingHref(p *Pass) {
	for _, at := range p.places {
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
	for name := range at.Common().Unknown.Members() {
		if _, near := text.Nearest(name, []string{member}); near {
			return true
		}
	}
	return false
}

func checkDuplicateKeys(p *Pass) {
	for key := range jsontext.Duplicates(p.src.text) {
		if p.full {
			return
		}
		_, pointer, _ := p.src.locate().At(key.Start())
		p.add(p.src.finding(key, pointer, "the key "+text.Quote(key.Text())+" is repeated, and only the last counts; remove one"), nil)
	}
}

func checkDuplicateIDs(p *Pass) {
	byID := map[string]*verbose.Place{}
	for _, at := range p.places {
		id := at.Common().ID
		if id == "" {
			continue
		}
		first := byID[id]
		if first == nil {
			byID[id] = at
			continue
		}
		if p.node(at.Pointer()+"/id").Start() < p.node(first.Pointer()+"/id").Start() { // the walk has its own order
			first, at, byID[id] = at, first, at
		}
		p.Report(at.Pointer()+"/id", fmt.Sprintf("the id %s is taken by %s; choose another", text.Quote(id), first.Pointer()))
	}
}

func checkDuplicateFields(p *Pass) {
	type key struct {
		holder       verbose.Item
		member, name string
	}
	seen := map[key]bool{}
	for _, at := range p.places {
		if f, ok := at.Item().(*verbose.Field); ok && f.Name != "" {
			member, _ := at.Member()
			k := key{at.Parent().Item(), member, f.Name}
			if seen[k] {
				p.Report(at.Pointer()+"/name", "there is a field "+text.Quote(f.Name)+" already; rename or remove one")
			}
			seen[k] = true
		}
	}
}

// entry returns the pointer of an element of an item's list.
func entry(at *verbose.Place, member string, i int) string {
	return strings.Join([]string{at.Pointer(), member, strconv.Itoa(i)}, "/")
}
