package engine

import (
	"slices"

	"github.com/verbose-go/hypermedia/verbose"
)

// memberSet is a set of the members of an item that can be lost on their own: those that hold no items.
type memberSet uint32

const (
	mID memberSet = 1 << iota
	mName
	mTitle
	mDescription
	mLabel
	mRels
	mTypesOf
	mPrefix
	mHref
	mHreft
	mForEach
	mMethod
	mRequestTypes
	mResponseTypes
	mEmbedAs
	mFormat
	mMapsTo
	mValue
	mCurrentValue
	mDefaultValue
	mProperties
	mPrefill
)

// memberNames has the name of each bit, in the order in which Verbose writes the members.
// The last ones are the members of extend that a format can keep.
var memberNames = [...]string{
	"id", "name", "title", "description", "label", "rels", "typesOf", "prefix", "href", "hreft", "forEach", "method",
	"requestTypes", "responseTypes", "embedAs", "format", "mapsTo", "value", "currentValue", "defaultValue",
	"properties", "extend/prefill", "extend/required", "extend/readOnly", "extend/pattern",
	"extend/min", "extend/max", "extend/minLength", "extend/maxLength",
}

// memberNamed returns the empty set for a name that it does not know, so such a member stays lost.
func memberNamed(name string) memberSet {
	switch name { // the commonest
	case "href":
		return mHref
	case "rels":
		return mRels
	case "name":
		return mName
	case "typesOf":
		return mTypesOf
	case "properties":
		return mProperties
	}
	i := slices.Index(memberNames[:], name)
	if i < 0 {
		return 0
	}
	return 1 << i
}

func (m memberSet) when(present bool) memberSet {
	if present {
		return m
	}
	return 0
}

func (m memberSet) ifText(text string) memberSet { return m.when(text != "") }

func (m memberSet) ifTexts(texts []string) memberSet { return m.when(len(texts) > 0) }

func (m memberSet) ifValue(v verbose.Value) memberSet {
	return m.when(v.Exists() && v.String() != "{}")
}

// holder is a member that holds items.
type holder uint8

const (
	atRoot holder = iota
	inOptions
	inURIParams
	inQueryParams
	inFields
	inBodyParams
	inPrefixes
	inMeta
	inSemantics
	inLinks
	inQueries
	inActions
	inTemplatedLinks
	inTemplatedActions
	inTemplates
	inIncludes
	inPartials
	inErrors
)

var holderNames = [...]string{
	"", "options", "uriParams", "queryParams", "fields", "bodyParams", "prefixes", "meta", "semantics", "links",
	"queries", "actions", "templatedLinks", "templatedActions", "templates", "includes", "partials", "errors",
}
