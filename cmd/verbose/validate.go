package main

import (
	"bufio"
	"context"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
)

func (a *app) validateCommand() *cobra.Command {
	var schemas []string
	var remote remoteFlags
	cmd := &cobra.Command{
		Use:   "validate [flags] [FILE...]",
		Short: "Check Verbose documents against the JSON Schema",
		Long: `Check Verbose documents against the JSON Schema. A valid document prints nothing.

A schema of your own may be of draft 4, 6, 7, 2019-09 or 2020-12.
To check a document in another format, use "verbose lint".`,
		Example: `  verbose validate page.json
  verbose validate --schema house-style.json api/*.json`,
		RunE: func(cmd *cobra.Command, files []string) error {
			validator := validate.Validator{Limits: a.limits}
			for _, file := range schemas {
				compiled, err := a.compileSchema(cmd.Context(), file, &remote)
				if err != nil {
					return err
				}
				validator.Schemas = append(validator.Schemas, compiled)
			}
			var worst exitStatus
			for _, file := range orStdin(files) {
				data, err := a.readFile(file)
				if worst = max(worst, a.report(err)); err != nil {
					continue
				}
				findings := validator.Validate(data)
				if len(findings) == 0 {
					continue
				}
				worst = max(worst, exitFailure)
				a.printSchemaFindings(file, findings)
				a.suggestLint(file, findings[0])
			}
			return worst.orNil()
		},
	}
	cmd.Flags().StringArrayVar(&schemas, "schema", nil, "also check against the schema in `FILE`; may be repeated")
	remote.addRemote(cmd)
	cmd.Flags().Lookup("remote").Usage = "fetch the URLs that a schema's $refs name"
	return cmd
}

func (a *app) printSchemaFindings(file string, findings []validate.Finding) {
	out := bufio.NewWriter(a.stdout)
	defer out.Flush()
	var line []byte // there may be a million, so each reuses the memory of the last
	for _, f := range findings {
		line = fmt.Appendf(line[:0], "%s:%d:%d: %s", displayName(file), f.Line, f.Column, f.Message)
		if f.Pointer != "" {
			line = append(append(append(line, " (at "...), f.Pointer...), ')')
		}
		fmt.Fprintln(out, text.Printable(string(line)))
	}
}

// suggestLint names the command that can check a document in another hypermedia format.
func (a *app) suggestLint(file string, first validate.Finding) {
	format, isOther := strings.CutPrefix(first.Message, `no "verbose" member; this looks like `)
	if isOther {
		advice := fmt.Sprintf("validate is for Verbose only; to check %s, run: verbose lint %s", format, file)
		fmt.Fprintln(a.stderr, "verbose:", text.Printable(advice))
	}
}

func (a *app) compileSchema(ctx context.Context, file string, remote *remoteFlags) (*validate.CompiledSchema, error) {
	data, err := a.readFile(file)
	if err != nil {
		return nil, err
	}
	load := func(ref string) ([]byte, error) {
		if u, err := url.Parse(ref); err == nil && u.Scheme == "file" && u.Host == "" {
			if path := strings.TrimPrefix(u.Path, "/"); filepath.VolumeName(path) != "" {
				u.Path = path
			}
			return a.readFile(filepath.FromSlash(u.Path))
		}
		if !isURL(ref) || !remote.allowed {
			return nil, fmt.Errorf("the schema refers to %s; --remote allows http and https URLs", text.Quote(ref))
		}
		resp, err := a.fetchResponse(ctx, ref, remote)
		if err != nil {
			return nil, err
		}
		return resp.Body, nil
	}
	absolute, _ := filepath.Abs(file) // without a working folder, references simply fail to load
	base := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/")}
	options := validate.SchemaOptions{URL: base.String(), Load: load, Limits: a.limits}
	compiled, err := validate.CompileSchema(data, options)
	return compiled, inFile(file, err)
}
