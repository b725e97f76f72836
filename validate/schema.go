package validate

import (
	"bytes"
	"encoding/json"
	"errors"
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
	Limits  limits.Config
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
	_, faults, err := verbose.Options{Limits: lim}.Inspect(data)
	if err != nil {
		return []Finding{refusal(err)}
	}
	decoded, _, _ := text.Decode(data)
	src := &source{text: decoded, depth: lim.Depth}
	value, err := forLibrary(decoded, lim)
	if err != nil {
		return []Finding{unreadable(1, 1, 0, "", err)}
	}
	var findings []Finding
	seen := map[[2]string]bool{}
	for i, compiled := range slices.Concat([]*CompiledSchema{builtIn()}, v.Schemas) {
		result, err := compiled.schema.Validate(gojsonschema.NewRawLoader(value))
		if err != nil {
			return append(findings, unreadable(1, 1, 0, "", err))
		}
		for _, e := range result.Errors() {
			f, ok := explain(src, e, i == 0)
			if i == 0 && f.Pointer == "" && len(faults) == 1 { // the parser knows the nearest spelling of "verbose"
				f = unreadable(faults[0].Line, faults[0].Column, faults[0].Offset, faults[0].Pointer, faults[0].Err)
			}
			if key := [2]string{f.Pointer, f.Message}; ok && !seen[key] {
				f.Rule = "schema"
				seen[key], findings = true, append(findings, f)
			}
		}
	}
	slices.SortFunc(findings, func(a, b Finding) int { return strings.Compare(a.Message, b.Message) })
	return sortFindings(findings)
}

// refusal is the finding for an error of the parser.
func refusal(err error) Finding {
	if e, ok := errors.AsType[*verbose.ShapeError](err); ok {
		return unreadable(e.Line, e.Column, e.Offset, e.Pointer, e.Err)
	}
	e, _ := errors.AsType[*verbose.SyntaxError](err)
	return unreadable(e.Line, e.Column, e.Offset, e.Pointer, e.Err)
}

// forLibrary decodes valid JSON for gojsonschema, which expands every number into a fraction.
// One too large for that is replaced by the largest that the limit on digits allows.
func forLibrary(src string, lim limits.Config) (value any, err error) {
	decoder := json.NewDecoder(bytes.NewReader([]byte(src)))
	decoder.UseNumber()
	err = decoder.Decode(&value)
	return tame(value, lim.Digits), err
}

func tame(value any, digits int) any {
	switch v := value.(type) {
	case []any:
		for i := range v {
			v[i] = tame(v[i], digits)
		}
	case map[string]any:
		for name := range v {
			v[name] = tame(v[name], digits)
		}
	case json.Number:
		magnitude, negative := strings.CutPrefix(string(v), "-")
		if len(v) <= digits && !strings.ContainsAny(magnitude, "eE") {
			break
		}
		large, small := fmt.Sprint("1e", digits), fmt.Sprint("1e-", digits)
		switch {
		case jsontext.CompareNumbers(magnitude, "0") == 0:
			return json.Number("0")
		case jsontext.CompareNumbers(magnitude, large) > 0:
			magnitude = large
		case jsontext.CompareNumbers(magnitude, small) < 0, len(v) > 2*digits:
			magnitude = small
		}
		if negative {
			magnitude = "-" + magnitude
		}
		return json.Number(magnitude)
	}
	return value
}

// explain places and words an error of the library. It reports false for one that only sums others up.
func explain(src *source, e gojsonschema.ResultError, ours bool) (Finding, bool) {
	const separator = "\x00"
	pointer := ""
	for _, token := range strings.Split(e.Context().String(separator), separator)[1:] {
		pointer += "/" + jsontext.EscapeToken(token)
	}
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
		message = fmt.Sprintf("%s must be one of %v, not %s", subject, e.Details()["allowed"], text.Shorten(at.Raw(), 80))
	case "additional_property_not_allowed":
		at, message = entry.Key, "the member "+subject+" is not allowed here"
	case "number_not":
		if ours {
			at, message = entry.Key, templateHasNoAddress(entry.Key.Text())
		}
	}
	return src.finding(at, pointer, message), true
}
