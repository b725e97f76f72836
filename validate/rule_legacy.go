package validate

import (
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/legacy"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

func isLegacy(at *verbose.Place, name string) bool {
	kind := at.Kind().String()
	return legacy.Successor(kind, name) != "" || name == "uriParams" && legacy.Moves(kind, jsontext.Text(at.Common().Unknown).Node())
}

// checkLegacy offers one fix at a time for an item's members, since two might make the same array.
func checkLegacy(p *Pass) {
	type list struct {
		holder verbose.Item
		member string
	}
	busy, tried := map[verbose.Item]bool{}, map[list]bool{}
	offer := func(holder *verbose.Place, member string, build func(item jsontext.Node, pointer string) *repair) (fix *repair) {
		if key := (list{holder.Item(), member}); !busy[key.holder] && !tried[key] {
			fix = build(p.node(holder.Pointer()), holder.Pointer())
			busy[key.holder], tried[key] = fix != nil, true
		}
		return fix
	}
	p.eachUnknown(func(at *verbose.Place, name, pointer string) {
		if !isLegacy(at, name) || slices.Contains(p.linter.Config.Members, name) || p.severity(pointer) == Off {
			return
		}
		var fix *repair
		successor := legacy.Successor(at.Kind().String(), name)
		advice := "use " + text.Quote(successor)
		switch successor {
		case "":
			member, _ := at.Member()
			advice = "make this a query with queryParams, or a templated transition"
			fix = offer(at.Parent(), member, func(item jsontext.Node, holder string) *repair {
				return relocate(item, holder, member, func(i int) bool {
					sibling := at.Parent().Child(member, i)
					return isLegacy(sibling, name) && p.severity(sibling.Pointer()+"/"+name) != Off
				})
			})
		case legacy.Sorted:
			advice = "use links, queries, actions, templatedLinks and templatedActions"
			fix = offer(at, name, func(item jsontext.Node, holder string) *repair {
				return relocate(item, holder, name, func(int) bool { return true })
			})
		default:
			fix = offer(at, name, func(item jsontext.Node, holder string) *repair { return mergeMember(item, holder, name, successor) })
		}
		p.report(pointer, true, text.Quote(name)+" is from an earlier draft; "+advice, fix)
	})
}
