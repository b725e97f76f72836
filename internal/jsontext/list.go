package jsontext

import "iter"

// ListOf returns the array of some values, which may be of the type [Text] or verbose.Value. It leaves out absent ones.
func ListOf[V ~struct{ json string }](values ...V) V {
	var list ArrayWriter
	for _, value := range values {
		list.Add(Text(value))
	}
	return V(list.Text())
}

// ObjectOf is like [ListOf], for an object.
func ObjectOf[V ~struct{ json string }](members iter.Seq2[string, V]) V {
	out := append(make([]byte, 0, 512), '{')
	members(func(name string, value V) bool {
		if json := Text(value).json; json != "" {
			out = append(AppendString(out, name), ':')
			out = append(append(out, json...), ',')
		}
		return true
	})
	return V(Text{string(CloseWith(out, '}'))})
}
