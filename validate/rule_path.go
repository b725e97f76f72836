package validate

import (
	"errors"
	"fmt"
	"strings"

	"github.com/verbose-go/hypermedia/internal/memo"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// pathCache is what the rules share about a document's paths.
type pathCache struct {
	resolver *vpath.Resolver
	mentions memo.Map[string, bool]
}

func (p *Pass) resolver() *vpath.Resolver {
	if p.paths.resolver == nil {
		p.paths.resolver = vpath.NewResolver(p.doc, vpath.Options{Limits: p.linter.Limits})
	}
	return p.paths.resolver
}

func (p *Pass) eachPath(visit func(at *verbose.Place, member string, i int, expr string)) {
	for _, at := range p.places {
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

// pathsMention reports whether renaming a member might change what a path selects.
func (p *Pass) pathsMention(member string) bool {
	return p.paths.mentions.Get(member, func() (found bool) {
		p.eachPath(func(_ *verbose.Place, _ string, _ int, expr string) { found = found || strings.Contains(expr, member) })
		return found
	})
}

func checkPathSyntax(p *Pass) {
	p.eachPath(func(at *verbose.Place, member string, i int, expr string) {
		_, err := vpath.Options{Limits: p.linter.Limits}.Parse(expr)
		if bad, ok := errors.AsType[*vpath.SyntaxError](err); ok {
			p.Report(entry(at, member, i), fmt.Sprintf("at character %d of the path: %v", bad.Column, bad.Err))
		}
	})
}

func checkUnresolved(p *Pass) {
	verdicts := map[[2]string]error{}
	p.eachPath(func(at *verbose.Place, member string, i int, expr string) {
		verdict, known := verdicts[[2]string{member, expr}]
		if !known {
			verdict = p.unresolved(member, expr)
			verdicts[[2]string{member, expr}] = verdict
		}
		if verdict != nil {
			p.Report(entry(at, member, i), verdict.Error())
		}
	})
}

func (p *Pass) unresolved(member, expr string) error {
	path, _ := vpath.Options{Limits: p.linter.Limits}.Parse(expr)
	if path == nil || p.unread["/verbose/properties"] && strings.HasPrefix(expr, "#/properties") {
		return nil
	}
	if err := p.resolver().Check(path); err != nil || member != "forEach" {
		return err
	}
	for m := range p.resolver().Select(path) {
		if item := m.Item(); item == nil || item.Kind() > verbose.KindQuery {
			return fmt.Errorf("forEach must select resources, but this selects %s; for the elements of a list, add []", m.Pointer())
		}
	}
	return nil
}
