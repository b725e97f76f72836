package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/transition"
)

// submitFlags are the flags of submit.
type submitFlags struct {
	fresh, raw bool
	fill       fillFlags
	remote     remoteFlags
}

func (a *app) submitCommand() *cobra.Command {
	var flags submitFlags
	cmd := &cobra.Command{
		Use:   "submit [flags] URL SELECTOR [name=value...]",
		Short: "Fetch a URL, fill in one of its transitions and send it",
		Long: `Fetch a URL, fill in one of its transitions, send it, and print the resulting document.
A 303, and a 201 with no body, are followed. SELECTOR is a transition's id, name or rel,
tried in that order, and must match exactly one. A link with a "method", or with a
"hints.allow" that lacks GET, is sent with that method, and with any input as JSON.

` + inputHelp + `

An edit of the fetched resource carries its ETag. An include has none, so --fresh fetches it first.`,
		Example: `  verbose submit https://api.example/orders create product=tea quantity=2
  verbose submit --fresh --on '#/includes[0]' https://api.example/orders edit quantity=3
  verbose submit https://api.example/issues/7 edit assignee.name=Ada 'checklist[1].done=true' due:=null
  verbose submit --file photo=tea.png https://api.example/products/tea upload`,
		Args: cobra.MinimumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			result, err := a.submit(cmd.Context(), args[0], args[1], args[2:], &flags)
			return a.printResult(result, err, flags.raw)
		},
	}
	cmd.Flags().BoolVar(&flags.fresh, "fresh", false,
		"fetch the include that --on selects, then fill and guard the edit from that copy")
	cmd.Flags().BoolVar(&flags.raw, "raw", false, rawHelp)
	flags.fill.add(cmd)
	flags.remote.addRemote(cmd)
	return cmd
}

func (a *app) submit(
	ctx context.Context, url, selector string, args []string, flags *submitFlags,
) (*client.Resource, error) {
	input, err := a.input(args, flags.fill)
	if err != nil {
		return nil, err
	}
	resource, err := a.fetch(ctx, url, &flags.remote)
	if err != nil {
		return nil, err
	}
	picked, err := a.pick(ctx, resource.View(), selector, flags.fill)
	switch {
	case err != nil && !hasView(resource.Response):
		return nil, fmt.Errorf("%w; %w", notDocument(resource.Response), err)
	case err != nil:
		return nil, explainMissingForm(ctx, err, resource, selector)
	case len(picked) > 1 && len(args) == 0 && mayBeOneRelationship(resource, picked):
		step := client.Step{To: selector, Method: http.MethodGet, Fresh: flags.fresh}
		result, err := resource.At(picked[0].On).Do(ctx, step)
		if !errors.Is(err, transition.ErrNotOne) {
			return result, err
		}
	}
	if len(picked) > 1 {
		return nil, fmt.Errorf(
			"%s matches %d transitions, such as %s on %s and %s on %s; narrow it with an id, a name, --method or --on",
			text.Quote(selector), len(picked), picked[0].SourcePointer(), picked[0].On.SourcePointer(),
			picked[1].SourcePointer(), picked[1].On.SourcePointer())
	}
	result, err := resource.Do(ctx, client.Step{
		Transition: picked[0], Input: input, Fresh: flags.fresh,
		Type: flags.fill.mediaType, NoCheck: flags.fill.noCheck,
	})
	refusal, isRefused := errors.AsType[*client.StatusError](err)
	isUnguarded := isRefused && refusal.Status == http.StatusPreconditionRequired
	if isUnguarded && picked[0].On.Parent() != nil && !flags.fresh {
		return nil, fmt.Errorf("%w (an include has no ETag; --fresh fetches it first)", err)
	} else if err != nil {
		return nil, suggestFlag(ctx, err, picked[0], input)
	}
	return result, nil
}

// mayBeOneRelationship reports whether some matches are all safe and on one resource of a JSON:API document.
func mayBeOneRelationship(resource *client.Resource, picked []*transition.Transition) bool {
	isApart := func(t *transition.Transition) bool { return !t.Safe() || t.On.Item() != picked[0].On.Item() }
	return resource.Response.Format == "jsonapi" && !slices.ContainsFunc(picked, isApart)
}
