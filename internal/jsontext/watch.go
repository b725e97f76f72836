package jsontext

import "github.com/verbose-go/hypermedia/limits"

// ReadWatching is [Read] for a text that is about to be read in full. It also watches for white space and
// repeated keys, so that in a text with none the nodes need not look for them again.
// The nodes are valid until the recording is used again.
func ReadWatching(data []byte, lim limits.Config, in *Recording) (Node, *Error) {
	lim = lim.WithDefaults()
	src, encoding, err := Decode(data, lim.DocumentBytes)
	if err != nil {
		return Node{}, err
	}
	s := NewScanner(src, lim.Depth)
	s.Record(in)
	s.Skip()
	if err := s.End(); err != nil {
		return Node{}, err
	}
	s.tree.compact = !s.spaced
	s.tree.distinct = s.keys.watched
	return s.Source(encoding, nil).top, nil
}
