package conjure

import (
	"fmt"
	"math"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

const maxSafeLong = 1<<53 - 1

var (
	specials      = scalar.Specials{"Infinity", "-Infinity", "NaN"}
	ridPattern    = regexp.MustCompile(`^ri\.[a-z][a-z0-9-]*\.([a-z0-9][a-z0-9-]*)?\.[a-z][a-z0-9-]*\.[a-zA-Z0-9._-]+$`)
	tokenPattern  = regexp.MustCompile(`^[A-Za-z0-9._~+/-]+=*$`)
	enumPattern   = regexp.MustCompile(`^[A-Z][A-Z0-9]*(_[A-Z0-9]+)*$`)
	basicDateTime = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d(?:\.\d+)?)(?:(Z)|([+-]\d\d)(\d\d))$`)
)

// ParsePlain reads a primitive or an enum, or an optional one that is present, in the plain
// format. That is the format of path, query and header parameters, after percent-decoding.
func ParsePlain(t *Type, plain string) (Value, error) { return Options{}.ParsePlain(t, plain) }

// ParsePlain is the function [ParsePlain] with these options.
func (o Options) ParsePlain(t *Type, plain string) (Value, error) {
	if err := checkGiven(t); err != nil {
		return nil, err
	}
	if t.kind == KindOptional {
		t = t.elem
	}
	v, err := parsePlain(t.kind, plain, o.Limits.WithDefaults().Digits)
	if err != nil {
		return nil, fault.Of(err)
	}
	return v, nil
}

// FormatPlain writes a primitive or an enum in the plain format.
func FormatPlain(v Value) (string, error) {
	s, err := formatPlain(v, false)
	return s, fault.Wrap(err)
}

// ParseQuery reads a query parameter from all the values that its name has, as in url.Values.
// A list or a set takes any number of them, an optional at most one, and other types exactly one.
func ParseQuery(t *Type, values []string) (Value, error) { return Options{}.ParseQuery(t, values) }

// ParseQuery is the function [ParseQuery] with these options.
func (o Options) ParseQuery(t *Type, values []string) (Value, error) {
	if err := checkGiven(t); err != nil {
		return nil, err
	}
	switch {
	case t.kind == KindOptional && len(values) == 0:
		return nil, nil
	case t.kind != KindList && t.kind != KindSet && len(values) == 1:
		return o.ParsePlain(t, values[0])
	case t.kind != KindList && t.kind != KindSet:
		return nil, fault.Of(fmt.Errorf("a parameter of type %s takes one value, not %d", t, len(values)))
	}
	items := make([]Value, len(values))
	for i, plain := range values {
		var err error
		if items[i], err = o.ParsePlain(t.elem, plain); err != nil {
			return nil, fault.Index(i, err)
		}
	}
	var v Value = List(items)
	if t.kind == KindSet {
		v = Set(items)
	}
	if _, err := o.write(v, false); err != nil { // for a repeated element, and the limits
		return nil, err
	}
	return v, nil
}

// FormatQuery writes a parameter for a URL's query, percent-encoded. A list or a set repeats
// the name, and an empty one or an absent optional gives "".
func FormatQuery(name string, v Value) (string, error) {
	if _, err := (Options{}).write(v, false); err != nil || v == nil {
		return "", err
	}
	items, _, isCollection := format{}.Items(v)
	if !isCollection {
		items = []Value{v}
	}
	escape := func(s string) string { return strings.ReplaceAll(url.QueryEscape(s), "+", "%20") }
	pairs := make([]string, len(items))
	for i, item := range items {
		plain, err := FormatPlain(item)
		if err != nil {
			return "", err
		}
		pairs[i] = escape(name) + "=" + escape(plain)
	}
	return strings.Join(pairs, "&"), nil
}

func noPlainForm(kind Kind) error { return fmt.Errorf("%s has no plain form", kind.noun()) }

func parsePlain(kind Kind, s string, maxDigits int) (v Value, err error) {
	switch kind {
	case KindString:
		v = String(s)
	case KindRID:
		v = RID(s)
	case KindBearerToken:
		v = BearerToken(s)
	case KindEnum:
		v = Enum(s)
	case KindBoolean:
		if v = Boolean(s == "true"); s != "true" && s != "false" {
			return nil, fmt.Errorf("%s is not true or false", text.Quote(s))
		}
	case KindInteger:
		n, err := parseInteger(kind, s, math.MinInt32, math.MaxInt32)
		return Integer(n), err
	case KindSafeLong:
		n, err := parseInteger(kind, s, -maxSafeLong, maxSafeLong)
		return SafeLong(n), err
	case KindDouble:
		return parseDouble(s, maxDigits)
	case KindUUID:
		return ParseUUID(s)
	case KindBinary:
		data, err := scalar.ParseBase64(s)
		return Binary(data), err
	case KindDateTime:
		return parseDateTime(s)
	default:
		return nil, noPlainForm(kind)
	}
	return v, checkScalar(v)
}

func parseInteger(kind Kind, s string, least, most int64) (int64, error) {
	n, err := strconv.ParseInt(s, 10, 64)
	if err != nil || n < least || n > most || !jsontext.IsNumber(s) {
		return 0, fmt.Errorf("%s is not %s: that is plain digits from %d to %d", text.Quote(s), kind.noun(), least, most)
	}
	return n, nil
}

func parseDouble(s string, maxDigits int) (Double, error) {
	if f, ok := specials.Parse(s); ok {
		return Double(f), nil
	}
	if !jsontext.IsNumber(s) {
		return 0, fmt.Errorf("%s is not a number, NaN, Infinity or -Infinity", text.Quote(s))
	}
	f, err := scalar.ParseFloat(s, maxDigits)
	return Double(f), err
}

// parseDateTime takes ISO 8601's basic form too, such as 20240517T093000Z.
func parseDateTime(s string) (DateTime, error) {
	t, err := scalar.ParseDateTime(s)
	if err == nil {
		return DateTime{t}, nil
	}
	if m := basicDateTime.FindStringSubmatch(s); m != nil {
		zone := m[7]
		if zone == "" {
			zone = m[8] + ":" + m[9]
		}
		if t, err := scalar.ParseDateTime(strings.Join(m[1:4], "-") + "T" + strings.Join(m[4:7], ":") + zone); err == nil {
			return DateTime{t}, nil
		}
	}
	return DateTime{}, err
}

// checkScalar holds the rules that reading and writing share. It never shows a token, which is a secret.
func checkScalar(v Value) (err error) {
	switch v := v.(type) {
	case String:
		return scalar.CheckText(string(v))
	case RID:
		if !ridPattern.MatchString(string(v)) {
			return fmt.Errorf("%s is not a rid, ri.service.instance.type.locator", text.Quote(string(v)))
		}
	case BearerToken:
		if !tokenPattern.MatchString(string(v)) {
			return fmt.Errorf("this is not a %s: that is letters, digits and ._~+/- with any = at the end", KindBearerToken)
		}
	case Enum:
		if !enumPattern.MatchString(string(v)) {
			return fmt.Errorf("%s is not a value of an enum: those are in UPPER_SNAKE_CASE", text.Quote(string(v)))
		}
	case SafeLong:
		if v < -maxSafeLong || v > maxSafeLong {
			_, err = parseInteger(KindSafeLong, strconv.FormatInt(int64(v), 10), -maxSafeLong, maxSafeLong)
		}
	}
	return err
}

// formatPlain writes the plain form, or the canonical one without any quotes.
func formatPlain(v Value, canonical bool) (string, error) {
	if err := checkScalar(v); err != nil {
		return "", err
	}
	switch v := v.(type) {
	case Boolean:
		return strconv.FormatBool(bool(v)), nil
	case Integer:
		return strconv.Itoa(int(v)), nil
	case SafeLong:
		return strconv.FormatInt(int64(v), 10), nil
	case Double:
		return formatDouble(float64(v), canonical), nil
	case Binary:
		return scalar.FormatBase64(v), nil
	case DateTime:
		s, err := scalar.FormatDateTime(v.Time)
		if canonical {
			s = strings.Replace(s, "Z", "+00:00", 1)
		}
		return s, err
	}
	if s, ok := textOf(v); ok {
		return s, nil
	}
	return "", noPlainForm(KindOf(v))
}

func textOf(v Value) (string, bool) {
	switch v := v.(type) {
	case String:
		return string(v), true
	case RID:
		return string(v), true
	case BearerToken:
		return string(v), true
	case Enum:
		return string(v), true
	case UUID:
		return v.String(), true
	}
	return "", false
}

func formatDouble(f float64, canonical bool) string {
	switch {
	case !scalar.IsFinite(f):
		return specials.Word(f)
	case !canonical:
		return string(scalar.AppendFloat(nil, f))
	case f == math.Trunc(f):
		return strconv.FormatFloat(f, 'f', -1, 64) + ".0"
	}
	return strconv.FormatFloat(f, 'f', -1, 64)
}
