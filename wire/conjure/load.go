package conjure

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/wire/internal/fault"
)

// loader reads a file of definitions and those that it imports. Types refer to each other in
// any order, so each is first made empty, then filled, and checked when all are whole.
type loader struct {
	options Options
	budget  fault.Budget
	items   int                     // what has been read, which YAML's anchors can multiply
	files   map[string]*Definitions // by path from the first file's folder
	aliases map[*Type]written       // not yet resolved
	pending []written               // every alias, in order
	made    []written               // every optional and collection, to be checked
}

// written is a type with where it was written and, if it is an alias, what it stands for.
type written struct {
	t, target *Type
	at        *node
}

func (l *loader) spend(n int, at *node) error {
	if l.items += n; l.items > l.budget.Limits.Items {
		return at.fail(fault.Limit(limits.Items, l.budget.Limits.Items))
	}
	return nil
}

func (l *loader) children(n *node, kind yaml.Kind) ([]*node, error) {
	all, err := n.children(kind)
	if err != nil {
		return nil, err
	}
	cost := len(all)
	for _, child := range all {
		cost += child.weight()
	}
	return all, l.spend(cost, n)
}

func (l *loader) load(file string, data []byte) (*Definitions, error) {
	root, err := parseYAML(file, data, l.budget.Limits)
	if err != nil {
		return nil, err
	}
	if err := checkOutline(root); err != nil {
		return nil, err
	}
	types := root.get("types")
	d := &Definitions{types: map[string]*Type{}, imports: map[string]*Definitions{}, limits: l.options.Limits}
	l.files[file] = d
	sections := []struct {
		at     *node
		define func(*Definitions, *Type, *node) error
		all    []*node
	}{
		{at: types.get("imports"), define: l.external},
		{at: types.get("definitions", "objects"), define: l.object},
		{at: types.get("definitions", "errors"), define: l.failure},
	}
	for i := range sections {
		if sections[i].all, err = l.children(sections[i].at, yaml.MappingNode); err != nil {
			return nil, err
		}
		for _, n := range sections[i].all {
			if kind := Kind(n.name); d.types[n.name] != nil || kind.mayBeOmitted() || slices.Contains(Primitives(), kind) {
				return nil, n.fail(fmt.Errorf("there is already a type %s", text.Quote(n.name)))
			}
			d.types[n.name] = &Type{name: n.name}
		}
	}
	if err := l.importAll(d, types.get("conjure-imports")); err != nil {
		return nil, err
	}
	for _, section := range sections {
		for _, n := range section.all {
			if err := section.define(d, d.types[n.name], n); err != nil {
				return nil, err
			}
		}
	}
	return d, nil
}

// checkOutline refuses a file in which a slip on the way down to the objects would hide them.
func checkOutline(root *node) error {
	types := root.get("types")
	if !types.is(yaml.MappingNode) && !root.get("services").exists() {
		at := root
		if types.exists() {
			at = types
		}
		return at.fail(errors.New(`this is no Conjure definition: it has no mapping "types"`))
	}
	definitions := types.get("definitions")
	if !definitions.isEmpty() && !definitions.is(yaml.MappingNode) {
		return definitions.fail(fmt.Errorf("a mapping belongs here, not %s", yamlNoun(definitions.Kind)))
	}
	var misspelt error
	if !definitions.exists() {
		misspelt = types.misspelling("definitions")
	} else if !definitions.get("objects").exists() {
		misspelt = definitions.misspelling("objects")
	}
	return cmp.Or(
		root.checkKeys("types"),
		types.checkKeys("imports", "conjure-imports", "definitions"),
		definitions.checkKeys("objects", "errors"),
		misspelt,
	)
}

func (l *loader) importAll(d *Definitions, imports *node) error {
	all, err := l.children(imports, yaml.MappingNode)
	for i := 0; err == nil && i < len(all); i++ {
		d.imports[all[i].name], err = l.importOne(all[i])
	}
	return err
}

func (l *loader) importOne(n *node) (*Definitions, error) {
	name, err := n.text("file")
	if err != nil {
		return nil, err
	}
	file := path.Join(path.Dir(n.file), name)
	if known := l.files[file]; known != nil {
		return known, nil
	}
	if l.options.Import == nil {
		return nil, n.fail(fmt.Errorf("%s is imported, but there is no way to read other files", text.Quote(name)))
	}
	if err := l.budget.Enter(); err != nil {
		return nil, n.fail(err)
	}
	defer l.budget.Leave()
	data, err := l.options.Import(file)
	if err != nil {
		return nil, n.fail(err)
	}
	return l.load(file, data)
}

