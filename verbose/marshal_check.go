package verbose

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
)

// The model can hold more than a document can. The checks here keep the encoder from writing what Parse would refuse.

// failAt records an error in a member of the item that is being written, unless there is one already.
func (e *encoder) failAt(member string, err error) {
	if e.err == nil {
		e.fail(err)
		e.addToErrorPath(member)
	}
}

func (e *encoder) failOnDepth() { e.fail(bounded.OutputError(limits.Depth, e.maxDepth)) }

// checkDepth refuses a value that nests deeper than so many levels. Counting its brackets mostly spares the scan.
func (e *encoder) checkDepth(v Value, room int) {
	brackets := strings.Count(v.String(), "[") + strings.Count(v.String(), "{")
	if brackets > room && jsontext.Text(v).Depth() > room {
		e.failOnDepth()
	}
}

// checkScalar refuses an array or an object as a value of a field or an option.
func (e *encoder) checkScalar(m member, v Value) {
	if v.Kind() >= Array && !e.lenient {
		noun := jsontext.Kind(v.Kind()).Noun()
		e.failAt(memberNames[m], errors.New("this must be a string, a number or a boolean, not "+noun+
			"; give its JSON text as a string"))
	}
}

// checkUnknownNames refuses an unknown member that has the name of a known one.
// Parse would read it as that member: it would refuse its type, or let it replace the model's own.
func (e *encoder) checkUnknownNames(item Item) {
	if e.lenient {
		return
	}
	known := item.Kind().info().members
	for key, value := range item.common().Unknown.node().Pairs() {
		m := memberNamed(key.Text())
		if !slices.Contains(known, m) || m == mVersion && e.allowsUnknownVersion(item.(*Resource), value) {
			continue
		}
		e.failAt(memberNames[m], fmt.Errorf("Unknown has %q, which the format defines for this %s",
			memberNames[m], item.Kind()))
		return
	}
}

// allowsUnknownVersion reports whether a resource may have "version" among its unknown members.
// Parse puts it there below the root, and such a resource may later be made the root of a document.
func (e *encoder) allowsUnknownVersion(r *Resource, version jsontext.Node) bool {
	if r != e.root {
		return true
	}
	readable := version.Kind() == jsontext.String || version.Kind() == jsontext.Null
	return readable && !memberOf(r, mVersion).Exists()
}
