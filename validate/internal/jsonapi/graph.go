package jsonapi

import "github.com/verbose-go/hypermedia/internal/jsontext"

// identity is what a resource object or an identifier soundly says about which resource it is.
type identity struct {
	resourceType  string // "" if it is missing or malformed
	id, lid       string
	hasID, hasLID bool
}

func (i identity) isComplete() bool { return i.resourceType != "" && (i.hasID || i.hasLID) }

// resourceKey identifies a resource by its id, or by its lid.
type resourceKey struct {
	resourceType, id string
	isLocal          bool
}

// key prefers the id.
func (i identity) key() resourceKey {
	if i.hasID {
		return resourceKey{i.resourceType, i.id, false}
	}
	return i.localKey()
}

func (i identity) localKey() resourceKey { return resourceKey{i.resourceType, i.lid, true} }

// vertex is a resource object, or an identifier that is primary data.
type vertex struct {
	identity
	node           jsontext.Node
	role           role
	hasContent     bool // it has attributes, relationships or links
	firstReference int  // in graph.references; its references end where those of the next vertex begin
}

// localReference is an identifier that has only a lid.
type localReference struct {
	key resourceKey
	lid jsontext.Node
}

// graph gathers the resources of a document and the linkage between them.
type graph struct {
	isCompound bool // it has primary data and included resources; otherwise no references are kept
	// primaryHasContent says that the primary data are resource objects. Otherwise they may be identifiers,
	// which can be repeated, and whose resources can be included.
	primaryHasContent bool
	hasUnidentified   bool // a resource has a malformed identity, so that any identifier may mean it

	vertices   []vertex
	references []resourceKey
	locals     []localReference
	doubts     map[identity]bool
	lids       map[resourceKey]string // by type and id
	index      map[resourceKey]int    // of the vertices
}

func (g *graph) addResource(node jsontext.Node, who identity, role role, hasContent bool) {
	if role != included {
		g.primaryHasContent = g.primaryHasContent || hasContent
	}
	if !who.isComplete() {
		g.hasUnidentified = g.hasUnidentified || role != solePrimary || who.resourceType == ""
		if role != included && !hasContent {
			g.doubt(who) // it may be an identifier
		}
		if !hasContent && len(g.vertices) > 0 {
			return // it leads nowhere, and nothing can lead to it
		}
	}
	g.vertices = append(g.vertices, vertex{who, node, role, hasContent, len(g.references)})
}

// addReference adds linkage to the resource that was added last.
func (g *graph) addReference(to identity, lid jsontext.Node) {
	if !to.isComplete() {
		g.doubt(to)
		return
	}
	if !to.hasID {
		g.locals = append(g.locals, localReference{to.key(), lid})
	}
	if g.isCompound {
		g.references = append(g.references, to.key())
	}
	if g.isCompound && to.hasID && to.hasLID {
		g.references = append(g.references, to.localKey())
	}
}

// doubt notes malformed linkage, which has its finding. Each resource that fits what is known of its target
// counts as linked, so that the mistake gives no second finding.
func (g *graph) doubt(target identity) {
	if g.doubts == nil {
		g.doubts = map[identity]bool{}
	}
	g.doubts[identity{resourceType: target.resourceType, id: target.id, hasID: target.hasID}] = true
}

// mayBeLinked reports whether a mistake keeps us from knowing whether linkage leads to a resource.
func (g *graph) mayBeLinked(who identity) bool {
	return !who.isComplete() || g.doubts[identity{}] ||
		g.doubts[identity{resourceType: who.resourceType}] || g.doubts[identity{id: who.id, hasID: true}]
}

func (g *graph) referencesOf(i int) []resourceKey {
	end := len(g.references)
	if i+1 < len(g.vertices) {
		end = g.vertices[i+1].firstReference
	}
	return g.references[g.vertices[i].firstReference:end]
}

// reach marks a vertex and all that it leads to. It keeps its own stack, as a chain can be as long as the document.
func (g *graph) reach(start int, reached []bool) {
	if reached[start] {
		return
	}
	reached[start] = true
	stack := append(make([]int, 0, 16), start)
	for len(stack) > 0 {
		from := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, key := range g.referencesOf(from) {
			if to, found := g.index[key]; found && !reached[to] {
				reached[to] = true
				stack = append(stack, to)
			}
		}
	}
}

// sources returns the fewest vertices that would have to be linked for all to be reached, the last one first.
func (g *graph) sources(reached []bool) (sources []int) {
	// A vertex that starts a search is not reached from an earlier one, but may be from a later one.
	var starts []int
	searched := append([]bool(nil), reached...)
	for i := range g.vertices {
		if !searched[i] {
			starts = append(starts, i)
			g.reach(i, searched)
		}
	}
	for i := len(starts) - 1; i >= 0; i-- {
		if !reached[starts[i]] {
			sources = append(sources, starts[i])
			g.reach(starts[i], reached)
		}
	}
	return sources
}
