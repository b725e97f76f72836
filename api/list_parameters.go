package api

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/transition"
)

// ownParameters are the families of parameters that the API reads itself.
func ownParameters() []string { return []string{"sort", "include", "filter", "fields", "page"} }

// listParameters knows which names the query of a list may have.
type listParameters struct {
	filters    []*transition.Field
	isSortable bool
	// names are what a caller may have meant, and spellings has the [spellingOf] each.
	names, spellings []string
}

func newListParameters(filters []*transition.Field, isSortable bool) listParameters {
	p := listParameters{filters: filters, isSortable: isSortable}
	for _, filter := range filters {
		p.names = append(p.names, filter.Name, "filter["+filter.Name+"]")
	}
	p.names = append(p.names, sizeParameter, cursorParameter)
	p.names = append(p.names, ownParameters()...)
	for _, name := range p.names {
		p.spellings = append(p.spellings, spellingOf(name))
	}
	return p
}

// refuseUnsupported refuses a parameter by which a caller would expect another page, order or choice than it gets.
func (p listParameters) refuseUnsupported(query string) error {
	for pair := range strings.SplitSeq(query, "&") {
		name := uri.ParameterName(pair)
		if fault := p.faultOf(name); fault != "" {
			return badParameter(name, "undeclared", fault)
		}
	}
	return nil
}

// faultOf completes a sentence about what is wrong with the name of a parameter. It returns "" if nothing is.
func (p listParameters) faultOf(name string) string {
	const unsupported = "is not supported at this address"
	family, _, _ := strings.Cut(name, "[")
	switch {
	case family == "page" && name != sizeParameter && name != cursorParameter:
		return "is not supported; follow the link to the next page, or set page[size]"
	case !p.offers(family):
		return unsupported
	case slices.Contains(ownParameters(), family), isFieldName(p.filters, name):
		return ""
	}
	meant, isNear := p.nearest(name)
	if !isNear {
		beforeDot, _, _ := strings.Cut(family, ".")
		meant, isNear = p.nearest(beforeDot)
	}
	switch {
	case isNear && p.offers(meant) && !slices.Contains([]string{"page", "filter", "fields"}, meant):
		return unsupported + "; did you mean " + text.Quote(meant) + "?"
	case isNear, isPlainWord(family):
		return unsupported
	}
	return ""
}

// offers reports false for a family of parameters that only other lists have.
func (p listParameters) offers(family string) bool {
	return (family != "sort" || p.isSortable) && (family != "filter" || len(p.filters) > 0)
}

// nearest returns the parameter that a name misspells, in any style.
func (p listParameters) nearest(name string) (string, bool) {
	const shortestWithTypo = 3 // any shorter name is one letter from too many others, as "_t" is from "q"
	spelling := spellingOf(name)
	if len(spelling) >= shortestWithTypo {
		spelling, _ = text.Nearest(spelling, p.spellings)
	}
	i := slices.Index(p.spellings, spelling)
	if i < 0 || spelling == "" {
		return "", false
	}
	return p.names[i], true
}

// spellingOf returns the letters and digits of a name in lower case, so "max_price" and "MaxPrice" have the same.
func spellingOf(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// isPlainWord reports whether a parameter is one that JSON:API has a server refuse unless it knows it.
// Others, such as "utm_source", may be meant for something in between.
func isPlainWord(name string) bool {
	return name != "" && !strings.ContainsFunc(name, func(r rune) bool { return r < 'a' || r > 'z' })
}

// isFieldName reports whether a name is that of one of some fields, or of a part of one, as "price.max" is.
func isFieldName(fields []*transition.Field, name string) bool {
	return slices.ContainsFunc(fields, func(f *transition.Field) bool {
		steps, found := strings.CutPrefix(name, f.Name)
		return found && hasPart(f, steps)
	})
}

var leadingIndex = regexp.MustCompile(`^\[[0-9]+\]`)

// hasPart reports whether steps such as "[0].name" lead to something that a field declares.
func hasPart(f *transition.Field, steps string) bool {
	if steps == "" {
		return true
	}
	if member, isMember := strings.CutPrefix(steps, "."); isMember {
		return f.MemberValues() != nil || isFieldName(f.Members, member)
	}
	index := leadingIndex.FindString(steps)
	return index != "" && f.Element != nil && hasPart(f.Element, steps[len(index):])
}
