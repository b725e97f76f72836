package server

import (
	"strings"

	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/verbose"
)

// linker turns links as a handler wrote them into links as a client needs them.
type linker struct {
	request  string // the absolute URL of the request, as the client sees it
	prefix   string
	absolute bool
}

func (x *exchange) movesLinks() bool { return x.Absolute || x.site.prefix != "" }

func (x *exchange) linker() linker {
	path, query := x.target(x.r)
	if query != "" {
		path += "?" + query
	}
	return linker{x.site.origin(x.r) + x.site.prefix + path, x.site.prefix, x.Absolute}
}

// document moves every address of doc, in place.
func (l linker) document(doc *verbose.Document) {
	for at := range doc.Walk() {
		move := func(ref *string, by func(string) string) {
			if *ref != "" && at.PrefixOf(*ref) == nil { // one with a prefix moves with that
				*ref = by(*ref)
			}
		}
		moveAll := func(paths []string) {
			for i := range paths {
				move(&paths[i], l.path)
			}
		}
		moveAll(at.Common().TypesOf)
		switch item := at.Item().(type) {
		case *verbose.Resource:
			move(&item.Href, l.reference)
		case *verbose.Link:
			move(&item.Href, l.reference)
		case *verbose.Query:
			move(&item.Href, l.reference)
		case *verbose.Action:
			move(&item.Href, l.reference)
		case *verbose.Prefix:
			move(&item.Href, l.reference)
		case *verbose.TemplatedLink:
			move(&item.Hreft, l.template)
		case *verbose.TemplatedAction:
			move(&item.Hreft, l.template)
		case *verbose.Template:
			moveAll(item.ForEach)
		case *verbose.Field:
			moveAll(item.MapsTo)
		case *verbose.Semantic:
			moveAll(item.MapsTo)
		}
	}
}

func isRooted(ref string) bool { return strings.HasPrefix(ref, "/") && !strings.HasPrefix(ref, "//") }

func (l linker) reference(ref string) string {
	if isRooted(ref) {
		ref = l.prefix + ref
	}
	if l.absolute && !uri.IsAbsolute(ref) {
		ref = uri.Resolve(l.request, ref)
	}
	return ref
}

// path moves the document that a Verbose Path or a type points into. A type that is only a name stays.
func (l linker) path(path string) string {
	switch hash := strings.IndexByte(path, '#'); {
	case hash > 0:
		return l.reference(path[:hash]) + path[hash:]
	case isRooted(path):
		return l.reference(path)
	}
	return path
}

// template moves as much of a URI template as its start makes certain: the rest stays for the client to expand.
func (l linker) template(hreft string) string {
	literal, expression, templated := strings.Cut(hreft, "{")
	var head, start string // hreft's first part, and the reference that it stands for
	switch end := strings.IndexAny(literal, "?#"); {
	case !templated, end >= 0:
		head, start = literal, literal
	case strings.HasPrefix(literal, "//"):
		if l.absolute {
			return uri.Split(l.request).Scheme + hreft
		}
		return hreft
	case uri.IsAbsolute(literal), mayExpandToScheme(hreft):
		return hreft
	case strings.Contains(literal, "/"):
		head = literal[:strings.LastIndexByte(literal, '/')+1]
		start = head
	case literal == "" && strings.HasPrefix(expression, "/"):
		return uritemplate.Literal(strings.TrimSuffix(l.reference("/"), "/")) + hreft
	case !l.absolute:
		return hreft
	case literal == "" && strings.HasPrefix(expression, "?"):
		start, _, _ = strings.Cut(l.request, "?")
	case literal == "" && strings.HasPrefix(expression, "#"):
		start = l.request
	default:
		start = "./"
	}
	return uritemplate.Literal(l.reference(start)) + hreft[len(head):]
}

// mayExpandToScheme reports whether only its variables can tell if a template is absolute, as with "{+url}" and "{scheme}://host".
func mayExpandToScheme(hreft string) bool {
	inside := false
	for i := range len(hreft) {
		switch c := hreft[i]; {
		case c == '{' || c == '}':
			inside = c == '{'
		case inside && hreft[i-1] != '{':
		case c == '/' || c == '?' || c == '#':
			return false
		case c == ':' || c == '+' && i == 1 && inside:
			return true
		}
	}
	return false
}
