package legacy

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/pathfilter"
	"github.com/verbose-go/hypermedia/internal/pathsyntax"
	"github.com/verbose-go/hypermedia/limits"
)

// Touches reports whether replacing older members might change what a path selects. It needs no document.
func Touches(expr string) bool {
	p, bad := pathsyntax.Parse(expr)
	if bad != nil || p.Ref != "" {
		return false
	}
	changes := func(name string) bool {
		changesOnMove := name == "href" || name == "hreft" || name == "method"
		return isReshaped(name) || isOlderType(name) || p.ID != "" && changesOnMove
	}
	return slices.ContainsFunc(p.Ops[:reach(p.Ops)], func(o pathsyntax.Op) bool {
		return changes(o.Name) || o.Kind == pathsyntax.Filter && changes(o.Key[0])
	})
}

// reach counts the ops that go through items, with the first that leaves them. Nothing changes beyond that.
func reach(ops []pathsyntax.Op) int {
	for i, o := range ops {
		if o.Kind == pathsyntax.Name && !holdsItems(o.Name) {
			if isOlderType(o.Name) && i+1 < len(ops) && ops[i+1].Kind != pathsyntax.Name {
				return i + 2
			}
			return i + 1
		}
	}
	return len(ops)
}

// ErrLost is the cause when a path selects a value that the change removes or alters, such as the method GET.
var ErrLost = errors.New("it selects a value that the current draft has no place for")

// Rewriter makes paths select, after a change to their document, what they did before.
type Rewriter struct {
	// Lost holds the offsets, before the change, of the values that [ErrLost] was about.
	Lost []int

	before, after *version
	moves         map[int]Move // by the element's offset
	limits        limits.Config
	done          map[string]rewriting
}

type rewriting struct {
	paths []string
	err   error
}

// NewRewriter takes a document before and after, as [jsontext.Parse] gives it. expand replaces a prefix.
// All rewriting together takes at most one step for each byte of the document, and the limit on results more.
func NewRewriter(before, after jsontext.Node, moves []Move, expand func(string) string, lim limits.Config) *Rewriter {
	r := &Rewriter{moves: map[int]Move{}, limits: lim.WithDefaults(), done: map[string]rewriting{}}
	work := &budget{max(r.limits.Results, r.limits.Results+len(before.Raw()))}
	open := func(top jsontext.Node) *version {
		return &version{
			root:    top.Get("verbose"),
			locator: jsontext.NewLocator(top),
			indexes: map[indexKey]map[pathfilter.Key][]int{},
			budget:  work,
			expand:  expand,
		}
	}
	r.before, r.after = open(before), open(after)
	for _, move := range moves {
		if entry, found := r.before.locator.Find(move.From); found {
			r.moves[entry.Value.Start()] = move
		}
	}
	return r
}

// Rewrite returns the paths that together select what one did, in the same order. It keeps [] and
// filters where they still pick the same items, and else goes by index. A path that selected nothing stays.
// The error is [ErrLost] or a *limits.Error.
func (r *Rewriter) Rewrite(expr string) ([]string, error) {
	if len(expr) > r.limits.ExpressionBytes || !Touches(expr) {
		return []string{expr}, nil
	}
	known, ok := r.done[expr]
	if !ok {
		known.paths, known.err = r.rewrite(expr)
		r.done[expr] = known
	}
	if !r.before.spend(len(known.paths) * (1 + len(expr)/16)) {
		return nil, &limits.Error{Limit: limits.Results, Max: int64(r.limits.Results)}
	}
	return known.paths, known.err
}

