package validate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/verbose"
)

// eachText visits the items that have a member whose value is a string.
func (p *Pass) eachText(member string, visit func(at *verbose.Place, value string)) {
	for _, at := range p.places {
		if n := verbose.NodeOf(at.Item()).Member(member); n.Exists() {
			visit(at, n.Text())
		}
	}
}

// eachEntry visits each string of a member whose value is a list of them.
func (p *Pass) eachEntry(member string, visit func(at *verbose.Place, i int, value string)) {
	for _, at := range p.places {
		list := verbose.NodeOf(at.Item()).Member(member)
		for i := range list.Len() {
			visit(at, i, list.Index(i).Text())
		}
	}
}

func hasBraces(href string) bool { return strings.Contains(href, "{") || strings.Contains(href, "}") }

func checkURIs(p *Pass) {
	p.eachText("href", func(at *verbose.Place, href string) {
		if err := uri.Check(href); err != nil && !hasBraces(href) {
			p.Report(at.Pointer()+"/href", err.Error())
		}
	})
}

func checkTemplatedHref(p *Pass) {
	p.eachText("href", func(at *verbose.Place, href string) {
		if hasBraces(href) {
			p.Report(at.Pointer()+"/href", "an href is not expanded; use a templated link or action with an hreft, or escape the braces")
		}
	})
}

func checkURITemplates(p *Pass) {
	p.eachText("hreft", func(at *verbose.Place, hreft string) {
		_, err := uritemplate.Parse(hreft, p.linter.Limits)
		if bad, ok := errors.AsType[*uritemplate.Error](err); ok {
			p.Report(at.Pointer()+"/hreft", fmt.Sprintf("at character %d of the template: %v", bad.Column, bad.Err))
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
				nearest, advice := p.nearest(name, variables)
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
	sound := "*/*" // the last that passed, which the next item most likely has too
	for _, member := range []string{"requestTypes", "responseTypes"} {
		p.eachEntry(member, func(at *verbose.Place, i int, value string) {
			if value == sound {
				return
			}
			if _, _, ok := terms.MediaType(value); !ok {
				p.Report(entry(at, member, i), text.Quote(value)+` is not a media type; write it as "type/subtype"`)
			} else {
				sound = value
			}
		})
	}
}

// notPrefixes are the common URI schemes that have no "//", and the built-in families of types.
const notPrefixes = "http https urn mailto tel sms fax data tag about geo did doi file ftp sip sips xmpp news magnet blob cid mid info " +
	"ni acct ws wss edn haystack conjure"

func isPrefixName(name string) bool { return uri.IsScheme(strings.ReplaceAll(name, "_", "-")) }

func checkUndeclaredPrefix(p *Pass) {
	schemes := strings.Fields(notPrefixes)
	undeclared := func(at *verbose.Place, ref string) (string, bool) {
		name, rest, found := strings.Cut(ref, ":")
		if !found || at.PrefixOf(ref) != nil || strings.HasPrefix(rest, "//") || !isPrefixName(name) ||
			slices.Contains(schemes, text.Lower(name)) {
			return "", false
		}
		return "the prefix " + text.Quote(name) + ` is not declared; add it to "prefixes"`, true
	}
	for _, member := range []string{"rels", "typesOf"} {
		p.eachEntry(member, func(at *verbose.Place, i int, ref string) {
			if message, ok := undeclared(at, ref); ok {
				p.Report(entry(at, member, i), message)
			}
		})
	}
	for _, member := range []string{"href", "hreft"} {
		p.eachText(member, func(at *verbose.Place, ref string) {
			if message, ok := undeclared(at, ref); ok {
				p.Report(at.Pointer()+"/"+member, message)
			}
		})
	}
}

func checkPrefixConflict(p *Pass) {
	first := map[string]string{}
	for _, at := range p.places {
		prefix, ok := at.Item().(*verbose.Prefix)
		if !ok || prefix.Prefix == "" || prefix.Href == "" {
			continue
		}
		if href, known := first[prefix.Prefix]; !known {
			first[prefix.Prefix] = prefix.Href
		} else if href != prefix.Href {
			p.Report(at.Pointer()+"/prefix", fmt.Sprintf("the prefix %s also stands for %s; rename one", text.Quote(prefix.Prefix), text.Quote(href)))
		}
	}
}
