package media

import (
	"errors"
	"fmt"
	"math"
	"mime"
	"slices"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/wire/conjure"
	"github.com/verbose-go/hypermedia/wire/edn"
	"github.com/verbose-go/hypermedia/wire/eva"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

func wireEncodings() []transition.Encoding {
	return []transition.Encoding{
		{MediaType: edn.MediaType, Write: writeEDN, Read: readEDN},
		{MediaType: eva.MediaType, Write: writeEva, Read: readEva, Accepts: func(parameters map[string]string) bool {
			p, err := evaParams(parameters)
			return err == nil && (p.Transport == "" || p.Transport == eva.TransportFields)
		}},
		{MediaType: hayson.MediaType, Write: writeHayson, Read: readHayson, Accepts: func(parameters map[string]string) bool {
			return checkHayson(parameters) == nil
		}},
	}
}

func wireTypes() []transition.Type { return slices.Concat(ednTypes(), haystackTypes(), conjureTypes()) }

func wireCodecs() []Codec {
	return []Codec{
		{edn.MediaType, func(data []byte, _ map[string]string, into any, lim limits.Config) error {
			return edn.Options{Limits: lim}.Unmarshal(data, into)
		}},
		{eva.MediaType, func(data []byte, _ map[string]string, into any, lim limits.Config) error {
			return eva.Options{Limits: lim}.Unmarshal(data, into)
		}},
		{hayson.MediaType, func(data []byte, parameters map[string]string, into any, lim limits.Config) error {
			if err := checkHayson(parameters); err != nil {
				return err
			}
			return hayson.Options{Limits: lim}.Unmarshal(data, into)
		}},
	}
}

func evaParams(parameters map[string]string) (eva.Params, error) {
	return eva.ParseContentType(mime.FormatMediaType(eva.MediaType, parameters))
}

func checkHayson(parameters map[string]string) error {
	return hayson.CheckMediaType(mime.FormatMediaType(hayson.MediaType, parameters))
}

// conjureTypes are the primitives. A JSON body has each in Conjure's JSON form, whose text is its plain form.
func conjureTypes() []transition.Type {
	var types []transition.Type
	for _, kind := range conjure.Primitives() {
		name := "conjure:" + string(kind)
		convert := func(v verbose.Value, lim limits.Config) (verbose.Value, error) {
			if kind == conjure.KindAny {
				return v, nil
			} else if v.Kind() >= verbose.Array {
				return v, mustBe(name, nil)
			}
			parsed, err := conjure.Options{Limits: lim}.ParsePlain(conjure.MustParseType(string(kind)), v.Text())
			if err != nil {
				return v, mustBe(name, err)
			}
			return valueOf(conjure.Options{Limits: lim}.Marshal(parsed))
		}
		types = append(types, transition.Type{Name: name, Convert: convert, Collection: kind == conjure.KindAny})
	}
	return types
}

// mustBe words a refusal. The cause is left out, because it may repeat a secret, unless it is a limit.
func mustBe(typeName string, cause error) error {
	if past, ok := errors.AsType[*limits.Error](cause); ok {
		return past
	}
	return errors.New("must be a valid " + typeName)
}

// valueOf wraps the compact JSON that one of our writers returned.
func valueOf(json []byte, err error) (verbose.Value, error) {
	return verbose.Value(jsontext.Trust(string(json))), err
}

func inField(name string, err error) error { return fmt.Errorf("field %s: %w", text.Quote(name), err) }

func fieldsByName(fields []*transition.Field) map[string]*transition.Field {
	declared := make(map[string]*transition.Field, len(fields))
	for _, f := range fields {
		declared[f.Name] = f
	}
	return declared
}

// checked returns the limits for reading again a value that has passed the caller's own, which may be above the defaults.
func checked() limits.Config {
	const most = math.MaxInt32
	return limits.Config{DocumentBytes: most, Depth: most / 4, Elements: most, Digits: most}
}
