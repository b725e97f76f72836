package builder

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// checker goes over the finished model, so that embedded documents are held to the same rules.
type checker struct {
	*assembly
	at        *verbose.Place
	ids       map[string]*verbose.Place
	soundType string // the last media type that passed, which the next link most likely has too
	found     []*verbose.ShapeError
}

func (a *assembly) check(doc *verbose.Document) []*verbose.ShapeError {
	c := checker{assembly: a}
	count := 0
	for c.at = range doc.Walk() {
		if count++; count > a.limits.Items {
			c.fail("", &limits.Error{Limit: limits.Items, Max: int64(a.limits.Items)})
			break
		}
		if !c.fitsDepth() {
			c.fail("", &limits.Error{Limit: limits.Depth, Max: int64(a.limits.Depth)})
			break
		}
		for _, m := range a.mistakes[c.at.Item()] {
			c.fail(m.member, m.err)
		}
		c.shared()
		c.item()
	}
	return c.found
}

func (c *checker) fail(member string, err error) {
	if err != nil {
		c.found = append(c.found, &verbose.ShapeError{Pointer: strings.TrimSuffix(c.at.Pointer()+"/"+member, "/"), Err: err})
	}
}

// fitsDepth reports whether the item and its values nest within the limit.
func (c *checker) fitsDepth() bool {
	room := c.limits.Depth - 1
	for at := c.at; at != nil; at = at.Parent() {
		if _, index := at.Member(); index >= 0 {
			room--
		}
		room--
	}
	fits := func(v verbose.Value) bool { return len(v.String()) <= 2*room || jsontext.Text(v).Depth() <= room }
	if room < 1 {
		return room == 0 && jsontext.Text(verbose.NodeOf(c.at.Item()).Value()).Depth() == 1
	}
	contents := c.at.Contents()
	return fits(c.at.Common().Extend) && fits(c.at.Common().Unknown) && (contents == nil || fits(contents.Properties))
}

func (c *checker) shared() {
	common := c.at.Common()
	if id := common.ID; id != "" {
		if c.ids == nil {
			c.ids = make(map[string]*verbose.Place, c.items/4)
		}
		if first := c.ids[id]; first != nil {
			c.fail("id", fmt.Errorf("the id %s is taken by %s", text.Quote(id), first.Pointer()))
		} else {
			c.ids[id] = c.at
		}
	}
	for i, rel := range c.at.Rels() {
		if rel == "" || strings.Contains(rel, " ") {
			c.fail("rels/"+strconv.Itoa(i), fmt.Errorf("%s is not one link relation", text.Quote(rel)))
		}
	}
	for name := range common.Unknown.Members() {
		if c.at.Kind() == verbose.KindTemplate && (name == "href" || name == "hreft") {
			c.fail(name, errTemplateAddress)
		}
	}
}

var errTemplateAddress = errors.New("a template has no address: it takes that of the resource that it applies to")

func (c *checker) item() {
	switch item := c.at.Item().(type) {
	case *verbose.Resource:
		c.href(item.Href)
	case *verbose.Link:
		c.required("href", item.Href)
		c.href(item.Href)
		c.response(item.ResponseTypes, item.EmbedAs)
	case *verbose.Query:
		c.href(item.Href)
		c.response(item.ResponseTypes, item.EmbedAs)
		c.distinct("queryParams")
	case *verbose.Action:
		c.href(item.Href)
		c.request(item.Method, item.RequestTypes)
		c.response(item.ResponseTypes, item.EmbedAs)
		c.distinct("bodyParams")
	case *verbose.TemplatedLink:
		c.required("hreft", item.Hreft)
		c.hreft(item.Hreft, item.URIParams)
		c.response(item.ResponseTypes, item.EmbedAs)
	case *verbose.TemplatedAction:
		c.hreft(item.Hreft, item.URIParams)
		c.request(item.Method, item.RequestTypes)
		c.response(item.ResponseTypes, item.EmbedAs)
		c.distinct("bodyParams")
	case *verbose.Template:
		c.paths("forEach", item.ForEach)
		c.request(item.Method, item.RequestTypes)
		c.response(item.ResponseTypes, item.EmbedAs)
		c.distinct("fields", "bodyParams")
		c.distinct("queryParams")
	case *verbose.Field:
		c.field(item)
	case *verbose.Option:
		if item.Value.Kind() >= verbose.Array {
			c.fail("value", errors.New("an option's value must be a scalar"))
		}
	case *verbose.Semantic:
		c.paths("mapsTo", item.MapsTo)
	case *verbose.Prefix:
		c.required("prefix", item.Prefix)
		c.required("href", item.Href)
		c.href(item.Href)
		if strings.Contains(item.Prefix, ":") {
			c.fail("prefix", errors.New("a prefix ends at the first colon, so it cannot hold one"))
		}
	}
}

func (c *checker) required(member, value string) {
	if value == "" && !verbose.NodeOf(c.at.Item()).Member(member).Exists() {
		c.fail(member, fmt.Errorf("the %v has no %s", c.at.Kind(), member))
	}
}

