package verbose

import "github.com/verbose-go/hypermedia/internal/jsontext"

// Writing is spelt out for each kind, in the order of the member constants: asking
// every slot in turn takes several times as long. A test holds the two in step.

// appendBySlots writes any item, the slow way. It serves those that keep an empty string.
func (e *encoder) appendBySlots(dst []byte, item Item) []byte {
	for _, m := range item.Kind().info().members {
		if e.err != nil || !memberOf(item, m).Exists() {
			continue
		}
		dst = append(jsontext.AppendString(dst, memberNames[m]), ':')
		dst = append(item.slot(m).appendValue(e, dst), ',')
		if e.err != nil {
			e.addToErrorPath(memberNames[m])
		}
	}
	return e.unknown(dst, item.common().Unknown)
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

func (c *Common) appendTail(e *encoder, dst []byte) []byte {
	if !c.Extend.Exists() && !c.Unknown.Exists() {
		return dst
	}
	return e.tail(dst, c)
}

func (e *encoder) tail(dst []byte, c *Common) []byte {
	return e.unknown(e.object(dst, `"extend":`, c.Extend), c.Unknown)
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
	return r.appendTail(e, r.appendContents(e, dst))
}

func (l *Link) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(l.appendHead(dst, l.Rels), `"href":`, l.Href)
	dst = appendResponse(dst, l.ResponseTypes, l.EmbedAs)
	if l.Contents != nil {
		dst = l.Contents.appendContents(e, dst)
	}
	return l.appendTail(e, dst)
}

func (q *Query) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(q.appendHead(dst, q.Rels), `"href":`, q.Href)
	dst = appendResponse(dst, q.ResponseTypes, q.EmbedAs)
	dst = listMember(e, dst, `"queryParams":`, q.QueryParams)
	if q.Contents != nil {
		dst = q.Contents.appendContents(e, dst)
	}
	return q.appendTail(e, dst)
}

func (a *Action) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(a.appendHead(dst, a.Rels), `"href":`, a.Href)
	dst = appendResponse(appendRequest(dst, a.Method, a.RequestTypes), a.ResponseTypes, a.EmbedAs)
	return a.appendTail(e, listMember(e, dst, `"bodyParams":`, a.BodyParams))
}

func (l *TemplatedLink) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(l.appendHead(dst, l.Rels), `"hreft":`, l.Hreft)
	dst = appendResponse(dst, l.ResponseTypes, l.EmbedAs)
	return l.appendTail(e, listMember(e, dst, `"uriParams":`, l.URIParams))
}

func (a *TemplatedAction) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(a.appendHead(dst, a.Rels), `"hreft":`, a.Hreft)
	dst = appendResponse(appendRequest(dst, a.Method, a.RequestTypes), a.ResponseTypes, a.EmbedAs)
	dst = listMember(e, dst, `"uriParams":`, a.URIParams)
	return a.appendTail(e, listMember(e, dst, `"bodyParams":`, a.BodyParams))
}

func (t *Template) appendMembers(e *encoder, dst []byte) []byte {
	dst = textsMember(t.appendHead(dst, t.Rels), `"forEach":`, t.ForEach)
	dst = appendResponse(appendRequest(dst, t.Method, t.RequestTypes), t.ResponseTypes, t.EmbedAs)
	dst = listMember(e, dst, `"uriParams":`, t.URIParams)
	dst = listMember(e, dst, `"queryParams":`, t.QueryParams)
	dst = listMember(e, dst, `"fields":`, t.Fields)
	return t.appendTail(e, listMember(e, dst, `"bodyParams":`, t.BodyParams))
}

func (f *Field) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(f.appendHead(dst, nil), `"format":`, f.Format)
	dst = textsMember(dst, `"mapsTo":`, f.MapsTo)
	dst = valueMember(dst, `"value":`, f.Value)
	dst = valueMember(dst, `"currentValue":`, f.CurrentValue)
	dst = valueMember(dst, `"defaultValue":`, f.DefaultValue)
	return f.appendTail(e, listMember(e, dst, `"options":`, f.Options))
}

func (o *Option) appendMembers(e *encoder, dst []byte) []byte {
	return o.appendTail(e, valueMember(o.appendHead(dst, nil), `"value":`, o.Value))
}

func (s *Semantic) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(s.appendHead(dst, nil), `"format":`, s.Format)
	return s.appendTail(e, textsMember(dst, `"mapsTo":`, s.MapsTo))
}

func (p *Prefix) appendMembers(e *encoder, dst []byte) []byte {
	dst = textMember(p.appendHead(dst, nil), `"prefix":`, p.Prefix)
	return p.appendTail(e, textMember(dst, `"href":`, p.Href))
}
