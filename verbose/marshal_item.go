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

// appendTail writes the last members of the item that c is part of.
func (c *Common) appendTail(e *encoder, dst []byte, item Item) []byte {
	if !c.Extend.Exists() && !c.Unknown.Exists() {
		return dst
	}
	return e.tail(dst, item)
}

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
	dst = r.appendContents(e, dst)
	return r.appendTail(e, dst, r)
}

func (l *Link) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(l.appendHead(dst, l.Rels), `"href":`, l.Href)
	dst = appendResponse(dst, l.ResponseTypes, l.EmbedAs)
	if l.Contents != nil {
		dst = l.Contents.appendContents(e, dst)
	}
	return l.appendTail(e, dst, l)
}

func (q *Query) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(q.appendHead(dst, q.Rels), `"href":`, q.Href)
	dst = appendResponse(dst, q.ResponseTypes, q.EmbedAs)
	dst = listMember(e, dst, `"queryParams":`, q.QueryParams)
	if q.Contents != nil {
		dst = q.Contents.appendContents(e, dst)
	}
	return q.appendTail(e, dst, q)
}

func (a *Action) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(a.appendHead(dst, a.Rels), `"href":`, a.Href)
	dst = appendResponse(appendRequest(dst, a.Method, a.RequestTypes), a.ResponseTypes, a.EmbedAs)
	dst = listMember(e, dst, `"bodyParams":`, a.BodyParams)
	return a.appendTail(e, dst, a)
}

func (l *TemplatedLink) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(l.appendHead(dst, l.Rels), `"hreft":`, l.Hreft)
	dst = appendResponse(dst, l.ResponseTypes, l.EmbedAs)
	dst = listMember(e, dst, `"uriParams":`, l.URIParams)
	return l.appendTail(e, dst, l)
}

func (a *TemplatedAction) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(a.appendHead(dst, a.Rels), `"hreft":`, a.Hreft)
	dst = appendResponse(appendRequest(dst, a.Method, a.RequestTypes), a.ResponseTypes, a.EmbedAs)
	dst = listMember(e, dst, `"uriParams":`, a.URIParams)
	dst = listMember(e, dst, `"bodyParams":`, a.BodyParams)
	return a.appendTail(e, dst, a)
}

func (t *Template) appendMembers(e *encoder, dst []byte) []byte {
	dst = textsMember(t.appendHead(dst, t.Rels), `"forEach":`, t.ForEach)
	dst = appendResponse(appendRequest(dst, t.Method, t.RequestTypes), t.ResponseTypes, t.EmbedAs)
	dst = listMember(e, dst, `"uriParams":`, t.URIParams)
	dst = listMember(e, dst, `"queryParams":`, t.QueryParams)
	dst = listMember(e, dst, `"fields":`, t.Fields)
	dst = listMember(e, dst, `"bodyParams":`, t.BodyParams)
	return t.appendTail(e, dst, t)
}

func (f *Field) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(f.appendHead(dst, nil), `"format":`, f.Format)
	dst = textsMember(dst, `"mapsTo":`, f.MapsTo)
	dst = e.scalar(dst, mValue, f.Value)
	dst = e.scalar(dst, mCurrentValue, f.CurrentValue)
	dst = e.scalar(dst, mDefaultValue, f.DefaultValue)
	dst = listMember(e, dst, `"options":`, f.Options)
	return f.appendTail(e, dst, f)
}

func (o *Option) appendMembers(e *encoder, dst []byte) []byte {
	dst = e.scalar(o.appendHead(dst, nil), mValue, o.Value)
	return o.appendTail(e, dst, o)
}

func (s *Semantic) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(s.appendHead(dst, nil), `"format":`, s.Format)
	dst = textsMember(dst, `"mapsTo":`, s.MapsTo)
	return s.appendTail(e, dst, s)
}

func (p *Prefix) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(p.appendHead(dst, nil), `"prefix":`, p.Prefix)
	dst = textMember(dst, `"href":`, p.Href)
	return p.appendTail(e, dst, p)
}
