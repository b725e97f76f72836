package hayson

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

const plainNumber = `(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)`

// plainUnit is one word with no digit before its first letter, which begins with a letter or a sign such as % or °.
// Anything else is more likely a slip, as in "1,5", "1 500 kW" and "5 - 10", than a unit.
const plainUnit = `(?:\pL[^\s\pZ]*|[%_/‰‱′″\p{Sc}\p{So}][^\s\pZ\pL0-9]*(?:\pL[^\s\pZ]*)?)`

var (
	// A unit that could be taken for more of the number, such as e5, needs a space before it.
	plainQuantity = regexp.MustCompile(`^(?:` + plainNumber + `|(-?INF|NaN))(?: (` + plainUnit + `)|(` + plainUnit + `))?$`)
	plainCoord    = regexp.MustCompile(`^(?:C\()?` + plainNumber + `, ?` + plainNumber + `\)?$`)
	plainXStr     = regexp.MustCompile(`^(\w+)\((".*")\)$`)
	plainWords    = map[string]Value{"N": nil, "M": Marker{}, "R": Remove{}, "NA": NA{}, "true": Bool(true), "false": Bool(false)}
)

// ParsePlain reads the plain form of a value of a known kind, as it would stand in a URL or a
// form. The forms follow Haystack's Zinc, with no quotes:
//
//	number     21.5, 21.5°C, 21.5 °C, INF
//	ref        site-1, @site-1, @site-1 Main hall
//	symbol     hot-water, ^hot-water
//	dateTime   2024-05-17T09:30:00-04:00 New_York
//	coord      C(51.02,-0.45), or 51.02,-0.45
//	xstr       Span("today")
//	marker, remove, na, null   M, R, NA, N
//
// A list, dict or grid is written in Hayson, and so is a number whose unit could be taken for a slip, such
// as one with a space in it. Refs and symbols are checked as with Options.Strict.
func ParsePlain(kind Kind, plain string) (Value, error) { return Options{}.ParsePlain(kind, plain) }

// ParsePlain is the function [ParsePlain] with these options.
func (o Options) ParsePlain(kind Kind, plain string) (Value, error) {
	v, err := o.parsePlain(kind, plain)
	if err == nil && KindOf(v) != kind {
		err = fmt.Errorf("%s is not %s", text.Quote(plain), kind.noun())
	}
	if err == nil {
		err = checkScalar(v, true)
	}
	if err != nil {
		return nil, fault.Of(err)
	}
	return v, nil
}

// parsePlain returns a value of another kind for text that is simply not of this one.
func (o Options) parsePlain(kind Kind, plain string) (Value, error) {
	maxDigits := o.Limits.WithDefaults().Digits
	switch kind {
	case KindStr:
	case KindNull, KindBool, KindMarker, KindRemove, KindNA:
		if v, ok := plainWords[plain]; ok {
			return v, nil
		}
	case KindNumber:
		if m := plainQuantity.FindStringSubmatch(plain); m != nil {
			return parseQuantity(m[1]+m[2], m[3]+m[4], maxDigits)
		}
		if strings.HasPrefix(plain, "{") {
			return o.Parse([]byte(plain))
		}
	case KindRef:
		// Only the @ makes room for a display name, so that "two words" is not taken for a ref.
		if rest, marked := strings.CutPrefix(plain, "@"); marked {
			id, dis, _ := strings.Cut(rest, " ")
			return Ref{id, dis}, nil
		}
		return Ref{ID: plain}, nil
	case KindSymbol:
		return Symbol(strings.TrimPrefix(plain, "^")), nil
	case KindURI:
		return URI(plain), nil
	case KindDate:
		return parseDate(plain)
	case KindTime:
		return parseTime(plain)
	case KindDateTime:
		val, zone, _ := strings.Cut(plain, " ")
		return parseDateTime(val, zone)
	case KindCoord:
		if m := plainCoord.FindStringSubmatch(plain); m != nil && strings.HasPrefix(plain, "C") == strings.HasSuffix(plain, ")") {
			return o.Parse([]byte(`{"_kind":"coord","lat":` + m[1] + `,"lng":` + m[2] + `}`))
		}
	case KindXStr:
		if m := plainXStr.FindStringSubmatch(plain); m != nil && jsontext.Valid(m[2]) {
			return XStr{m[1], jsontext.Unquote(m[2])}, nil
		}
	case KindList, KindDict, KindGrid:
		o.Strict = true
		return o.Parse([]byte(plain))
	default:
		return nil, unknownKind(kind, Kinds())
	}
	return Str(plain), nil
}

func parseQuantity(number, unit string, maxDigits int) (Number, error) {
	if f, ok := specials.Parse(number); ok {
		return Number{Val: f, Unit: unit}, nil
	}
	v, err := parseNumber(number, maxDigits)
	v.Unit = unit
	return v, err
}

// formatQuantity returns the shortest text that reads back as the number. For an odd unit that is its Hayson.
func formatQuantity(n Number, hayson []byte) string {
	for _, plain := range []string{n.Digits() + n.Unit, n.Digits() + " " + n.Unit} {
		if m := plainQuantity.FindStringSubmatch(plain); m != nil && m[3]+m[4] == n.Unit {
			return plain
		}
	}
	return string(hayson)
}

// FormatPlain writes the form that [ParsePlain] reads.
func FormatPlain(v Value) (string, error) {
	hayson, err := Options{Strict: true}.Marshal(v)
	if err != nil {
		return "", err
	}
	switch v := v.(type) {
	case nil, Marker, Remove, NA:
		for word, known := range plainWords {
			if known == v {
				return word, nil
			}
		}
	case Number:
		return formatQuantity(v, hayson), nil
	case Ref:
		if v.Dis != "" {
			return "@" + v.ID + " " + v.Dis, nil
		}
	case DateTime:
		val, err := scalar.FormatDateTime(v.Time)
		if v.Zone() != (DateTime{Time: v.Time}).Zone() {
			val += " " + v.TZ
		}
		return val, err
	case Coord:
		return fmt.Sprintf("C(%s,%s)", scalar.AppendNumber(nil, v.Lat), scalar.AppendNumber(nil, v.Lng)), nil
	case XStr:
		return v.Type + "(" + jsontext.Quote(v.Val) + ")", nil
	}
	if s, ok := (format{}).Text(v); ok {
		return s, nil
	}
	return string(hayson), nil
}
