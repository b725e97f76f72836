package explorer

import (
	"bytes"
	"context"
	"errors"
	"net/http"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// readDocument gives the local document as if it had been served.
func (v *visit) readDocument() *answer {
	data, err := v.Document()
	if err == nil {
		data, err = v.Limits.ReadDocument(bytes.NewReader(data))
	}
	if err != nil {
		return &answer{err: documentError{err}}
	}
	served := client.Response{Method: http.MethodGet, URL: v.entry, Status: http.StatusOK, Body: data}
	return v.withLoader(newAnswer(v.client.Restore(served)))
}

// isLocal reports whether the answer is the local document, for which no request was made.
func (a *answer) isLocal() bool { return a.response != nil && len(a.curls) == 0 }

// withLoader lets the paths of the local document, and of no other, lead through Options.Loader.
func (v *visit) withLoader(a *answer) *answer {
	if v.Loader == nil || a.root == nil || !a.isLocal() {
		return a
	}
	fetch := v.client.Loader(v.entry)
	a.root = a.root.WithLoader(func(ctx context.Context, ref string) (*verbose.Document, string, error) {
		doc, servedFrom, err := v.Loader(ctx, ref)
		if errors.Is(err, vpath.ErrNotLoaded) && v.mayFetch(ref) {
			return fetch(ctx, ref)
		}
		return doc, servedFrom, err
	})
	return a
}
