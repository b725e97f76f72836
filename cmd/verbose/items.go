package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// printItems prints the items of every page. With no rel they are those that the client takes for the page's items.
func (a *app) printItems(ctx context.Context, first *client.Resource, rel string, flags *getFlags) error {
	flags.remote.warnings.holdsIncomplete = true
	hasSuggested := rel != "" && a.suggestRel(ctx, first, rel)
	printed := 0
	for item, err := range first.Items(ctx, rel) {
		hasSeveralLists := rel == "" && errors.Is(err, transition.ErrNotOne)
		if hasSeveralLists && printed == 0 && first.Response.Document != nil {
			return a.printItems(ctx, first, "item", flags) // which warns, since a later page may have such items
		} else if hasSeveralLists || errors.Is(err, client.ErrNoDocument) && first.Response.PlainJSON() {
			return fmt.Errorf("%w (--rel names the items, and --raw prints the body)", err)
		}
		if err == nil {
			err = a.printItem(ctx, item, flags.fresh)
		}
		if err != nil {
			return err
		}
		printed++
	}
	if rel == "" && printed == 0 {
		hasSuggested = a.suggestRel(ctx, first, "item")
	}
	if !hasSuggested {
		flags.remote.warnings.release(a.stderr)
	}
	return nil
}

// suggestRel warns if a page has nothing with a rel, but includes something else. It reports whether it did.
func (a *app) suggestRel(ctx context.Context, page *client.Resource, rel string) bool {
	var others jsontext.Names
	for include := range page.Place().Children("includes") {
		if rels := include.Rels(); len(rels) > 0 {
			others.Add(rels[0])
		}
	}
	if len(others.List()) == 0 || page.Has(ctx, rel) {
		return false
	}
	rels := others.List()
	choice := text.Quote(rels[0])
	if len(rels) > 1 {
		choice += " (it also has " + text.List(rels[1:]) + ")"
	}
	fmt.Fprintf(a.stderr, "verbose: the page has nothing with the rel %s; to print what it includes, give --rel %s\n",
		text.Quote(rel), choice)
	return true
}

func (a *app) printItem(ctx context.Context, item *client.Resource, fresh bool) error {
	if fresh && item.Embedded() {
		var err error
		item, err = item.Reload(ctx)
		if err != nil {
			return err
		}
	}
	if !hasView(item.Response) {
		return notDocument(item.Response)
	}
	object, err := a.marshalItem(item)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(a.stdout, jsontext.EscapeControls(string(object)))
	return err
}

// marshalItem returns the object of one resource. An embedded one is written
// as an include, since it may have a "version" of its own that a root could not.
func (a *app) marshalItem(item *client.Resource) ([]byte, error) {
	resource, _ := item.Place().Item().(*verbose.Resource)
	if item.Embedded() && item.Response.Format == "jsonapi" {
		resource = &item.Document().Root // which has the includes that it shares with other items
		resource.Version = ""
	}
	doc, before, after := verbose.Document{Root: *resource}, `{"verbose":`, `}`
	if item.Embedded() {
		doc.Root = verbose.Resource{Contents: verbose.Contents{Includes: []*verbose.Resource{resource}}}
		before, after = `{"verbose":{"includes":[`, `]}}`
	}
	data, err := verbose.Options{Limits: a.limits}.Marshal(&doc)
	if err != nil {
		return nil, err
	}
	return data[len(before) : len(data)-len(after)], nil
}
