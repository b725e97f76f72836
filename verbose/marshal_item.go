package verbose

import "github.com/verbose-go/hypermedia/internal/jsontext"

// Writing is spelt out for each kind, in the order of the member constants: asking
// every slot in turn takes several times as long. A test holds the two in step.

// appendBySlots writes any item, the slow way.
func (e *encoder) appendBySlots(dst []byte, item Item) []byte {
	for _, m := range item.Kind().info().members {
		if e.err != nil || !memberOf(item, m).Exists() {
			continue
		}
		s := item.slot(m)
		if scalar, ok := s.(scalarSlot); ok {
			dst = e.scalar(dst, m, *scalar.value)
			continue
		}
		if _, isArray := s.(sequence); isArray && e.depth == e.maxDepth {
			e.failOnDepth()
		}
		dst = append(jsontext.AppendString(dst, memberNames[m]), ':')
		dst = append(s.appendValue(e, dst), ',')
		if e.err != nil {
			e.addToErrorPath(memberNames[m])
		}
	}
	return e.unknownOf(dst, item)
}

func (c *Common) appendHead(dst []byte, rels []string) []byte {
	dst = textMember(dst, `"id":`, c.ID)
	dst = textMember(dst, `"name":`, c.Name)
	dst = textMember(dst, `"title":`, c.Title)
	dst = textMember(dst, `"description":`, c.Description)
	dst = textMember(dst, `"label":`, c.Label)
	dst = textsMember(dst, `"rels":`, rels)
	return textsMember(dst, `"typesOf":`, c.TypesOf)
}

func appendRequest(dst []byte, method string, requestTypes []string) []byte {
	return textsMember(textMember(dst, `"method":`, method), `"requestTypes":`, requestTypes)
}

func appendResponse(dst []byte, responseTypes []string, embedAs string) []byte {
	return textMember(textsMember(dst, `"responseTypes":`, responseTypes), `"embedAs":`, embedAs)
}

// hasTail reports whether an item has the members that are written last. Few have.
func (c *Common) hasTail() bool { return c.Extend.Exists() || c.Unknown.Exists() }

func (e *encoder) tail(dst []byte, item Item) []byte {
	return e.unknownOf(e.object(dst, `"extend":`, item.common().Extend), item)
}

func (e *encoder) unknownOf(dst []byte, item Item) []byte {
	members := item.common().Unknown
	if members.Kind() == Object {
		e.checkUnknownNames(item)
	}
	return e.unknown(dst, members)
}

func (c *Contents) appendContents(e *encoder, dst []byte) []byte {
	dst = listMember(e, dst, `"prefixes":`, c.Prefixes)
	dst = e.resource(dst, `"meta":`, c.Meta)
	dst = listMember(e, dst, `"semantics":`, c.Semantics)
	dst = e.object(dst, `"properties":`, c.Properties)
	dst = listMember(e, dst, `"links":`, c.Links)
	dst = listMember(e, dst, `"queries":`, c.Queries)
	dst = listMember(e, dst, `"actions":`, c.Actions)
	dst = listMember(e, dst, `"templatedLinks":`, c.TemplatedLinks)
	dst = listMember(e, dst, `"templatedActions":`, c.TemplatedActions)
	dst = listMember(e, dst, `"templates":`, c.Templates)
	dst = listMember(e, dst, `"includes":`, c.Includes)
	dst = listMember(e, dst, `"partials":`, c.Partials)
	return e.resource(dst, `"errors":`, c.Errors)
}

func (r *Resource) appendMembers(e *encoder, dst []byte) []byte {
	dst = r.appendHead(textMember(dst, `"version":`, r.Version), r.Rels)
	dst = textMember(dst, `"href":`, r.Href)
	return r.appendContents(e, dst)
}

func (l *Link) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(l.appendHead(dst, l.Rels), `"href":`, l.Href)
	dst = appendResponse(dst, l.ResponseTypes, l.EmbedAs)
	if l.Contents != nil {
		dst = l.Contents.appendContents(e, dst)
	}
	return dst
}

func (q *Query) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(q.appendHead(dst, q.Rels), `"href":`, q.Href)
	dst = appendResponse(dst, q.ResponseTypes, q.EmbedAs)
	dst = listMember(e, dst, `"queryParams":`, q.QueryParams)
	if q.Contents != nil {
		dst = q.Contents.appendContents(e, dst)
	}
	return dst
}

func (a *Action) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(a.appendHead(dst, a.Rels), `"href":`, a.Href)
	dst = appendResponse(appendRequest(dst, a.Method, a.RequestTypes), a.ResponseTypes, a.EmbedAs)
	return listMember(e, dst, `"bodyParams":`, a.BodyParams)
}

func (l *TemplatedLink) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(l.appendHead(dst, l.Rels), `"hreft":`, l.Hreft)
	dst = appendResponse(dst, l.ResponseTypes, l.EmbedAs)
	return listMember(e, dst, `"uriParams":`, l.URIParams)
}

func (a *TemplatedAction) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(a.appendHead(dst, a.Rels), `"hreft":`, a.Hreft)
	dst = appendResponse(appendRequest(dst, a.Method, a.RequestTypes), a.ResponseTypes, a.EmbedAs)
	dst = listMember(e, dst, `"uriParams":`, a.URIParams)
	return listMember(e, dst, `"bodyParams":`, a.BodyParams)
}

func (t *Template) appendMembers(e *encoder, dst []byte) []byte {
	dst = textsMember(t.appendHead(dst, t.Rels), `"forEach":`, t.ForEach)
	dst = appendResponse(appendRequest(dst, t.Method, t.RequestTypes), t.ResponseTypes, t.EmbedAs)
	dst = listMember(e, dst, `"uriParams":`, t.URIParams)
	dst = listMember(e, dst, `"queryParams":`, t.QueryParams)
	dst = listMember(e, dst, `"fields":`, t.Fields)
	return listMember(e, dst, `"bodyParams":`, t.BodyParams)
}

func (f *Field) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(f.appendHead(dst, nil), `"format":`, f.Format)
	dst = textsMember(dst, `"mapsTo":`, f.MapsTo)
	dst = e.scalar(dst, mValue, f.Value)
	dst = e.scalar(dst, mCurrentValue, f.CurrentValue)
	dst = e.scalar(dst, mDefaultValue, f.DefaultValue)
	return listMember(e, dst, `"options":`, f.Options)
}

func (o *Option) appendMembers(e *encoder, dst []byte) []byte {
	return e.scalar(o.appendHead(dst, nil), mValue, o.Value)
}

func (s *Semantic) appendMembers(_ *encoder, dst []byte) []byte {
	dst = textMember(s.appendHead(dst, nil), `"format":`, s.Format)
	return textsMember(dst, `"mapsTo":`, s.MapsTo)
}

func (p *Prefix) appendMembers(_ *encoder, dst []byte) []byte {
	dst = textMember(p.appendHead(dst, nil), `"prefix":`, p.Prefix)
	return textMember(dst, `"href":`, p.Href)
}
