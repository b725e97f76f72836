package explorer

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"slices"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/transition"
)

// formlessKey stands in an address for the write that no form declares. The key of every other form has a hyphen.
const formlessKey = "write"

const formlessLabel = "Write without a form"

// formlessMethods returns the methods with which the located resource can be written to, if there are any.
// It must be the answer to a GET of its own, since that is what guards the write and shapes its body.
func (v *visit) formlessMethods(loc *locatedResource) []string {
	resp := loc.response
	if loc.resource == nil || loc.self[keyAt] != "" || loc.isLocal() || resp.Method != http.MethodGet {
		return nil
	}
	all := []string{http.MethodPatch, http.MethodPut, http.MethodPost, http.MethodDelete}
	switch {
	case loc.err == nil, resp.Status == http.StatusMethodNotAllowed, resp.Status == http.StatusNotImplemented:
		return all
	case loc.isMissing():
		return []string{http.MethodPut, http.MethodPost}
	}
	return nil
}

// isMissing reports whether the API has no resource at the address.
func (a *answer) isMissing() bool {
	return a.response.Status == http.StatusNotFound || a.response.Status == http.StatusGone
}

// formlessHref returns the page on which the located resource can be written to, or "".
// Opening it fetches the resource anew, from its own URL.
func (v *visit) formlessHref(loc *locatedResource) string {
	if v.formlessMethods(loc) != nil {
		return loc.source.current().with(keyForm, formlessKey).href()
	}
	if loc.resource == nil || loc.refusal != nil || loc.isLocal() && !loc.resource.Embedded() {
		return ""
	}
	own := permanentURL(loc.answer)
	if loc.resource.Embedded() {
		own = v.ownURL(loc, loc.resource)
	}
	if !v.mayFetch(own) || loc.response.Method == http.MethodDelete {
		return ""
	}
	return address{}.with(keyURL, v.encodeTarget(own), keyForm, formlessKey).href()
}

// newFormlessForm returns nil if the resource cannot be written to. If back is not nil, the form is filled from it.
func (p *page) newFormlessForm(loc *locatedResource, back *outcome) *form {
	methods := p.formlessMethods(loc)
	if methods == nil {
		return nil
	}
	if back == nil {
		back = new(outcome)
	}
	at := loc.self.with(keyForm, formlessKey)
	f := &form{
		ID:           "form-" + formlessKey,
		Name:         formlessKey,
		Label:        formlessLabel,
		Button:       "Send",
		Description:  "The API has not offered this request, and may refuse it.",
		Target:       p.display(loc.response.URL),
		Action:       at.href(),
		Preview:      at.with(keyPreview, "1").href(),
		Methods:      methods,
		ChosenMethod: back.Typed.Get(inputMethod),
		Types:        p.formlessTypes(loc.response),
		Type:         back.Typed.Get(inputType),
	}
	if loc.err == nil && loc.resource.ETag() == "" {
		f.Description += " The resource has no strong ETag, so nothing guards it against someone else's change."
	}
	hint := "A JSON object of the values to set. It is sent as the resource's format prescribes, " +
		"and a PUT keeps the other properties."
	if loc.response.Format == "jsonapi" {
		hint += ` Leave out the envelope: the type and id are added, ` +
			`and a relationship takes an id, as in {"author": "4"}.`
	}
	f.Free = f.newFreeInput("Values", hint, back.Typed)
	f.showRefusals(back.Refused)
	p.warnOfMasks(f, back.Typed)
	return f
}

// formlessTypes returns the body types to choose among. That of the response's own format
// is for a document that is served as plain JSON, and so may be written to as that.
func (v *visit) formlessTypes(resp *client.Response) []string {
	types := []string{transition.JSON, "application/merge-patch+json", transition.Form}
	format, _ := v.Media.Format(resp.Format)
	for _, encoding := range v.Media.Encodings {
		if private.Funcs[transition.View]().IsForFormlessWrites(encoding) && encoding.MediaType == format.MediaType {
			types = append(types, encoding.MediaType)
		}
	}
	return types
}

// submitFormless sends the write that no form declares, from the copy that the person saw.
func (v *visit) submitFormless(a address, posted url.Values) {
	loc := v.locate(a)
	methods := v.formlessMethods(loc)
	if methods == nil || v.r.Method != http.MethodPost {
		v.showNotSent(loc, a)
		return
	}
	out := outcome{Form: loc.self.with(keyForm, formlessKey), Typed: keepOwnInputs(url.Values{}, posted)}
	values, faults := v.readFreeInput(posted)
	write := client.Write{Method: posted.Get(inputMethod), Input: values, Type: posted.Get(inputType)}
	if !values.Exists() {
		write.Input = nil
	}
	out.Refused = faults
	if !slices.Contains(methods, write.Method) {
		out.Refused = append(out.Refused, refusedField{inputMethod, "must be chosen"})
	}
	switch {
	case loc.changed:
		out.notSentForChange()
	case out.Refused != nil:
		out.notSent(v, nil)
	default:
		hidden := v.hiddenValues(nil, nil, values, loc.resource.Property())
		v.sendFormless(loc, write, hidden, a[keyPreview] != "", out)
		return
	}
	v.redirect(out, out.Form)
}

// errPreview ends a write that is only to be shown.
var errPreview = errors.New("the request was only shown")

func (v *visit) sendFormless(loc *locatedResource, write client.Write, hidden hiddenValues, preview bool, out outcome) {
	if loc.isMissing() && write.Method == http.MethodPut {
		write.Header = http.Header{"If-None-Match": {"*"}} // the person saw nothing there, whatever is there now
	}
	ctx := context.WithValue(v.ctx, hiddenKey{}, hidden)
	v.holdsWrites = preview
	got := v.record(func() (*client.Resource, error) { return loc.resource.Send(ctx, write) })
	switch {
	case v.lastWrite == "":
		out.notSent(v, got.err)
	case preview:
		out.previewed(v.lastWrite)
	default:
		sent := sentWrite{method: write.Method, target: loc.response.URL, label: write.Method, hidden: hidden}
		v.conclude(sent, v.saveAnswer(got), loc, out)
		return
	}
	v.redirect(out, out.Form)
}
