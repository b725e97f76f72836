package main

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// walk follows each selector among the arguments of get, with the name=value arguments after it as its input.
// With --raw the last step fetches even an include that has properties.
func (a *app) walk(
	ctx context.Context, from *client.Resource, args []string, flags *getFlags,
) (*client.Resource, error) {
	for hop := 1; len(args) > 0; hop++ {
		step := client.Step{To: args[0], NoCheck: flags.noCheck}
		count := countInput(ctx, from, args[0], args[1:])
		if count > 0 {
			input, err := a.input(args[1:1+count], fillFlags{})
			if err != nil {
				return nil, err
			}
			step.Input = input
		}
		args = args[1+count:]
		step.Fresh = flags.fresh || flags.raw && len(args) == 0
		next, err := from.Walk(ctx, step)
		if failed, ok := errors.AsType[*client.StepError](err); ok {
			failed.Hop, failed.Hops = hop, hop+len(slices.DeleteFunc(slices.Clone(args), looksLikeInput))
		}
		if err != nil {
			err = suggestSelector(ctx, err, from, step.To, true)
			step.NoCheck, step.Method = true, http.MethodGet
			return nil, suggestNoCheck(err, func() error {
				_, err := from.Request(ctx, step)
				return err
			})
		}
		from = next
	}
	return from, nil
}

// looksLikeInput reports whether an argument is name=value, and not a rel that is a URL with a query.
func looksLikeInput(arg string) bool {
	name, _, found := strings.Cut(arg, "=")
	return found && !strings.Contains(name, "/")
}

// countInput returns how many of the arguments after a selector are its input.
// A selector may have "=" in it too, so nothing is input to a transition that has no fields.
func countInput(ctx context.Context, from *client.Resource, selector string, args []string) int {
	if len(args) == 0 || !strings.Contains(args[0], "=") {
		return 0
	}
	names := fieldNames(ctx, from, selector)
	count := 0
	for _, arg := range args {
		name, _, found := strings.Cut(arg, "=")
		if len(names) == 0 || !looksLikeInput(arg) && (!found || !slices.Contains(names, name)) {
			break
		}
		count++
	}
	return count
}

// fieldNames returns the names of the fields of the safe transitions that a selector picks.
func fieldNames(ctx context.Context, from *client.Resource, selector string) []string {
	all, _ := from.Transitions(ctx) // following the selector reports any error
	byPlace := map[*verbose.Place]*transition.Transition{}
	var places []*verbose.Place
	for _, t := range all {
		if get, ok := t.WithMethod(http.MethodGet); ok {
			t = get // a write link is followed with GET
		}
		if t.Safe() {
			byPlace[t.Place] = t
			places = append(places, t.Place)
		}
	}
	var names []string
	for _, at := range verbose.By(selector).Filter(places) {
		fields, _ := byPlace[at].Fields(ctx)
		for _, f := range fields {
			names = append(names, f.Name)
		}
	}
	return names
}
