package verbose

// Item is a pointer to a [Resource], [Link], [Query], [Action], [TemplatedLink],
// [TemplatedAction], [Template], [Field], [Option], [Semantic] or [Prefix].
type Item interface {
	Kind() Kind

	common() *Common
	// slot returns where the item keeps a member, or nil. These methods are the one
	// statement of which kind has which members; everything else asks them.
	slot(m member) slot
	// appendMembers writes all members but extend and the unknown ones, each with a comma.
	appendMembers(e *encoder, dst []byte) []byte
	shallowCopy() Item
}

// Kind is the kind of an item.
type Kind uint8

// The kinds of item.
const (
	KindResource Kind = iota + 1
	KindLink
	KindQuery
	KindAction
	KindTemplatedLink
	KindTemplatedAction
	KindTemplate
	KindField
	KindOption
	KindSemantic
	KindPrefix
)

type kindInfo struct {
	noun     string
	members  []member
	children []member // the members that hold items
}

var kinds = [...]kindInfo{
	KindResource:        describe("resource", &Resource{}),
	KindLink:            describe("link", &Link{Contents: &Contents{}}),
	KindQuery:           describe("query", &Query{Contents: &Contents{}}),
	KindAction:          describe("action", &Action{}),
	KindTemplatedLink:   describe("templated link", &TemplatedLink{}),
	KindTemplatedAction: describe("templated action", &TemplatedAction{}),
	KindTemplate:        describe("template", &Template{}),
	KindField:           describe("field", &Field{}),
	KindOption:          describe("option", &Option{}),
	KindSemantic:        describe("semantic", &Semantic{}),
	KindPrefix:          describe("prefix", &Prefix{}),
}

func describe(noun string, sample Item) kindInfo {
	info := kindInfo{noun: noun}
	for m := range memberCount {
		if sample.slot(m) == nil {
			continue
		}
		info.members = append(info.members, m)
		if m.holdsItems() {
			info.children = append(info.children, m)
		}
	}
	return info
}

func (k Kind) info() *kindInfo {
	if int(k) >= len(kinds) {
		k = 0
	}
	return &kinds[k]
}

// String returns the kind in words, such as "templated link".
func (k Kind) String() string { return k.info().noun }

// Members returns the JSON names of the members that the format defines for the kind,
// in the order in which they are written. Of the resources, only the root has "version".
func (k Kind) Members() []string {
	var names []string
	for _, m := range k.info().members {
		names = append(names, memberNames[m])
	}
	return names
}

// Kind returns KindResource.
func (*Resource) Kind() Kind { return KindResource }

// Kind returns KindLink.
func (*Link) Kind() Kind { return KindLink }

// Kind returns KindQuery.
func (*Query) Kind() Kind { return KindQuery }

// Kind returns KindAction.
func (*Action) Kind() Kind { return KindAction }

// Kind returns KindTemplatedLink.
func (*TemplatedLink) Kind() Kind { return KindTemplatedLink }

// Kind returns KindTemplatedAction.
func (*TemplatedAction) Kind() Kind { return KindTemplatedAction }

// Kind returns KindTemplate.
func (*Template) Kind() Kind { return KindTemplate }

// Kind returns KindField.
func (*Field) Kind() Kind { return KindField }

// Kind returns KindOption.
func (*Option) Kind() Kind { return KindOption }

// Kind returns KindSemantic.
func (*Semantic) Kind() Kind { return KindSemantic }

// Kind returns KindPrefix.
func (*Prefix) Kind() Kind { return KindPrefix }

func (c *Common) common() *Common { return c }

// contentsOf returns the contents of a resource, or of a link or query that has some, or nil.
func contentsOf(item Item) *Contents {
	switch item := item.(type) {
	case *Resource:
		return &item.Contents
	case *Link:
		return item.Contents
	case *Query:
		return item.Contents
	}
	return nil
}

// giveContents gives a link or a query contents of its own: a copy of those that it has, or empty ones.
func giveContents(item Item) {
	own := new(Contents)
	if shared := contentsOf(item); shared != nil {
		*own = *shared
	}
	switch item := item.(type) {
	case *Link:
		item.Contents = own
	case *Query:
		item.Contents = own
	}
}
