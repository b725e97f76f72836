package validate

import (
	"strings"

	"github.com/verbose-go/hypermedia/verbose"
)

func checkRels(p *Pass) {
	p.checkWords("rels", (*verbose.Place).Rels, func(at *verbose.Place, rel string) string {
		if strings.Contains(rel, ":") && at.PrefixOf(rel) != nil {
			return ""
		}
		return p.words.RelFault(rel)
	})
}
