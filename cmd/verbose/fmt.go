package main

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/internal/bounded"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

type fmtFlags struct{ write, check, compact bool }

func (a *app) fmtCommand() *cobra.Command {
	var flags fmtFlags
	cmd := &cobra.Command{
		Use:   "fmt [flags] [FILE...]",
		Short: "Put Verbose documents in canonical order and indentation",
		Long: `Put Verbose documents in canonical member order and indentation, as UTF-8.
Properties keep their order, numbers their digits, and unknown members stay.
A file with a repeated key is refused, because one of the two would be lost.`,
		Example: `  verbose fmt -w api/*.verbose.json
  verbose fmt --compact < page.json`,
		RunE: func(cmd *cobra.Command, files []string) error {
			if files = orStdin(files); flags.write && slices.Contains(files, stdinName) {
				return usagef("-w needs a file: standard input cannot be rewritten")
			}
			var worst exitStatus
			for _, file := range files {
				if err := cmd.Context().Err(); err != nil {
					return err
				}
				worst = max(worst, a.report(a.format(file, flags)))
			}
			return worst.orNil()
		},
	}
	cmd.Flags().BoolVarP(&flags.write, "write", "w", false, "replace each file, atomically, and print nothing")
	cmd.Flags().BoolVar(&flags.check, "check", false, "list the files that would change, and fail if there are any")
	cmd.Flags().BoolVar(&flags.compact, "compact", false, "write one line with no spaces")
	cmd.MarkFlagsMutuallyExclusive("write", "check")
	return cmd
}

func (a *app) format(file string, flags fmtFlags) error {
	data, err := a.readFile(file)
	if err != nil {
		return err
	}
	canonical, err := a.canonical(data)
	if err != nil {
		return inFile(file, err)
	}
	write := func(w io.Writer) error {
		if !flags.compact {
			return jsontext.Indent(w, canonical)
		}
		_, err := fmt.Fprintln(w, canonical)
		return err
	}
	if !flags.write && !flags.check {
		return write(a.stdout)
	}
	formatted := bounded.Buffer{Max: a.limits.WithDefaults().DocumentBytes} // a larger file could not be read back
	switch err := write(&formatted); {
	case err != nil:
		return inFile(file, fmt.Errorf("once formatted, %w", err))
	case bytes.Equal(formatted.Bytes(), data):
		return nil
	case flags.write:
		return a.replaceFile(file, write)
	}
	fmt.Fprintln(a.stdout, text.Printable(displayName(file)))
	return exitStatus(exitFailure)
}

// canonical returns a document as Marshal writes it, unless that would drop a repeated key.
func (a *app) canonical(data []byte) (string, error) {
	options := verbose.Options{Limits: a.limits}
	doc, err := options.Parse(data)
	if err != nil {
		return "", err
	}
	src, _, _ := text.Decode(data) // Parse has found it sound
	for key := range jsontext.Duplicates(src) {
		at := text.PositionOf(src, key.Start())
		return "", fmt.Errorf("%s: duplicate key %s: only the last would be kept, so remove one first",
			jsontext.Place(at.Line, at.Column, jsontext.PointerAt(src, key.End())), text.Quote(key.Text()))
	}
	compact, err := options.Marshal(doc)
	return jsontext.EscapeControls(string(compact)), err
}
