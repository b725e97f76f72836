package validate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

// Config adjusts the rules for a team. [ParseConfig] reads one from the JSON of a .verboselint.json.
type Config struct {
	Rules     map[string]Severity // by rule id
	Overrides []Override          // a later one wins
	Rels      []string            // rels of the team's own
	Members   []string            // members of the team's own
}

// Override sets severities for some files and places. An empty list of either means all.
type Override struct {
	Files    []string // patterns such as "legacy/**"; one with no slash matches in any folder, and a folder stands for all in it
	Pointers []string // JSON Pointers, each with all that is below it
	Rules    map[string]Severity
}

// ParseConfig reads a configuration that may name the given rules, or with nil the default ones.
// The error is a *verbose.SyntaxError or a *verbose.ShapeError.
func ParseConfig(data []byte, rules []Rule) (Config, error) {
	top, bad := jsontext.Read(data, limits.Config{})
	if bad != nil {
		return Config{}, (*verbose.SyntaxError)(bad)
	}
	if rules == nil {
		rules = DefaultRules()
	}
	var r configReader
	for _, rule := range rules {
		r.ids = append(r.ids, rule.ID)
	}
	r.keys(top, []string{"rules", "overrides", "rels", "members", "$schema"})
	c := Config{Rules: r.severities(top.Get("rules")), Rels: r.texts(top.Get("rels"), nil), Members: r.texts(top.Get("members"), nil)}
	r.want(top.Get("overrides"), jsontext.Array)
	for _, o := range top.Get("overrides").Elements() {
		r.keys(o, []string{"files", "pointers", "rules"})
		c.Overrides = append(c.Overrides, Override{
			Files:    r.texts(o.Get("files"), doublestar.ValidatePattern),
			Pointers: r.texts(o.Get("pointers"), func(s string) bool { return s == "" || s[0] == '/' }),
			Rules:    r.severities(o.Get("rules")),
		})
	}
	if r.err != nil {
		return Config{}, r.err
	}
	return c, nil
}

// configReader keeps the first mistake.
type configReader struct {
	ids []string
	err error
}

func (r *configReader) fail(at jsontext.Node, format string, args ...any) {
	if r.err == nil {
		r.err = shapeError(at, fmt.Errorf(format, args...))
	}
}

func shapeError(at jsontext.Node, cause error) error {
	position, pointer := at.Place()
	return &verbose.ShapeError{Line: position.Line, Column: position.Column, Offset: int64(at.Start()), Pointer: pointer, Err: cause}
}

func (r *configReader) want(n jsontext.Node, kind jsontext.Kind) {
	if n.Exists() && n.Kind() != kind {
		r.fail(n, "this must be %s, not %s", kind.Noun(), n.Kind().Noun())
	}
}

func (r *configReader) keys(object jsontext.Node, known []string) {
	r.want(object, jsontext.Object)
	var seen jsontext.Names
	for key := range object.Pairs() {
		if _, again := seen.Add(key.Text()); again {
			r.fail(key, "%s is repeated; remove one", text.Quote(key.Text()))
		} else if name := key.Text(); r.err == nil && !slices.Contains(known, name) {
			r.fail(key, "%s is not known here%s", text.Quote(name), cmp.Or(text.Suggest(name, known), "; use one of "+text.List(known)))
		}
	}
}

func (r *configReader) texts(array jsontext.Node, valid func(string) bool) (all []string) {
	r.want(array, jsontext.Array)
	for _, element := range array.Elements() {
		if r.want(element, jsontext.String); valid != nil && !valid(element.Text()) {
			r.fail(element, "%s is malformed", text.Quote(element.Text()))
		}
		all = append(all, element.Text())
	}
	return all
}

func (r *configReader) severities(object jsontext.Node) map[string]Severity {
	r.keys(object, r.ids)
	byRule := map[string]Severity{}
	for key, value := range object.Pairs() {
		severity := Severity(value.Text())
		if byRule[key.Text()] = severity; !severity.AtLeast(Off) {
			r.fail(value, "a severity is error, warning, info or off, not %s", text.Quote(value.Text()))
		}
	}
	return byRule
}

// forFile returns the configuration with only the overrides that hold for a file.
func (c Config) forFile(file string) Config {
	matches := func(pattern string) bool {
		if pattern = strings.TrimSuffix(pattern, "/"); !strings.Contains(pattern, "/") {
			pattern = "**/" + pattern
		}
		return doublestar.MatchUnvalidated(strings.TrimPrefix(pattern, "./")+"{,/**}", file)
	}
	c.Overrides = slices.DeleteFunc(slices.Clone(c.Overrides), func(o Override) bool {
		return len(o.Files) > 0 && !slices.ContainsFunc(o.Files, matches)
	})
	return c
}

// Severity returns what the configuration makes of a rule at a place in the linter's file. It may be [Off].
// It serves findings that are made elsewhere, as a crawl's broken links are.
func (l Linter) Severity(rule Rule, pointer string) Severity {
	return l.Config.forFile(l.File).severity(rule, pointer)
}

func (c Config) severity(rule Rule, pointer string) Severity {
	severity := cmp.Or(c.Rules[rule.ID], rule.Severity, Warning)
	covers := func(above string) bool {
		rest, below := strings.CutPrefix(pointer, strings.TrimSuffix(above, "/"))
		return below && (rest == "" || rest[0] == '/')
	}
	for _, o := range c.Overrides {
		if len(o.Pointers) == 0 || slices.ContainsFunc(o.Pointers, covers) {
			severity = cmp.Or(o.Rules[rule.ID], severity)
		}
	}
	return severity
}
