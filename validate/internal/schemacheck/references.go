package schemacheck

import (
	"net/url"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// place is a value in one of a schema's files.
type place struct {
	file  *file
	value jsontext.Node
}

// reference is the string of a $ref, a $dynamicRef or a $recursiveRef, and the absolute URL that it stands for.
type reference struct {
	place
	url string
}

// referenceIndex says where references stand and what they name. The libraries have resolved them too,
// but their errors do not say where one stands. It is made only to explain an error.
type referenceIndex struct {
	references []reference
	named      map[string]place // by the URL of a file, an $id or an anchor
	locators   map[*file]*jsontext.Locator
}

func (s *fileSet) indexReferences() *referenceIndex {
	x := &referenceIndex{named: map[string]place{}, locators: map[*file]*jsontext.Locator{}}
	for _, f := range s.list {
		x.named[f.url] = place{f, f.top}
		x.locators[f] = jsontext.NewLocator(f.top)
		x.addFile(f)
	}
	return x
}

func (x *referenceIndex) addFile(f *file) {
	type scope struct {
		base string
		end  int
	}
	open := []scope{{f.url, f.top.End()}}
	eachSchema(f.top, true, func(schema jsontext.Node, _ bool) {
		for schema.Start() >= open[len(open)-1].end {
			open = open[:len(open)-1]
		}
		base := open[len(open)-1].base
		for _, keyword := range []string{"$id", "id"} {
			if id := schema.Get(keyword); id.Kind() == jsontext.String {
				absolute := resolve(base, id.Text())
				x.named[absolute] = place{f, schema}
				base, _, _ = strings.Cut(absolute, "#")
				open = append(open, scope{base, schema.End()})
			}
		}
		for key, value := range schema.Pairs() {
			switch key.Text() {
			case "$anchor", "$dynamicAnchor":
				x.named[base+"#"+value.Text()] = place{f, schema}
			case "$ref", "$dynamicRef", "$recursiveRef":
				if value.Kind() == jsontext.String {
					x.references = append(x.references, reference{place{f, value}, resolve(base, value.Text())})
				}
			}
		}
	})
}

// resolve makes a reference absolute as the libraries do, and drops an empty fragment.
func resolve(base, ref string) string {
	from, err := url.Parse(base)
	if err != nil {
		return ref
	}
	to, err := from.Parse(ref)
	if err != nil {
		return ref
	}
	return strings.TrimSuffix(to.String(), "#")
}

// find returns what a URL names. The file is nil if the URL leads outside the files that have been read,
// and the value is absent if it leads to nothing within them.
func (x *referenceIndex) find(absolute string) place {
	if found, ok := x.named[absolute]; ok {
		return found
	}
	address, fragment, _ := strings.Cut(absolute, "#")
	found, ok := x.named[address]
	if !ok || fragment == "" {
		return found
	}
	pointer, err := url.PathUnescape(fragment)
	if err != nil || pointer[0] != '/' {
		return place{file: found.file}
	}
	for token := range strings.SplitSeq(pointer[1:], "/") {
		child, _ := x.locators[found.file].Child(found.value, jsontext.UnescapeToken(token))
		found.value = child.Value
	}
	return found
}
