package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/verbose"
)

const rawHelp = "print the body as it was served, even that of an error"

// getFlags are the flags of get.
type getFlags struct {
	all, raw, fresh bool
	noCheck         bool
	rel, next       string
	remote          remoteFlags
}

func (a *app) getCommand() *cobra.Command {
	var flags getFlags
	cmd := &cobra.Command{
		Use:   "get [flags] URL [SELECTOR [name=value...]]...",
		Short: "Fetch a URL, follow links from it, and print the resource",
		Long: `Fetch a URL, follow each selector in turn, and print the resource as a Verbose document,
whichever format it was served in, plain JSON included. SELECTOR is a transition's or an
include's id, name or rel, tried in that order. Of several matches the first is followed.
Input after a selector fills in its query or templated link, and is written as for submit.

With --all, the items are what has the rel "item", or else the page's only embedded list.`,
		Example: `  verbose get https://api.example/ orders next
  verbose get https://api.example/ issues search state=open
  verbose get --all -H "Authorization: Bearer $TOKEN" https://api.example/ orders
  verbose get -H 'Accept: application/hal+json' --raw https://api.example/orders/7
  verbose get --all --rel comments --next older https://api.example/posts/1
  verbose get --raw https://api.example/orders/7 invoice > invoice.pdf`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case slices.Contains(args[1:], ""):
				return usagef("a selector is empty")
			case flags.all && flags.raw:
				return usagef("--all and --raw cannot be used together")
			case cmd.Flags().Changed("rel") && (flags.rel == "" || !flags.all):
				return usagef("--rel needs a rel, and --all")
			case cmd.Flags().Changed("next") && (flags.next == "" || !flags.all):
				return usagef("--next needs a rel, and --all")
			}
			return a.get(cmd.Context(), args[0], args[1:], &flags)
		},
	}
	cmd.Flags().BoolVar(&flags.all, "all", false, "print the items of every page, one JSON object a line")
	cmd.Flags().StringVar(&flags.rel, "rel", "", "with --all, the `REL` of the items")
	cmd.Flags().StringVar(&flags.next, "next", "next", "with --all, the `REL` of the link to the next page")
	cmd.Flags().BoolVar(&flags.fresh, "fresh", false, "fetch an include even if it has properties")
	cmd.Flags().BoolVar(&flags.raw, "raw", false, rawHelp)
	cmd.Flags().BoolVar(&flags.noCheck, "no-check", false, "send input that a query forbids")
	flags.remote.addRemote(cmd)
	return cmd
}

func (a *app) get(ctx context.Context, url string, selectors []string, flags *getFlags) error {
	resource, err := a.fetch(ctx, url, &flags.remote)
	if err == nil {
		resource, err = a.walk(ctx, resource, selectors, flags)
	}
	if err != nil || flags.raw {
		return a.printResult(resource, err, flags.raw)
	}
	resp := resource.Response
	switch {
	case !hasView(resp) && len(resp.Body) > 0 && (!flags.all || !resource.Has(ctx, cmp.Or(flags.rel, "item"))):
		return fmt.Errorf("%w; --raw prints it", whyNoView(ctx, resource))
	case flags.all:
		return a.printItems(ctx, resource.PagedBy(flags.next), flags.rel, flags)
	case hasView(resp):
		return a.printDocument(resource)
	}
	return a.printResource(resource)
}

// printResult prints what a request gave, and returns its error. With raw that is the body, even of a failure.
func (a *app) printResult(result *client.Resource, err error, raw bool) error {
	switch {
	case err != nil && raw:
		_ = a.printBody(bodyOf(err)) // the failed request is the error to report
		return err
	case err != nil:
		return err
	case raw:
		return a.printBody(result.Response.Body)
	}
	return a.printResource(result)
}

// bodyOf returns the body of the response that a request failed with, or nil.
func bodyOf(err error) []byte {
	if refusal, ok := errors.AsType[*client.StatusError](err); ok && refusal.Resource != nil {
		return refusal.Resource.Response.Body
	}
	if failure, ok := errors.AsType[*client.Error](err); ok && failure.Response != nil {
		return failure.Response.Body
	}
	return nil
}

// whyNoView explains a body that cannot be printed as a document. If it is plain JSON, that is for a limit.
func whyNoView(ctx context.Context, resource *client.Resource) error {
	if !resource.Has(ctx, "item") { // so this fails, and sends nothing
		_, err := resource.Walk(ctx, client.Step{Rel: "item"})
		if past, ok := errors.AsType[*limits.Error](err); ok {
			return fmt.Errorf("%w, and as plain JSON %w", notDocument(resource.Response), past)
		}
	}
	return notDocument(resource.Response)
}

// printResource prints a resource as a Verbose document. Of a response that has none, such as
// one in plain JSON, it prints the body, and the status on standard error.
func (a *app) printResource(resource *client.Resource) error {
	if resp := resource.Response; resp.Document == nil {
		fmt.Fprintln(a.stderr, "verbose:", resp.Status, http.StatusText(resp.Status))
		return a.printBody(resp.Body)
	}
	return a.printDocument(resource)
}

func (a *app) printDocument(resource *client.Resource) error {
	data, err := verbose.Options{Limits: a.limits}.Marshal(resource.Document())
	if err != nil {
		return err
	}
	return a.printJSON(string(data))
}

// printBody prints bytes as they are, except to a terminal.
func (a *app) printBody(body []byte) error {
	if isTerminal(a.stdout) {
		body = []byte(printableLines(string(body)))
	}
	_, err := a.stdout.Write(body)
	return err
}
