package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/fieldrule"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func (a *app) requestCommand() *cobra.Command {
	var base string
	var asJSON bool
	var fill fillFlags
	var remote remoteFlags
	cmd := &cobra.Command{
		Use:   "request [flags] FILE SELECTOR [name=value...]",
		Short: "Show the requests that a transition gives, and send nothing",
		Long: `Show the requests that a transition gives, and send nothing.
SELECTOR is a transition's or an include's id, name or rel, tried in that order.
Every match is shown.

` + inputHelp,
		Example: `  verbose request --base https://api.example/ page.json search q=tea
  verbose request --on '#/includes[]' --json page.json update status=paid`,
		Args: cobra.MinimumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			input, err := a.input(args[2:], fill)
			if err != nil {
				return err
			}
			resource, err := a.fileResource(args[0], base, &remote)
			if err != nil {
				return err
			}
			picked, err := a.pick(cmd.Context(), resource.View(), args[1], fill)
			if err != nil {
				return err
			}
			shown, err := a.requests(cmd.Context(), picked, input)
			if err != nil {
				return err
			}
			for _, t := range picked {
				for _, warning := range resource.Warnings(cmd.Context(), t) {
					remote.warnings.print(a.stderr, warning)
				}
			}
			return a.printRequests(shown, asJSON)
		},
	}
	cmd.Flags().StringVar(&base, "base", "", "the `URL` that the document came from")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print an array of {method, url, contentType, body}")
	fill.add(cmd)
	remote.addRemote(cmd)
	return cmd
}

type shownRequest struct {
	Method      string  `json:"method"`
	URL         string  `json:"url"`
	ContentType string  `json:"contentType,omitempty"`
	Body        *string `json:"body,omitempty"`
}

func (a *app) requests(ctx context.Context, picked []*transition.Transition, input map[string]any) ([]shownRequest, error) {
	shown, size, lim := []shownRequest{}, 0, a.limits.WithDefaults()
	// JSON:API gives a relationship a link, and beside it references that have no address.
	isNowhere := func(t *transition.Transition) bool {
		_, addressed := t.Address()
		return t.Kind() == verbose.KindResource && !addressed
	}
	if somewhere := slices.DeleteFunc(slices.Clone(picked), isNowhere); len(somewhere) > 0 {
		picked = somewhere
	}
	ctx = fieldrule.WithBudget(ctx)
	for _, t := range picked {
		requests, err := t.Requests(ctx, input)
		err = suggestFlag(ctx, err, t, input)
		if err != nil && len(picked) > 1 {
			return nil, fmt.Errorf("%s on %s: %w", t.Pointer(), t.On.Pointer(), err)
		} else if err != nil {
			return nil, err
		}
		for _, req := range requests {
			one := shownRequest{Method: req.Method, URL: req.URL.String(), ContentType: req.Header.Get("Content-Type")}
			if one.ContentType != "" {
				body, _ := io.ReadAll(req.Body) // it is in memory
				one.Body = new(string(body))
			}
			if size += len(one.URL) + len(one.ContentType) + int(req.ContentLength); len(shown) > 0 && size > lim.DocumentBytes {
				return nil, fmt.Errorf("the requests together: %w", bounded.OutputError(limits.DocumentBytes, lim.DocumentBytes))
			} else if len(shown) == lim.Results {
				return nil, bounded.OutputError(limits.Results, lim.Results)
			}
			shown = append(shown, one)
		}
	}
	return shown, nil
}

func (a *app) printRequests(shown []shownRequest, asJSON bool) error {
	if asJSON {
		for _, one := range shown {
			if one.Body != nil && !utf8.ValidString(*one.Body) {
				fmt.Fprintln(a.stderr, "verbose: a body is not UTF-8, so its other bytes are shown as U+FFFD")
				break
			}
		}
		return printValue(a, shown)
	}
	out := bufio.NewWriter(a.stdout)
	for i, one := range shown {
		lines := one.Method + " " + one.URL
		if one.Body != nil {
			lines += "\nContent-Type: " + one.ContentType + "\n\n" + strings.ReplaceAll(*one.Body, "\r\n", "\n")
		}
		if i > 0 && (one.Body != nil || shown[i-1].Body != nil) {
			lines = "\n" + lines
		}
		fmt.Fprintln(out, printableLines(lines))
	}
	return out.Flush()
}
