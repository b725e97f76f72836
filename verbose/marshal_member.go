package verbose

import "github.com/verbose-go/hypermedia/internal/jsontext"

// The functions here write one member and its comma, if it is present. The key comes quoted, with
// its colon. Each is split in two, so that the test for absence, and the copy of a constant key, are inlined.

func textMember(dst []byte, key, text string) []byte {
	if text != "" {
		return append(jsontext.AppendString(append(dst, key...), text), ',')
	}
	return dst
}

func textsMember(dst []byte, key string, texts []string) []byte {
	if texts != nil {
		return append(appendTexts(append(dst, key...), texts), ',')
	}
	return dst
}

func (e *encoder) scalar(dst []byte, m member, v Value) []byte {
	if !v.Exists() {
		return dst
	}
	return e.presentScalar(dst, m, v)
}

func (e *encoder) presentScalar(dst []byte, m member, v Value) []byte {
	e.checkScalar(m, v)
	dst = append(jsontext.AppendString(dst, memberNames[m]), ':')
	return append(append(dst, v.String()...), ',')
}

func (e *encoder) object(dst []byte, key string, v Value) []byte {
	if !v.Exists() {
		return dst
	}
	return e.presentObject(dst, key, v)
}

func (e *encoder) presentObject(dst []byte, key string, v Value) []byte {
	if json := v.String(); json[0] == '{' && len(json) <= 2*(e.maxDepth-e.depth) { // too short to nest too deep
		return append(append(append(dst, key...), json...), ',')
	} else if e.err != nil {
		return dst
	}
	return e.endMember(e.appendObject(append(dst, key...), v), key)
}

func (e *encoder) resource(dst []byte, key string, r *Resource) []byte {
	if r == nil {
		return dst
	}
	return e.presentResource(dst, key, r)
}

func (e *encoder) presentResource(dst []byte, key string, r *Resource) []byte {
	if e.err != nil {
		return dst
	}
	return e.endMember(e.item(append(dst, key...), r), key)
}

func listMember[T any, P itemPointer[T]](e *encoder, dst []byte, key string, items []*T) []byte {
	if items == nil {
		return dst
	}
	return presentList[T, P](e, dst, key, items)
}

func presentList[T any, P itemPointer[T]](e *encoder, dst []byte, key string, items []*T) []byte {
	if e.err != nil {
		return dst
	}
	return e.endMember(appendItems[T, P](e, append(dst, key...), items), key)
}

// endMember adds the member's name to the pointer of an error that arose in it.
func (e *encoder) endMember(dst []byte, key string) []byte {
	if e.err != nil {
		e.addToErrorPath(key[1 : len(key)-2])
	}
	return append(dst, ',')
}
