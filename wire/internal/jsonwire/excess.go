package jsonwire

import (
	"strings"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// Opening is the start of an array or an object.
type Opening struct {
	IsArray       bool
	Key, OuterKey string // under which it and its parent stand; "" in an array
}

// smallText is the size up to which reading a text costs too little to look ahead.
const smallText = 1 << 20

// excess finds where src passes the limit on elements or, certainly, the one on depth. It runs before
// anything is built, so that a text past a limit costs no memory. Mistakes are left to the scanner.
func excess(src string, lim limits.Config, maxNesting int, isLevel func(Opening) bool) (offset int, past error) {
	if len(src) <= min(lim.Elements, smallText) {
		return 0, nil
	}
	type container struct {
		key   string
		depth int // in the format's levels
	}
	open, values, opened := []container{{}}, 1, false
	var last, key string // the last string, and that again if a colon has followed it
	for i := 0; i < len(src); i++ {
		c := src[i]
		if c <= ' ' {
			continue
		}
		if c == ',' || opened && c != ']' && c != '}' {
			if values, key = values+1, ""; values > lim.Elements {
				return i, fault.Limit(limits.Elements, lim.Elements)
			}
		}
		switch opened = c == '[' || c == '{'; {
		case opened:
			outer := open[len(open)-1]
			inner := container{key, outer.depth}
			if isLevel(Opening{c == '[', key, outer.key}) && !escaped(key) && !escaped(outer.key) {
				inner.depth++
			}
			// The innermost object may be a scalar of the format, and no level.
			if len(open) > maxNesting || inner.depth > lim.Depth && (c == '[' || outer.depth > lim.Depth) {
				return i, fault.Limit(limits.Depth, lim.Depth)
			}
			open = append(open, inner)
		case (c == ']' || c == '}') && len(open) > 1:
			open = open[:len(open)-1]
		case c == ':':
			key = last
		case c == '"':
			start := i + 1
			for i++; i < len(src) && src[i] != '"'; i++ {
				if src[i] == '\\' {
					i++
				}
			}
			last = src[start:min(i, len(src))]
		}
	}
	return 0, nil
}

// escaped reports whether a key may be another spelling of a short one that a format knows.
func escaped(key string) bool { return len(key) < 64 && strings.Contains(key, `\`) }
