package explorer

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// developer is the part of a page that shows the HTTP behind it.
type developer struct {
	Hops   []hopView
	Curls  []string
	Format string
	Size   int
	Raw    string // where the body can be saved from
	Write  string // where the resource can be written to without a form

	Tabs      []tab
	Remark    string // about the view that is shown, or why it cannot be
	Listing   *listing
	Losses    []convert.Loss
	LossPager *pager
	Path      *pathBox
}

// Last returns the response that the page shows, or nil.
func (d *developer) Last() *hopView {
	if len(d.Hops) == 0 {
		return nil
	}
	return &d.Hops[len(d.Hops)-1]
}

type hopView struct {
	Method, URL, Status string
	Class               int // the first digit of the status
	Headers             [][2]string
}

type tab struct {
	link
	Current bool
}

type pathBox struct {
	Address, Text, Error string
	Ran                  bool
	Count                int
	Matches              [][2]string // a pointer and a value
	Pager                *pager
}

const (
	matchesPerPage = 50
	mostHeaders    = 200
)

func (p *page) newDeveloper(loc *locatedResource) *developer {
	d := &developer{Curls: loc.curls}
	if loc.response == nil {
		return d
	}
	d.Format, d.Size = loc.response.Format, len(loc.response.Body)
	if loc.response.PlainJSON() {
		d.Format = "plain JSON"
	}
	if p.Focus == nil {
		d.Write = p.formlessHref(loc)
	}
	if !loc.isLocal() {
		for _, h := range hopsOf(loc.response) {
			d.Hops = append(d.Hops, p.newHopView(h))
		}
	}
	if d.Size > 0 {
		d.Raw = loc.source.with(keyRaw, "1").href()
		p.drawBody(d, loc)
	}
	if loc.hasView() && loc.root != nil {
		d.Path = p.newPathBox(loc.root)
	}
	return d
}

func (p *page) newHopView(h hop) hopView {
	view := hopView{Method: h.Method, URL: p.display(h.URL), Status: statusLine(h.Status), Class: h.Status / 100}
	for _, name := range slices.Sorted(maps.Keys(h.Header)) {
		for _, value := range h.Header[name] {
			namesCredentials := strings.HasSuffix(name, "-Authenticate") || strings.HasPrefix(name, "Access-Control-")
			if origin.IsSecret(name) && !namesCredentials {
				value = origin.Mask
			}
			if len(view.Headers) < mostHeaders {
				usualName := strings.Replace(name, "Etag", "ETag", 1)
				view.Headers = append(view.Headers, [2]string{p.shorten(usualName, 200), p.shorten(value, 2000)})
			}
		}
	}
	return view
}

// drawBody shows the body in the view that the address asks for, with a tab for each other one.
func (p *page) drawBody(d *developer, loc *locatedResource) {
	resp, chosen := loc.response, p.here[keyView]
	addTab := func(words, view string) bool {
		href := p.here.with(keyView, view, keyPage+idListing, "", keyPage+idFindings, "").href() + "#body"
		d.Tabs = append(d.Tabs, tab{link{Text: words, Href: href}, view == chosen})
		return view == chosen
	}
	addTab("As served", "")
	body := resp.Body
	linter, hasRules := p.linterFor(loc)
	for _, format := range p.Media.Formats {
		if !loc.hasView() || format.Write == nil {
			continue
		}
		sameAsServed := format.Name == resp.Format && !loc.resource.Embedded()
		if !sameAsServed && addTab(format.Name, format.Name) {
			body = p.convert(d, loc.resource, format)
			linter, hasRules = p.Linter.ForResponse(format.MediaType, nil)
		}
	}
	if !slices.ContainsFunc(d.Tabs, func(t tab) bool { return t.Current }) {
		d.Tabs[0].Current = true
	}
	switch decoded, _, _ := text.Decode(body); {
	case body == nil:
	case !hasRules && (p.Content != nil && !strings.HasPrefix(decoded, "<") || strings.Contains(decoded, "\x00")):
		d.Remark = "The body is not text."
	case hasRules:
		masked := p.secrets.mask(string(body)) // before linting, since a finding may quote half of a secret
		d.Listing = p.newListing(decoded, linter.Lint([]byte(masked)))
		d.Listing.Linted = true
	default:
		d.Listing = p.newListing(decoded, nil)
		if d.Remark == "" && resp.Document != nil {
			d.Remark = "The linter cannot check this body as it was served, so its findings are in the other views."
		}
	}
}

// linterFor returns the linter for the body of a resource, and reports whether that should read it.
// A local file is read even if it is too broken to tell its format.
func (p *page) linterFor(loc *locatedResource) (validate.Linter, bool) {
	linter, hasRules := p.Linter.ForResponse(loc.response.Header.Get("Content-Type"), loc.response.Body)
	if hasRules || !loc.isLocal() {
		return linter, hasRules
	}
	if format, known := p.Media.Format(loc.response.Format); known {
		return p.Linter.ForResponse(format.MediaType, nil)
	}
	linter.Format = validate.AnyFormat
	return linter, true
}

// convert returns the resource in a format, or nil.
func (p *page) convert(d *developer, resource *client.Resource, format media.Format) []byte {
	options := convert.Options{Base: origin.RedactNamed(resource.Response.URL), Limits: p.Limits}
	data, losses, err := format.Write(resource.Document(), options)
	if err != nil {
		d.Remark = "It cannot be written as " + format.MediaType + ": " + p.shorten(err.Error(), 1000)
		return nil
	}
	d.Remark = "The resource as " + format.MediaType + ". Nothing is lost."
	if len(losses) > 0 {
		d.Remark = "The resource as " + format.MediaType + ", which cannot say the following."
	}
	d.Losses, d.LossPager = paged(p, "losses", losses, matchesPerPage)
	indented := bounded.Buffer{Max: p.Limits.DocumentBytes}
	compact, err := verbose.Options{Limits: p.Limits}.ParseValue(data)
	if err == nil && jsontext.Indent(&indented, compact.String()) == nil {
		return indented.Bytes()
	}
	return data
}

func (p *page) newPathBox(root *client.Resource) *pathBox {
	box := &pathBox{Address: p.here.with(keyPath, pathFollows, keyPage+"path", "").query(), Text: p.here[keyPath]}
	if box.Text == "" {
		return box
	}
	path, err := vpath.Options{Limits: p.Limits}.Parse(box.Text)
	var selected iter.Seq[vpath.Match]
	if err == nil {
		selected, err = root.View().Paths().Resolve(p.ctx, path)
	}
	if err != nil {
		box.Error = p.shorten(err.Error(), 1000)
		return box
	}
	matches := slices.Collect(selected)
	box.Ran, box.Count = true, len(matches)
	matches, box.Pager = paged(p, "path", matches, matchesPerPage)
	for _, m := range matches {
		pointer := p.shorten(m.Pointer(), 1000)
		box.Matches = append(box.Matches, [2]string{pointer, p.shorten(m.Value().String(), longestValue)})
	}
	return box
}
