package server

import (
	"fmt"
	"sync"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// buffer is the memory that one response is written in. Each of its methods fills data, and only one is called.
type buffer struct {
	data   []byte // Verbose, or a plain value
	output []byte // any other format
}

var buffers = sync.Pool{New: func() any { return new(buffer) }}

func newBuffer() *buffer {
	b := buffers.Get().(*buffer)
	b.data = b.data[:0]
	return b
}

func (b *buffer) release() { buffers.Put(b) }

func (b *buffer) marshal(doc *verbose.Document, lim limits.Config) (err error) {
	b.data, err = verbose.Options{Limits: lim}.Append(b.data, doc)
	if err != nil {
		return fmt.Errorf("writing the response: %w", err)
	}
	return nil
}

// marshalResource wraps an error in one that says what was being built.
func (b *buffer) marshalResource(resource *builder.Resource, lim limits.Config, what string) (err error) {
	b.data, err = private.Funcs[builder.Resource]().Append(builder.Options{Limits: lim}, b.data, resource)
	if err != nil {
		return fmt.Errorf("building %s: %w", what, err)
	}
	return nil
}

func (b *buffer) marshalValue(value any, lim limits.Config) (err error) {
	b.data, err = private.Funcs[verbose.Node]().AppendValue(b.data, value)
	if err != nil {
		return fmt.Errorf("writing the response: %w", err)
	}
	return checkSize(b.data, lim)
}
