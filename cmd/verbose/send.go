package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
)

func (a *app) sendCommand() *cobra.Command {
	var raw bool
	var fill fillFlags
	var remote remoteFlags
	cmd := &cobra.Command{
		Use:   "send [flags] METHOD URL [name=value...]",
		Short: "Write to a URL that offers no form",
		Long: `Fetch a URL, write to it as its format prescribes, and print the resulting document.
For JSON:API the body is a resource object, in which a relationship's name becomes linkage;
type=TYPE gives the type of an empty collection. For Collection+JSON it is a template, and
otherwise JSON. A PUT keeps the other properties. A PUT, PATCH or DELETE carries the ETag.

` + inputHelp + `
Text takes the type of the present value, or for a POST that of the collection's items.`,
		Example: `  verbose send POST https://api.example/books title=Kim year:=1901 author=3
  verbose send PATCH https://api.example/books/1 year=1816 subtitle:=null
  verbose send --type application/json POST https://api.example/books/1/lend days:=14
  verbose send DELETE https://api.example/books/1`,
		Args: cobra.MinimumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			method, url := args[0], args[1]
			if !terms.IsWriteMethod(strings.ToUpper(method)) {
				if isURL(method) {
					method = origin.Redact(method)
				}
				return usagef("%s is not a method that writes, such as POST, PUT, PATCH or DELETE", text.Quote(method))
			}
			input, err := a.input(args[2:], fill)
			if err != nil {
				return err
			}
			options, err := a.clientOptions(&remote, url)
			if err != nil {
				return err
			}
			write := client.Write{Method: method, Input: input, Type: fill.mediaType}
			result, err := client.New(options).Send(cmd.Context(), url, write)
			return a.printResult(result, suggestJSONInput(err, args[2:]), raw)
		},
	}
	cmd.Flags().StringVar(&fill.mediaType, "type", "", "send the body as this `MEDIA` type, whatever the URL's format")
	cmd.Flags().BoolVar(&raw, "raw", false, rawHelp)
	fill.addFile(cmd)
	remote.addHeaders(cmd)
	return cmd
}
