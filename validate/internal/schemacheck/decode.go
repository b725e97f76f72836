package schemacheck

import (
	"encoding/json"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
)

// decode makes the Go values that the libraries work on.
func decode(value jsontext.Node) any {
	switch value.Kind() {
	case jsontext.Object:
		object := map[string]any{}
		for key, member := range value.Pairs() {
			object[key.Text()] = decode(member)
		}
		return object
	case jsontext.Array:
		array := []any{}
		for _, element := range value.Elements() {
			array = append(array, decode(element))
		}
		return array
	case jsontext.Number:
		return json.Number(value.Raw())
	case jsontext.String:
		return value.Text()
	case jsontext.Null:
		return nil
	default:
		return value.Raw() == "true"
	}
}

// encode is the reverse of decode.
func encode(value any) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // what was decoded can be encoded
	return strings.TrimSuffix(out.String(), "\n")
}
