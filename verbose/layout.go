package verbose

// This file says where each kind of item keeps each of its members.

func (c *Common) commonSlot(m member) slot {
	switch m {
	case mID:
		return textSlot{&c.ID}
	case mName:
		return textSlot{&c.Name}
	case mTitle:
		return textSlot{&c.Title}
	case mDescription:
		return textSlot{&c.Description}
	case mLabel:
		return textSlot{&c.Label}
	case mTypesOf:
		return textsSlot{&c.TypesOf}
	case mExtend:
		return objectSlot{&c.Extend}
	}
	return nil
}

func (c *Contents) contentsSlot(m member) slot {
	if c == nil {
		return nil
	}
	switch m {
	case mPrefixes:
		return listOf(&c.Prefixes)
	case mMeta:
		return resourceSlot{&c.Meta}
	case mSemantics:
		return listOf(&c.Semantics)
	case mProperties:
		return objectSlot{&c.Properties}
	case mLinks:
		return listOf(&c.Links)
	case mQueries:
		return listOf(&c.Queries)
	case mActions:
		return listOf(&c.Actions)
	case mTemplatedLinks:
		return listOf(&c.TemplatedLinks)
	case mTemplatedActions:
		return listOf(&c.TemplatedActions)
	case mTemplates:
		return listOf(&c.Templates)
	case mIncludes:
		return listOf(&c.Includes)
	case mPartials:
		return listOf(&c.Partials)
	case mErrors:
		return resourceSlot{&c.Errors}
	}
	return nil
}

// membersWithItems has the bit of each member that holds items now. A walk need not ask the other slots.
func (c *Contents) membersWithItems() uint64 {
	if c == nil {
		return 0
	}
	bit := func(m member, held bool) uint64 {
		if held {
			return 1 << m
		}
		return 0
	}
	return bit(mPrefixes, c.Prefixes != nil) | bit(mMeta, c.Meta != nil) | bit(mSemantics, c.Semantics != nil) |
		bit(mLinks, c.Links != nil) | bit(mQueries, c.Queries != nil) | bit(mActions, c.Actions != nil) |
		bit(mTemplatedLinks, c.TemplatedLinks != nil) | bit(mTemplatedActions, c.TemplatedActions != nil) |
		bit(mTemplates, c.Templates != nil) | bit(mIncludes, c.Includes != nil) | bit(mPartials, c.Partials != nil) |
		bit(mErrors, c.Errors != nil)
}

func (r *Resource) slot(m member) slot {
	if m.inContents() {
		return r.contentsSlot(m)
	}
	switch m {
	case mVersion:
		return textSlot{&r.Version}
	case mRels:
		return textsSlot{&r.Rels}
	case mHref:
		return textSlot{&r.Href}
	}
	return r.commonSlot(m)
}

func (l *Link) slot(m member) slot {
	if m.inContents() {
		return l.Contents.contentsSlot(m)
	}
	switch m {
	case mRels:
		return textsSlot{&l.Rels}
	case mHref:
		return textSlot{&l.Href}
	case mResponseTypes:
		return textsSlot{&l.ResponseTypes}
	case mEmbedAs:
		return textSlot{&l.EmbedAs}
	}
	return l.commonSlot(m)
}

func (q *Query) slot(m member) slot {
	if m.inContents() {
		return q.Contents.contentsSlot(m)
	}
	switch m {
	case mRels:
		return textsSlot{&q.Rels}
	case mHref:
		return textSlot{&q.Href}
	case mResponseTypes:
		return textsSlot{&q.ResponseTypes}
	case mEmbedAs:
		return textSlot{&q.EmbedAs}
	case mQueryParams:
		return listOf(&q.QueryParams)
	}
	return q.commonSlot(m)
}

func (a *Action) slot(m member) slot {
	switch m {
	case mRels:
		return textsSlot{&a.Rels}
	case mHref:
		return textSlot{&a.Href}
	case mMethod:
		return textSlot{&a.Method}
	case mRequestTypes:
		return textsSlot{&a.RequestTypes}
	case mResponseTypes:
		return textsSlot{&a.ResponseTypes}
	case mEmbedAs:
		return textSlot{&a.EmbedAs}
	case mBodyParams:
		return listOf(&a.BodyParams)
	}
	return a.commonSlot(m)
}

func (l *TemplatedLink) slot(m member) slot {
	switch m {
	case mRels:
		return textsSlot{&l.Rels}
	case mHreft:
		return textSlot{&l.Hreft}
	case mResponseTypes:
		return textsSlot{&l.ResponseTypes}
	case mEmbedAs:
		return textSlot{&l.EmbedAs}
	case mURIParams:
		return listOf(&l.URIParams)
	}
	return l.commonSlot(m)
}

func (a *TemplatedAction) slot(m member) slot {
	switch m {
	case mRels:
		return textsSlot{&a.Rels}
	case mHreft:
		return textSlot{&a.Hreft}
	case mMethod:
		return textSlot{&a.Method}
	case mRequestTypes:
		return textsSlot{&a.RequestTypes}
	case mResponseTypes:
		return textsSlot{&a.ResponseTypes}
	case mEmbedAs:
		return textSlot{&a.EmbedAs}
	case mURIParams:
		return listOf(&a.URIParams)
	case mBodyParams:
		return listOf(&a.BodyParams)
	}
	return a.commonSlot(m)
}

func (t *Template) slot(m member) slot {
	switch m {
	case mRels:
		return textsSlot{&t.Rels}
	case mForEach:
		return textsSlot{&t.ForEach}
	case mMethod:
		return textSlot{&t.Method}
	case mRequestTypes:
		return textsSlot{&t.RequestTypes}
	case mResponseTypes:
		return textsSlot{&t.ResponseTypes}
	case mEmbedAs:
		return textSlot{&t.EmbedAs}
	case mURIParams:
		return listOf(&t.URIParams)
	case mQueryParams:
		return listOf(&t.QueryParams)
	case mFields:
		return listOf(&t.Fields)
	case mBodyParams:
		return listOf(&t.BodyParams)
	}
	return t.commonSlot(m)
}

func (f *Field) slot(m member) slot {
	switch m {
	case mFormat:
		return textSlot{&f.Format}
	case mMapsTo:
		return textsSlot{&f.MapsTo}
	case mValue:
		return scalarSlot{&f.Value}
	case mCurrentValue:
		return scalarSlot{&f.CurrentValue}
	case mDefaultValue:
		return scalarSlot{&f.DefaultValue}
	case mOptions:
		return listOf(&f.Options)
	}
	return f.commonSlot(m)
}

func (o *Option) slot(m member) slot {
	if m == mValue {
		return scalarSlot{&o.Value}
	}
	return o.commonSlot(m)
}

func (s *Semantic) slot(m member) slot {
	switch m {
	case mFormat:
		return textSlot{&s.Format}
	case mMapsTo:
		return textsSlot{&s.MapsTo}
	}
	return s.commonSlot(m)
}

func (p *Prefix) slot(m member) slot {
	switch m {
	case mPrefix:
		return textSlot{&p.Prefix}
	case mHref:
		return textSlot{&p.Href}
	}
	return p.commonSlot(m)
}
