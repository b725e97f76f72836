package conjure

import (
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

func parseYAML(file string, data []byte, maxBytes int) (*node, error) {
	root := &node{file: file}
	if len(data) > maxBytes {
		return nil, root.fail(fault.Limit(limits.DocumentBytes, maxBytes))
	}
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil {
		e := root.fail(errors.New(text.Printable(text.Shorten(err.Error(), 200))))
		e.Syntax = true
		return nil, e
	}
	if len(document.Content) > 0 {
		root.Node = document.Content[0]
	}
	return root, nil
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
