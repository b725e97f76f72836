package main

import (
	"bufio"
	"fmt"
	"iter"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

func (a *app) pathCommand() *cobra.Command {
	var pointers, raw bool
	var remote remoteFlags
	cmd := &cobra.Command{
		Use:   "path [flags] PATH [FILE]",
		Short: "Print what a Verbose Path selects",
		Long:  `Print what a Verbose Path selects, as one JSON array. No match is an empty array.`,
		Example: `  verbose path '#/includes[rel=item].properties.email' page.json
  verbose path -r --pointers '#/links[]' page.json`,
		Args: cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			file := orStdin(args[1:])[0]
			options := vpath.Options{Limits: a.limits, Loader: a.fileLoader(file, "", &remote)}
			path, err := options.Parse(args[0])
			if err != nil {
				return err
			}
			doc, err := a.readDocument(file)
			if err != nil {
				return err
			}
			matches, err := path.Resolve(cmd.Context(), doc, options)
			if err != nil {
				return err
			}
			return a.printValues(matchValues(matches, pointers), raw)
		},
	}
	cmd.Flags().BoolVar(&pointers, "pointers", false, "print the JSON Pointers of the matches in place of their values")
	cmd.Flags().BoolVarP(&raw, "raw", "r", false, "print a value a line, strings without quotes")
	remote.addRemote(cmd)
	return cmd
}

func matchValues(matches iter.Seq[vpath.Match], pointers bool) iter.Seq[verbose.Value] {
	return func(yield func(verbose.Value) bool) {
		for m := range matches {
			if pointers && !yield(verbose.StringValue(m.Pointer())) || !pointers && !yield(m.Value()) {
				return
			}
		}
	}
}

func (a *app) printValues(values iter.Seq[verbose.Value], raw bool) error {
	if !raw {
		var all jsontext.ArrayWriter
		for v := range values {
			all.Add(jsontext.Text(v).Distinct())
		}
		return a.printJSON(all.Text().String())
	}
	out := bufio.NewWriter(a.stdout)
	for v := range values {
		if v.Kind() == verbose.String {
			fmt.Fprintln(out, printableLines(v.Text()))
		} else {
			fmt.Fprintln(out, jsontext.EscapeControls(jsontext.Text(v).Distinct().String()))
		}
	}
	return out.Flush()
}
