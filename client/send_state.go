package client

import (
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/formless"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// describe returns a write with what the fetched state tells of its body.
// The encoding of a format with rules of its own takes it from there.
func (t writeTarget) describe(w Write) (formless.Write[verbose.Value], error) {
	write := formless.Write[verbose.Value]{Method: w.Method, URL: t.url, ContentType: w.Type}
	if w.isEdit() {
		write.Kept = jsontext.Literal[verbose.Value]("{}")
	}
	resp := t.Response
	body, _ := verbose.Options{Limits: t.client.fetcher.Limits}.ParseValue(resp.Body) // absent unless it is JSON
	chosen, _ := t.client.table.Format(w.Type)
	isChosen := resp.Document != nil && chosen.Name == resp.Format
	isDocument := isChosen || t.client.isCertainOfFormat(resp, body)
	if isDocument && w.Type == "" && !t.isBareAction(w) {
		write.ContentType = t.client.prescribedType(resp.Format)
	}
	if t.isShown && (isChosen || write.ContentType != w.Type) {
		write.Document = body
	}
	var items []verbose.Value
	switch {
	case t.isShown && resp.Status == http.StatusAccepted && w.Method == http.MethodPut:
		return write, errors.New("the GET gave 202 and not the resource, so a PUT cannot keep what is there")
	case !t.isShown || resp.empty():
		return write, nil
	case isDocument:
		own := unwrap(t.Resource, t.url)
		write.Present, items = own.Property(), propertiesOfItems(own.Place().Place)
	case body.Kind() == verbose.Object && t.hasState():
		write.Present, items = withoutHALMembers(body), onlyListIn(body)
	case body.Kind() == verbose.Array && !w.isEdit():
		items = slices.Collect(body.Elements())
	case body.Kind() == verbose.Array:
		return write, fmt.Errorf("a %s needs the URL of one resource, and this has a list", w.Method)
	case w.Method == http.MethodPut:
		return write, fmt.Errorf("%w (%s), so a PUT cannot keep what is there", ErrNoDocument, resp.summary())
	}
	if w.Method == http.MethodPost && len(items) > 0 {
		write.Examples = items
	} else if write.Present.Exists() {
		write.Examples = []verbose.Value{write.Present}
	}
	if w.Method == http.MethodPut && write.Present.Exists() {
		write.Kept = t.withoutOwnLinks(write.Present)
	}
	return write, nil
}

// isBareAction reports whether a write is a POST with no input to a JSON:API server's URL that takes no GET,
// such as /issues/7/close. It has no body, since there is no resource to describe.
func (t writeTarget) isBareAction(w Write) bool {
	input, isMap := w.Input.(map[string]any)
	hasNoInput := w.Input == nil || isMap && len(input) == 0
	takesNoGet := t.Response.Status == http.StatusMethodNotAllowed
	return hasNoInput && takesNoGet && w.Method == http.MethodPost && t.Response.Format == "jsonapi"
}

// isCertainOfFormat reports whether a response is a document, and not plain JSON that only looks like one.
func (c *Client) isCertainOfFormat(resp *Response, body verbose.Value) bool {
	if resp.Document == nil {
		return false
	}
	if _, isDeclared := c.table.Format(resp.mediaType()); isDeclared {
		return true
	}
	top := jsontext.Text(body).Node()
	signature := detect.Find(top)
	return signature == nil || signature.IsCertain(top) // with none, a format of the caller's has claimed it
}

// prescribedType returns the media type of a format that says how it is written to, and "" for any other.
func (c *Client) prescribedType(formatName string) string {
	format, _ := c.table.Format(formatName)
	for _, encoding := range c.table.Encodings {
		if encoding.MediaType == format.MediaType && private.Funcs[transition.View]().IsForFormlessWrites(encoding) {
			return encoding.MediaType
		}
	}
	return ""
}

// withoutHALMembers drops the links and embedded resources of JSON that could not be read as HAL.
func withoutHALMembers(object verbose.Value) verbose.Value {
	for _, name := range detect.HAL.Members {
		object = object.With(name, verbose.Value{})
	}
	return object
}

// withoutOwnLinks drops the list under "links" of plain JSON, if that has only links and one leads to the resource
// itself. Such a list is the server's. Any other may be data, such as a person's web sites, and is kept.
func (t writeTarget) withoutOwnLinks(object verbose.Value) verbose.Value {
	view := t.Response.plainView()
	if view == nil || t.Property("links").Exists() {
		return object
	}
	for _, link := range view.Document.Root.Links {
		if origin.Normal(uri.Resolve(t.Response.URL, link.Href)) == origin.Normal(t.url) && link.Href != "" {
			return object.With("links", verbose.Value{})
		}
	}
	return object
}

// propertiesOfItems returns the properties of the includes with the rel "item", or else of all if they share one rel.
func propertiesOfItems(collection *verbose.Place) []verbose.Value {
	var items, others []verbose.Value
	first, shareRels := collection.Child("includes", 0), true
	for include := range collection.Children("includes") {
		if include.HasRel("item") {
			items = append(items, include.Contents().Property())
		} else {
			others = append(others, include.Contents().Property())
		}
		shareRels = shareRels && slices.Equal(include.Rels(), first.Rels())
	}
	if items == nil && shareRels {
		return others
	}
	return items
}

// onlyListIn returns the items of an envelope such as {"total": 2, "results": […]}: its only list of objects.
func onlyListIn(envelope verbose.Value) []verbose.Value {
	var items []verbose.Value
	for name, member := range envelope.Members() {
		elements := slices.Collect(member.Elements())
		if len(elements) == 0 || elements[0].Kind() != verbose.Object || name == "links" || name == "_links" {
			continue
		}
		if items != nil {
			return nil
		}
		items = elements
	}
	return items
}
