package detect

import (
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// Guess is [Find] for a document that may be malformed, as one that is to be linted. Where no signature shows,
// it returns the format that defines most of the members at the top, or nil.
func Guess(node jsontext.Node) *Signature {
	if shown := Find(node); shown != nil {
		return shown
	}
	if node.Get("verbose").Exists() {
		return Verbose
	}
	for _, s := range All() {
		top := s.top(node)
		if len(top.known) > top.others && slices.ContainsFunc(top.known, s.isTelling) {
			return s
		}
	}
	if hintsAtJSONAPI(node) {
		return JSONAPI
	}
	return nil
}

// hintsAtJSONAPI reports whether a document has something that plain JSON hardly would, whatever stands beside it.
func hintsAtJSONAPI(node jsontext.Node) bool {
	resource := node.Get("data").First()
	return node.Get("atomic:operations").Exists() || node.Get("atomic:results").Exists() ||
		resource.Get("id").Exists() && resource.Get("attributes").Kind() == jsontext.Object ||
		resource.Get("type").Exists() && node.Get("included").Exists()
}

// GuessAmongFormats is [Guess] for a document that is known to be meant as one of the formats, such as a file that
// was named to lint. So it is content with slighter signs.
func GuessAmongFormats(node jsontext.Node) *Signature {
	guess := Guess(node)
	if (guess == nil || guess == Siren) && isBareVerbose(node) {
		return Verbose
	}
	if guess != nil {
		return guess
	}
	top, resource := JSONAPI.top(node), node.Get("data").First()
	switch {
	case node.Kind() == jsontext.Array && node.First().Get("_links").Exists():
		return HAL
	case resource.Get("type").Exists() && resource.Get("id").Exists():
		return JSONAPI
	case len(top.known) >= top.others && (top.is("meta", jsontext.Object) || top.is("errors", jsontext.Array)):
		return JSONAPI
	case provesCollectionJSON(CollectionJSON.top(node)):
		return CollectionJSON
	}
	return nil
}

// isBareVerbose reports whether a document is a resource of Verbose that lacks the "verbose" member around it.
// That has several names in common with Siren.
func isBareVerbose(node jsontext.Node) bool {
	link := node.Get("links").First()
	return !node.Get("class").Exists() && !node.Get("entities").Exists() &&
		(link.Get("rels").Exists() && !link.Get("rel").Exists() || node.Get("actions").First().Get("bodyParams").Exists())
}

// isTelling reports whether a member of the format tells it from plain JSON, and from the other formats.
func (s *Signature) isTelling(member jsontext.Member) bool {
	switch member.Name {
	case "title", "properties", "rel":
		return false
	case "links":
		return (member.Value.Kind() == jsontext.Array) == (s == Siren)
	}
	return true
}

// Rival returns the format that a document is certainly in, if it has no member that only this one defines.
// Otherwise it returns nil.
func (s *Signature) Rival(node jsontext.Node) *Signature {
	for key := range node.Pairs() {
		name := key.Text()
		if name != "links" && slices.Contains(s.Members, name) { // Siren and JSON:API both have links
			return nil
		}
	}
	if other := Find(node); other != nil && other != s && other.IsCertain(node) {
		return other
	}
	return nil
}
