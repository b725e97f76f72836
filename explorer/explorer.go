// Package explorer shows a hypermedia API as web pages, in every format of a media.Table.
// Links can be clicked, and each query, action and template is a form. The pages need no JavaScript.
//
//	mux.Handle("/explorer", explorer.New(explorer.Options{}))
//
// The handler ignores the path of a request, and its pages refer to each other by
// query alone, so it works at any path, with or without http.StripPrefix.
//
// # Trust
//
// The API is not trusted: its text stays text, and nothing that it serves can run in the browser.
// Whoever can reach the explorer is trusted, and acts with the credentials in its options.
package explorer

import (
	"cmp"
	"crypto/rand"
	"embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/vpath"
)

// Options configures an explorer. Its zero value explores the server that it is mounted in, from "/".
// If that is no document, it looks in the folders around its own path, so "/v1/explorer" finds an API at "/v1/".
type Options struct {
	// URL is the address of the entry resource. A path, such as "/api/", names one on the http.Server
	// that the explorer is mounted in, whose handler is then called directly, with the visitor's
	// own address and credentials. If that path ends in a slash, no path outside it is called.
	// A user and password in the URL become Basic credentials.
	URL string
	// Document, if set, gives the entry resource in place of a request, each time that it is shown.
	// URL is then only its base, and may be empty.
	Document func() ([]byte, error)
	// Loader, if set, gets the documents that the paths and types in Document lead to.
	// What it declines with vpath.ErrNotLoaded is fetched, if that is at an origin which may be.
	Loader vpath.Loader
	// Header is sent to the origin of URL and to no other. Its values never reach the browser.
	Header http.Header
	// Origins lists those that may be fetched from, beside that of URL. "*" is any.
	Origins []string
	// Hosts, if not empty, lists the only host names that the explorer answers to, on any port.
	// Set it wherever reaching the port is all that protects Header, to defeat DNS rebinding.
	Hosts []string
	// HTTP supplies its Transport, Jar, CheckRedirect and Timeout, as in client.Options.
	HTTP *http.Client
	// Linter checks each body that is shown, in its own format. Its Media and Limits default to Media and Limits.
	Linter validate.Linter
	// Media lists the formats, in order of preference. Nil is media.Default().
	Media *media.Table
	// Limits holds for the API's responses and for the forms that the browser posts.
	// The copies that the explorer keeps in memory take at most twice DocumentBytes, plus RequestBytes.
	Limits limits.Config
}

//go:embed assets
var assets embed.FS

// handler is an explorer. Its options have their defaults filled in, and their URL has no userinfo.
type handler struct {
	Options
	invalid    error // what is wrong with the options
	pages      *template.Template
	findsEntry bool           // no URL was given, so the API may be under a prefix
	ancestor   *client.Client // each visit's client is made from it, and so knows what earlier ones have learnt
	store      client.Cache
	secrets    secrets
	salt       string // keeps a digest from confirming a guess at a secret
	protection http.CrossOriginProtection
}

// New returns an explorer. If the options are malformed, every page says so.
func New(options Options) http.Handler {
	h := &handler{Options: options, pages: template.Must(template.ParseFS(assets, "assets/*.html"))}
	h.Media, h.Limits = options.Media.OrDefault(), options.Limits.WithDefaults()
	h.Linter.Media, h.Linter.Limits = cmp.Or(h.Linter.Media, h.Media), cmp.Or(h.Linter.Limits, h.Limits)
	h.Origins, h.Hosts = slices.Clone(options.Origins), slices.Clone(options.Hosts)
	h.Header = http.Header{}
	for name, values := range options.Header {
		for _, value := range values {
			h.Header.Add(name, value)
		}
	}
	h.findsEntry = h.URL == "" && h.Document == nil
	h.ancestor = client.New(client.Options{Cache: client.NewCache(0), Media: h.Media})
	h.invalid = h.normalizeURL()
	if _, err := origin.NewSet(h.Origins...); err != nil {
		h.invalid = fmt.Errorf("in Options.Origins: %w", err)
	}
	h.store, h.secrets, h.salt = newStore(h.Limits), secretsOf(h.Header, h.URL), rand.Text()
	return h
}

// normalizeURL checks the entry's address, and moves its userinfo into the headers.
func (h *handler) normalizeURL() error {
	if h.URL == "" && h.Document == nil {
		h.URL = "/"
	}
	if h.URL == "" && len(h.Header) > 0 {
		return errors.New("a URL is needed for Options.Header to go to")
	} else if h.URL == "" || h.mounted() {
		return nil
	}
	entry, err := origin.Parse(h.URL)
	if err != nil {
		return fmt.Errorf("in Options.URL: %w", err)
	}
	if user := entry.User; user != nil && h.Header["Authorization"] == nil {
		password, _ := user.Password()
		h.Header.Set("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(user.Username()+":"+password)))
	}
	h.URL = withoutUserinfo(h.URL)
	return nil
}

// mounted reports whether the API is on the explorer's own server.
func (h *handler) mounted() bool {
	return strings.HasPrefix(h.URL, "/") && uri.Split(h.URL).Authority == ""
}

const pagePolicy = "default-src 'none'; style-src 'self'; img-src 'self'; media-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", pagePolicy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("Referrer-Policy", "same-origin") // with no-referrer, the Origin of our own forms would be null
	header.Set("X-DNS-Prefetch-Control", "off")
	header.Set("Cache-Control", "private, no-cache")
	switch {
	case !h.answersTo(r.Host):
		http.Error(w, "The explorer does not answer to this host name.", http.StatusForbidden)
	case h.protection.Check(r) != nil:
		http.Error(w, "The explorer takes forms only from its own pages. Nothing was sent.", http.StatusForbidden)
	case r.Context().Value(inProcessKey{}) != nil:
		http.Error(w, "This is the explorer's own address, and no part of the API.", http.StatusForbidden)
	case r.Method != http.MethodGet && r.Method != http.MethodHead && r.Method != http.MethodPost:
		header.Set("Allow", "GET, HEAD, POST")
		http.Error(w, "The explorer takes GET, HEAD and POST.", http.StatusMethodNotAllowed)
	case h.invalid != nil:
		http.Error(w, "The explorer is set up wrongly: "+h.invalid.Error(), http.StatusInternalServerError)
	default:
		h.newVisit(w, r).serve()
	}
}

func (h *handler) answersTo(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	isName := func(known string) bool { return text.EqualFold(known, name) }
	return len(h.Hosts) == 0 || slices.ContainsFunc(h.Hosts, isName)
}
