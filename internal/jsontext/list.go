package jsontext

// Literal is [Trust] for a type that is defined on [Text], as verbose.Value is.
func Literal[V ~struct{ json string }](json string) V { return V{json} }

// ListOf returns the array of some values, which may be of the type [Text] or verbose.Value. It leaves out absent ones.
func ListOf[V ~struct{ json string }](values ...V) V {
	var list ArrayWriter
	for _, value := range values {
		list.Add(Text(value))
	}
	return V(list.Text())
}
