package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

func (a *app) expandCommand() *cobra.Command {
	var vars string
	var partial bool
	cmd := &cobra.Command{
		Use:     "expand [flags] TEMPLATE",
		Short:   "Expand an RFC 6570 URI template",
		Long:    "Expand an RFC 6570 URI template, at level 4. No variable is required.",
		Example: `  verbose expand --vars '{"user": "Zoë", "tag": ["a", "b"]}' '/users/{user}{?tag*}'`,
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			values, err := verbose.Options{Limits: a.limits}.ParseValue([]byte(vars))
			if err != nil {
				return fmt.Errorf("--vars: %w", err)
			} else if values.Kind() != verbose.Object {
				return fmt.Errorf("--vars must be a JSON object, but its type is %v", values.Kind())
			}
			template, err := transition.Options{Limits: a.limits}.ParseURITemplate(args[0])
			if err != nil {
				return err
			}
			expand := template.Expand
			if partial {
				expand = template.Partial
			}
			expanded, err := expand(values)
			if err == nil {
				_, err = fmt.Fprintln(a.stdout, printableLines(expanded))
			}
			return err
		},
	}
	cmd.Flags().StringVar(&vars, "vars", "{}", "the variables, as a `JSON` object")
	cmd.Flags().BoolVar(&partial, "partial", false, "leave the variables that have no value in place")
	return cmd
}
