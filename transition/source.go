package transition

import (
	"github.com/verbose-go/hypermedia/internal/legacy"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// Pointer returns the resource's JSON Pointer in the document as it was written, before any upgrade.
func (r *Resource) Pointer() string { return r.SourcePointer() }

// Pointer returns the JSON Pointer of the declaration in the document as it was written, before any upgrade.
func (t *Transition) Pointer() string { return t.SourcePointer() }

// selectAsWritten returns the resources that a path selects in a document whose items the upgrade
// may have moved. It returns nil if that makes no difference, or if the path selects anything else.
func (v *View) selectAsWritten(path *vpath.Path) (resources []*Resource) {
	if v.written == v.paths.Top().Document() || !legacy.Touches(path.String()) {
		return nil
	}
	places := map[string]*verbose.Place{}
	for at := range v.paths.Top().Walk() {
		if at.IsResource() {
			places[at.SourcePointer()] = at
		}
	}
	for m := range path.Select(v.written) {
		at := places[m.Pointer()]
		if at == nil {
			return nil
		}
		resources = append(resources, v.At(at))
	}
	return resources
}
