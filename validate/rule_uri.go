package validate

import (
	"cmp"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/validate/internal/check"
	"github.com/verbose-go/hypermedia/verbose"
)

func checkURIs(p *Pass) {
	p.eachHref(func(at *verbose.Place, href string) {
		if err := uri.Check(href); err != nil && !check.HasBraces(href) {
			p.Report(at.Pointer()+"/href", err.Error())
		}
	})
}

func checkTemplatedHref(p *Pass) {
	p.eachHref(func(at *verbose.Place, href string) {
		if check.HasBraces(href) {
			p.Report(at.Pointer()+"/href", "an href is not expanded; use a templated link or action with an hreft, or escape the braces")
		}
	})
}

func checkURITemplates(p *Pass) {
	p.eachText("hreft", func(at *verbose.Place, hreft string) {
		if fault := check.TemplateFault(hreft, p.linter.Limits); fault != "" {
			p.Report(at.Pointer()+"/hreft", fault)
		}
	})
}

func checkURIParams(p *Pass) {
	p.eachText("hreft", func(at *verbose.Place, hreft string) {
		template, err := uritemplate.Parse(hreft, p.linter.Limits)
		if err != nil || !verbose.NodeOf(at.Item()).Member("uriParams").Exists() {
			return
		}
		var used, declared jsontext.Names
		variables, nameless := template.Names(), false
		for _, name := range variables {
			used.Add(name)
			used.Add(uri.Unescape(name))
		}
		for field := range at.Children("uriParams") {
			name := field.Common().Name
			if _, ok := used.Find(name); !ok && name != "" {
				nearest, advice := p.words.Nearest(name, variables)
				declared.Add(nearest) // one misspelling is one mistake
				p.Report(field.Pointer()+"/name", "the hreft has no variable "+text.Quote(name)+cmp.Or(advice, "; add it there, or remove this"))
			}
			declared.Add(name)
			nameless = nameless || name == "" // and so is one missing name
		}
		for _, name := range variables {
			_, asWritten := declared.Find(name)
			if _, unescaped := declared.Find(uri.Unescape(name)); !asWritten && !unescaped && !nameless {
				p.Report(at.Pointer()+"/hreft", "the variable "+text.Quote(name)+" is not among uriParams; add it")
			}
		}
	})
}

func checkMediaTypes(p *Pass) {
	fault := func(_ *verbose.Place, value string) string { return check.MediaTypeFault(value) }
	p.checkWords("requestTypes", listIn("requestTypes"), fault)
	p.checkWords("responseTypes", listIn("responseTypes"), fault)
}

// undeclaredPrefix returns what is wrong with the prefix of a reference, or "". A prefix
// holds in the whole document, so that is the same wherever the reference stands.
func undeclaredPrefix(at *verbose.Place, ref string) string {
	if strings.IndexByte(ref, ':') < 0 || at.PrefixOf(ref) != nil {
		return ""
	}
	if prefix := check.PrefixOf(ref); prefix != "" {
		return check.UndeclaredPrefixFault(prefix, "prefixes")
	}
	return ""
}

func checkUndeclaredPrefix(p *Pass) {
	checkText := func(member string) func(*verbose.Place, string) {
		return func(at *verbose.Place, ref string) {
			if message := undeclaredPrefix(at, ref); message != "" {
				p.Report(at.Pointer()+"/"+member, message)
			}
		}
	}
	p.checkWords("rels", (*verbose.Place).Rels, undeclaredPrefix)
	p.checkWords("typesOf", typesOf, undeclaredPrefix)
	p.eachHref(checkText("href"))
	p.eachText("hreft", checkText("hreft"))
}

func checkPrefixConflict(p *Pass) {
	first := map[string]string{}
	for _, at := range p.rare {
		prefix, ok := at.Item().(*verbose.Prefix)
		if !ok || prefix.Prefix == "" || prefix.Href == "" {
			continue
		}
		if href, known := first[prefix.Prefix]; !known {
			first[prefix.Prefix] = prefix.Href
		} else if href != prefix.Href {
			p.Report(at.Pointer()+"/prefix", check.PrefixConflictFault(prefix.Prefix, href))
		}
	}
}
