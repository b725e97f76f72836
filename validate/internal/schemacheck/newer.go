package schemacheck

import (
	"errors"
	"maps"
	"reflect"
	"slices"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/xeipuuv/gojsonschema"
)

// compileNewer compiles with santhosh-tekuri/jsonschema, which reads each file in its own draft.
func compileNewer(files *fileSet, root *file) (*Schema, error) {
	compiler := jsonschema.NewCompiler()
	compiler.UseLoader(newerLoader{files})
	compiler.AssertFormat()
	compiler.RegisterFormat(&jsonschema.Format{Name: "idn-email", Validate: refuseString}) // see mend
	return compileWith(compiler, root.url)
}

// metaschema returns the schema of a draft's schemas, which the library has within it.
func metaschema(d draft) (*Schema, error) { return compileWith(jsonschema.NewCompiler(), d.url()) }

func compileWith(compiler *jsonschema.Compiler, url string) (*Schema, error) {
	compiled, err := compiler.Compile(url)
	if err != nil {
		return nil, err
	}
	validate := func(value any) (bool, string, string) {
		invalid, ok := errors.AsType[*jsonschema.ValidationError](compiled.Validate(value))
		if !ok {
			return true, "", ""
		}
		for len(invalid.Causes) > 0 {
			invalid = invalid.Causes[0]
		}
		return false, pointerOf(invalid.InstanceLocation), invalid.Error()
	}
	r := newerReader{known: map[*jsonschema.Schema]*node{}, resources: map[*jsonschema.Schema]*resource{}}
	root, err := readCompiled(newerLibrary, func() *node { return r.read(compiled) })
	if err != nil {
		return nil, err
	}
	return &Schema{root: root, nodes: r.nodes, validate: validate}, nil
}

// mend corrects a compiled subschema, so that the library and the walker both follow our rules.
func mend(s *jsonschema.Schema) {
	if s.Ref != nil && s.DraftVersion < int(draft2019) {
		s.Const = nil // the library ignores the other neighbours of a $ref, but not this one
	}
	if s.Format == nil {
		return
	}
	// From 2019-09 on, the standard leaves it to us whether to check formats. A string is refused only if both
	// libraries refuse it. So it would be refused in draft 7 too, and never for a known mistake of gojsonschema.
	own := s.Format
	s.Format = &jsonschema.Format{Name: own.Name, Validate: func(value any) error {
		if content, ok := value.(string); !ok || gojsonschema.FormatCheckers.IsFormat(own.Name, content) {
			return nil
		}
		return own.Validate(value)
	}}
}

// refuseString stands for a format that only gojsonschema knows, and so leaves the answer to it.
func refuseString(any) error { return errors.New("the string is not in that format") }

// newerReader reads the library's compiled form.
type newerReader struct {
	known     map[*jsonschema.Schema]*node
	resources map[*jsonschema.Schema]*resource
	nodes     []*node
}

func (r *newerReader) read(s *jsonschema.Schema) *node {
	if s == nil {
		return nil
	}
	n := r.known[s]
	if n != nil {
		return n
	}
	mend(s)
	n = &node{location: s.Location, never: s.Bool != nil && !*s.Bool}
	r.known[s] = n
	r.nodes = append(r.nodes, n)
	r.readReferences(n, s)
	if s.Ref != nil && s.DraftVersion < int(draft2019) {
		return n // its neighbours are ignored
	}
	n.allOf, n.anyOf, n.oneOf = r.readList(s.AllOf), r.readList(s.AnyOf), r.readList(s.OneOf)
	n.not = r.read(s.Not)
	n.condition, n.then, n.orElse = r.read(s.If), r.read(s.Then), r.read(s.Else)
	r.readObject(n, s)
	r.readArray(n, s)
	readNewerAssertions(n, s)
	n.finish()
	return n
}

func (r *newerReader) readList(schemas []*jsonschema.Schema) (list []*node) {
	for _, s := range schemas {
		list = append(list, r.read(s))
	}
	return list
}

// readEither takes a schema or a bool. For anything else it returns nil.
func (r *newerReader) readEither(value any) *node {
	switch value := value.(type) {
	case bool:
		return &node{never: !value}
	case *jsonschema.Schema:
		return r.read(value)
	}
	return nil
}

