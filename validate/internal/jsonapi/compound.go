package jsonapi

import (
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
)

// compound checks the resources of a document against each other.
func (w *walker) compound() {
	if w.Stopped() {
		return
	}
	repeats := w.indexResources()
	w.repeatedIdentifiers()
	w.localReferences()
	if w.graph.isCompound && !w.Stopped() {
		w.fullLinkage(repeats)
	}
}

func (k resourceKey) String() string {
	member := " with the id "
	if k.isLocal {
		member = " with the lid "
	}
	return text.Quote(k.resourceType) + member + text.Quote(k.id)
}

// indexResources indexes the resource objects. It reports those that repeat an earlier one, and returns them.
func (w *walker) indexResources() (repeats []int) {
	g := &w.graph
	g.index = make(map[resourceKey]int, len(g.vertices))
	for i := range g.vertices {
		v := &g.vertices[i]
		if !v.isComplete() || v.role != included && !g.primaryHasContent {
			continue
		}
		key := v.key()
		_, isRepeat := g.index[key]
		if !isRepeat && v.hasID && v.hasLID {
			g.index[key] = i
			key = v.localKey()
			_, isRepeat = g.index[key]
		}
		if !isRepeat {
			g.index[key] = i
			continue
		}
		if w.Stopped() {
			break
		}
		repeats = append(repeats, i)
		w.Report(ruleRepeatedResource, v.node, "the document has the resource "+key.String()+" already; merge the two")
	}
	return repeats
}

// repeatedIdentifiers checks primary data that have no content. As identifiers they may be repeated, and their resources
// may be included. But a repeat that has no content either adds nothing, and is forbidden if they are resource objects.
func (w *walker) repeatedIdentifiers() {
	g := &w.graph
	if g.primaryHasContent || len(g.vertices) < 2 {
		return
	}
	isPrimary := map[resourceKey]bool{}
	for i := range g.vertices {
		v := &g.vertices[i]
		if w.Stopped() {
			return
		}
		switch {
		case !v.isComplete() || v.hasContent || v.hasID && v.hasLID || v.node.Get("meta").Exists():
		case v.role == included && g.index[v.key()] != i: // it repeats an included one, and has that finding
		case isPrimary[v.key()]:
			w.Report(ruleRepeatedIdentifier, v.node,
				"the primary data have the resource "+v.key().String()+" already, and this adds nothing; remove it")
		case v.role != included:
			isPrimary[v.key()] = true
		}
	}
}

// sameLID checks that a resource with an id has only one lid.
func (w *walker) sameLID(who identity, lid jsontext.Node) {
	if who.resourceType == "" || !who.hasID || !who.hasLID {
		return
	}
	if w.graph.lids == nil {
		w.graph.lids = map[resourceKey]string{}
	}
	earlier, found := w.graph.lids[who.key()]
	if !found {
		w.graph.lids[who.key()] = who.lid
	} else if earlier != who.lid {
		w.Report(ruleLIDConflict, lid,
			"the resource "+who.key().String()+" also has the lid "+text.Quote(earlier)+"; use one")
	}
}

// localReferences checks that each lid leads to a resource. Unlike an id, it has no meaning outside the document.
func (w *walker) localReferences() {
	g := &w.graph
	for _, reference := range g.locals {
		if _, found := g.index[reference.key]; found || g.hasUnidentified || w.Stopped() {
			continue
		}
		g.doubt(identity{resourceType: reference.key.resourceType})
		w.Report(ruleUnknownLID, reference.lid,
			"the document has no resource "+reference.key.String()+`; add it, or give an "id"`)
	}
}

// fullLinkage reports the included resources that nothing leads to, but not those that only such ones lead to.
func (w *walker) fullLinkage(repeats []int) {
	g := &w.graph
	reached := w.linkedResources(repeats)
	hasPrimary := len(g.vertices) > 0 && g.vertices[0].role != included
	for i := range g.vertices {
		if reached[i] && w.request.fieldsets[g.vertices[i].resourceType] != nil {
			return // a sparse fieldset may have left the relationship out
		}
	}
	rule, advice := ruleFullLinkage, "; add it to a relationship, or remove it"
	if hasPrimary && !w.request.self.Exists() {
		rule = ruleUnlinked
		advice += ", unless a sparse fieldset left that relationship out"
	}
	for _, i := range slices.Backward(g.sources(reached)) {
		if w.Stopped() {
			return
		}
		v := &g.vertices[i]
		w.Report(rule, v.node, "no relationship leads from the primary data to the resource "+v.key().String()+advice)
	}
}

// linkedResources marks the vertices that are linked, or that have another finding and may be.
func (w *walker) linkedResources(repeats []int) []bool {
	g := &w.graph
	reached := make([]bool, len(g.vertices))
	reachKey := func(key resourceKey) {
		if i, found := g.index[key]; found {
			g.reach(i, reached)
		}
	}
	for i := range g.vertices {
		v := &g.vertices[i]
		if v.role != included || g.mayBeLinked(v.identity) {
			g.reach(i, reached)
		}
		if v.role != included && !g.primaryHasContent {
			reachKey(v.key())
		}
	}
	for _, i := range repeats {
		g.reach(i, reached)
	}
	if w.isVersion10 { // any identifier will do, even one in a resource that is not linked
		for _, key := range g.references {
			reachKey(key)
		}
	}
	return reached
}
