package fieldrule

import "github.com/verbose-go/hypermedia/internal/jsontext"

// MayNest reports whether a field's extend has one of the members that declare other fields.
func MayNest(extend jsontext.Text) bool {
	for _, name := range [...]string{"fields", "items", "memberValues"} {
		if extend.Member(name) != (jsontext.Text{}) {
			return true
		}
	}
	return false
}
