package client

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// deprecation is the member by which HAL marks a link (section 5.4 of its draft). Its value is a URL.
const deprecation = "deprecation"

// Warnings returns the warnings that [Options.OnWarning] would get if one of the resource's transitions were taken.
// It sends nothing. For a templated link, the URL of a warning ends before the first variable.
func (r *Resource) Warnings(ctx context.Context, t *transition.Transition) []Warning {
	address, err := t.URL()
	if err != nil {
		template, _ := t.URITemplate()
		start, _, _ := strings.Cut(template, "{")
		address = uri.Resolve(r.Response.URL, start)
	}
	return r.warningsOf(ctx, t, address, nil)
}

// warnOfLink gives a warning if a transition that is taken to an address is deprecated.
func (r *Resource) warnOfLink(ctx context.Context, t *transition.Transition, address string, ofStep http.Header) {
	if r.client.onWarning == nil {
		return
	}
	for _, warning := range r.warningsOf(ctx, t, address, ofStep) {
		r.client.onWarning(warning)
	}
}

func (r *Resource) warningsOf(
	ctx context.Context, t *transition.Transition, address string, ofStep http.Header,
) []Warning {
	mark := markOf(t)
	if !isDeprecated(mark) && t.Kind() == verbose.KindResource {
		mark = r.markOfInclude(ctx, t)
	}
	if !isDeprecated(mark) {
		return nil
	}
	secrets := r.client.fetcher.SecretsAt(r.Response.URL, ofStep, *r.scope)
	name := t.Common().Name
	if name == "" && len(t.Rels()) > 0 {
		name = t.Rels()[0]
	}
	name = secrets.MaskCredentials(cmp.Or(name, t.Common().ID))
	warning := Warning{Kind: Deprecated, URL: origin.Redact(address), Link: text.Shorten(text.Printable(name), 80)}
	if mark.Kind() == verbose.String {
		warning.Info = infoURL(r.Response.URL, mark.Text(), secrets)
	}
	return []Warning{warning}
}

// markOf returns what a transition itself says of its deprecation.
func markOf(t *transition.Transition) verbose.Value {
	common := t.Common()
	return verbose.Value(detect.SourceMember(jsontext.Text(common.Unknown), jsontext.Text(common.Extend), deprecation))
}

// isDeprecated reads a mark. Some servers write null or false on every link, and some true in place of a URL.
func isDeprecated(mark verbose.Value) bool {
	return mark.Kind() == verbose.String && mark.Text() != "" || mark.String() == "true"
}

// markOfInclude returns the mark of an include's self link, or else that of a link which the include stands in for.
func (r *Resource) markOfInclude(ctx context.Context, t *transition.Transition) verbose.Value {
	// A plain self link has become the include's href, and the rest of it a note.
	mark := t.Common().Extend.Get("hal", "in", "_links", "in", "self", "keyed", "self", "members", deprecation)
	if isDeprecated(mark) {
		return mark
	}
	for _, link := range deprecatedLinks(ctx, r.View().At(t.Place)) {
		if slices.Contains(link.Rels(), "self") {
			return markOf(link)
		}
	}
	marks := r.marksOn(ctx, t.On)
	for _, key := range linkKeys(t) {
		if marks[key].Exists() {
			return marks[key]
		}
	}
	return verbose.Value{}
}

// deprecatedLinks returns those of a resource's own links and templated links that are deprecated.
func deprecatedLinks(ctx context.Context, on *transition.Resource) []*transition.Transition {
	mentionsIt := func(link *verbose.Place) bool {
		common := link.Common()
		return strings.Contains(common.Extend.String(), deprecation) || common.Unknown.Get(deprecation).Exists()
	}
	links := slices.AppendSeq(slices.Collect(on.Children("links")), on.Children("templatedLinks"))
	if !slices.ContainsFunc(links, mentionsIt) {
		return nil // nearly always, and then there is no need to make its transitions
	}
	all, _ := on.Transitions(ctx) // a forEach that fails has no bearing on links
	return only(all, func(t *transition.Transition) bool {
		return t.Kind() != verbose.KindResource && isDeprecated(markOf(t))
	})
}

// linkKey is what a link and an include share when they are one target.
type linkKey struct{ rel, address string }

func linkKeys(t *transition.Transition) (keys []linkKey) {
	address, err := t.URL()
	if err != nil {
		return nil
	}
	for _, rel := range t.Rels() {
		keys = append(keys, linkKey{t.Expand(rel), origin.Normal(address)})
	}
	return keys
}

// linkMarks holds the marks of the deprecated links of one resource.
type linkMarks struct {
	on    verbose.Item
	byKey map[linkKey]verbose.Value
}

// marksOn returns the marks of a resource's links. It keeps those of the last resource
// that has many links, since each item of a page would otherwise go through them all.
func (r *Resource) marksOn(ctx context.Context, on *transition.Resource) map[linkKey]verbose.Value {
	if kept := r.documents.marks.Load(); kept != nil && kept.on == on.Item() {
		return kept.byKey
	}
	byKey := map[linkKey]verbose.Value{}
	for _, link := range deprecatedLinks(ctx, on) {
		for _, key := range linkKeys(link) {
			byKey[key] = markOf(link)
		}
	}
	const many = 16
	if contents := on.Contents(); len(contents.Links)+len(contents.TemplatedLinks)+len(contents.Includes) > many {
		r.documents.marks.Store(&linkMarks{on: on.Item(), byKey: byKey})
	}
	return byKey
}
