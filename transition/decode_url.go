package transition

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/internal/uritemplate"
)

// Why a variable of the URI template has no value. Each completes a sentence about it.
var (
	errPathDiffers = errors.New("did not come from the router, and the request's path does not fit the URI template")
	errOutsidePath = errors.New("did not come from the router, and does not stand in the path")
	errUnclear     = errors.New("cannot be told from the rest of the path")
	errEmptyInPath = errors.New("cannot be empty in the path")
)

func inQuery(v uritemplate.Variable) bool { return v.Operator == '?' || v.Operator == '&' }

// readQuery returns the parameters of a request's query, unless the transition has no use for them.
func (t *Transition) readQuery(r *http.Request, d *declaration) (url.Values, received, error) {
	if len(d.fields) == len(d.body.fields) {
		return nil, received{}, nil
	}
	lim := t.options().Limits
	query, err := parseQuery(r.URL.RawQuery, lim)
	if err != nil {
		return nil, received{}, fmt.Errorf("%w: in the query: %w", ErrMalformed, err)
	}
	given := received{&d.query, make([]input, len(d.query.fields))}
	given.take(textEntries(&d.query, query, lim.Depth), true, lim.Depth)
	return query, given, nil
}

// variableReader finds what the variables of a URI template were expanded to.
type variableReader struct {
	r        *http.Request
	query    url.Values
	template *uritemplate.Template
	base     string

	matched bool
	inPath  *uritemplate.PathMatch // nil if the path does not match the template
}

func (v *variableReader) read(f *Field) input {
	for _, use := range f.uses {
		if texts := v.texts(f, use); len(texts) > 0 {
			return input{value: f.fromTexts(texts)}
		}
	}
	if slices.ContainsFunc(f.uses, func(use uritemplate.Variable) bool { return inQuery(use) || use.Key != "" }) {
		return input{}
	}
	i := slices.IndexFunc(f.uses, func(use uritemplate.Variable) bool { return use.InPath })
	if i < 0 {
		return input{} // a fragment never arrives
	}
	use, match := f.uses[i], v.path()
	if match == nil {
		return input{err: errPathDiffers}
	}
	_, isKnown := match.Values[use.Name]
	switch {
	case isKnown && use.Operator == 0 && !f.Declared.DefaultValue.Exists() && f.Source != Fixed:
		return input{err: errEmptyInPath}
	case isKnown, match.Unclear[use.Name] && !f.needed:
		return input{} // the expansion left it out, or may have
	case match.Unclear[use.Name]:
		return input{err: errUnclear}
	}
	return input{err: errOutsidePath}
}

// texts returns the values of one use of a variable: several for a list.
func (v *variableReader) texts(f *Field, use uritemplate.Variable) []string {
	if inQuery(use) {
		return splitList(f, use, v.query[f.Name])
	}
	routed := v.r.PathValue(f.Name)
	// chi hands a value on as it stands in the URL, if that has an escape such as %2F.
	mayBeEscaped := v.r.URL.RawPath != "" && strings.Contains(routed, "%")
	if use.InPath && (routed == "" || mayBeEscaped) && v.path() != nil {
		if escaped := v.path().Values[use.Name]; escaped != "" && (routed == "" || routed == escaped) {
			texts := splitList(f, use, []string{escaped})
			for i := range texts {
				texts[i] = uri.Unescape(texts[i])
			}
			return texts
		}
	}
	switch {
	case routed != "":
		return splitList(f, use, []string{routed})
	case use.Key != "":
		return splitList(f, use, v.query[use.Key])
	}
	return nil
}

// splitList takes apart the one text that a list was expanded to.
func splitList(f *Field, use uritemplate.Variable, texts []string) []string {
	switch {
	case len(texts) != 1 || f.Type.Name != "array" || use.Explode && inQuery(use):
		return texts
	case use.Explode && (use.Operator == '/' || use.Operator == '.'):
		return strings.Split(texts[0], string(use.Operator))
	}
	return strings.Split(texts[0], ",")
}

// path returns the variables in the request's path, or nil. A router may have stripped
// a prefix from that path, or the API may be mounted under one that the template lacks.
func (v *variableReader) path() *uritemplate.PathMatch {
	if v.matched || v.template == nil {
		return v.inPath
	}
	v.matched = true
	routed, sent := v.r.URL.EscapedPath(), uri.Split(v.r.RequestURI).Path
	candidates := []string{routed, sent}
	if prefix := strings.TrimSuffix(uri.Split(v.base).Path, "/"); prefix != "" && strings.HasPrefix(sent, prefix+"/") {
		candidates = slices.Insert(candidates, 0, sent[len(prefix):])
	}
	v.inPath = v.template.MatchPath(candidates...)
	return v.inPath
}
