package client

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/verbose-go/hypermedia/client/internal/fetch"
	"github.com/verbose-go/hypermedia/client/internal/linkheader"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// WarningKind says what a [Warning] is about. There may be more kinds in time.
type WarningKind string

// Deprecated is the kind of warning for a link that is marked as deprecated,
// and for a response with a Deprecation header (RFC 9745).
const Deprecated WarningKind = "deprecated"

// Incomplete is the kind of warning for a call that gave nothing, or only a part, where the document seems
// to hold more: [Resource.Items] with the wrong rel, for example, or [Resource.Decode] of a list.
const Incomplete WarningKind = "incomplete"

// Warning is something that does not stop a request, but that whoever maintains the program should know.
// Its texts are short, printable and free of the request's secrets.
type Warning struct {
	Kind WarningKind
	// URL is that of the resource, as an [Error] has it.
	URL string
	// Link is the name or rel of the link that is deprecated, or "" if a response gave the warning.
	Link string
	// Info is the URL at which the server says more, or "".
	Info string
	// Since is when the deprecation takes effect, which may be in the future, and
	// Sunset when the resource may stop answering (RFC 8594). Each is zero if it is not known.
	Since, Sunset time.Time
	// Detail says what an [Incomplete] call has missed. It completes a sentence that begins with the URL.
	Detail string
}

// String gives the warning as one line.
func (w Warning) String() string {
	if w.Detail != "" {
		return w.URL + " " + w.Detail
	}
	message := w.URL
	if w.Link != "" {
		message = "the link " + text.Quote(w.Link) + " to " + w.URL
	}
	message += " is " + string(w.Kind)
	if !w.Since.IsZero() {
		message += " as of " + w.Since.Format(time.DateOnly)
	}
	if !w.Sunset.IsZero() {
		message += ", with its sunset on " + w.Sunset.Format(time.DateOnly)
	}
	if w.Info != "" {
		message += "; see " + w.Info
	}
	return message
}

// warnOfHeaders gives a warning for each response on the way here that has a Deprecation header.
func (c *Client) warnOfHeaders(resp *Response, secrets fetch.Secrets) {
	if resp == nil || c.onWarning == nil {
		return
	}
	c.warnOfHeaders(resp.Previous, secrets)
	value, _, _ := strings.Cut(resp.Header.Get("Deprecation"), ";") // a structured field may have parameters
	value = strings.TrimSpace(value)
	if value == "" || text.EqualFold(value, "false") || value == "?0" {
		return
	}
	info := cmp.Or(headerLink(resp.Header, "deprecation"), headerLink(resp.Header, "sunset"))
	c.onWarning(Warning{
		Kind:   Deprecated,
		URL:    origin.Redact(resp.URL),
		Info:   infoURL(resp.URL, info, secrets),
		Since:  announcedDate(value),
		Sunset: announcedDate(resp.Header.Get("Sunset")),
	})
}

// announcedDate reads a date such as "@1688169599" (RFC 9651), or an HTTP-date as Sunset and
// the drafts of Deprecation have it. Anything else, such as the drafts' "true", gives the zero time.
func announcedDate(value string) time.Time {
	if digits, ok := strings.CutPrefix(value, "@"); ok {
		const endOfYear9999 = 253402300799
		seconds, err := strconv.ParseInt(digits, 10, 64)
		if err != nil || seconds < 0 || seconds > endOfYear9999 {
			return time.Time{}
		}
		return time.Unix(seconds, 0).UTC()
	}
	date, ok := fetch.ParseDate(strings.Replace(value, " UTC", " GMT", 1)) // the example in RFC 9745 has UTC
	if !ok {
		return time.Time{}
	}
	return date.UTC()
}

// headerLink returns the target of the first link in a header that has a rel and is about the response itself.
func headerLink(header http.Header, rel string) string {
	isRel := func(other string) bool { return text.EqualFold(other, rel) }
	for _, link := range linkheader.Parse(header["Link"]...) {
		if link.Anchor == "" && slices.ContainsFunc(link.Rels, isRel) {
			return link.Target
		}
	}
	return ""
}

// infoURL makes a reference to a page for people fit to be shown. A person is to open it,
// so it keeps its fragment and the values of its query, unless they are secrets.
func infoURL(base, ref string, secrets fetch.Secrets) string {
	if ref == "" {
		return ""
	}
	address, fragment, hasFragment := strings.Cut(uri.Resolve(base, ref), "#")
	address = origin.RedactNamed(address)
	if hasFragment && !strings.Contains(fragment, "=") { // OAuth puts tokens there
		address += "#" + fragment
	}
	return text.Shorten(text.Printable(secrets.MaskCredentials(address)), 500)
}
