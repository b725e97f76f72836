package hayson

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// isWord reports whether s is ASCII letters, digits and characters of extra.
func isWord(s, extra string) bool {
	for i := range len(s) {
		if c := s[i]; c|0x20-'a' >= 26 && c-'0' > 9 && strings.IndexByte(extra, c) < 0 {
			return false
		}
	}
	return s != ""
}

func isTagName(s string) bool { return isWord(s, "_") && s[0]-'a' < 26 }

func checkTagName(s string) error {
	if !isTagName(s) {
		return fmt.Errorf("%s is not a tag name: that is a small letter, then letters, digits and underscores", text.Quote(s))
	}
	return nil
}

func checkID(kind Kind, id string, strict bool) error {
	switch {
	case id == "":
		return fmt.Errorf("a %s cannot be empty", kind)
	case strict && !isWord(id, "_:.~-"):
		return fmt.Errorf("%s is not a legal %s: it may have only letters, digits and _:.~-", text.Quote(id), kind)
	}
	return scalar.CheckText(id)
}

// checkScalar holds the rules that reading and writing share.
func checkScalar(v Value, strict bool) (err error) {
	switch v := v.(type) {
	case Str:
		return scalar.CheckText(string(v))
	case URI:
		return scalar.CheckText(string(v))
	case Symbol:
		return checkID(KindSymbol, string(v), strict)
	case Ref:
		return cmp.Or(checkID(KindRef, v.ID, strict), scalar.CheckText(v.Dis))
	case Number:
		if math.IsNaN(v.Val) && v.Unit != "" {
			return errors.New("NaN cannot have a unit")
		}
		return scalar.CheckText(v.Unit)
	case Coord:
		if inRange := math.Abs(v.Lat) <= 90 && math.Abs(v.Lng) <= 180; !inRange {
			return fmt.Errorf("%v, %v is no place: latitude is within ±90 and longitude within ±180", v.Lat, v.Lng)
		}
	case XStr:
		if !isWord(v.Type, "_") || v.Type[0]-'A' >= 26 {
			return fmt.Errorf("%s is not the type of an xstr: that is a capital letter, then letters, digits and underscores", text.Quote(v.Type))
		}
		return scalar.CheckText(v.Val)
	case Date:
		_, err = parseDate(v.String())
	case Time:
		_, err = parseTime(v.String())
	case DateTime:
		_, err = scalar.FormatDateTime(v.Time)
		return cmp.Or(err, scalar.CheckText(v.TZ))
	}
	return err
}
