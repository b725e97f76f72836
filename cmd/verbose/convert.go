package main

import (
	"bufio"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/media"
)

type convertFlags struct {
	from, to, base string
	strict         bool
}

func (a *app) convertCommand() *cobra.Command {
	var flags convertFlags
	cmd := &cobra.Command{
		Use:   "convert [flags] --to FORMAT [FILE]",
		Short: "Convert between hypermedia formats",
		Long: `Convert between the hypermedia formats ` + strings.Join(a.formatNames(), ", ") + `.
What the target cannot say is listed on standard error, each with its JSON Pointer.`,
		Example: `  verbose convert --to verbose orders.hal.json
  verbose convert --to siren --base https://api.example/ --strict page.json`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error { return a.convert(orStdin(args)[0], flags) },
	}
	cmd.Flags().StringVar(&flags.from, "from", "", "the `FORMAT` of the input; detected when left out")
	cmd.Flags().StringVar(&flags.to, "to", "", "the `FORMAT` to write")
	cmd.Flags().StringVar(&flags.base, "base", "", "the document's `URL`, for formats that want absolute ones")
	cmd.Flags().BoolVar(&flags.strict, "strict", false, "fail, and print nothing, if anything would be lost")
	_ = cmd.MarkFlagRequired("to") // it fails only for a flag that does not exist
	choices(cmd, "from", a.formatNames()...)
	choices(cmd, "to", a.formatNames()...)
	return cmd
}

func (a *app) formatNames() []string {
	var names []string
	for _, f := range a.table.Formats {
		names = append(names, f.Name)
	}
	return names
}

func (a *app) convert(file string, flags convertFlags) error {
	for _, name := range append(nonEmpty(flags.from), flags.to) {
		if _, known := a.table.Format(name); !known {
			return usagef("%s is not one of the formats %s%s", text.Quote(name), strings.Join(a.formatNames(), ", "), text.Suggest(name, a.formatNames()))
		}
	}
	if err := checkBase(flags.base); err != nil {
		return err
	}
	data, err := a.readFile(file)
	if err != nil {
		return err
	}
	from, _ := a.table.Format(flags.from)
	to, _ := a.table.Format(flags.to)
	options := convert.Options{Base: flags.base, Limits: a.limits}
	freeMemory := spareMemory(len(data))
	doc, _, err := a.table.Read(data, from.MediaType, options)
	if errors.Is(err, media.ErrUnknownFormat) {
		err = fmt.Errorf("%w; name it with --from", err)
	}
	if err != nil {
		return inFile(file, err)
	}
	freeMemory()
	converted, losses, err := to.Write(doc, options)
	freeMemory()
	if err != nil {
		return inFile(file, err)
	}
	notes := bufio.NewWriter(a.stderr)
	for _, loss := range losses {
		fmt.Fprintf(notes, "verbose: lost at %s: %s\n", text.Printable(loss.Pointer), text.Printable(loss.Reason))
	}
	_ = notes.Flush() // there is nowhere left to report that
	if flags.strict && len(losses) > 0 {
		return inFile(file, fmt.Errorf("%s cannot say all of it, and --strict allows no loss", to.Name))
	}
	return a.printJSON(string(converted))
}
