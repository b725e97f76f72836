package conjure

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// node is a value in a YAML file, with its place. With no Node it is absent.
type node struct {
	*yaml.Node
	name   string // its key or index
	parent *node
	file   string // empty for the first
}

func parseYAML(file string, data []byte, lim limits.Config) (*node, error) {
	root := &node{file: file}
	switch {
	case len(data) > lim.DocumentBytes:
		return nil, root.fail(fault.Limit(limits.DocumentBytes, lim.DocumentBytes))
	case countEntries(data) > lim.Items:
		return nil, root.fail(fault.Limit(limits.Items, lim.Items))
	}
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil {
		if strings.Contains(err.Error(), "exceeded max depth") && lim.Depth < yamlDepth {
			return nil, root.fail(fault.Limit(limits.Depth, lim.Depth))
		}
		e := root.fail(errors.New(text.Printable(text.Shorten(err.Error(), 200))))
		e.Syntax = true
		return nil, e
	}
	if len(document.Content) > 0 {
		root.Node = document.Content[0]
		if deep := deeperThan(root.Node, lim.Depth); deep != nil {
			root.Node = deep
			return nil, root.fail(fault.Limit(limits.Depth, lim.Depth))
		}
	}
	return root, nil
}

// yamlDepth is the nesting at which the YAML library gives up by itself.
const yamlDepth = 10_000

// countEntries counts the marks that can begin an entry. The library spends a hundred
// times an entry's size on it and has no limit, so they are counted before it runs.
func countEntries(data []byte) (count int) {
	for _, mark := range []string{":", ",", "[", "{", "?", "-"} {
		count += bytes.Count(data, []byte(mark))
	}
	return count
}

// deeperThan returns the first collection that lies below so many levels, or nil. It does not follow aliases.
func deeperThan(n *yaml.Node, levels int) *yaml.Node {
	if levels == 0 && (n.Kind == yaml.MappingNode || n.Kind == yaml.SequenceNode) {
		return n
	}
	for _, child := range n.Content {
		if deep := deeperThan(child, levels-1); deep != nil {
			return deep
		}
	}
	return nil
}

// weight is what looking into a node costs, in items. An anchor can repeat a large one many times.
func (n *node) weight() int {
	if !n.exists() {
		return 0
	}
	return len(n.Content)/32 + (len(n.name)+len(n.Value))/256
}

func (n *node) fail(cause error) *wire.Error {
	if n.file != "" {
		cause = fmt.Errorf("in %s: %w", text.Quote(n.file), cause)
	}
	for at := n; at.parent != nil; at = at.parent {
		cause = fault.In(at.name, cause)
	}
	e := fault.Of(cause)
	for at := n; at != nil && e.Line == 0; at = at.parent {
		if at.Node != nil {
			e.Line, e.Column = at.Line, at.Column
		}
	}
	return e
}

func (n *node) child(name string, content *yaml.Node) *node {
	if content != nil && content.Kind == yaml.AliasNode {
		content = content.Alias
	}
	return &node{content, name, n, n.file}
}

func (n *node) exists() bool { return n.Node != nil }

func (n *node) is(kind yaml.Kind) bool { return n.exists() && n.Kind == kind }

func (n *node) isEmpty() bool { return !n.exists() || n.Tag == "!!null" }

// get follows keys down. What is not there is absent.
func (n *node) get(keys ...string) *node {
	for _, key := range keys {
		var found *yaml.Node
		for i := 0; n.is(yaml.MappingNode) && i+1 < len(n.Content); i += 2 {
			if n.Content[i].Value == key {
				found = n.Content[i+1]
			}
		}
		n = n.child(key, found)
	}
	return n
}

// children lists the members of a mapping or the elements of a sequence, whichever is wanted.
func (n *node) children(kind yaml.Kind) ([]*node, error) {
	if n.isEmpty() {
		return nil, nil
	}
	if n.Kind != kind {
		return nil, n.fail(errors.New(map[yaml.Kind]string{yaml.MappingNode: "a mapping", yaml.SequenceNode: "a list"}[kind] + " belongs here"))
	}
	var all []*node
	var names jsontext.Names
	for i, content := range n.Content {
		if kind == yaml.SequenceNode {
			all = append(all, n.child(strconv.Itoa(i), content))
		} else if i%2 == 1 {
			member := n.child(n.Content[i-1].Value, content)
			if _, repeated := names.Add(member.name); repeated {
				return nil, member.fail(fmt.Errorf("%s is defined twice", text.Quote(member.name)))
			}
			if n.Content[i-1].Tag == "!!merge" {
				return nil, member.fail(errors.New("YAML's merge key is not part of a Conjure definition"))
			}
			all = append(all, member)
		}
	}
	return all, nil
}

// text returns a scalar, or in the longer spelling of a definition the scalar under a key.
func (n *node) text(key string) (string, error) {
	if n.is(yaml.MappingNode) {
		n = n.get(key)
	}
	if !n.is(yaml.ScalarNode) || strings.TrimSpace(n.Value) == "" {
		return "", n.fail(fmt.Errorf("the %s is missing", key))
	}
	return n.Value, nil
}
