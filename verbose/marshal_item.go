package verbose

// Writing is spelt out for each kind, in the order of the member constants: asking
// every slot in turn takes twice as long. A test holds the two in step.

func (c *Common) appendHead(dst []byte, rels []string) []byte {
	dst = c.text(dst, mID, c.ID)
	dst = c.text(dst, mName, c.Name)
	dst = c.text(dst, mTitle, c.Title)
	dst = c.text(dst, mDescription, c.Description)
	dst = c.text(dst, mLabel, c.Label)
	dst = texts(dst, mRels, rels)
	return texts(dst, mTypesOf, c.TypesOf)
}

func (c *Common) appendRequest(dst []byte, method string, requestTypes []string) []byte {
	return texts(c.text(dst, mMethod, method), mRequestTypes, requestTypes)
}

func (c *Common) appendResponse(dst []byte, responseTypes []string, embedAs string) []byte {
	return c.text(texts(dst, mResponseTypes, responseTypes), mEmbedAs, embedAs)
}

func (c *Common) appendTail(e *encoder, dst []byte) []byte {
	if !c.Extend.Exists() && !c.Unknown.Exists() {
		return dst
	}
	return e.unknown(e.object(dst, mExtend, c.Extend), c.Unknown)
}

func (c *Contents) appendContents(e *encoder, dst []byte) []byte {
	if c == nil {
		return dst
	}
	dst = list(e, dst, mPrefixes, c.Prefixes)
	dst = e.resource(dst, memberKeys[mMeta], c.Meta)
	dst = list(e, dst, mSemantics, c.Semantics)
	dst = e.object(dst, mProperties, c.Properties)
	dst = list(e, dst, mLinks, c.Links)
	dst = list(e, dst, mQueries, c.Queries)
	dst = list(e, dst, mActions, c.Actions)
	dst = list(e, dst, mTemplatedLinks, c.TemplatedLinks)
	dst = list(e, dst, mTemplatedActions, c.TemplatedActions)
	dst = list(e, dst, mTemplates, c.Templates)
	dst = list(e, dst, mIncludes, c.Includes)
	dst = list(e, dst, mPartials, c.Partials)
	return e.resource(dst, memberKeys[mErrors], c.Errors)
}

func (r *Resource) appendMembers(e *encoder, dst []byte) []byte {
	dst = r.appendHead(r.text(dst, mVersion, r.Version), r.Rels)
	dst = r.text(dst, mHref, r.Href)
	return r.appendTail(e, r.appendContents(e, dst))
}

func (l *Link) appendMembers(e *encoder, dst []byte) []byte {
	dst = l.text(l.appendHead(dst, l.Rels), mHref, l.Href)
	dst = l.appendResponse(dst, l.ResponseTypes, l.EmbedAs)
	return l.appendTail(e, l.Contents.appendContents(e, dst))
}

func (q *Query) appendMembers(e *encoder, dst []byte) []byte {
	dst = q.text(q.appendHead(dst, q.Rels), mHref, q.Href)
	dst = q.appendResponse(dst, q.ResponseTypes, q.EmbedAs)
	dst = list(e, dst, mQueryParams, q.QueryParams)
	return q.appendTail(e, q.Contents.appendContents(e, dst))
}

func (a *Action) appendMembers(e *encoder, dst []byte) []byte {
	dst = a.text(a.appendHead(dst, a.Rels), mHref, a.Href)
	dst = a.appendResponse(a.appendRequest(dst, a.Method, a.RequestTypes), a.ResponseTypes, a.EmbedAs)
	return a.appendTail(e, list(e, dst, mBodyParams, a.BodyParams))
}

func (l *TemplatedLink) appendMembers(e *encoder, dst []byte) []byte {
	dst = l.text(l.appendHead(dst, l.Rels), mHreft, l.Hreft)
	dst = l.appendResponse(dst, l.ResponseTypes, l.EmbedAs)
	return l.appendTail(e, list(e, dst, mURIParams, l.URIParams))
}

func (a *TemplatedAction) appendMembers(e *encoder, dst []byte) []byte {
	dst = a.text(a.appendHead(dst, a.Rels), mHreft, a.Hreft)
	dst = a.appendResponse(a.appendRequest(dst, a.Method, a.RequestTypes), a.ResponseTypes, a.EmbedAs)
	dst = list(e, dst, mURIParams, a.URIParams)
	return a.appendTail(e, list(e, dst, mBodyParams, a.BodyParams))
}

func (t *Template) appendMembers(e *encoder, dst []byte) []byte {
	dst = texts(t.appendHead(dst, t.Rels), mForEach, t.ForEach)
	dst = t.appendResponse(t.appendRequest(dst, t.Method, t.RequestTypes), t.ResponseTypes, t.EmbedAs)
	dst = list(e, dst, mURIParams, t.URIParams)
	dst = list(e, dst, mQueryParams, t.QueryParams)
	dst = list(e, dst, mFields, t.Fields)
	return t.appendTail(e, list(e, dst, mBodyParams, t.BodyParams))
}

func (f *Field) appendMembers(e *encoder, dst []byte) []byte {
	dst = f.text(f.appendHead(dst, nil), mFormat, f.Format)
	dst = texts(dst, mMapsTo, f.MapsTo)
	dst = scalar(dst, mValue, f.Value)
	dst = scalar(dst, mCurrentValue, f.CurrentValue)
	dst = scalar(dst, mDefaultValue, f.DefaultValue)
	return f.appendTail(e, list(e, dst, mOptions, f.Options))
}

func (o *Option) appendMembers(e *encoder, dst []byte) []byte {
	return o.appendTail(e, scalar(o.appendHead(dst, nil), mValue, o.Value))
}

func (s *Semantic) appendMembers(e *encoder, dst []byte) []byte {
	dst = s.text(s.appendHead(dst, nil), mFormat, s.Format)
	return s.appendTail(e, texts(dst, mMapsTo, s.MapsTo))
}

func (p *Prefix) appendMembers(e *encoder, dst []byte) []byte {
	dst = p.text(p.appendHead(dst, nil), mPrefix, p.Prefix)
	return p.appendTail(e, p.text(dst, mHref, p.Href))
}
