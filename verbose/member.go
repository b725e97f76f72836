package verbose

// member numbers the members that the format defines, in the order in which they are written.
type member uint8

const (
	mUnknown member = iota
	mVersion
	mID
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
	mOptions
	mURIParams
	mQueryParams
	mFields
	mBodyParams
	mPrefixes
	mMeta
	mSemantics
	mProperties
	mLinks
	mQueries
	mActions
	mTemplatedLinks
	mTemplatedActions
	mTemplates
	mIncludes
	mPartials
	mErrors
	mExtend
	memberCount
)

var memberNames = [memberCount]string{
	mVersion: "version", mID: "id", mName: "name", mTitle: "title", mDescription: "description", mLabel: "label",
	mRels: "rels", mTypesOf: "typesOf", mPrefix: "prefix", mHref: "href", mHreft: "hreft", mForEach: "forEach",
	mMethod: "method", mRequestTypes: "requestTypes", mResponseTypes: "responseTypes", mEmbedAs: "embedAs",
	mFormat: "format", mMapsTo: "mapsTo", mValue: "value", mCurrentValue: "currentValue", mDefaultValue: "defaultValue",
	mOptions: "options", mURIParams: "uriParams", mQueryParams: "queryParams", mFields: "fields", mBodyParams: "bodyParams",
	mPrefixes: "prefixes", mMeta: "meta", mSemantics: "semantics", mProperties: "properties", mLinks: "links",
	mQueries: "queries", mActions: "actions", mTemplatedLinks: "templatedLinks", mTemplatedActions: "templatedActions",
	mTemplates: "templates", mIncludes: "includes", mPartials: "partials", mErrors: "errors", mExtend: "extend",
}

// memberTable finds a member from its name's length and outer bytes. No two names share a cell.
var memberTable = func() (table [256]member) {
	for m := mVersion; m < memberCount; m++ {
		table[nameHash(memberNames[m])] = m
	}
	return table
}()

func nameHash(name string) byte { return name[0]*2 + name[1] + name[len(name)-1]*9 + byte(len(name))*4 }

func memberNamed(name string) member {
	if len(name) >= 2 {
		if m := memberTable[nameHash(name)]; memberNames[m] == name {
			return m
		}
	}
	return mUnknown
}

func (m member) inContents() bool { return m >= mPrefixes && m <= mErrors }

func (m member) holdsItems() bool { return m >= mOptions && m <= mErrors && m != mProperties }

// memberSet is a set of the members whose values are strings, which all come early in the numbering.
type memberSet uint32

func (s *memberSet) add(m member)     { *s |= 1 << m }
func (s *memberSet) remove(m member)  { *s &^= 1 << m }
func (s memberSet) has(m member) bool { return s&(1<<m) != 0 }