func (r *newerReader) readReferences(n *node, s *jsonschema.Schema) {
	n.ref = r.read(s.Ref)
	if s.RecursiveRef != nil {
		ref := dynamicRef{target: r.read(s.RecursiveRef)}
		if s.RecursiveRef.RecursiveAnchor {
			ref.anchor = recursiveAnchor
		}
		n.dynamicRefs = append(n.dynamicRefs, ref)
	}
	if s.DynamicRef != nil {
		ref := dynamicRef{target: r.read(s.DynamicRef.Ref)}
		if s.DynamicRef.Ref.DynamicAnchor == s.DynamicRef.Anchor {
			ref.anchor = s.DynamicRef.Anchor
		}
		n.dynamicRefs = append(n.dynamicRefs, ref)
	}
	n.resource = r.readResource(pointerIn[jsonschema.Schema](fieldOf(reflect.ValueOf(s), "resource")))
}

// readResource takes the top schema of a resource. The library keeps resources and their anchors private.
func (r *newerReader) readResource(top *jsonschema.Schema) *resource {
	anchors := fieldOf(reflect.ValueOf(top), "dynamicAnchors")
	found := r.resources[top]
	if found != nil || anchors.Len() == 0 && !top.RecursiveAnchor {
		return found
	}
	found = &resource{anchors: map[string]*node{}}
	r.resources[top] = found
	for _, name := range sortedKeys(anchors) {
		found.anchors[stringIn(name)] = r.read(pointerIn[jsonschema.Schema](anchors.MapIndex(name)))
	}
	if top.RecursiveAnchor {
		found.anchors[recursiveAnchor] = r.read(top)
	}
	return found
}

func (r *newerReader) readObject(n *node, s *jsonschema.Schema) {
	n.properties = map[string]*node{}
	for _, name := range slices.Sorted(maps.Keys(s.Properties)) {
		n.properties[name] = r.read(s.Properties[name])
	}
	for compiled, schema := range s.PatternProperties {
		property := patternProperty{mustPattern(compiled.String()), r.read(schema)}
		n.patternProperties = append(n.patternProperties, property)
	}
	n.additionalProperties = r.readEither(s.AdditionalProperties)
	n.unevaluatedProperties = r.read(s.UnevaluatedProperties)
	n.propertyNames = r.read(s.PropertyNames)
	for name, needs := range s.Dependencies {
		required, _ := needs.([]string)
		n.dependencies = append(n.dependencies, dependency{name, required, r.readEither(needs)})
	}
	for name, required := range s.DependentRequired {
		n.dependencies = append(n.dependencies, dependency{name: name, required: required})
	}
	for name, schema := range s.DependentSchemas {
		n.dependencies = append(n.dependencies, dependency{name: name, schema: r.read(schema)})
	}
}

func (r *newerReader) readArray(n *node, s *jsonschema.Schema) {
	switch items := s.Items.(type) {
	case *jsonschema.Schema:
		n.items = r.read(items)
	case []*jsonschema.Schema:
		n.prefixItems, n.items = r.readList(items), r.readEither(s.AdditionalItems)
	default:
		n.prefixItems, n.items = r.readList(s.PrefixItems), r.read(s.Items2020)
	}
	n.unevaluatedItems = r.read(s.UnevaluatedItems)
	n.contains, n.containsCount = r.read(s.Contains), rangeOf(s.MinContains, s.MaxContains)
	if s.MinContains == nil {
		n.containsCount.min = 1
	}
	n.containsEvaluates = s.DraftVersion >= int(draft2020)
}

func readNewerAssertions(n *node, s *jsonschema.Schema) {
	if s.Types != nil {
		n.types = s.Types.ToStrings()
	}
	if s.Enum != nil {
		values := make([]string, len(s.Enum.Values))
		for i, value := range s.Enum.Values {
			values[i] = encode(value)
		}
		n.enum = valueSetOf(values)
	}
	if s.Const != nil {
		n.constant = valueSetOf([]string{encode(*s.Const)})
	}
	n.required = s.Required
	n.memberCount = rangeOf(s.MinProperties, s.MaxProperties)
	n.elementCount = rangeOf(s.MinItems, s.MaxItems)
	n.uniqueItems = s.UniqueItems
	n.length = rangeOf(s.MinLength, s.MaxLength)
	if s.Pattern != nil {
		n.pattern = mustPattern(s.Pattern.String())
	}
	if s.Format != nil {
		n.format = s.Format.Name
		n.isFormat = func(value string) bool { return s.Format.Validate(value) == nil }
	}
	n.setBounds(s.Minimum, s.ExclusiveMinimum, s.Maximum, s.ExclusiveMaximum)
	n.multipleOf = divisorOf(s.MultipleOf)
}
