package wireconv

import (
	"fmt"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
)

// maxWarnings bounds the warnings of one conversion, and so the time that finding their places takes.
const maxWarnings = 20

// warn reports a warning, unless there have been too many. The message is made only if it is reported.
func (c *converter) warn(message func() string) {
	c.warnings++
	if c.warnings <= maxWarnings {
		c.Warn(message())
	}
}

func (c *converter) warnOfTheRest() {
	if c.warnings > maxWarnings {
		c.Warn(fmt.Sprintf("and %d more skipped", c.warnings-maxWarnings))
	}
}

// placeOf words the place of a value of the input.
func placeOf(n jsontext.Node) string {
	at, pointer := n.Place()
	return jsontext.Place(at.Line, at.Column, pointer)
}

// warnOfConjure reports the fields of the input that its type lacks.
func (c *converter) warnOfConjure() {
	if c.Warn != nil && c.typ.Kind() != conjure.KindAny {
		c.warnOfFields(c.inputJSON(), c.typ, placeOf)
	}
}

// warnOfWrittenFields reports the fields that the type lacks in the JSON that was made of v.
// That JSON is not the input, so their places have no line.
func (c *converter) warnOfWrittenFields(v edn.Value, json []byte) {
	if c.Warn == nil || c.typ.Kind() == conjure.KindAny {
		return
	}
	c.warnOfFields(jsontext.Trust(string(json)).Tree(), c.typ, func(n jsontext.Node) string {
		_, pointer := n.Place()
		place := jsontext.Place(0, 0, pointerInHayson(c.haystack, c.pointerInEDN(v, pointer)))
		if c.values > 1 {
			return fmt.Sprintf("value %d, %s", c.values, place)
		}
		return place
	})
}

// warnOfFields walks JSON that has been read as a value of type t.
func (c *converter) warnOfFields(n jsontext.Node, t *conjure.Type, place func(jsontext.Node) string) {
	switch kindOf(t) {
	case conjure.KindOptional:
		c.warnOfFields(n, t.Elem(), place)
	case conjure.KindList, conjure.KindSet:
		for _, element := range n.Elements() {
			c.warnOfFields(element, t.Elem(), place)
		}
	case conjure.KindMap:
		for _, member := range n.Pairs() {
			c.warnOfFields(member, t.Elem(), place)
		}
	case conjure.KindObject:
		for key, member := range n.Pairs() {
			name := key.Text()
			if field := t.Member(name); field != nil {
				c.warnOfFields(member, field, place)
				continue
			}
			c.warn(func() string {
				return fmt.Sprintf("%s: skipped the field %s, which the type %s does not have%s",
					place(member), text.Quote(name), text.Quote(t.String()), text.Suggest(name, t.Members()))
			})
		}
	case conjure.KindUnion:
		variant := n.Get("type").Text()
		for key, member := range n.Pairs() {
			switch name := key.Text(); name {
			case "type":
			case variant:
				c.warnOfFields(member, t.Member(variant), place)
			default:
				c.warn(func() string {
					return fmt.Sprintf("%s: skipped the field %s, since the variant of this union is %s",
						place(member), text.Quote(name), text.Quote(variant))
				})
			}
		}
	}
}
