package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func (a *app) transitionsCommand() *cobra.Command {
	var base string
	var asJSON bool
	var remote remoteFlags
	cmd := &cobra.Command{
		Use:   "transitions [flags] [FILE|URL]",
		Short: "List what can be done from each resource",
		Long: `List what can be done from each resource: links, queries, actions, their templated
forms, the templates that apply to it, and its includes, with their fields and values.`,
		Example: `  verbose transitions --base https://api.example/ page.json
  verbose transitions --json https://api.example/orders`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			source := orStdin(args)[0]
			if isURL(source) {
				view, err := a.urlView(cmd.Context(), source, base, &remote)
				if err != nil {
					return err
				}
				return a.listTransitions(cmd.Context(), view, asJSON)
			}
			resource, err := a.fileResource(source, base, &remote)
			if err != nil {
				return err
			}
			return a.listTransitions(cmd.Context(), resource.View(), asJSON)
		},
	}
	cmd.Flags().StringVar(&base, "base", "", "the `URL` that the document came from")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print an array of {pointer, url, transitions}")
	remote.addRemote(cmd)
	return cmd
}

type listedResource struct {
	Pointer     string             `json:"pointer"`
	URL         string             `json:"url,omitempty"`
	Transitions []listedTransition `json:"transitions"`
}

type listedTransition struct {
	Kind          string        `json:"kind"`
	Pointer       string        `json:"pointer"`
	ID            string        `json:"id,omitempty"`
	Name          string        `json:"name,omitempty"`
	Rels          []string      `json:"rels,omitempty"`
	Label         string        `json:"label,omitempty"`
	Method        string        `json:"method"`
	Methods       []string      `json:"methods,omitempty"` // of a link that allows several
	URL           string        `json:"url,omitempty"`
	URITemplate   string        `json:"uriTemplate,omitempty"`
	RequestTypes  []string      `json:"requestTypes,omitempty"`
	ResponseTypes []string      `json:"responseTypes,omitempty"`
	Fields        []listedField `json:"fields,omitempty"`
}

type listedField struct {
	Name     string              `json:"name"`
	In       transition.Location `json:"in"`
	Type     string              `json:"type,omitempty"`
	Required bool                `json:"required,omitempty"`
	Value    verbose.Value       `json:"value,omitzero"`
	Source   transition.Source   `json:"source,omitempty"`
	Options  []verbose.Value     `json:"options,omitempty"`
	Fields   []listedField       `json:"fields,omitempty"` // the members of an object
	Items    *listedField        `json:"items,omitempty"`  // the elements of an array
}

// listTransitions prints one transition at a time. One that is broken is reported, and the rest are still listed.
func (a *app) listTransitions(ctx context.Context, view *transition.View, asJSON bool) error {
	if err := private.Funcs[transition.View]().CheckSize(ctx, view); err != nil {
		return err
	}
	var worst exitStatus
	var reported jsontext.Names
	problem := func(err error) {
		if err == nil {
			return
		}
		if _, again := reported.Add(err.Error()); !again {
			worst = max(worst, a.report(err))
		}
	}
	out, separator := bufio.NewWriter(a.stdout), "[\n"
	for resource := range view.Resources(ctx) {
		all, err := resource.Transitions(ctx)
		if problem(err); len(all) == 0 && resource.Parent() != nil {
			continue
		}
		head := listedResource{Pointer: resource.Pointer(), Transitions: []listedTransition{}}
		head.URL, _ = resource.URL()
		if asJSON {
			fmt.Fprint(out, separator, strings.TrimSuffix(jsonOf(head, problem), "]}"))
		} else if printLine(out, "", head.Pointer, head.URL); len(all) == 0 {
			printLine(out, "  ", "nothing can be done here")
		}
		for i, t := range all {
			listed, err := listTransition(ctx, t)
			if past, ok := errors.AsType[*limits.Error](err); ok && past.Limit != limits.ExpressionBytes {
				return cmp.Or(out.Flush(), err) // it would be passed again on every other resource
			}
			if problem(err); asJSON {
				fmt.Fprint(out, ","[:min(i, 1)], jsonOf(listed, problem))
			} else {
				listed.print(out)
			}
		}
		if separator = ",\n"; asJSON {
			fmt.Fprint(out, "]}")
		}
	}
	if asJSON {
		fmt.Fprintln(out, "\n]")
	}
	return cmp.Or(out.Flush(), worst.orNil())
}