// typeAt reads the type that n holds, directly or under a key.
func (l *loader) typeAt(d *Definitions, n *node, key string) (*Type, error) {
	expr, err := n.text(key)
	if err != nil {
		return nil, err
	}
	at := n
	if n.is(yaml.MappingNode) {
		at = n.get(key)
	}
	t, made, err := parseTypeExpr(expr, l.options.Limits, d.named)
	if err != nil {
		return nil, at.fail(err)
	}
	for _, m := range made {
		l.made = append(l.made, written{t: m, at: at})
	}
	return t, l.spend(len(made)+len(expr)/256+n.weight(), n)
}

func (l *loader) alias(t, target *Type, at *node) {
	l.aliases[t] = written{t, target, at}
	l.pending = append(l.pending, l.aliases[t])
}

// external defines a type of another language, which travels as its base type.
func (l *loader) external(d *Definitions, t *Type, n *node) (err error) {
	base := &Type{kind: KindAny}
	if n.get("base-type").exists() {
		base, err = l.typeAt(d, n, "base-type")
	}
	l.alias(t, base, n)
	return err
}

// failure defines an error. Its parameters are any JSON, whatever arguments it declares.
func (l *loader) failure(_ *Definitions, t *Type, n *node) error {
	code, err := n.text("code")
	if err == nil && statuses[ErrorCode(code)] == 0 {
		err = n.get("code").fail(fmt.Errorf("%s is not an error code%s", text.Quote(code), suggestCode(code)))
	}
	l.alias(t, errorType, n)
	return err
}

func suggestCode(code string) string {
	var known []string
	for c := range statuses {
		known = append(known, string(c))
	}
	slices.Sort(known)
	return text.Suggest(code, known)
}

func (l *loader) object(d *Definitions, t *Type, n *node) error {
	sorts := []string{"alias", "values", "fields", "union"}
	if err := n.checkKeys(sorts...); err != nil {
		return err
	}
	keys := slices.DeleteFunc(slices.Clone(sorts), func(key string) bool { return !n.get(key).exists() })
	if len(keys) == 0 {
		if err := n.misspelling(sorts...); err != nil {
			return err
		}
	}
	if len(keys) != 1 {
		return n.fail(errors.New("a type needs exactly one of alias, values, fields and union"))
	}
	body := n.get(keys[0])
	switch keys[0] {
	case "alias":
		target, err := l.typeAt(d, body, "type")
		l.alias(t, target, body)
		return err
	case "values":
		return l.enum(t, body)
	case "fields":
		t.kind = KindObject
	default:
		t.kind = KindUnion
	}
	members, err := l.children(body, yaml.MappingNode)
	if err != nil {
		return err
	}
	for _, m := range members {
		if t.kind == KindUnion && m.name == variantKey {
			return m.fail(errVariantName)
		}
		member, err := l.typeAt(d, m, "type")
		if err != nil {
			return err
		}
		t.add(m.name, member)
	}
	return nil
}

func (l *loader) enum(t *Type, n *node) error {
	t.kind = KindEnum
	values, err := l.children(n, yaml.SequenceNode)
	if err != nil {
		return err
	}
	for _, v := range values {
		name, err := v.text("value")
		if err == nil {
			err = l.spend(len(name)/256, v)
		}
		if err != nil {
			return err
		}
		if err := checkScalar(Enum(name)); err != nil {
			return v.fail(err)
		}
		if _, repeated := t.names.Add(name); repeated {
			return v.fail(fmt.Errorf("%s is listed twice", text.Quote(name)))
		}
	}
	return nil
}

// finish gives each alias the content of what it stands for, and then checks the whole.
func (l *loader) finish() error {
	for _, first := range l.pending {
		var chain []*Type
		end := first.t
		last := first // if the chain runs into a cycle, this alias closes it
		for next, ok := l.aliases[end]; ok; next, ok = l.aliases[end] {
			delete(l.aliases, end)
			chain = append(chain, end)
			end, last = next.target, next
		}
		if end.kind == "" {
			return last.at.fail(fmt.Errorf("the alias %s leads back to itself", text.Quote(last.t.name)))
		}
		for _, t := range chain {
			name := t.name
			*t = *end
			t.name = name
		}
	}
	for _, m := range l.made {
		if err := m.t.check(); err != nil {
			return m.at.fail(err)
		}
	}
	return nil
}