func (r *Rewriter) rewrite(expr string) (paths []string, err error) {
	p, _ := pathsyntax.Parse(expr)
	ops := slices.Clip(p.Ops[:reach(p.Ops)])
	last := ops[len(ops)-1]
	tail := expr[last.Start+len(last.Source):]
	wholeList := tail == "" && isReshaped(last.Name)
	if wholeList {
		ops = append(ops, pathsyntax.Op{Kind: pathsyntax.Each, Source: "[]"})
	}
	var wanted []int // offsets after the change
	var general jsontext.Names
	var exact []string
	r.before.run(r.before.start(p.ID), ops, nil, func(route []hop) {
		s := r.follow(p.ID, ops, route)
		switch was := route[len(route)-1].node; {
		case was.Kind() == jsontext.Null && !s.node.Exists():
		case !s.node.Exists(),
			was.Kind() == jsontext.String && s.node.Kind() == jsontext.String && !strings.EqualFold(was.Text(), s.node.Text()):
			r.Lost, err = append(r.Lost, was.Start()), ErrLost
		default:
			wanted, exact = append(wanted, s.node.Start()), append(exact, s.exact)
			general.Add(s.general)
		}
		r.before.spend(len(s.general) / 16)
	})
	switch {
	case err != nil:
		return nil, err
	case wanted == nil, !wholeList && r.selects([]string{strings.TrimSuffix(expr, tail)}, wanted):
		return []string{expr}, nil
	case r.selects(general.List(), wanted):
		paths = general.List()
		if wholeList {
			for i := range paths {
				paths[i] = strings.TrimSuffix(paths[i], "[]")
			}
		}
	default:
		paths = exact
	}
	for i := range paths {
		paths[i] += tail
	}
	return paths, nil
}

// selects reports whether paths select just the values at some offsets, after the change.
func (r *Rewriter) selects(paths []string, wanted []int) bool {
	var got []int
	for _, expr := range paths {
		p, _ := pathsyntax.Parse(expr)
		r.after.run(r.after.start(p.ID), p.Ops, nil, func(route []hop) {
			got = append(got, route[len(route)-1].node.Start())
		})
		if len(got) > len(wanted) {
			return false
		}
	}
	return slices.Equal(got, wanted)
}

// spelling is where one match has gone, and two paths to it: with the brackets that it had, and with indexes only.
type spelling struct {
	node           jsontext.Node
	general, exact string
}

func (r *Rewriter) follow(id string, ops []pathsyntax.Op, route []hop) spelling {
	n, after := r.after.start(id), r.after
	general, exact := []byte("#"+id), []byte("#"+id)
	both := func(s string) { general, exact = append(general, s...), append(exact, s...) }
	element := func(i int) string {
		n = after.element(n, i)
		return "[" + strconv.Itoa(i) + "]"
	}
	for k, o := range ops {
		was := route[k]
		if o.Kind == pathsyntax.Name {
			name := r.successor(n, o.Name)
			if k+1 < len(ops) && route[k+1].index >= 0 {
				if move, moved := r.moves[route[k+1].node.Start()]; moved {
					name = move.Member
				}
			}
			n = after.child(n, name)
			if name == o.Name {
				name = o.Source
			}
			if k == 0 {
				both("/" + name)
			} else {
				both("." + name)
			}
			if name == "typesOf" && isOlderType(o.Name) && was.node.Kind() == jsontext.String {
				both(element(r.indexOf(n, was.node)))
			}
			continue
		}
		index := ""
		if move, moved := r.moves[was.node.Start()]; was.index >= 0 && moved {
			index = element(move.Index)
		} else if was.index >= 0 && isOlderType(ops[k-1].Name) {
			index = element(r.indexOf(n, was.node))
		} else if was.index >= 0 {
			index = element(was.index)
		}
		brackets := o.Source
		if o.Kind == pathsyntax.Index {
			brackets = index
		} else if len(o.Key) == 1 && r.successor(n, o.Key[0]) != o.Key[0] {
			brackets = "[" + r.successor(n, o.Key[0]) + brackets[strings.IndexByte(brackets, '='):]
		}
		general, exact = append(general, brackets...), append(exact, index...)
	}
	return spelling{n, string(general), string(exact)}
}

// successor returns the name under which an item, after the change, has what a member held.
func (r *Rewriter) successor(item jsontext.Node, member string) string {
	switch {
	case r.after.child(item, member).Exists():
	case member == "href":
		return "hreft"
	case isOlderType(member):
		return "typesOf"
	}
	return member
}

func (r *Rewriter) indexOf(array, value jsontext.Node) int {
	for i, element := range array.Elements() {
		if !r.after.spend(1) || element.Text() == value.Text() {
			return i
		}
	}
	return -1
}
