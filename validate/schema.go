package validate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/xeipuuv/gojsonschema"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/schema"
	"github.com/verbose-go/hypermedia/verbose"
)

// Schema checks a document against the JSON Schema of Verbose. A valid one has no findings.
func Schema(data []byte) []Finding { return Validator{}.Validate(data) }

// Validator checks documents against the schema of Verbose and against further ones. Its zero value works.
type Validator struct {
	Schemas []*CompiledSchema
	// Limits bounds the document, and by Results its findings. With Schemas, which may compute
	// on any value, Digits and Elements hold too. Passing one is a "syntax" finding that names it.
	Limits limits.Config
}

var builtIn = sync.OnceValue(func() *CompiledSchema {
	compiled, err := CompileSchema(schema.JSON(), SchemaOptions{})
	if err != nil {
		panic(err) // it is embedded, and tested
	}
	return compiled
})

// Validate returns the findings in the order of the text.
func (v Validator) Validate(data []byte) []Finding {
	lim := v.Limits.WithDefaults()
	read, err := verbose.Options{Limits: lim}.Inspect(data)
	if err != nil {
		return []Finding{refusal(err)}
	}
	faults := read.Faults
	run := validation{collector: collector{limits: lim}, src: new(sourceOf(read)), seen: map[[2]string]bool{}}
	top, _ := run.src.locate().Find("")
	if len(faults) > 0 && isNamespaceFault(faults[0]) && faults[0].Pointer != "/verbose" { // the parser knows the nearest spelling
		f := refusal(faults[0])
		f.Rule = schemaID
		run.collect(f)
	} else {
		run.check(builtIn(), shapeOnly(faults).decode(jsontext.Node{}, top.Value))
	}
	if len(v.Schemas) > 0 {
		run.checkOwn(v.Schemas, top.Value)
	}
	slices.SortFunc(run.findings, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.Offset, b.Offset), strings.Compare(a.Message, b.Message)) // the library's order is a map's
	})
	return run.findings
}

const schemaID = "schema"

// validation is one document's.
type validation struct {
	collector
	src  *source
	seen map[[2]string]bool // by pointer and message
}

func (v *validation) checkOwn(schemas []*CompiledSchema, top jsontext.Node) {
	d := decoder{limits: v.limits}
	value := d.decode(jsontext.Node{}, top)
	if d.err != nil {
		_, pointer := d.errAt.Place()
		v.collect(unreadable(v.src.position(d.errAt.Start()), pointer, fmt.Errorf("for a schema of your own, %w", d.err)))
		return
	}
	for _, compiled := range schemas {
		v.check(compiled, value)
	}
}

func (v *validation) check(compiled *CompiledSchema, value any) {
	errs, err := compiled.validate(value)
	if err != nil {
		v.collect(unreadable(Position{Line: 1, Column: 1}, "", err))
	}
	for _, e := range errs {
		if v.full {
			return
		}
		f, ok := explain(v.src, e, compiled == builtIn())
		if key := [2]string{f.Pointer, f.Message}; ok && !v.seen[key] {
			f.Rule, v.seen[key] = schemaID, true
			v.collect(f)
		}
	}
}

func (c *CompiledSchema) validate(value any) (errs []gojsonschema.ResultError, err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("the schema cannot be applied: %v", failure)
		}
	}()
	result, err := c.schema.Validate(gojsonschema.NewRawLoader(value))
	if err != nil {
		return nil, err
	}
	return result.Errors(), nil
}

// explain places and words an error of the library. It reports false for one that only sums others up.
func explain(src *source, e gojsonschema.ResultError, ours bool) (Finding, bool) {
	const separator = "\xff" // no key has it, as it is not UTF-8
	tokens := strings.Split(jsontext.EscapeToken(e.Context().String(separator)), separator)
	tokens[0] = ""
	pointer := strings.Join(tokens, "/")
	name := fmt.Sprint(e.Details()["property"])
	if e.Type() == "additional_property_not_allowed" {
		pointer += "/" + jsontext.EscapeToken(name)
	}
	entry, _ := src.locate().Find(pointer)
	at, subject := entry.Value, "this"
	if entry.Key.Exists() {
		subject = text.Quote(entry.Key.Text())
	}
	message := subject + ": " + text.Shorten(e.Description(), 200)
	switch e.Type() {
	case "number_all_of", "condition_then", "condition_else":
		return Finding{}, false
	case "invalid_type":
		wanted := strings.NewReplacer("[", "", "]", "", ",", " or ").Replace(fmt.Sprint(e.Details()["expected"]))
		message = fmt.Sprintf("%s must be of type %s, not %s", subject, wanted, at.Kind().Noun())
	case "required":
		message = "the member " + text.Quote(name) + " is missing"
	case "enum":
		message = fmt.Sprintf("%s must be one of %s, not %s", subject, text.Shorten(fmt.Sprint(e.Details()["allowed"]), 200), text.Shorten(at.Raw(), 80))
	case "additional_property_not_allowed":
		at, message = entry.Key, "the member "+subject+" is not allowed here"
	case "number_not":
		if ours {
			at, message = entry.Key, templateHasNoAddress(entry.Key.Text())
		}
	}
	return src.finding(at, pointer, message), true
}
