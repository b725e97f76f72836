package explorer

import (
	"cmp"
	"context"
	"net/http"
	"strings"

	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/verbose"
)

// page is what the templates draw. Its exported members are theirs to read.
type page struct {
	*visit
	here     address // what its pagers and tabs vary
	status   int
	budget   int // how many more values may be drawn
	labelled int // how many have been given a label

	Home, API string
	Location  string // for the address box
	Title     string
	Trail     []link // the resources around this one
	Notices   []notice
	Resource  *resourceView
	Focus     *form         // the one form that the address names
	Reply     *resourceView // what the API said in refusing it
	Content   *player       // a body that is no document
	Developer *developer
}

// mostValues bounds the properties of a page, nested ones included.
const mostValues = 10_000

// newPage draws a scene, and a form that comes back to it.
func (v *visit) newPage(s *scene, here address, back *returned) *page {
	// Profiles are fetched while the page is drawn, and however many there are, they get the time of one request.
	ctx, cancel := context.WithTimeout(v.ctx, v.Limits.Timeout)
	defer cancel()
	timed := *v
	timed.ctx = ctx

	p := &page{visit: &timed, here: here, status: http.StatusOK, budget: mostValues, Notices: s.notices}
	target := v.unseal(s.source[keyURL])
	p.Location = origin.RedactNamed(target)
	if s.err != nil {
		var n notice
		if n, p.status = v.explain(s.answer, target); p.status >= http.StatusInternalServerError {
			n.Links = append(n.Links, link{Text: "Try again", Href: here.with(keyCopy, "").href()})
		}
		p.Title, p.Notices = n.Title, append(p.Notices, n)
	}
	if s.on != nil {
		p.drawResource(s, back)
	} else if p.Title == "" {
		p.Title = "No document"
	}
	if back != nil {
		if p.Notices = append(p.Notices, back.Notice); s.changed && p.Focus != nil {
			p.Notices = append(p.Notices, changedNotice())
		}
		if len(back.Curls) > 0 {
			s = back.reply
		}
		if s == back.reply && s.on != nil && s.response.Document != nil {
			p.Reply = p.newResourceView(s, s.on, "reply-", nested)
		}
	}
	if s.response != nil || len(s.curls) > 0 {
		p.Developer = p.newDeveloper(s)
	}
	return p
}

func (p *page) drawResource(s *scene, back *returned) {
	depth := whole
	if o := p.findForm(s.offering(), p.here[keyForm]); o != nil {
		if depth, p.Focus = brief, p.newForm(*o, s.self); back != nil {
			p.Focus.refill(back.outcome)
		}
	} else if p.here[keyForm] != "" {
		p.Notices = append(p.Notices, notice{Kind: warning, Title: "The resource no longer offers that form", Text: "It has changed. This is what it offers now."})
	}
	p.Resource = p.newResourceView(s, s.on, "", depth)
	if s.self[keyItem] != "" && s.self[keyFetched] != notFetched {
		p.Resource.Embedded = false // a wrapper may hold it, but this is its own copy
	}
	if s.response.Document == nil {
		p.drawContent(s)
	}
	if _, stated := s.on.Place().Address(); !stated && s.response.Method != http.MethodGet {
		p.Resource.Self = link{} // the target of a write is not the address of its answer
	}
	p.Title = cmp.Or(p.Resource.Title, p.Title, p.pathOf(s))
	if at := s.self[keyAt]; at != "" || p.Focus != nil {
		from := s.self.current().with(keyAt, "", keyItem, "")
		p.Trail = []link{{Text: p.nameOf(from), Href: from.href()}}
		if at != "" && p.Focus != nil {
			p.Trail = append(p.Trail, link{Text: p.Title, Href: s.self.with(keyFetched, "").href()})
		}
	}
}

// pathOf names a resource that has no title.
func (p *page) pathOf(s *scene) string {
	if s.on.Embedded() {
		return cmp.Or(p.display(s.on.URL()), "Embedded resource")
	} else if s.isLocal() {
		return "Local document"
	}
	parts := uri.Split(s.response.URL)
	if len(parts.Path) <= len("/") {
		return strings.TrimPrefix(parts.Authority, "//")
	}
	return p.shorten(uri.Unescape(parts.Path), 200)
}

// drawContent shows what it can of a body that is no hypermedia document.
func (p *page) drawContent(s *scene) {
	resp := s.response
	raw := s.source.with(keyRaw, "1").href()
	if _, kind := playable(resp.Header, resp.Body); kind != "" {
		p.Content = &player{Kind: kind, Label: p.pathOf(s), Source: raw}
		return
	}
	if len(resp.Body) == 0 && !s.isLocal() {
		p.Resource.Description = "The response has no body."
		return
	}
	var value verbose.Value
	if s.on.Decode(&value) == nil && value.Kind() == verbose.Object {
		p.Resource.Properties, p.Resource.PropertyPager = p.propertiesOf(value, "", nil, "properties")
	}
	if s.refusal != nil || p.Focus != nil || p.here[keySent] != "" {
		return
	}
	n := notice{Kind: warning, Title: "This is not a hypermedia document", Text: "The body is in none of the formats that the explorer reads, so it offers no links or forms. It is shown below."}
	if s.isLocal() {
		if _, err := p.Media.Detect(resp.Body, p.Limits); err != nil {
			n.Cause = p.shorten(err.Error(), 1000)
		}
	} else {
		n.Cause = "Content-Type: " + p.shorten(cmp.Or(resp.Header.Get("Content-Type"), "none"), 200)
	}
	p.Notices = append(p.Notices, n)
}
