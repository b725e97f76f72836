package verbose

// Document is a whole Verbose document. Its zero value is {"verbose":{}}.
type Document struct {
	Root Resource
	// Unknown is an object of the members that stand beside "verbose".
	Unknown Value

	origins map[Item]origin // of the items that Upgrade moved
}

// Common holds the members that any item may have.
type Common struct {
	ID          string // unique in the document
	Name        string
	Title       string
	Description string
	Label       string
	TypesOf     []string // the first takes priority
	Extend      Value    // an object whose meaning is defined outside the format
	// Unknown is an object of the members that the format does not define for this kind of item.
	Unknown Value

	empty memberSet // string members that are written even when empty
}

// Contents holds what a resource contains. No list in the model may hold nil.
type Contents struct {
	Prefixes         []*Prefix
	Meta             *Resource
	Semantics        []*Semantic
	Properties       Value // an object
	Links            []*Link
	Queries          []*Query
	Actions          []*Action
	TemplatedLinks   []*TemplatedLink
	TemplatedActions []*TemplatedAction
	Templates        []*Template
	Includes         []*Resource // embedded resources, which may be complete
	Partials         []*Resource // embedded resources that must be fetched to be complete
	Errors           *Resource
}

// Resource is the root of a document, an embedded resource, or the meta or errors of one.
type Resource struct {
	Version string // of the format; on the root only
	Common
	Rels []string
	Href string
	Contents
}

// Link is a GET request to a fixed address.
type Link struct {
	Common
	Rels          []string
	Href          string
	ResponseTypes []string
	EmbedAs       string    // "image", "audio", "video", "text", "application" or blank
	Contents      *Contents // nil unless the link carries members of a resource
}

// Query is a GET request whose fields are added to the query of its address.
type Query struct {
	Common
	Rels          []string
	Href          string
	ResponseTypes []string
	EmbedAs       string
	QueryParams   []*Field
	Contents      *Contents // nil unless the query carries members of a resource
}

// Action is a POST, PUT or DELETE request to a fixed address. Other methods take a [TemplatedAction].
type Action struct {
	Common
	Rels          []string
	Href          string
	Method        string
	RequestTypes  []string
	ResponseTypes []string
	EmbedAs       string
	BodyParams    []*Field
}

// TemplatedLink is a GET request to an address made from an RFC 6570 URI template.
type TemplatedLink struct {
	Common
	Rels          []string
	Hreft         string
	ResponseTypes []string
	EmbedAs       string
	URIParams     []*Field
}

// TemplatedAction is an unsafe request to an address made from an RFC 6570 URI template.
type TemplatedAction struct {
	Common
	Rels          []string
	Hreft         string
	Method        string
	RequestTypes  []string
	ResponseTypes []string
	EmbedAs       string
	URIParams     []*Field
	BodyParams    []*Field
}

// Template is a transition with no address of its own. It applies to each resource
// that ForEach selects, or else to the resource that holds it.
type Template struct {
	Common
	Rels          []string
	ForEach       []string // Verbose Paths
	Method        string   // GET when absent
	RequestTypes  []string
	ResponseTypes []string
	EmbedAs       string
	URIParams     []*Field // allowed by the format, but a template has no URI template to put them in
	QueryParams   []*Field
	Fields        []*Field // the query of a GET, and the body of any other method
	BodyParams    []*Field
}

// Field is one input of a transition. The format wants its three values to be
// strings; a number or a boolean that was read in place of one is kept as it came.
type Field struct {
	Common
	Format       string   // an HTML input type
	MapsTo       []string // Verbose Paths
	Value        Value    // fixed, like a hidden input
	CurrentValue Value
	DefaultValue Value
	Options      []*Option
}

// Option is one value that a field allows.
type Option struct {
	Common
	Value Value // any scalar
}

// Semantic describes a property: the ones that MapsTo selects, or else its resource's property of the same name.
type Semantic struct {
	Common
	Format string   // an HTML input type
	MapsTo []string // Verbose Paths
}

// Prefix declares a short name for the start of a URI, as in "schema:Person".
type Prefix struct {
	Common
	Prefix string
	Href   string
}

// KeepEmpty makes the string members with these JSON names, such as "href",
// present even when they are empty. Other names are ignored.
func (c *Common) KeepEmpty(members ...string) {
	for _, name := range members {
		c.empty.add(memberNamed(name))
	}
}
