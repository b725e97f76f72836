package api

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"log/slog"
	"mime"
	"net/http"
	"slices"
	"time"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/transition"
)

// pollAfter is the Retry-After of a job that is running.
const pollAfter = time.Second

func (c *call) answerGet(ctx context.Context, op *operation) (*server.Response, error) {
	found, err := c.enter(ctx, op)
	if err != nil {
		return nil, err
	}
	return c.answerWith(ctx, found, http.StatusOK)
}

// answerWith returns an answer that holds one item, with what the request asks to have embedded.
func (c *call) answerWith(ctx context.Context, rec *record, status int) (*server.Response, error) {
	response, err := c.responseOf(ctx, rec)
	if err != nil {
		return nil, err
	}
	if running := rec.resource.running; running != nil && running(rec.item) {
		return server.Accepted(response, pollAfter), nil
	}
	response.Status = status
	return response, nil
}

// responseOf returns what a GET of an item gives. Its state is the item alone, so
// an ETag holds for every caller and format, whichever links and forms they are shown.
func (c *call) responseOf(ctx context.Context, rec *record) (*server.Response, error) {
	res := rec.resource
	value, err := res.output.of(rec.item)
	if err != nil {
		return nil, err
	}
	links := c.linksOfRoot(rec)
	response := server.Plain{
		Value:    value,
		Href:     rec.href,
		Links:    res.withoutListedReferences(links),
		Resource: func() (*builder.Resource, error) { return c.rootDocument(ctx, rec, links) },
	}.Response()
	if res.version != nil {
		response.Version = res.version(rec.item)
	}
	return response, nil
}

// withoutListedReferences returns the links that fit into headers. A slice of keys
// has a link for each, which may be more than a client or a proxy takes.
func (res *resource) withoutListedReferences(links []builder.Transition) []builder.Transition {
	for _, ref := range res.references {
		if ref.isList {
			links = slices.DeleteFunc(slices.Clone(links), func(link builder.Transition) bool {
				rel, _, _ := private.Funcs[builder.Resource]().Target(&link)
				return rel == ref.member.Key
			})
		}
	}
	return links
}

// rootDocument returns an item that is the whole answer, with what the request asks to have embedded.
// After a write, what cannot be embedded is left out: an error would tell the caller that the write has failed.
func (c *call) rootDocument(ctx context.Context, rec *record, links []builder.Transition) (*builder.Resource, error) {
	include := server.QueryOf(c.r).Include
	if len(include) == 0 {
		return c.itemDocument(rec, links)
	}
	c.embedded = 0
	if err := c.embed(ctx, rec.resource, []*record{rec}, include); err != nil {
		if terms.IsSafe(c.r.Method) {
			return nil, disclosed(err)
		}
		c.reportUnanswered(err)
		rec.embedded = nil
	}
	return c.itemDocument(rec, c.linksOfRoot(rec))
}

// reportUnanswered tells the server's owner of an error that the caller is not told of, unless it is the caller's own.
func (c *call) reportUnanswered(err error) {
	if _, isRefusal := errors.AsType[*server.Error](err); isRefusal {
		return
	}
	if onError := c.options.Server.OnError; onError != nil {
		onError(c.r, err)
		return
	}
	slog.ErrorContext(c.r.Context(), "embedding failed after a write", "path", c.r.URL.Path, "error", err)
}

func (c *call) answerList(ctx context.Context, op *operation) (*server.Response, error) {
	parent, err := c.enter(ctx, op)
	if err != nil {
		return nil, err
	}
	asked, err := c.readListRequest(op)
	if err != nil {
		return nil, err
	}
	page, err := op.list.fetch(ctx, c, parent, asked)
	if err != nil {
		return nil, err
	}
	links, err := c.linksOfPage(op, parent, asked, page)
	if err != nil {
		return nil, err
	}
	res, value := op.resource, page.items
	if res.output != nil {
		value, err = (&output{inEach: res.output}).of(value)
		if err != nil {
			return nil, err
		}
	}
	document := func() (*builder.Resource, error) { // plain JSON needs none of this
		records, err := c.records(res, parent, page)
		if err == nil {
			err = c.embed(ctx, res, records, server.QueryOf(c.r).Include)
		}
		if err != nil {
			return nil, err
		}
		return c.listDocument(op, parent, records, links)
	}
	return server.Plain{Value: value, Links: links, Resource: document}.Response(), nil
}

// download answers with a file, by the rules of net/http for ranges and preconditions.
func (s *service) download(w http.ResponseWriter, r *http.Request, op *operation) error {
	ctx, c, err := s.begin(r)
	if err != nil {
		return err
	}
	if err := c.admit(op); err != nil {
		return err
	}
	target, err := c.enter(ctx, op)
	if err != nil {
		return err
	}
	opened, err := op.run(withParents(ctx, op, target), target, nil)
	if err != nil {
		return err
	}
	file := opened.(*transition.File)
	filename := map[string]string{"filename": cmp.Or(file.Name, op.name)}
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", filename))
	serveBytes(w, r, cmp.Or(file.ContentType, "application/octet-stream"), file.Data, sha256.Sum256(file.Data))
	return nil
}

// serveBytes answers with content that is no document. The digest becomes its ETag.
func serveBytes(w http.ResponseWriter, r *http.Request, contentType string, data []byte, digest [sha256.Size]byte) {
	header := w.Header()
	header.Set("Content-Type", contentType)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cache-Control", cmp.Or(header.Get("Cache-Control"), "no-cache"))
	header.Set("ETag", `"`+hex.EncodeToString(digest[:20])+`"`)
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(data))
}
