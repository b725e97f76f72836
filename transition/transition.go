package transition

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/verbose"
)

// Transition is one thing that can be done from one resource. Its place is that of
// its declaration, whose kind is KindResource for an include or a partial.
type Transition struct {
	*verbose.Place
	// On is the resource that it is done from: for a template, the one that it is applied to.
	On *Resource
	// Method is in upper case. That of a link is GET, unless the link has a "method", or a "hints.allow"
	// that lacks GET: such a link is a write, and is not [Transition.Safe]. Method is empty for an action
	// that declares none, and for a link that allows several writes. See [Transition.WithMethod].
	Method        string
	RequestTypes  []string
	ResponseTypes []string

	bodyType  string // the caller's choice among RequestTypes
	unchecked bool
	formless  *formlessWrite // nil if a document declares the transition
}

func (r *Resource) transition(at *verbose.Place) *Transition {
	t := &Transition{Place: at, On: r}
	t.Method, t.RequestTypes, t.ResponseTypes = declaredBy(at.Item())
	if t.isLink() {
		t.Method = t.linkMethod()
	}
	return t
}

// declaredBy returns the method, in upper case, and the media types that Verbose gives an item of any kind.
// A link has GET, whatever [Transition.Methods] finds in its source.
func declaredBy(item verbose.Item) (method string, requestTypes, responseTypes []string) {
	switch item := item.(type) {
	case *verbose.Link:
		return http.MethodGet, nil, item.ResponseTypes
	case *verbose.Query:
		return http.MethodGet, nil, item.ResponseTypes
	case *verbose.TemplatedLink:
		return http.MethodGet, nil, item.ResponseTypes
	case *verbose.Action:
		return strings.ToUpper(item.Method), item.RequestTypes, item.ResponseTypes
	case *verbose.TemplatedAction:
		return strings.ToUpper(item.Method), item.RequestTypes, item.ResponseTypes
	case *verbose.Template:
		return strings.ToUpper(cmp.Or(item.Method, http.MethodGet)), item.RequestTypes, item.ResponseTypes
	}
	return http.MethodGet, nil, nil
}

// Safe reports whether the method only reads (RFC 9110, section 9.2.1).
func (t *Transition) Safe() bool { return terms.IsSafe(t.Method) }

// Label returns the best words for a person: the label, title, name, first rel or id, or else the kind.
func (t *Transition) Label() string {
	c, rel := t.Common(), ""
	if rels := t.Rels(); len(rels) > 0 {
		rel = rels[0]
	}
	return cmp.Or(c.Label, c.Title, c.Name, rel, c.ID, t.Kind().String())
}

// URITemplate returns the hreft with its prefix expanded, and whether there is one. It is not
// resolved against the base, because that must follow the expansion.
func (t *Transition) URITemplate() (string, bool) {
	hreft := verbose.NodeOf(t.Item()).Member("hreft")
	return t.Expand(hreft.Text()), hreft.Exists()
}

// URL returns the target before any field is filled, resolved against the base. A template,
// and a query or action with no address of its own, has that of its resource.
// For a transition with a [Transition.URITemplate] it is an error.
func (t *Transition) URL() (string, error) {
	if t.formless != nil {
		return t.formless.URL, nil
	}
	if _, templated := t.URITemplate(); templated {
		return "", t.fail(errors.New("the URL depends on the variables of its hreft"))
	}
	if href, ok := t.Href(); ok {
		return uri.Resolve(t.base(), href), nil
	}
	owner := t.On
	if kind := t.Kind(); kind == verbose.KindResource || kind == verbose.KindLink || kind == verbose.KindTemplatedLink {
		owner = t.On.view.At(t.Place) // these lead away, so their resource's URL will not do
	}
	if url, ok := owner.URL(); ok {
		return url, nil
	}
	if owner.Parent() == nil {
		return "", t.fail(fmt.Errorf("%w: the resource has no href or self link, and no base was given", ErrNoURL))
	}
	return "", t.fail(fmt.Errorf("%w: the %v at %s has no href or self link", ErrNoURL, owner.Kind(), owner.Pointer()))
}

// As returns the transition with its body in the given media type, in place of the first of
// RequestTypes that can be written. If any are declared, it must be one of them.
func (t *Transition) As(mediaType string) *Transition {
	chosen := *t
	chosen.bodyType = mediaType
	return &chosen
}

func (t *Transition) base() string { return t.On.view.paths.Base(t.Place) }

func (t *Transition) options() *Options { return &t.On.view.options }

func (t *Transition) fail(err error) error {
	if t.formless != nil {
		return &Error{Err: err} // it has no place in the document
	}
	return &Error{t.Pointer(), err}
}