func jsonOf[T any](v T, problem func(error)) string {
	value, err := verbose.ValueOf(v)
	problem(err)
	return jsontext.EscapeControls(cmp.Or(value.String(), "{}"))
}

// listTransition returns all that it can, even with an error.
func listTransition(ctx context.Context, t *transition.Transition) (listedTransition, error) {
	member, _ := t.Member()
	c := t.Common()
	one := listedTransition{
		Kind: cmp.Or(map[string]string{"queries": "query"}[member], strings.TrimSuffix(member, "s")), Pointer: t.Pointer(),
		ID: c.ID, Name: c.Name, Rels: t.Rels(), Label: cmp.Or(c.Label, c.Title),
		Method: t.Method, RequestTypes: t.RequestTypes, ResponseTypes: t.ResponseTypes,
	}
	if methods := t.Methods(); len(methods) > 1 {
		one.Methods = methods
	}
	one.URITemplate, _ = t.URITemplate()
	one.URL, _ = t.URL() // a transition with no URL can still be listed
	fields, err := t.Fields(ctx)
	for i := range fields {
		one.Fields = append(one.Fields, listField(&fields[i]))
	}
	return one, err
}

func listField(f *transition.Field) listedField {
	field := listedField{Name: f.Name, In: f.In, Type: f.Type.Name, Required: f.Required(), Value: f.Value, Source: f.Source}
	for _, option := range f.Declared.Options {
		field.Options = append(field.Options, transition.OptionValue(option))
	}
	for _, member := range f.Members {
		field.Fields = append(field.Fields, listField(member))
	}
	if f.Element != nil {
		field.Items = new(listField(f.Element))
	}
	return field
}

func printLine(out io.Writer, indent string, words ...string) {
	fmt.Fprintln(out, indent+text.Printable(strings.Join(nonEmpty(words...), "  ")))
}

func (t listedTransition) print(out io.Writer) {
	selectors := slices.Compact(nonEmpty(append([]string{t.ID, t.Name}, t.Rels...)...))
	method := cmp.Or(t.Method, strings.Join(t.Methods, "|"), "(no method)")
	printLine(out, "  ", fmt.Sprintf("%-15s", t.Kind), cmp.Or(strings.Join(selectors, ", "), t.Label, "(unnamed)"),
		method+" "+cmp.Or(t.URITemplate, t.URL, "(no URL)"), strings.Join(t.RequestTypes, ", "))
	for _, f := range t.Fields {
		f.print(out, f.Name)
	}
}

// print prints a field, and then those inside it under the names that input gives them.
func (f listedField) print(out io.Writer, name string) {
	printLine(out, strings.Repeat(" ", 21), name, "("+strings.Join(f.notes(), ", ")+")", f.shownValue())
	outer := text.Shorten(name, 200) // it repeats for each member
	for _, member := range f.Fields {
		member.print(out, outer+"."+member.Name)
	}
	if f.Items != nil {
		f.Items.print(out, outer+"[N]")
	}
}

func (f listedField) notes() []string {
	notes := nonEmpty(string(f.In), f.Type)
	if f.Required {
		notes = append(notes, "required")
	}
	if f.Source == transition.Fixed {
		notes = append(notes, "fixed")
	}
	var options []string
	for _, option := range f.Options {
		options = append(options, option.Text())
	}
	if options != nil {
		notes = append(notes, "one of "+text.List(options))
	}
	return notes
}

func (f listedField) shownValue() string {
	if !f.Value.Exists() {
		return ""
	}
	return "= " + text.Shorten(f.Value.String(), 80)
}

func nonEmpty(words ...string) []string {
	return slices.DeleteFunc(words, func(word string) bool { return word == "" })
}