func (c *checker) href(href string) {
	if err := uri.Check(href); err != nil && strings.Contains(href, "{") {
		c.fail("href", fmt.Errorf("%s has braces; a URI template takes TemplatedLink or TemplatedAction", text.Quote(href)))
	} else {
		c.fail("href", err)
	}
}

func (c *checker) hreft(hreft string, described []*verbose.Field) {
	c.distinct("uriParams")
	template, err := uritemplate.Parse(hreft, c.limits)
	if c.fail("hreft", err); err != nil {
		return
	}
	for i, f := range described {
		if f != nil && !slices.ContainsFunc(template.Names(), func(v string) bool { return v == f.Name || uri.Unescape(v) == f.Name }) {
			c.fail("uriParams/"+strconv.Itoa(i), fmt.Errorf("the hreft has no variable %s%s", text.Quote(f.Name), text.Suggest(f.Name, template.Names())))
		}
	}
}

func (c *checker) request(method string, requestTypes []string) {
	c.mediaTypes("requestTypes", requestTypes)
	isTemplate := c.at.Kind() == verbose.KindTemplate
	usual := []string{"GET", "POST", "PUT", "PATCH", "DELETE"}
	nearest, _ := text.Nearest(method, usual)
	switch {
	case method == "" && isTemplate:
	case method == "" || strings.Trim(method, "ABCDEFGHIJKLMNOPQRSTUVWXYZ-") != "", nearest != "" && nearest != method:
		c.fail("method", fmt.Errorf("%s is not an HTTP method%s", text.Quote(method), text.Suggest(method, usual)))
	case !isTemplate && terms.IsSafe(method):
		c.fail("method", fmt.Errorf("an action changes something, and %s does not; use a link or a query", method))
	}
}

func (c *checker) response(responseTypes []string, embedAs string) {
	c.mediaTypes("responseTypes", responseTypes)
	if embedAs == "" {
		return
	}
	if kinds := terms.EmbedKinds(); !slices.Contains(kinds, embedAs) {
		c.fail("embedAs", fmt.Errorf("%s is not one of %s", text.Quote(embedAs), text.List(kinds)))
	}
}

func (c *checker) mediaTypes(member string, types []string) {
	for i, mediaType := range types {
		if mediaType == c.soundType && mediaType != "" {
			continue
		}
		if _, _, ok := terms.MediaType(mediaType); !ok {
			c.fail(member+"/"+strconv.Itoa(i), fmt.Errorf("%s is not a media type", text.Quote(mediaType)))
		} else {
			c.soundType = mediaType
		}
	}
}

// distinct checks that the fields of some members, which go into one part of a request, differ in name.
func (c *checker) distinct(members ...string) {
	var names jsontext.Names
	for field := range c.at.Children(members...) {
		if _, again := names.Add(field.Common().Name); again {
			member, index := field.Member()
			c.fail(fmt.Sprintf("%s/%d/name", member, index), fmt.Errorf("there is a field %s already", text.Quote(field.Common().Name)))
		}
	}
}

func (c *checker) field(f *verbose.Field) {
	c.required("name", f.Name)
	c.paths("mapsTo", f.MapsTo)
	for _, value := range []*verbose.Value{&f.Value, &f.CurrentValue, &f.DefaultValue} {
		if kind := value.Kind(); kind == verbose.Null {
			*value = verbose.Value{}
		} else if kind != verbose.Absent && kind != verbose.String {
			if *value = verbose.StringValue(value.String()); len(f.TypesOf) == 0 {
				f.TypesOf = []string{kind.String()}
			}
		}
	}
	if pattern := f.Extend.Get("pattern"); pattern.Kind() == verbose.String {
		_, err := regexp.Compile(pattern.Text())
		c.fail("extend/pattern", err)
	}
}

// paths checks the paths of a member and, inside an embedded document, rewrites them.
func (c *checker) paths(member string, exprs []string) {
	parser := vpath.Options{Limits: c.limits}
	for i, expr := range exprs {
		path, err := parser.Parse(expr)
		if route, embedded := c.embeddedRoot(); err == nil && embedded {
			var root *vpath.Path
			if root, err = parser.Parse(route); err == nil {
				exprs[i] = path.Within(root).String()
				_, err = parser.Parse(exprs[i]) // it may have grown past the limit
			}
		}
		c.fail(member+"/"+strconv.Itoa(i), err)
	}
}

// embeddedRoot returns the path to the root of the embedded document that holds the item, if one does.
func (c *checker) embeddedRoot() (string, bool) {
	var steps []string
	for at := c.at; at.Parent() != nil && len(c.embedded) > 0; at = at.Parent() {
		if member, index := at.Member(); steps == nil && !c.embedded[at.Item()] {
			continue
		} else if index < 0 {
			steps = append(steps, member)
		} else {
			steps = append(steps, fmt.Sprintf("%s[%d]", member, index))
		}
	}
	slices.Reverse(steps)
	return "#/" + strings.Join(steps, "."), steps != nil
}
