package validate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/schema"
	"github.com/verbose-go/hypermedia/validate/internal/schemacheck"
	"github.com/verbose-go/hypermedia/verbose"
)

// Schema checks a document against the JSON Schema of Verbose. A valid one has no findings.
// For a document in another hypermedia format, the finding names that format.
func Schema(data []byte) []Finding { return Validator{}.Validate(data) }

// Validator checks documents against the schema of Verbose and against further ones. Its zero value works.
type Validator struct {
	Schemas []*CompiledSchema
	// Limits bounds the document, by Results its findings, and by Elements the work of each schema. With Schemas,
	// which may compute on any value, Digits and Elements hold for the whole document too.
	// Passing one is a "syntax" finding that names it.
	Limits limits.Config
}

// builtIn fails only if the program was built with an unsupported version of gojsonschema.
var builtIn = sync.OnceValues(func() (*CompiledSchema, error) {
	compiled, err := CompileSchema(schema.JSON(), SchemaOptions{})
	if err != nil {
		return nil, err
	}
	compiled.schema.WordNot(templateHasNoAddress) // its only use of "not" is to forbid a template's address
	return compiled, nil
})

const schemaID = "schema"

// Validate returns the findings in the order of the text.
func (v Validator) Validate(data []byte) []Finding {
	lim := v.Limits.WithDefaults()
	top, bad := jsontext.Read(data, lim)
	if bad != nil {
		return []Finding{refusal((*verbose.SyntaxError)(bad))}
	}
	if past := checkItems(data, top, lim); past != nil {
		return []Finding{refusal(past)}
	}
	run := validation{src: source{text: top.Source()}, doc: schemacheck.NewDocument(top, lim)}
	if top.Get("verbose").Exists() {
		run.checkBuiltIn()
	} else {
		f := run.notVerbose(data, top, lim)
		f.Rule = schemaID
		run.others = append(run.others, f)
	}
	if oversize := run.doc.Oversize(); oversize != nil && len(v.Schemas) > 0 {
		run.stop(oversize, "for a schema of your own, ")
	} else {
		for _, compiled := range v.Schemas {
			run.check(compiled)
		}
	}
	return run.findings()
}

// checkItems returns the parser's error for a document that is past the limit on items, or nil.
func checkItems(data []byte, top jsontext.Node, lim limits.Config) error {
	if strings.Count(top.Raw(), "{") <= lim.Items { // each item is an object
		return nil
	}
	_, err := verbose.Options{Limits: lim}.Parse(data)
	if _, isPastLimit := errors.AsType[*limits.Error](err); isPastLimit {
		return err
	}
	return nil
}

// validation is one document's.
type validation struct {
	src    source
	doc    *schemacheck.Document
	others []Finding // those that do not come of a schema's keywords
}

// mostTopMembers is the most members among which a misspelt "verbose" is looked for.
const mostTopMembers = 10_000

// notVerbose is the finding for a document that has no "verbose" member.
func (v *validation) notVerbose(data []byte, top jsontext.Node, lim limits.Config) Finding {
	const missing = `no "verbose" member`
	start := v.src.position(top.Start())
	if other := detect.Find(top); other != nil {
		return unreadable(start, "", errors.New(missing+"; this looks like "+other.Title))
	}
	members := 0
	for range top.Pairs() {
		members++
	}
	if members > mostTopMembers {
		return unreadable(start, "", errors.New(missing))
	}
	_, err := verbose.Options{Limits: lim}.Parse(data) // the parser knows the nearest spelling
	return refusal(err)
}

func (v *validation) checkBuiltIn() {
	compiled, err := builtIn()
	if err != nil {
		v.stop(&schemacheck.Stop{Err: err}, "the document cannot be checked: ")
		return
	}
	v.check(compiled)
}

func (v *validation) check(compiled *CompiledSchema) {
	if stop := compiled.schema.Check(v.doc); stop != nil {
		v.stop(stop, "checking stopped here: ")
	}
}

func (v *validation) stop(at *schemacheck.Stop, opening string) {
	pointer := jsontext.PointerAt(v.src.text, at.Offset)
	v.others = append(v.others, unreadable(v.src.position(at.Offset), pointer, fmt.Errorf("%s%w", opening, at.Err)))
}

func (v *validation) findings() []Finding {
	faults, stop := v.doc.Faults()
	if stop != nil {
		v.stop(stop, "checking stopped here: ")
	}
	if len(faults)+len(v.others) == 0 {
		return nil
	}
	findings := make([]Finding, 0, len(faults)+len(v.others))
	for _, f := range faults {
		findings = append(findings, Finding{
			Rule:     schemaID,
			Severity: Error,
			Position: v.src.position(f.Start),
			End:      v.src.position(f.End),
			Pointer:  f.Pointer,
			Message:  f.Message,
		})
	}
	for _, other := range v.others {
		offset := other.Offset
		if other.Rule != schemaID {
			offset++ // a limit comes after the mistakes at its place
		}
		at, _ := slices.BinarySearchFunc(findings, offset, func(f Finding, offset int) int {
			return cmp.Compare(f.Offset, offset)
		})
		findings = slices.Insert(findings, at, other)
	}
	return findings
}
