package jsonapi

import (
	"net/url"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// request is what the self link of a response tells of the request that it answers.
type request struct {
	self      jsontext.Node              // the link's href; without one, the document may itself be a request
	includes  bool                       // it asks for included resources
	fieldsets map[string]map[string]bool // by type, the only fields that it asks for
}

func requestOf(links jsontext.Node) (r request) {
	self := links.Get("self")
	if self.Kind() == jsontext.Object {
		self = self.Get("href")
	}
	if self.Kind() != jsontext.String {
		return r
	}
	r.self = self
	for pair := range strings.SplitSeq(strings.TrimPrefix(uri.Split(self.Text()).Query, "?"), "&") {
		name, value, _ := strings.Cut(pair, "=")
		name, value = unescape(name), unescape(value)
		r.includes = r.includes || name == "include" && value != ""
		if strings.HasPrefix(name, "fields[") && strings.HasSuffix(name, "]") {
			r.addFieldset(name[len("fields["):len(name)-1], value)
		}
	}
	return r
}

// unescape decodes part of a query. A malformed one has its finding, and stays as it is.
func unescape(s string) string {
	if decoded, err := url.QueryUnescape(s); err == nil {
		return decoded
	}
	return s
}

func (r *request) addFieldset(resourceType, fields string) {
	if r.fieldsets == nil {
		r.fieldsets = map[string]map[string]bool{}
	}
	if r.fieldsets[resourceType] == nil {
		r.fieldsets[resourceType] = map[string]bool{}
	}
	for field := range strings.SplitSeq(fields, ",") {
		r.fieldsets[resourceType][field] = true
	}
}

// includeParameter checks that a request to include resources got "included", which version 1.1 demands.
func (w *walker) includeParameter(document *jsontext.Map) {
	if !w.request.includes || w.isVersion10 || !document.Has("data") || document.Has("included") {
		return
	}
	if !w.HasNearSpelling(document.Node, "included") {
		w.Report(ruleQuery, w.request.self,
			`the self link has the parameter "include", so add "included", even if it is empty`)
	}
}

// requestedField checks that a field is in the sparse fieldset of its type, if there is one.
func (w *walker) requestedField(key jsontext.Node, fieldset map[string]bool) {
	if fieldset != nil && !fieldset[key.Text()] {
		w.Report(ruleQuery, key,
			"the sparse fieldset in the self link does not ask for "+text.Quote(key.Text())+"; leave it out")
	}
}
