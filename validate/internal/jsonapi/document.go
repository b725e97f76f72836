package jsonapi

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

var (
	metaMember = check.Member{Name: "meta", Kind: jsontext.Object}

	documentShape = check.Shape{Noun: "document", Members: []check.Member{
		{Name: "data", Need: check.Alternative},
		{Name: "errors", Kind: jsontext.Array, Need: check.Alternative},
		{Name: "meta", Kind: jsontext.Object, Need: check.Alternative},
		{Name: "jsonapi", Kind: jsontext.Object},
		{Name: "links", Kind: jsontext.Object},
		{Name: "included", Kind: jsontext.Array},
	}}
	jsonapiShape = check.Shape{Noun: "jsonapi object", Members: []check.Member{
		{Name: "version", Kind: jsontext.String},
		{Name: "ext", Kind: jsontext.Array, Strings: true, Check: checkAbsoluteURI},
		{Name: "profile", Kind: jsontext.Array, Strings: true, Check: checkAbsoluteURI},
		metaMember,
	}}
)

// walker goes through one document.
type walker struct {
	*check.Checker
	isVersion10 bool
	// hasUnknownExtension says that the document declares an extension whose namespace we do not know.
	hasUnknownExtension bool
	request             request
	graph               graph

	// These serve [walker.object].
	other  func(c *check.Checker, key, value jsontext.Node, advice string)
	noun   string
	extras extras
}

// Check checks a document.
func Check(c *check.Checker, top jsontext.Node) {
	w := &walker{Checker: c}
	w.other = w.otherMember
	about := top.Get("jsonapi")
	w.isVersion10 = about.Get("version").AsString() == "1.0"
	for _, extension := range about.Get("ext").Each() {
		w.hasUnknownExtension = w.hasUnknownExtension || extension.AsString() != atomicURI
	}
	document, ok := w.object(top, &documentShape)
	if !ok {
		return
	}
	w.topLevel(&document, w.extras)
	w.jsonapiObject(about, document.Get("links").Get("self"))
	w.meta(document.Get("meta"))
	w.links(document.Get("links"), &documentLinks, document.Get("data"))
	for value := range w.Elements(document.Get("errors")) {
		w.errorObject(value)
	}
	w.request = requestOf(document.Get("links"))
	w.includeParameter(&document)
	w.resources(document.Get("data"), document.Get("included"))
}

// topLevel checks which members stand together. One of the wrong type has its finding already.
func (w *walker) topLevel(document *jsontext.Map, extras extras) {
	hasData := document.Has("data")
	switch {
	case hasData && document.Get("errors").Kind() == jsontext.Array:
		w.Report(ruleTopLevel, keyOf(document.Node, "errors"),
			`"data" and "errors" must not stand together; remove one`)
	case hasData, extras.misspelt && w.HasNearSpelling(document.Node, "data"):
	case document.Get("included").Kind() == jsontext.Array:
		w.Report(ruleTopLevel, keyOf(document.Node, "included"),
			`"included" must not stand without "data"; add that, or remove this`)
	case !document.Has("errors") && !document.Has("meta") && !extras.extension && !extras.misspelt:
		w.Report(ruleTopLevel, document.Node, `the document has none of "data", "errors" and "meta"; add one`)
	}
}

func (w *walker) jsonapiObject(value, self jsontext.Node) {
	about, ok := w.objectIn(value, &jsonapiShape)
	if !ok {
		return
	}
	w.newMembers(&about, "ext", "profile")
	w.meta(about.Get("meta"))
	for _, name := range []string{"ext", "profile"} {
		if lone := about.Get(name); lone.Kind() == jsontext.String {
			checkAbsoluteURI(w.Checker, lone) // or the fix that puts it into an array would bring this to light
		}
	}
	isApplied := about.Get("ext").First().Exists() || about.Get("profile").First().Exists()
	lacksType := self.Kind() == jsontext.String || self.Kind() == jsontext.Object && !self.Get("type").Exists()
	if isApplied && lacksType && !w.isVersion10 {
		w.Report(ruleSelfType, self,
			`extensions or profiles are applied, so make this a link object whose "type" names them`)
	}
}

// checkAbsoluteURI checks the URI of an extension or a profile.
func checkAbsoluteURI(c *check.Checker, value jsontext.Node) {
	name := value.Text()
	if err := uri.Check(name); err != nil {
		c.Report(check.BadURI, value, err.Error())
	} else if !uri.IsAbsolute(name) {
		c.Report(check.BadURI, value,
			text.Quote(name)+" has no scheme; give the whole URI of the extension or profile")
	}
}
