package jsontext

// ObjectWriter builds an object from values that are valid already. The zero value is an empty object.
type ObjectWriter struct{ json []byte }

// Add adds a member, unless its value is absent.
func (w *ObjectWriter) Add(name string, value Text) {
	if value.json != "" {
		w.json = append(append(AppendString(append(w.json, ','), name), ':'), value.json...)
	}
}

// Reset forgets the members and keeps the memory.
func (w *ObjectWriter) Reset() { w.json = w.json[:0] }

// Empty reports whether no member was added.
func (w *ObjectWriter) Empty() bool { return len(w.json) == 0 }

// Text returns the object.
func (w *ObjectWriter) Text() Text { return enclose('{', w.json, '}') }

// ArrayWriter builds an array from values that are valid already. The zero value is an empty array.
type ArrayWriter struct{ json []byte }

// Add adds an element, unless it is absent.
func (w *ArrayWriter) Add(value Text) {
	if value.json != "" {
		w.json = append(append(w.json, ','), value.json...)
	}
}

// Text returns the array.
func (w *ArrayWriter) Text() Text { return enclose('[', w.json, ']') }

// enclose puts brackets around entries that each begin with a comma.
func enclose(opener rune, entries []byte, closer rune) Text {
	return Text{string(opener) + View(entries[min(1, len(entries)):]) + string(closer)}
}

// CloseWith ends an array or object in which every entry is followed by a comma.
func CloseWith(dst []byte, bracket byte) []byte {
	if last := len(dst) - 1; dst[last] == ',' {
		dst[last] = bracket
		return dst
	}
	return append(dst, bracket)
}

// Distinct returns t with only the last of each repeated key, for readers that would merge them or take the first.
func (t Text) Distinct() Text {
	for range Duplicates(t.json) {
		return Text{string(appendDistinct(nil, t.Tree()))}
	}
	return t
}

func appendDistinct(dst []byte, n Node) []byte {
	kind := n.Kind()
	if kind < Array {
		return append(dst, n.Raw()...)
	}
	dst = append(dst, n.src[n.start])
	for i, element := range n.Elements() {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendDistinct(dst, element)
	}
	for name, value := range n.All() {
		dst = append(appendDistinct(append(AppendString(dst, name), ':'), value), ',')
	}
	return CloseWith(dst, n.src[n.end-1])
}
