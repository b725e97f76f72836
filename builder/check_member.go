package builder

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/verbose"
)

func (c *checker) required(member, value string) {
	if value == "" && !verbose.NodeOf(c.at).Member(member).Exists() {
		c.fail(member, fmt.Errorf("the %v has no %s", c.at.Kind(), member))
	}
}

func (c *checker) href(href string) {
	if err := uri.Check(href); err != nil && strings.Contains(href, "{") {
		c.fail("href", fmt.Errorf("%s has braces; a URI template takes TemplatedLink or TemplatedAction", text.Quote(href)))
	} else if err != nil {
		c.fail("href", err)
	}
}

func (c *checker) hreft(hreft string, described []*verbose.Field) {
	template, err := c.expressions.parseTemplate(hreft)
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
	nearest := method
	if !slices.Contains(usual, method) {
		nearest, _ = text.Nearest(method, usual)
	}
	switch {
	case method == "" && isTemplate:
	case method == "" || strings.ContainsFunc(method, func(r rune) bool { return (r < 'A' || r > 'Z') && r != '-' }), nearest != "" && nearest != method:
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
		if mediaType != "" && mediaType == c.soundType || terms.IsMediaType(mediaType) {
			c.soundType = mediaType
		} else {
			c.fail(member+"/"+strconv.Itoa(i), fmt.Errorf("%s is not a media type", text.Quote(mediaType)))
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
	c.fail("extend/pattern", c.expressions.checkPattern(f.Extend))
}

func (c *checker) paths(member string, exprs []string) {
	for i, expr := range exprs {
		if err := c.expressions.checkPath(expr); err != nil {
			c.fail(member+"/"+strconv.Itoa(i), err)
		}
	}
}

func (c *checker) prefix(p *verbose.Prefix) {
	c.required("prefix", p.Prefix)
	c.required("href", p.Href)
	c.href(p.Href)
	if strings.Contains(p.Prefix, ":") {
		c.fail("prefix", errors.New("a prefix ends at the first colon, so it cannot hold one"))
	}
}

var errTemplateAddress = errors.New("a template has no address: it takes that of the resource that it applies to")

func (c *checker) noAddress(t *verbose.Template) {
	for _, member := range [...]string{"href", "hreft"} {
		if t.Unknown.Get(member).Exists() {
			c.fail(member, errTemplateAddress)
		}
	}
}
