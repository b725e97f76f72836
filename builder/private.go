package builder

import "github.com/verbose-go/hypermedia/internal/private"

// moduleFuncs has the functions that other packages of this module may call, and users may not. See package private.
type moduleFuncs struct{}

type moduleHandle = private.Handle[moduleFuncs]

// Resource embeds the handle. Only other packages use it, so without this line a linter takes it for dead code.
var _ private.Handle[moduleFuncs] = Resource{}.moduleHandle

// Address returns the href that [At] or [Resource.Href] has set, or "".
func (moduleFuncs) Address(r *Resource) string { return r.href }
