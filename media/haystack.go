package media

import (
	"errors"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/wire/hayson"
)

const haystackFamily = "haystack:"

// haystackTypes has a type for each kind. A JSON body has each as Hayson.
func haystackTypes() []transition.Type {
	var types []transition.Type
	for _, kind := range hayson.Kinds() {
		name := haystackFamily + string(kind)
		convert := func(v verbose.Value, lim limits.Config) (verbose.Value, error) {
			options := hayson.Options{Limits: lim, Strict: true}
			parsed, err := options.ParsePlain(kind, v.Text())
			if v.Kind() >= verbose.Array {
				parsed, err = options.Parse([]byte(v.String()))
			}
			if err != nil || hayson.KindOf(parsed) != kind {
				return v, mustBe(name, err)
			}
			return valueOf(options.Marshal(parsed))
		}
		types = append(types, transition.Type{Name: name, Convert: convert, Plain: plainHayson, Collection: kind == hayson.KindList})
	}
	return types
}

func plainHayson(v verbose.Value) string {
	if parsed, err := hayson.Parse([]byte(v.String())); err == nil {
		if plain, err := hayson.FormatPlain(parsed); err == nil {
			return plain
		}
	}
	return v.Text()
}

func writeHayson(body transition.Body) ([]byte, string, error) {
	options := hayson.Options{Limits: body.Limits}
	var dict hayson.Dict
	for _, e := range body.Entries {
		parsed, err := options.Parse([]byte(e.Value.String()))
		if err == nil && !strings.HasPrefix(e.Field.Type.Name, haystackFamily) {
			err = checkUnchanged(e.Value, parsed, options)
		}
		if err != nil {
			return nil, "", inField(e.Name, err)
		}
		dict = append(dict, hayson.Tag{Name: e.Name, Value: parsed})
	}
	data, err := options.Marshal(dict)
	return data, body.ContentType, err
}

// checkUnchanged refuses plain JSON that reading as Hayson has changed, as it drops a key that is no tag name.
func checkUnchanged(source verbose.Value, parsed hayson.Value, options hayson.Options) error {
	written, err := valueOf(options.Marshal(parsed))
	if err == nil && !source.Get("_kind").Exists() && !written.Equal(source) {
		return errors.New("the value would not be the same in Hayson")
	}
	return err
}

func readHayson(body transition.Body, data []byte) ([]transition.Entry, error) {
	options := hayson.Options{Limits: body.Limits}
	parsed, err := options.Parse(data)
	if err != nil {
		return nil, err
	}
	dict, ok := parsed.(hayson.Dict)
	if !ok {
		return nil, errors.New("the body must be a Hayson dict")
	}
	var foreign jsontext.Names // the fields of another family, which take a value in its plain form
	for _, f := range body.Fields {
		if strings.Contains(f.Type.Name, ":") && !strings.HasPrefix(f.Type.Name, haystackFamily) {
			foreign.Add(f.Name)
		}
	}
	var entries []transition.Entry
	for _, tag := range dict {
		value, err := valueOf(options.Marshal(tag.Value))
		if err != nil {
			return nil, inField(tag.Name, err)
		}
		if _, ok := foreign.Find(tag.Name); ok && value.Get("_kind").Exists() {
			value = verbose.StringValue(plainHayson(value))
		}
		entries = append(entries, transition.Entry{Name: tag.Name, Value: value})
	}
	return entries, nil
}
