package testkit

import (
	"bytes"
	"encoding/json"
	"maps"
	"math/rand/v2"
	"slices"
)

// Bend changes a JSON document in a few places: it drops, repeats, moves and replaces parts of it.
// The result is valid JSON, which changing bytes would seldom give.
func Bend(r *rand.Rand, data []byte) []byte {
	top := decode(data)
	b := bender{Rand: r}
	b.gather(top)
	for changes := 1 + r.IntN(4); changes > 0 && len(b.names) > 0; {
		switch part := b.parts[r.IntN(len(b.parts))].(type) {
		case []any:
			b.bendArray(part)
			changes--
		case map[string]any:
			b.bendObject(part)
			changes--
		}
	}
	data, _ = json.Marshal(top) // it was decoded from JSON
	return data
}

// bender holds every value and every member name of a document, to draw replacements from.
type bender struct {
	*rand.Rand
	parts []any
	names []string
}

func (b *bender) gather(value any) {
	b.parts = append(b.parts, value)
	switch value := value.(type) {
	case []any:
		for _, element := range value {
			b.gather(element)
		}
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(value)) {
			b.names = append(b.names, name)
			b.gather(value[name])
		}
	}
}

func (b *bender) bendArray(array []any) {
	if len(array) == 0 {
		return
	}
	i, j := b.IntN(len(array)), b.IntN(len(array))
	array[i], array[j] = array[j], array[i]
	if b.IntN(2) == 0 {
		array[i] = b.replacement(array[i])
	}
}

func (b *bender) bendObject(object map[string]any) {
	name := b.names[b.IntN(len(b.names))]
	own := slices.Sorted(maps.Keys(object))
	if len(own) > 0 && b.IntN(3) > 0 {
		name = own[b.IntN(len(own))]
	}
	object[name] = b.replacement(object[name])
	if b.IntN(4) == 0 {
		delete(object, name)
	}
}

// replacement returns a copy of another part, the old value in an array, or a value that converters treat specially.
func (b *bender) replacement(old any) any {
	odd := []string{
		`null`, `""`, `[]`, `{}`, `true`, `false`, `0`, `1.50`, `"self"`, `["self"]`, `"item"`,
		`"a b/é~"`, `"/x{y}"`, `"{"`, `"lib:x"`, `"id"`, `"hidden"`, `"options"`,
	}
	choices := []any{b.parts[b.IntN(len(b.parts))], []any{old}, []any{old, old}}
	text, _ := json.Marshal(choices[b.IntN(len(choices))]) // it was decoded from JSON
	if b.IntN(2) == 0 {
		text = []byte(odd[b.IntN(len(odd))])
	}
	return decode(text)
}

// decode keeps numbers as they are spelled. It gives nil for what is not JSON.
func decode(data []byte) any {
	var value any
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	_ = decoder.Decode(&value)
	return value
}
