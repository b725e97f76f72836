package media

import (
	"errors"
	"slices"
	"strings"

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
	if parsed, err := (hayson.Options{Limits: checked()}).Parse([]byte(v.String())); err == nil {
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
	declared := fieldsByName(body.Fields)
	var entries []transition.Entry
	for _, tag := range dict {
		f := declared[tag.Name]
		if f == nil {
			continue
		}
		entry := transition.Entry{Name: tag.Name}
		if entry.Value, err = valueOf(options.Marshal(tag.Value)); err != nil {
			return nil, inField(tag.Name, err)
		}
		switch kind, own := strings.CutPrefix(f.Type.Name, haystackFamily); {
		case own && !hasHaystackKind(tag.Value, hayson.Kind(kind), !f.Type.Collection):
			entry.Err = mustBe(f.Type.Name, nil)
		case !own && strings.Contains(kind, ":") && entry.Value.Get("_kind").Exists():
			entry.Value = verbose.StringValue(plainHayson(entry.Value)) // another family takes the plain form
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// hasHaystackKind is hasEDNKind for Hayson.
func hasHaystackKind(v hayson.Value, kind hayson.Kind, mayBeList bool) bool {
	if list, ok := v.(hayson.List); ok && mayBeList {
		return !slices.ContainsFunc(list, func(v hayson.Value) bool { return !hasHaystackKind(v, kind, false) })
	}
	return v == nil || hayson.KindOf(v) == kind
}
