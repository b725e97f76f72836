package validate

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/legacy"
	"github.com/verbose-go/hypermedia/internal/pathsyntax"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// pathCache is what the rules share about a document's paths.
type pathCache struct {
	resolver *vpath.Resolver
	upgraded *vpath.Resolver
	touched  *bool
	parsed   map[string]*vpath.Path
}

func (p *Pass) resolver() *vpath.Resolver {
	if p.paths.resolver == nil {
		p.paths.resolver = vpath.NewResolver(p.doc, vpath.Options{Limits: p.linter.Limits})
	}
	return p.paths.resolver
}

func (p *Pass) parsePath(expr string) (*vpath.Path, error) {
	if path := p.paths.parsed[expr]; path != nil {
		return path, nil
	}
	path, err := vpath.Options{Limits: p.linter.Limits}.Parse(expr)
	if p.paths.parsed == nil {
		p.paths.parsed = map[string]*vpath.Path{}
	}
	p.paths.parsed[expr] = path
	return path, err
}

func (p *Pass) eachPath(visit func(at *verbose.Place, member string, i int, expr string)) {
	for _, at := range p.rare {
		member, exprs := "mapsTo", []string(nil)
		switch item := at.Item().(type) {
		case *verbose.Template:
			member, exprs = "forEach", item.ForEach
		case *verbose.Field:
			exprs = item.MapsTo
		case *verbose.Semantic:
			exprs = item.MapsTo
		}
		for i, expr := range exprs {
			visit(at, member, i, expr)
		}
	}
}

// hasTouchedPaths reports whether replacing older members might change what some path selects.
func (p *Pass) hasTouchedPaths() bool {
	if p.paths.touched == nil {
		p.paths.touched = new(false)
		for list := range legacy.PathLists(p.node("")) {
			for _, path := range legacy.Strings(list) {
				*p.paths.touched = *p.paths.touched || legacy.Touches(path.Text())
			}
		}
	}
	return *p.paths.touched
}

// stopsAt ends the checking if following paths has passed a limit, which would be the verdict on all the rest.
func (p *Pass) stopsAt(at *verbose.Place, err error) bool {
	_, malformed := errors.AsType[*vpath.SyntaxError](err)
	if _, past := errors.AsType[*limits.Error](err); past && !malformed {
		p.stop(p.src.finding(p.node(at.Pointer()), at.Pointer(), ""), err)
	}
	return p.full
}

func checkPathSyntax(p *Pass) {
	p.eachPath(func(at *verbose.Place, member string, i int, expr string) {
		_, err := p.parsePath(expr)
		if bad, ok := errors.AsType[*vpath.SyntaxError](err); ok {
			p.Report(entry(at, member, i), fmt.Sprintf("at character %d of the path: %v", bad.Column, bad.Err))
		}
	})
}

func checkFilterOperators(p *Pass) {
	p.eachPath(func(at *verbose.Place, member string, i int, expr string) {
		if !strings.Contains(expr, "=") {
			return
		}
		if _, err := p.parsePath(expr); err != nil {
			return
		}
		parts, _ := pathsyntax.Parse(expr)
		for _, op := range parts.Ops {
			if operator := operatorOf(op); operator != "=" && operator != "" {
				p.Report(entry(at, member, i), fmt.Sprintf(
					`a filter has only the operator "=", so with %q it matches nothing; if a name or a value `+
						`really has that character, escape it with a backslash`, operator))
			}
		}
	})
}

// operatorOf returns the "=" of a filter, with any character beside it that other languages make an operator of.
// For another op it returns "".
func operatorOf(op pathsyntax.Op) string {
	if op.Kind != pathsyntax.Filter {
		return ""
	}
	before := ""
	for i := 0; ; i++ { // a filter has an "=" that is not escaped
		switch c := op.Source[i]; {
		case c == '=' && op.Source[i+1] == '=':
			return before + "=="
		case c == '=':
			return before + "="
		case c == '\\':
			i++
			before = ""
		case strings.IndexByte("!<>~^", c) >= 0:
			before = string(c)
		case c != ' ':
			before = ""
		}
	}
}

func checkUnresolved(p *Pass) {
	verdicts := map[[2]string]error{}
	p.eachPath(func(at *verbose.Place, member string, i int, expr string) {
		verdict, known := verdicts[[2]string{member, expr}]
		if !known && !p.full {
			verdict = p.unresolved(member, expr)
			verdicts[[2]string{member, expr}] = verdict
		}
		if verdict != nil && !p.stopsAt(at, verdict) {
			p.Report(entry(at, member, i), verdict.Error())
		}
	})
}

func (p *Pass) unresolved(member, expr string) error {
	path, _ := p.parsePath(expr)
	if path == nil {
		return nil
	}
	if err := p.resolver().Check(path); err != nil {
		if !errors.As(err, new(*limits.Error)) && (p.meetsWrongType(expr) || p.resolvesOnceUpgraded(path)) {
			return nil // the mistake is elsewhere, and has its finding
		}
		return err
	} else if member != "forEach" {
		return nil
	}
	for m := range p.resolver().Select(path) {
		if m.Item() != nil && m.Item().Kind() <= verbose.KindQuery || m.Item() == nil && isOlderTransition(m.Pointer()) {
			continue
		}
		advice := "select an include, a link or a query"
		if m.Item() == nil && p.node(m.Pointer()).Kind() == jsontext.Array {
			advice = "for the elements of a list, add []"
		}
		return fmt.Errorf("forEach must select resources, but this selects %s; %s", m.Pointer(), advice)
	}
	return nil
}

// meetsWrongType reports whether a path leads into properties that are not an object.
func (p *Pass) meetsWrongType(expr string) bool {
	parts, _ := pathsyntax.Parse(expr)
	i := slices.IndexFunc(parts.Ops, func(o pathsyntax.Op) bool { return o.Name == "properties" })
	if i < 0 || len(p.faults) == 0 {
		return false
	}
	holders, err := vpath.Options{Limits: p.linter.Limits}.Parse(expr[:parts.Ops[i].Start-1])
	if err != nil {
		return false
	}
	for m := range p.resolver().Select(holders) {
		if p.unread[m.Pointer()] || p.unread[m.Pointer()+"/properties"] {
			return true
		}
	}
	return false
}

// resolvesOnceUpgraded is for a path to an entry of transitions, which has its id only then.
func (p *Pass) resolvesOnceUpgraded(path *vpath.Path) bool {
	if p.paths.upgraded == nil {
		p.paths.upgraded = vpath.NewResolver(verbose.Options{Limits: p.linter.Limits}.Upgrade(p.doc), vpath.Options{Limits: p.linter.Limits})
	}
	return p.paths.upgraded.Top().Document() != p.doc && p.paths.upgraded.Check(path) == nil
}

// isOlderTransition reports whether a pointer is that of an entry of transitions, which has a finding of its own.
func isOlderTransition(pointer string) bool {
	slash := strings.LastIndexByte(pointer, '/')
	_, err := strconv.Atoi(pointer[slash+1:])
	return err == nil && strings.HasSuffix(pointer[:slash], "/transitions") && !strings.Contains(pointer, "/properties/")
}
