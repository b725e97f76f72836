package hal

import (
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsonedit"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

// anyName stands for the name of a malformed CURIE, which may be meant for any prefix.
const anyName = ""

// declareCuries checks what makes the links of the rel "curies" CURIEs, and returns the names that it has declared.
// They hold for the resource and all that it embeds.
func (w *walker) declareCuries(links jsontext.Node) (names []string) {
	curies, isMisnamed := links.Get("curies"), false
	for rel, value := range w.Pairs(links) {
		if isOldCurie(rel, value) {
			w.Report(ruleCurie, rel, `clients look for CURIEs in an array named "curies"; move these there`)
			isMisnamed = true
		}
	}
	if !curies.Exists() && !isMisnamed {
		return nil
	}
	if w.curies == nil {
		w.curies = map[string]int{}
	}
	if isMisnamed {
		names = append(names, anyName)
		w.curies[anyName]++
	}
	if curies.Kind() == jsontext.Object {
		w.Report(ruleCurie, curies, `"curies" should be an array, even of one`,
			jsonedit.Edit{Start: curies.Start(), End: curies.Start(), Text: "["},
			jsonedit.Edit{Start: curies.End(), End: curies.End(), Text: "]"})
	}
	hrefs := map[string]string{}
	for _, curie := range curies.Each() {
		if w.Stopped() {
			break
		}
		w.curie(curie)
		name, href := curie.Get("name").AsString(), curie.Get("href").AsString()
		earlier, repeated := hrefs[name]
		if !repeated {
			hrefs[name] = href
			names = append(names, name)
			w.curies[name]++
		} else if name != anyName && href != earlier && href != "" && earlier != "" {
			w.Report(check.PrefixConflict, curie.Get("name"), check.PrefixConflictFault(name, earlier))
		}
	}
	return names
}

// isOldCurie reports whether a link declares a CURIE under the rel "curie", as early drafts of HAL had it.
func isOldCurie(rel, value jsontext.Node) bool {
	return rel.Text() == "curie" && value.First().Get("name").Exists()
}

func (w *walker) curie(curie jsontext.Node) {
	if curie.Kind() != jsontext.Object {
		return // it has its finding as a link
	}
	name, href := curie.Get("name"), curie.Get("href")
	if name.Raw() == `""` || !name.Exists() && !w.HasNearSpelling(curie, "name") {
		w.Report(ruleCurie, curie, `the CURIE has no "name", so no rel can use it; add one`)
	}
	template, err := uritemplate.Parse(href.AsString(), w.Limits)
	if href.Kind() == jsontext.String && err == nil && !slices.Contains(template.Names(), "rel") {
		w.Report(ruleCurie, href, "the href has no {rel}, so all rels with this prefix stand for one URI; add it")
	}
}

// rel checks the key of a link or an embedded resource.
func (w *walker) rel(key jsontext.Node) {
	rel := key.Text()
	if name, _, found := strings.Cut(rel, ":"); found && name != anyName && w.curies[name] > 0 {
		return
	}
	if prefix := check.PrefixOf(rel); prefix == "" {
		w.Rel(key)
	} else if w.curies[anyName] == 0 {
		w.Report(check.UndeclaredPrefix, key, check.UndeclaredPrefixFault(prefix, "curies"))
	}
}
