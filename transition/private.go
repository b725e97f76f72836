package transition

import (
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/verbose"
)

// moduleFuncs has the functions that other packages of this module may call, and users may not. See package private.
type moduleFuncs struct{}

type moduleHandle = private.Handle[moduleFuncs]

// View embeds the handle. Only other packages use it, so without this line a linter takes it for dead code.
var _ private.Handle[moduleFuncs] = View{}.moduleHandle

// Declared returns the method and the media types of an item. See [declaredBy].
func (moduleFuncs) Declared(item verbose.Item) (method string, requestTypes, responseTypes []string) {
	return declaredBy(item)
}

// Names returns all that some transitions can be picked by. See [selectorNames].
func (moduleFuncs) Names(transitions []*Transition) []string { return selectorNames(transitions) }

// IsStrict reports whether a body is read with [DecodeOptions.Strict].
func (moduleFuncs) IsStrict(body Body) bool { return body.strict }
