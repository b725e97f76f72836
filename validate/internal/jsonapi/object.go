package jsonapi

import (
	"cmp"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

// The official extension Atomic Operations. Its documents seldom declare it, since their media type does.
const (
	atomicURI       = "https://jsonapi.org/ext/atomic"
	atomicNamespace = "atomic"
)

// extras says which members an object has beside those of its shape and @-members.
type extras struct {
	extension  bool // one has a namespace
	additional bool // one was reported as not allowed
	misspelt   bool // such a one nearly spells a member that is absent
}

// object is [check.Checker.Object] for an object that allows no additional members. It sets w.extras.
func (w *walker) object(value jsontext.Node, shape *check.Shape) (members jsontext.Map, ok bool) {
	closed := check.Shape{Noun: shape.Noun, Members: shape.Members, Other: w.other}
	w.noun, w.extras = shape.Noun, extras{}
	members, ok = w.Object(value, &closed)
	for _, own := range w.Members {
		w.extras.extension = w.extras.extension || members.Has(own) && namespaceOf(own) != ""
	}
	return members, ok
}

// objectIn is object for a member that a shape declares as an object, so that another kind is reported already.
func (w *walker) objectIn(member jsontext.Node, shape *check.Shape) (members jsontext.Map, ok bool) {
	if member.Kind() != jsontext.Object {
		return members, false
	}
	return w.object(member, shape)
}

func (w *walker) otherMember(_ *check.Checker, key, _ jsontext.Node, advice string) {
	name := key.Text()
	switch {
	case isAtMember(name):
		w.atMember(key)
	case namespaceOf(name) != "":
		w.extras.extension = true
		w.extensionMember(key)
	default:
		w.extras.additional = true
		w.extras.misspelt = w.extras.misspelt || advice != ""
		w.Report(ruleAdditionalMember, key,
			text.Quote(name)+" is not allowed in this "+w.noun+cmp.Or(advice, w.homeFor(name)))
	}
}

// homeFor advises where an additional member of the current object belongs.
func (w *walker) homeFor(name string) string {
	switch w.noun {
	case identifierShape.Noun:
		if name == "attributes" || name == "relationships" {
			return `; put the whole resource into "included"`
		}
	case resourceShape.Noun:
		return `; move it into "attributes" or "meta"`
	case sourceShape.Noun:
		return `; move it into the error's "meta"`
	}
	return `; move it into "meta"`
}

func (w *walker) atMember(key jsontext.Node) {
	if w.isVersion10 {
		w.reportNew(key, "a name that begins with @")
	}
}

// extensionMember checks the key of a member that has a namespace. The URI of an extension does not tell its namespace.
func (w *walker) extensionMember(key jsontext.Node) {
	namespace := namespaceOf(key.Text())
	switch {
	case w.isVersion10:
		w.reportNew(key, "a member of an extension")
	case !w.hasUnknownExtension && namespace != atomicNamespace:
		w.Report(ruleExtension, key, "the document declares no extension for the namespace "+text.Quote(namespace)+
			`; list its URI in "ext" of the jsonapi object, or remove the member`)
	}
}

// newMembers reports those of some members that an object has, if the document is of version 1.0, which lacks them.
func (w *walker) newMembers(object *jsontext.Map, names ...string) {
	if !w.isVersion10 {
		return
	}
	for _, name := range names {
		if hasValue(object.Get(name)) {
			w.reportNew(keyOf(object.Node, name), text.Quote(name))
		}
	}
}

func (w *walker) reportNew(at jsontext.Node, what string) {
	w.Report(ruleVersion, at,
		what+` needs JSON:API 1.1, but the document says "1.0"; raise the version, or remove this`)
}

// hasValue reports whether a member is present and not null. A wrong null counts as absent, since its fix removes it.
func hasValue(member jsontext.Node) bool { return member.Kind() > jsontext.Null }

// keyOf returns the last key of an object with a name.
func keyOf(object jsontext.Node, name string) (last jsontext.Node) {
	for key := range object.Pairs() {
		if key.Text() == name {
			last = key
		}
	}
	return last
}
