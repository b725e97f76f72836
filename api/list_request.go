package api

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/gostruct"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/transition"
)

// The parameters of paging have the names that JSON:API gives them, in every format.
const (
	sizeParameter   = "page[size]"
	cursorParameter = "page[cursor]"
)

type pagingInput struct {
	Size   int    `json:"page[size]"`
	Cursor string `json:"page[cursor]"`
}

func (a *API) pagingFields() builder.Fields {
	return builder.Fields{
		builder.Integer(sizeParameter).Min(1).Max(a.options.MaxPageSize).Default(a.options.PageSize).
			Description("The number of items on a page."),
		builder.Text(cursorParameter).Description("Where the page begins. The link to the next page has it."),
	}
}

// prepare works out what every request for the list needs, and returns the fields of its search form.
func (l *list) prepare(op *operation) builder.Fields {
	res := op.resource
	l.byKey = []server.SortField{{Name: res.key.Key}}
	l.members = map[string]gostruct.Field{res.key.Key: res.key}
	var orders []string
	for _, name := range l.sortable {
		l.members[name], _ = memberOf(res.goType, name) // check has told of one that is missing
		orders = append(orders, name, "-"+name)
	}
	l.parameters = newListParameters(boundFields(op.fields), len(l.sortable) > 0)
	l.paging = server.NewDecoder(builder.Query("", "", res.api.pagingFields()...))
	if len(l.filters) > 0 {
		op.decoder = server.NewDecoder(builder.Query("", "", op.fields...))
	}
	_, err := l.filtersOf(op, withQuery(context.Background(), ""))
	l.canBeEmbedded = err == nil
	if len(orders) == 0 {
		return op.fields
	}
	return append(slices.Clip(op.fields), builder.Text("sort").Label("Sort by").OneOf(orders...))
}

// readListRequest reads the filters, the order and the page that a request asks for.
func (c *call) readListRequest(op *operation) (listRequest, error) {
	l, r := op.list, c.r
	asked := listRequest{order: l.orderOf(server.QueryOf(r).Sort), size: c.options.PageSize}
	if r.URL.RawQuery != "" {
		if err := l.readPaging(r, &asked); err != nil {
			return asked, err
		}
	}
	var err error
	asked.query, err = l.filtersOf(op, r)
	return asked, err
}

func (l *list) readPaging(r *http.Request, asked *listRequest) error {
	if err := l.parameters.refuseUnsupported(r.URL.RawQuery); err != nil {
		return err
	}
	var paging pagingInput
	if err := l.paging.Decode(r, &paging); err != nil {
		if refused, ok := errors.AsType[*server.Error](err); ok && len(refused.Fields) > 0 {
			refused.Status = http.StatusBadRequest // as JSON:API has it
		}
		return err
	}
	asked.size = paging.Size
	if paging.Cursor == "" {
		return nil
	}
	var ok bool
	asked.from, ok = l.decode(paging.Cursor, asked.order)
	if !ok {
		return badParameter(cursorParameter, "cursor", "is not a cursor of this list in this order")
	}
	return nil
}

// filtersOf returns a pointer to the struct of filters, which a request gives as "state" or as "filter[state]".
func (l *list) filtersOf(op *operation, r *http.Request) (any, error) {
	query := reflect.New(l.queryType).Interface()
	if op.decoder == nil {
		return query, nil
	}
	bracketed := server.QueryOf(r).Filter
	if len(bracketed) > 0 {
		r = withQuery(r.Context(), r.URL.RawQuery+"&"+bracketed.Encode())
	}
	err := op.decoder.Decode(r, query)
	if refused, ok := errors.AsType[*server.Error](err); ok {
		for _, fault := range refused.Fields {
			if name, _, _ := strings.Cut(fault.Field, "["); bracketed.Has(name) {
				fault.Field, fault.Pointer = "filter["+name+"]", ""
			}
		}
	}
	return query, err
}

// withQuery returns a GET that has nothing but a query, for a decoder to read.
func withQuery(ctx context.Context, query string) *http.Request {
	get := &http.Request{Method: http.MethodGet, URL: &url.URL{Path: "/", RawQuery: query}, Header: http.Header{}}
	return get.WithContext(ctx)
}

// badParameter returns a 400 for one parameter of the query. The message completes a sentence about it.
func badParameter(name, rule, message string) error {
	detail := "The query parameter " + text.Quote(name) + " " + message
	if !strings.HasSuffix(detail, "?") {
		detail += "."
	}
	return &server.Error{
		Status: http.StatusBadRequest,
		Detail: detail,
		Fields: []*transition.FieldError{{Field: name, Rule: rule, Message: message}},
	}
}
