package verbose

import (
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/verbose/internal/govalue"
)

// moduleFuncs has the functions that other packages of this module may call, and users may not. See package private.
type moduleFuncs struct{}

type moduleHandle = private.Handle[moduleFuncs]

// Node embeds the handle. Only other packages use it, so without this line a linter takes it for dead code.
var _ private.Handle[moduleFuncs] = Node{}.moduleHandle

// AppendValue appends the JSON that [ValueOf] gives to dst, and may overwrite all of the room that dst has.
// After an error it returns dst.
func (moduleFuncs) AppendValue(dst []byte, v any) ([]byte, error) {
	if value, ok := v.(Value); ok {
		return append(dst, value.String()...), nil
	}
	out, sound, err := govalue.Append(dst, v)
	if err == nil && !sound {
		_, err = ParseValue(out[len(dst):]) // for the place of the bad byte
	}
	if err != nil {
		return dst, err
	}
	return out, nil
}
