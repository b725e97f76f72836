package transition

import (
	"context"
	"net/http"

	"github.com/verbose-go/hypermedia/internal/formless"
	"github.com/verbose-go/hypermedia/verbose"
)

type formlessWrite = formless.Write[verbose.Value]

// FormlessRequest returns the request of a write to a resource that no form declares.
// The input is as for [Transition.Requests], and may have any names.
func (moduleFuncs) FormlessRequest(
	ctx context.Context, r *Resource, w formlessWrite, input any,
) (*http.Request, error) {
	t := &Transition{Place: r.Place, On: r, Method: w.Method, bodyType: w.ContentType, formless: &w}
	prepare := t.firstEncoding().prepare
	if prepare != nil {
		if err := prepare(&w); err != nil {
			return nil, t.fail(err)
		}
	}
	return t.Request(ctx, input)
}

// ForFormlessWrites marks the encoding in which a hypermedia format is written to where it has no form.
// prepare completes such a write from the write's Document, which may be absent.
func (moduleFuncs) ForFormlessWrites(e Encoding, prepare func(*formlessWrite) error) Encoding {
	e.prepare = prepare
	return e
}

// IsForFormlessWrites reports whether ForFormlessWrites has marked an encoding.
func (moduleFuncs) IsForFormlessWrites(e Encoding) bool { return e.prepare != nil }

// FormlessOf returns the write that a body belongs to, or nil if a document declares its transition.
func (moduleFuncs) FormlessOf(body Body) *formlessWrite { return body.formless }
