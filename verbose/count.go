package verbose

import (
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/legacy"
	"github.com/verbose-go/hypermedia/limits"
)

// exceedsItemLimit reports whether the document has more items than the limit allows. It counts them
// without building them, which takes a fraction of the time, and only if the text has that many braces.
// Otherwise it leaves the parser at the start, and any other fault for it to find.
func (p *parser) exceedsItemLimit() bool {
	if len(p.src) <= 2*min(p.limits.Items, len(p.src)) || strings.Count(p.src, "{") <= p.limits.Items {
		return false
	}
	start := p.Scanner
	p.Scanner = jsontext.NewScanner(p.src, p.limits.Depth)
	if p.Peek() == jsontext.Object {
		for name, ok := p.FirstKey(); ok; name, ok = p.NextKey() {
			if name == namespace {
				p.countItem(KindResource)
			} else {
				p.Skip()
			}
		}
	}
	if p.count > p.limits.Items {
		return true
	}
	p.Scanner, p.count = start, 0
	return false
}

func (p *parser) countItem(kind Kind) {
	if p.Peek() != jsontext.Object {
		p.Skip()
		return
	}
	p.countOne()
	for name, ok := p.FirstKey(); ok; name, ok = p.NextKey() {
		switch m := memberNamed(name); {
		case !slices.Contains(kind.info().children, m):
			p.Skip()
		case m == mMeta || m == mErrors:
			p.countItem(KindResource)
		case p.Peek() != jsontext.Array:
			p.Skip()
		default:
			for more := p.FirstElement(); more; more = p.NextElement() {
				p.countItem(kindIn(m))
			}
		}
	}
}

// countOlder counts the objects in an unknown member, if [Upgrade] would make items of them. Some may be
// mere data, so they have a count of their own, to which a lowered limit does not apply.
func (p *parser) countOlder(item Item, name, value string) {
	if legacy.Successor(item.Kind().String(), name) == "" {
		return
	}
	p.older += jsontext.Trust(value).CountObjects()
	if p.count <= p.limits.Items && p.older > max(p.limits.Items, limits.Config{}.WithDefaults().Items) {
		p.count, p.fullAt = p.limits.Items+1, p.Offset()
		p.Stop()
	}
}

// kindIn returns the kind of the items in a list.
func kindIn(m member) Kind {
	switch m {
	case mIncludes, mPartials:
		return KindResource
	case mLinks:
		return KindLink
	case mQueries:
		return KindQuery
	case mActions:
		return KindAction
	case mTemplatedLinks:
		return KindTemplatedLink
	case mTemplatedActions:
		return KindTemplatedAction
	case mTemplates:
		return KindTemplate
	case mFields, mURIParams, mQueryParams, mBodyParams:
		return KindField
	default:
		return KindOption // or a prefix or a semantic: none of them holds items
	}
}
