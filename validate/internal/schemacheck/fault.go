package schemacheck

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

// Fault is one mistake in a document.
type Fault struct {
	Start, End int // offsets
	Pointer    string
	Message    string
}

// Faults returns the faults in the order of the text, each once. If there were more than the limit
// on results, it also says where checking stopped. The document must not be checked again.
func (d *Document) Faults() ([]*Fault, *Stop) {
	faults := d.faults.list
	slices.SortFunc(faults, func(a, b *Fault) int {
		if a.Start != b.Start {
			return cmp.Compare(a.Start, b.Start)
		}
		return strings.Compare(a.Message, b.Message)
	})
	faults = slices.CompactFunc(faults, func(a, b *Fault) bool { return *a == *b })
	if d.faults.room >= 0 {
		return faults, nil
	}
	return faults, &Stop{d.faults.stoppedAt, &limits.Error{Limit: limits.Results, Max: int64(d.limits.Results)}}
}

// faultList gathers faults until it has no room.
type faultList struct {
	list      []*Fault
	room      int
	stoppedAt int
}

// add counts a fault with a long pointer as several, since one long key can stand in a great many.
func (l *faultList) add(f *Fault) {
	l.room -= 1 + (len(f.Pointer)+len(f.Message))/256
	if l.room < 0 {
		l.stoppedAt = f.Start
		return
	}
	if last := len(l.list) - 1; last >= 0 && l.list[last].Message == f.Message {
		f.Message = l.list[last].Message // a run of the same mistake shares one string
	}
	l.list = append(l.list, f)
}

// pathStep leads from a container to one of its values.
type pathStep struct {
	key   jsontext.Node // absent in an array
	index int
}

// wantsFaults reports whether the walk goes on after a failure, to find more.
func (w *walker) wantsFaults() bool { return w.faults != nil && w.faults.room >= 0 && w.err == nil }

// fail reports a fault of the current value or its key, and returns false.
// The message is made only if it is wanted, from the words by which it should name the value.
func (w *walker) fail(at jsontext.Node, message func(subject string) string) bool {
	if !w.wantsFaults() {
		return false
	}
	pointer := w.scratch[:0]
	for _, step := range w.path {
		pointer = append(pointer, '/')
		if step.key.Exists() {
			pointer = append(pointer, jsontext.EscapeToken(step.key.Text())...)
		} else {
			pointer = strconv.AppendInt(pointer, int64(step.index), 10)
		}
	}
	w.scratch = pointer
	subject := "this"
	if key := w.key(); key.Exists() {
		subject = text.Quote(key.Text())
		if at.Start() == key.Start() && w.inName {
			subject = "the name " + subject
		}
	}
	w.faults.add(&Fault{at.Start(), at.End(), string(pointer), message(subject)})
	w.spend(int64(20 + len(w.path) + len(pointer)/16))
	return false
}

// failThat reports a fault whose message is a sentence of its own, which follows the subject.
func (w *walker) failThat(at jsontext.Node, sentence ...string) bool {
	return w.fail(at, func(subject string) string {
		return subject + ": " + text.Shorten(strings.Join(sentence, ""), 200)
	})
}

// key returns the key of the current value. It is absent in an array and at the top.
func (w *walker) key() jsontext.Node {
	if len(w.path) == 0 {
		return jsontext.Node{}
	}
	return w.path[len(w.path)-1].key
}

// failForbidden reports a value that stands where none is allowed.
func (w *walker) failForbidden(value jsontext.Node) bool {
	if key := w.key(); key.Exists() {
		return w.fail(key, func(string) string {
			return "the member " + text.Quote(key.Text()) + " is not allowed here"
		})
	}
	if len(w.path) > 0 {
		return w.fail(value, func(string) string { return "this element is not allowed here" })
	}
	return w.fail(value, func(string) string { return "the schema allows no document" })
}

func (w *walker) failNot(not *node, value jsontext.Node) bool {
	if key := w.key(); key.Exists() && w.wordNot != nil {
		return w.fail(key, func(string) string { return w.wordNot(key.Text()) })
	}
	const refused = "Must not validate the schema (not)"
	if len(not.required) > 0 && value.Kind() == jsontext.Object && w.wantsFaults() {
		return w.failThat(value, refused, ", which matches an object that has ", text.List(not.required))
	}
	return w.failThat(value, refused)
}

func (w *walker) failType(types []string, value jsontext.Node) bool {
	return w.fail(value, func(subject string) string {
		return subject + " must be of type " + strings.Join(types, " or ") + ", not " + value.Kind().Noun()
	})
}

func (w *walker) failValue(value jsontext.Node, verb string, allowed *valueSet) bool {
	return w.fail(value, func(subject string) string {
		return subject + verb + allowed.listing + ", not " + text.Shorten(value.Raw(), 80)
	})
}

// checkCount reports a count outside its range, as "Must have at least 2 properties".
func (w *walker) checkCount(value jsontext.Node, count int, allowed countRange, opening, noun string) bool {
	if count < allowed.min {
		return w.failThat(value, opening, " at least ", strconv.Itoa(allowed.min), noun)
	}
	if allowed.hasMax && count > allowed.max {
		return w.failThat(value, opening, " at most ", strconv.Itoa(allowed.max), noun)
	}
	return true
}
