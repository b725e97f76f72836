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
		Long: `Print what a Verbose Path selects, as one JSON array. No match is an empty array,
with a warning on standard error if the path names something that is not there.`,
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
			doc, err := a.readDocument(file, "")
			if err != nil {
				return err
			}
			matches, err := path.Resolve(cmd.Context(), doc, options)
			if err != nil {
				return err
			}
			isEmpty := true
			values := func(yield func(verbose.Value) bool) {
				for value := range matchValues(matches, pointers) {
					isEmpty = false
					if !yield(value) {
						return
					}
				}
			}
			if err := a.printValues(values, raw); err != nil {
				return err
			}
			if isEmpty {
				a.warnOfMistakenPath(vpath.NewResolver(doc, options), path)
			}
			return nil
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
		return a.printArray(values)
	}
	out := bufio.NewWriter(a.stdout)
	for v := range values {
		var line string
		if v.Kind() == verbose.String {
			line = printableLines(v.Text())
		} else {
			line = jsontext.EscapeControls(jsontext.Text(v).Distinct().String())
		}
		if _, err := fmt.Fprintln(out, line); err != nil {
			return err
		}
	}
	return out.Flush()
}

// printArray holds only a batch at a time, since the matches can be far larger than their document.
func (a *app) printArray(values iter.Seq[verbose.Value]) error {
	const batchBytes = 64 << 10
	out := bufio.NewWriter(a.stdout)
	var batch jsontext.ArrayWriter
	size, opening := 0, "["
	for v := range values {
		if size > batchBytes {
			if err := jsontext.IndentElements(out, opening, jsontext.EscapeControls(batch.Text().String())); err != nil {
				return err
			}
			batch, size, opening = jsontext.ArrayWriter{}, 0, ","
		}
		batch.Add(jsontext.Text(v).Distinct())
		size += len(v.String())
	}
	if opening == "[" {
		return a.printJSON(batch.Text().String())
	}
	if err := jsontext.IndentElements(out, opening, jsontext.EscapeControls(batch.Text().String())); err != nil {
		return err
	}
	fmt.Fprintln(out, "\n]")
	return out.Flush()
}
