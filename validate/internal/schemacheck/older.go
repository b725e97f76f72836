package schemacheck

import (
	"errors"
	"math/big"
	"reflect"
	"regexp"
	"strings"

	"github.com/xeipuuv/gojsonschema"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// compileOlder compiles with gojsonschema. It gives up, with needsNewer set, on meeting a newer draft.
func compileOlder(files *fileSet, url string) (*Schema, error) {
	compiled, err := gojsonschema.NewSchema(olderLoader{files: files}.New(url))
	if err != nil {
		return nil, err
	}
	r := olderReader{known: map[uintptr]*node{}}
	root, err := readCompiled(olderLibrary, func() *node { return r.readAll(reflect.ValueOf(compiled)) })
	if err != nil {
		return nil, err
	}
	validate := func(value any) (bool, string, string) {
		result, err := compiled.Validate(gojsonschema.NewRawLoader(value))
		if err != nil {
			return false, "", err.Error()
		} else if result.Valid() {
			return true, "", ""
		}
		const separator = "\xff" // no key has it, as it is not UTF-8
		first := result.Errors()[0]
		return false, pointerOf(strings.Split(first.Context().String(separator), separator)[1:]), first.Description()
	}
	return &Schema{root: root, nodes: r.nodes, validate: validate}, nil
}

func pointerOf(tokens []string) string {
	var pointer strings.Builder
	for _, token := range tokens {
		pointer.WriteString("/" + jsontext.EscapeToken(token))
	}
	return pointer.String()
}

// olderLoader takes the place of the library's own, which would fetch any URL. It is its own factory.
type olderLoader struct {
	gojsonschema.JSONLoader
	files *fileSet
	url   string
}

func (l olderLoader) LoaderFactory() gojsonschema.JSONLoaderFactory { return l }

func (l olderLoader) New(url string) gojsonschema.JSONLoader {
	return olderLoader{gojsonschema.NewReferenceLoader(url), l.files, uri.WithoutFragment(url)}
}

var errNewerDraft = errors.New("the schema is of a newer draft")

func (l olderLoader) LoadJSON() (any, error) {
	if l.files.byURL[l.url] == nil && isMetaschema(l.url) {
		if named := draftNamed(l.url); named < draft2019 && l.url == named.url() {
			return l.JSONLoader.LoadJSON() // the library has these three within it
		}
		l.files.needsNewer = true
		return nil, errNewerDraft
	}
	f, err := l.files.load(l.url)
	if err != nil {
		return nil, err
	} else if l.files.needsNewer {
		return nil, errNewerDraft
	} else if err := l.files.checkOlderCost(); err != nil {
		return nil, err
	}
	return decode(f.top), nil
}

// olderReader reads gojsonschema's compiled form by reflection, since only that says
// how each $ref and $id was resolved.
type olderReader struct {
	known map[uintptr]*node
	nodes []*node
}

// readAll takes a *gojsonschema.Schema and returns its root. It gives a location to each schema that a $ref names.
func (r *olderReader) readAll(compiled reflect.Value) *node {
	root := r.read(fieldOf(compiled, "rootSchema"))
	named := fieldOf(fieldOf(compiled, "referencePool"), "documents")
	for _, ref := range sortedKeys(named) {
		r.read(named.MapIndex(ref)).location = stringIn(ref)
	}
	return root
}

// read takes a *subSchema, or an interface that holds one or a bool. For nil it returns nil.
func (r *olderReader) read(schema reflect.Value) *node {
	if schema.IsNil() {
		return nil
	}
	if schema.Kind() == reflect.Interface {
		schema = schema.Elem()
	}
	if schema.Kind() == reflect.Bool {
		return &node{never: !schema.Bool()}
	}
	n := r.known[schema.Pointer()]
	if n != nil {
		return n
	}
	n = new(node)
	r.known[schema.Pointer()] = n
	r.nodes = append(r.nodes, n)
	field := func(name string) reflect.Value { return fieldOf(schema, name) }
	if pass := field("pass"); !pass.IsNil() {
		n.never = !pass.Elem().Bool()
	} else if ref := field("refSchema"); !ref.IsNil() {
		n.ref = r.read(ref) // its neighbours are ignored
	} else {
		r.readSubschemas(n, field)
		readOlderAssertions(n, field)
		n.finish()
	}
	return n
}

func (r *olderReader) readList(schemas reflect.Value) (list []*node) {
	for _, schema := range schemas.Seq2() {
		list = append(list, r.read(schema))
	}
	return list
}

func (r *olderReader) readSubschemas(n *node, field func(string) reflect.Value) {
	n.allOf, n.anyOf, n.oneOf = r.readList(field("allOf")), r.readList(field("anyOf")), r.readList(field("oneOf"))
	n.not = r.read(field("not"))
	n.condition, n.then, n.orElse = r.read(field("_if")), r.read(field("_then")), r.read(field("_else"))

	n.properties = map[string]*node{}
	for _, schema := range field("propertiesChildren").Seq2() {
		n.properties[stringIn(fieldOf(schema, "property"))] = r.read(schema)
	}
	for source, schema := range field("patternProperties").Seq2() {
		property := patternProperty{mustPattern(stringIn(source)), r.read(schema)}
		n.patternProperties = append(n.patternProperties, property)
	}
	n.additionalProperties = r.read(field("additionalProperties"))
	n.propertyNames = r.read(field("propertyNames"))
	for name, needs := range field("dependencies").Seq2() {
		d := dependency{name: stringIn(name)}
		if needs.Elem().Kind() == reflect.Slice {
			d.required = stringsIn(needs.Elem())
		} else {
			d.schema = r.read(needs)
		}
		n.dependencies = append(n.dependencies, d)
	}

	items := r.readList(field("itemsChildren"))
	if field("itemsChildrenIsSingleSchema").Bool() {
		n.items = items[0]
	} else if len(items) > 0 {
		n.prefixItems, n.items = items, r.read(field("additionalItems"))
	}
	n.contains, n.containsCount = r.read(field("contains")), countRange{min: 1}
}

func readOlderAssertions(n *node, field func(string) reflect.Value) {
	n.types = stringsIn(fieldOf(field("types"), "types"))
	if values := stringsIn(field("enum")); len(values) > 0 {
		n.enum = roundedSetOf(values)
	}
	if value := field("_const"); !value.IsNil() {
		n.constant = roundedSetOf([]string{stringIn(value.Elem())})
	}
	n.required = stringsIn(field("required"))
	n.memberCount = rangeOf(pointerIn[int](field("minProperties")), pointerIn[int](field("maxProperties")))
	n.elementCount = rangeOf(pointerIn[int](field("minItems")), pointerIn[int](field("maxItems")))
	n.uniqueItems = field("uniqueItems").Bool()
	n.length = rangeOf(pointerIn[int](field("minLength")), pointerIn[int](field("maxLength")))
	if compiled := pointerIn[regexp.Regexp](field("pattern")); compiled != nil {
		n.pattern = mustPattern(compiled.String())
	}
	if format := stringIn(field("format")); format != "" {
		n.format = format
		n.isFormat = func(s string) bool { return gojsonschema.FormatCheckers.IsFormat(format, s) }
	}
	number := func(name string) *big.Rat { return pointerIn[big.Rat](field(name)) }
	n.setBounds(number("minimum"), number("exclusiveMinimum"), number("maximum"), number("exclusiveMaximum"))
	n.multipleOf = divisorOf(number("multipleOf"))
}
