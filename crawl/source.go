package crawl

import (
	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
)

// place is a range of a body.
type place struct {
	pointer    string
	start, end validate.Position
}

// top stands for what has no place of its own.
func top() place {
	start := validate.Position{Line: 1, Column: 1}
	return place{start: start, end: start}
}

// source finds where the items of a document stand in the body that it was read from.
type source struct {
	root    jsontext.Node
	locator *jsontext.Locator
	lines   *text.Lines
	native  bool                     // the body is Verbose, so the model's pointers are its own
	strings map[string]jsontext.Node // the first href with each text, or else the first string; made when first needed
}

func newSource(resp *client.Response, lim limits.Config) *source {
	if resp.Format == "" && !resp.PlainJSON() {
		return &source{}
	}
	root, err := jsontext.Read(resp.Body, lim)
	if err != nil {
		return &source{}
	}
	return &source{root: root, locator: jsontext.NewLocator(root), lines: text.NewLines(root.Source()), native: resp.Format == "verbose"}
}

// find returns the place of an item's address, or else of the item. In another format, and
// where the item was written in an older form, it looks for the text of the address.
func (s *source) find(at *verbose.Place) place {
	if s.locator == nil {
		return top()
	}
	member := "href"
	if !verbose.NodeOf(at.Item()).Member(member).Exists() {
		member = "hreft"
	}
	address := verbose.NodeOf(at.Item()).Member(member)
	pointer := at.SourcePointer()
	if address.Exists() {
		pointer += "/" + member
	}
	entry, found := s.locator.Find(pointer)
	node := entry.Value
	if !found || !s.native {
		if s.strings == nil {
			s.strings = map[string]jsontext.Node{}
			s.index(s.root, true)
			s.index(s.root, false)
		}
		if node, found = s.strings[address.Text()]; !found || !address.Exists() {
			return top()
		}
		return s.placeOf(node)
	}
	return place{pointer, s.position(node.Start()), s.position(node.End())}
}

// placeOf returns the place of a value or a key in the body.
func (s *source) placeOf(node jsontext.Node) place {
	_, pointer, _ := s.locator.At(node.Start())
	return place{pointer, s.position(node.Start()), s.position(node.End())}
}

func (s *source) position(offset int) validate.Position {
	at := s.lines.Position(offset)
	return validate.Position{Line: at.Line, Column: at.Column, Offset: offset}
}

// index adds the strings inside a node whose text is new: all, or only those of the members named "href".
func (s *source) index(node jsontext.Node, onlyHrefs bool) {
	candidate := node
	if onlyHrefs {
		candidate = node.Get("href")
	}
	if candidate.Kind() == jsontext.String {
		if _, again := s.strings[candidate.Text()]; !again {
			s.strings[candidate.Text()] = candidate
		}
	}
	for _, element := range node.Elements() {
		s.index(element, onlyHrefs)
	}
	for _, value := range node.Pairs() {
		s.index(value, onlyHrefs)
	}
}
