package conjure

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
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
	name   string     // its key or index
	key    *yaml.Node // nil unless it is a member of a mapping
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
	src, _, bad := text.Decode(data)
	if bad != nil {
		return nil, root.syntaxError(src, len(src), bad.Cause+": "+bad.Advice)
	}
	var document yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(src))
	if err := decoder.Decode(&document); err != nil && !errors.Is(err, io.EOF) {
		offset, cause := explainYAML(src, decoder, err)
		e := root.syntaxError(src, offset, cause)
		if strings.Contains(cause, "exceeded max depth") && lim.Depth < yamlDepth {
			e.Syntax = false
			e.Err = root.fail(fault.Limit(limits.Depth, lim.Depth)).Err
		}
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
	e.Line, e.Column = n.position()
	return e
}

// position returns where a value stands or, if it is absent, where the nearest value around it does. The key
// stands for a collection, which often begins on the next line, and for an alias, whose content is elsewhere.
func (n *node) position() (line, column int) {
	switch {
	case n.key != nil && (n.Kind != yaml.ScalarNode || n.Anchor != ""):
		return n.key.Line, n.key.Column
	case n.exists():
		return n.Line, n.Column
	case n.parent != nil:
		return n.parent.position()
	}
	return 1, 1
}

func (n *node) syntaxError(src string, offset int, cause string) *wire.Error {
	e := n.fail(errors.New(cause))
	e.Syntax = true
	return fault.Locate(e, src, offset)
}

func (n *node) child(name string, key, content *yaml.Node) *node {
	if content != nil && content.Kind == yaml.AliasNode {
		content = content.Alias
	}
	return &node{Node: content, name: name, key: key, parent: n, file: n.file}
}

func (n *node) exists() bool { return n.Node != nil }

func (n *node) is(kind yaml.Kind) bool { return n.exists() && n.Kind == kind }

func (n *node) isEmpty() bool { return !n.exists() || n.Tag == "!!null" }

// get follows keys down. What is not there is absent.
func (n *node) get(keys ...string) *node {
	for _, key := range keys {
		var name, found *yaml.Node
		for i := 0; n.is(yaml.MappingNode) && i+1 < len(n.Content); i += 2 {
			if n.Content[i].Value == key {
				name, found = n.Content[i], n.Content[i+1]
			}
		}
		n = n.child(key, name, found)
	}
	return n
}

// children lists the members of a mapping or the elements of a sequence, whichever is wanted.
func (n *node) children(kind yaml.Kind) ([]*node, error) {
	if n.isEmpty() {
		return nil, nil
	}
	if n.Kind != kind {
		return nil, n.fail(fmt.Errorf("%s belongs here, not %s", yamlNoun(kind), yamlNoun(n.Kind)))
	}
	var all []*node
	var names jsontext.Names
	for i, content := range n.Content {
		if kind == yaml.SequenceNode {
			all = append(all, n.child(strconv.Itoa(i), nil, content))
		} else if i%2 == 1 {
			member := n.child(n.Content[i-1].Value, n.Content[i-1], content)
			if kind := member.key.Kind; kind == yaml.MappingNode || kind == yaml.SequenceNode {
				return nil, member.fail(fmt.Errorf("a name belongs here, not %s", yamlNoun(kind)))
			}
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
		if err := n.checkKeys(key); err != nil {
			return "", err
		}
		n = n.get(key)
	}
	if n.exists() && n.Kind != yaml.ScalarNode {
		return "", n.fail(fmt.Errorf("the %s must be text, not %s", key, yamlNoun(n.Kind)))
	}
	if !n.exists() || strings.TrimSpace(n.Value) == "" {
		return "", n.fail(fmt.Errorf("the %s is missing", key))
	}
	return n.Value, nil
}

func yamlNoun(kind yaml.Kind) string {
	switch kind {
	case yaml.MappingNode:
		return "a mapping"
	case yaml.SequenceNode:
		return "a list"
	}
	return "text"
}

// checkKeys looks at a mapping from which get is about to take some keys. It refuses one of them
// that is given twice, since the content of the first would be lost.
func (n *node) checkKeys(keys ...string) error {
	var seen []string
	for i := 0; n.is(yaml.MappingNode) && i+1 < len(n.Content); i += 2 {
		name := n.Content[i].Value
		if slices.Contains(seen, name) {
			return n.child(name, n.Content[i], n.Content[i+1]).fail(fmt.Errorf("%s is defined twice", text.Quote(name)))
		}
		if slices.Contains(keys, name) {
			seen = append(seen, name)
		}
	}
	return nil
}

// misspelling returns an error at a key that is probably meant to be one of the given keys, which are all absent.
func (n *node) misspelling(keys ...string) error {
	for i := 0; n.is(yaml.MappingNode) && i+1 < len(n.Content); i += 2 {
		name := n.Content[i].Value
		if hint := text.Suggest(name, keys); hint != "" {
			member := n.child(name, n.Content[i], n.Content[i+1])
			return member.fail(fmt.Errorf("the key %s is unknown%s", text.Quote(name), hint))
		}
	}
	return nil
}
