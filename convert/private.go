package convert

import "github.com/verbose-go/hypermedia/internal/private"

// moduleFuncs has the functions that other packages of this module may call, and users may not. See package private.
type moduleFuncs struct{}

type moduleHandle = private.Handle[moduleFuncs]

// Options embeds the handle. Only other packages use it, so without this line a linter takes it for dead code.
var _ private.Handle[moduleFuncs] = Options{}.moduleHandle

// WithBuffer returns the options with memory that writing may overwrite and enlarge to hold its result.
// The result is then valid only until the buffer is used again.
func (moduleFuncs) WithBuffer(o Options, buffer *[]byte) Options {
	o.buffer = buffer
	return o
}

// BufferOf returns what WithBuffer has set, or nil.
func (moduleFuncs) BufferOf(o Options) *[]byte { return o.buffer }
