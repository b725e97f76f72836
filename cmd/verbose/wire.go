package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/cmd/verbose/internal/wireconv"
	"github.com/verbose-go/hypermedia/internal/text"
)

func (a *app) wireCommand() *cobra.Command {
	var options wireconv.Options
	var defs string
	cmd := &cobra.Command{
		Use:   "wire [flags] --from FORMAT --to FORMAT [FILE]",
		Short: "Convert typed values between JSON, EDN, Eva, Hayson and Conjure",
		Long: `Convert typed values between the formats ` + strings.Join(wireconv.Formats(), ", ") + `.
From a format to itself it validates and normalises. EDN input is a stream, printed
a value a line. A value that the target cannot hold is an error, unless --lossy is
given: then a keyword becomes a string, a set an array, a grid its rows, and so on.`,
		Example: `  verbose wire --from edn --to json --lossy deps.edn
  verbose wire --from edn --to eva --envelope --verbosity long data.edn
  verbose wire --from conjure --to conjure-canonical --defs api.yml --type Order order.json`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error { return a.wire(orStdin(args)[0], defs, options) },
	}
	flags := cmd.Flags()
	flags.StringVar((*string)(&options.From), "from", "", "the `FORMAT` of the input")
	flags.StringVar((*string)(&options.To), "to", "", "the `FORMAT` to write")
	flags.BoolVar(&options.Single, "single", false, "demand exactly one value")
	flags.StringVar((*string)(&options.Verbosity), "verbosity", "", "write Eva in this `FORM`: implied, short or long")
	flags.BoolVar(&options.Envelope, "envelope", false, "write Eva in its envelope")
	flags.BoolVar(&options.Lossy, "lossy", false, "write the nearest value where the target cannot hold one")
	flags.StringVar(&defs, "defs", "", "a Conjure definition `FILE`, in YAML")
	flags.StringVar(&options.Type, "type", "", "the Conjure `TYPE` of the value")
	_ = errors.Join(cmd.MarkFlagRequired("from"), cmd.MarkFlagRequired("to")) // they fail only for a flag that does not exist
	choices(cmd, "from", wireconv.Formats()...)
	choices(cmd, "to", wireconv.Formats()...)
	choices(cmd, "verbosity", "implied", "short", "long")
	return cmd
}

func (a *app) wire(file, defs string, options wireconv.Options) (err error) {
	options.Limits = a.limits
	options.Warn = func(message string) {
		fmt.Fprintln(a.stderr, "verbose: warning:", text.Printable(displayName(file)+": "+message))
	}
	if defs != "" {
		if options.Definitions, err = a.readFile(defs); err != nil {
			return err
		}
		options.Import = func(path string) ([]byte, error) {
			return a.readFile(filepath.Join(filepath.Dir(defs), filepath.FromSlash(path)))
		}
	}
	if err := options.Check(); err != nil {
		return usageError{err}
	}
	data, err := a.readFile(file)
	if err != nil {
		return err
	}
	var plain bytes.Buffer // the plain form has no escapes of its own, so a terminal gets ours
	out := a.stdout
	if options.To == wireconv.ConjurePlain && isTerminal(out) {
		out = &plain
	}
	err = wireconv.Convert(out, data, options)
	switch {
	case errors.As(err, new(*wireconv.UsageError)):
		return usageError{err}
	case errors.As(err, new(*wireconv.DefinitionsError)):
		return inFile(defs, err)
	case errors.As(err, new(*wireconv.LossError)):
		err = fmt.Errorf("%w (use --lossy to convert it with some loss)", err)
	}
	if plain.Len() > 0 && err == nil {
		_, err = io.WriteString(a.stdout, printableLines(plain.String()))
	}
	return inFile(file, err)
}
