package edn

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// Kind is the name of a type of element.
type Kind string

// The kinds.
const (
	KindNil     Kind = "nil"
	KindBoolean Kind = "boolean"
	KindString  Kind = "string"
	KindChar    Kind = "char"
	KindSymbol  Kind = "symbol"
	KindKeyword Kind = "keyword"
	KindInteger Kind = "integer"
	KindBigInt  Kind = "bigint"
	KindFloat   Kind = "float"
	KindDecimal Kind = "decimal"
	KindList    Kind = "list"
	KindVector  Kind = "vector"
	KindMap     Kind = "map"
	KindSet     Kind = "set"
	KindInst    Kind = "inst"
	KindUUID    Kind = "uuid"
	KindTagged  Kind = "tagged"
)

// Kinds lists every kind.
func Kinds() []Kind {
	return []Kind{
		KindNil, KindBoolean, KindString, KindChar, KindSymbol, KindKeyword, KindInteger, KindBigInt, KindFloat,
		KindDecimal, KindList, KindVector, KindMap, KindSet, KindInst, KindUUID, KindTagged,
	}
}

// KindOf returns the kind of a value.
func KindOf(v Value) Kind {
	if v == nil {
		return KindNil
	}
	return v.kind()
}

// noun returns the kind as it stands in a sentence.
func (k Kind) noun() string {
	switch k {
	case KindNil:
		return "nil"
	case KindTagged:
		return "a tagged element"
	case KindInteger, KindInst:
		return "an " + string(k)
	}
	return "a " + string(k)
}

// ParsePlain reads the plain form of a value of a known kind, as it would stand in a URL or
// a form. That is its text with no quotes, backslash, tag or suffix; a keyword's colon and a
// number's suffix are allowed. Collections and tagged elements are written in EDN.
func ParsePlain(kind Kind, plain string) (Value, error) { return Options{}.ParsePlain(kind, plain) }

// ParsePlain is the function [ParsePlain] with these options.
func (o Options) ParsePlain(kind Kind, plain string) (Value, error) {
	v, err := o.parsePlain(kind, plain)
	if err == nil && KindOf(v) != kind {
		err = fmt.Errorf("%s is not %s", text.Quote(plain), kind.noun())
	}
	if err != nil {
		return nil, fault.Of(err)
	}
	return v, nil
}

// parsePlain returns a value of another kind for text that is simply not of this one.
func (o Options) parsePlain(kind Kind, plain string) (Value, error) {
	switch kind {
	case KindNil:
		if plain == "nil" {
			return nil, nil
		}
	case KindBoolean:
		if plain == "true" || plain == "false" {
			return Bool(plain == "true"), nil
		}
	case KindString:
		return String(plain), scalar.CheckText(plain)
	case KindChar:
		if r, size := utf8.DecodeRuneInString(plain); size > 0 && size == len(plain) {
			return Char(r), scalar.CheckText(plain)
		}
	case KindSymbol:
		return Symbol(plain), Symbol(plain).check()
	case KindKeyword:
		k := Keyword(strings.TrimPrefix(plain, ":"))
		return k, k.check()
	case KindInteger, KindBigInt, KindFloat, KindDecimal:
		return o.parsePlainNumber(kind, plain)
	case KindInst, KindUUID:
		return Options{}.applyTag(Symbol(kind), String(plain))
	case KindList, KindVector, KindMap, KindSet, KindTagged:
		return o.Parse([]byte(plain))
	default:
		return nil, fmt.Errorf("%s is no kind of EDN value", text.Quote(string(kind)))
	}
	return String(plain), nil
}

func (o Options) parsePlainNumber(kind Kind, plain string) (Value, error) {
	maxDigits := o.Limits.WithDefaults().Digits
	suffix := ""
	switch f, special := specials.Parse("##" + strings.TrimPrefix(plain, "##")); {
	case special && !o.Strict:
		return Float(f), nil
	case kind == KindBigInt:
		suffix = "N"
	case kind == KindDecimal:
		suffix = "M"
	}
	digits, ok := numberDigits(strings.TrimSuffix(plain, suffix))
	switch {
	case !ok, kind == KindBigInt && !scalar.IsInteger(digits):
		return nil, nil
	case kind == KindFloat:
		f, err := scalar.ParseFloat(digits, maxDigits)
		return Float(f), err
	}
	v, err := parseNumber(digits+suffix, maxDigits)
	if kind == KindInteger && KindOf(v) == KindBigInt {
		err = fmt.Errorf("%s does not fit a 64-bit integer", text.Quote(plain))
	}
	return v, err
}

// FormatPlain writes the form that [ParsePlain] reads.
func FormatPlain(v Value) (string, error) {
	w := newWriter(nil, Options{})
	if err := w.value(v); err != nil {
		return "", fault.Of(err)
	}
	switch v := v.(type) {
	case BigInt:
		return v.Digits(), nil
	case Decimal:
		return v.Digits(), nil
	case Inst:
		return scalar.FormatDateTime(v.Time)
	}
	if s, ok := (format{}).Text(v); ok {
		return s, nil
	}
	return strings.TrimPrefix(string(w.out), "##"), nil
}
