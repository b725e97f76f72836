package crawl

import (
	"net/http"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate"
)

// Site is what a crawl found. Its URLs are fit for a report: they are printable, they have
// no userinfo, and a query value whose name suggests a secret is masked.
type Site struct {
	// Pages are in order of their distance from the start, which is the first.
	Pages []*Page
}

// Page is one URL that was fetched.
type Page struct {
	URL    string
	Status int    // 0 if there was no response
	Format string // the name of its hypermedia format, or ""
	Title  string
	// Err says why the page, or the one that it redirects to, cannot be had or read. It is a
	// *client.StatusError or a *client.Error, without the response, and with at most 100 of the server's messages.
	Err error
	// MovedTo is where a redirect leads, unless that is another origin.
	MovedTo *Page
	Links   []Link
	// Findings are in the order of the body as it was served. That of a Link header stands at its start.
	// An info finding that the API repeats stands only where it is first met, and its message gives the count.
	Findings []validate.Finding

	body       []byte // for a report to quote, or nil
	unreadable bool   // it is there, but malformed or too large
	isPlain    bool   // it is plain JSON
	hasLinks   bool   // it is plain JSON with a link, though perhaps none that the crawl can take
	cut        bool   // it offers more than the limit on results
	outcome    string // Err as a finding words it; made when first needed
	address    string
	movedTo    string
	redirects  int   // those that first led here
	endless    bool  // its redirect is one too many
	end        *Page // where its redirects end; nil if they do not
	infoCounts map[infoKey]int
	relShapes  []relShape
}

// Link is a request that a page offers.
type Link struct {
	// Label is the transition's name, first rel or id, or else its kind.
	Label       string
	Method, URL string
	// To is nil for what was not fetched: another method, another origin, or a page past the limit.
	To *Page

	place    place
	address  string
	unfilled bool // it has fields that were left empty
}

// broken returns why the link leads nowhere, or nil. A page that is there but malformed or too large is not
// the link's fault, and neither is a 400 or a 422 where the crawl had nothing to put in the link's fields.
func (l Link) broken() error {
	if l.To == nil {
		return nil
	}
	if end := l.To.end; end != nil && (end.unreadable || l.unfilled && (end.Status == http.StatusBadRequest || end.Status == http.StatusUnprocessableEntity)) {
		return nil
	}
	return l.To.Err
}

// settle follows a page's redirects to their end, and takes the error of that.
func (p *Page) settle(most, pages int) {
	end := p
	for count := 0; end.MovedTo != nil || end.endless; count++ {
		if count == min(most, pages) || end.endless {
			p.Err = &client.Error{Method: http.MethodGet, URL: origin.Redact(p.address), Err: &limits.Error{Limit: limits.Redirects, Max: int64(most)}}
			return
		}
		end = end.MovedTo
	}
	p.end, p.Err = end, end.Err
}

func display(address string) string { return text.Printable(origin.RedactNamed(address)) }
