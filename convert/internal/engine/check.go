package engine

import (
	"math"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
)

// safeDepth is how deep a model may nest, whatever the limit on the output's depth. It stops one that holds itself.
const safeDepth = 10_000

func (w *Writer) checkObject(v verbose.Value) {
	isDeep := mayNest(v.String(), safeDepth/4) && jsontext.Text(v).Depth() > safeDepth/4
	if isDeep || v.Exists() && v.Kind() != verbose.Object {
		w.checkModel()
	}
}

// checkModel is called when the model may be no document: it holds nil or itself, say, or has too many items.
// Marshal is the judge of that, and words the error. The limits on size and depth are for the output,
// which may well be smaller than the same in Verbose.
func (w *Writer) checkModel() {
	if w.checked {
		return
	}
	w.checked = true
	lim := w.limits
	lim.DocumentBytes = math.MaxInt
	lim.Depth = max(lim.Depth, safeDepth)
	_, w.err = verbose.Options{Limits: lim}.Marshal(w.doc)
}

// mayNest reports whether JSON has enough brackets to nest more than so many levels.
func mayNest(json string, levels int) bool {
	return len(json) > 2*levels && strings.Count(json, "[")+strings.Count(json, "{") > levels
}
