package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/verbose-go/hypermedia/crawl"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/validate/report"
)

// reportFlags are the flags of the commands that report findings.
type reportFlags struct{ format, failOn, config string }

func (f *reportFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.format, "format", "text", "the report's `FORMAT`: text, json, sarif or github")
	cmd.Flags().StringVar(&f.failOn, "fail-on", "error", "fail on a finding of this `LEVEL` or above: error, warning or info")
	cmd.Flags().StringVar(&f.config, "config", "", "the configuration `FILE`, in place of the nearest "+configName)
	choices(cmd, "format", report.Formats()...)
	choices(cmd, "fail-on", "error", "warning", "info")
}

func (f reportFlags) check() error {
	if !slices.Contains(report.Formats(), f.format) {
		return usagef("--format must be one of %s", text.List(report.Formats()))
	} else if !validate.Severity(f.failOn).AtLeast(validate.Info) {
		return usagef("--fail-on must be error, warning or info")
	}
	return nil
}

// writeReport prints the findings, and returns the status that they call for.
func (a *app) writeReport(w io.Writer, files []report.File, flags reportFlags) exitStatus {
	status := a.report(report.Write(w, report.Format(flags.format), files, report.Options{Rules: lintRules(), Color: decorates(w)}))
	for _, file := range files {
		if slices.ContainsFunc(file.Findings, func(f validate.Finding) bool { return f.Severity.AtLeast(validate.Severity(flags.failOn)) }) {
			return exitFailure
		}
	}
	return status
}

// lintRules are the default rules, and those that only crawl reports.
func lintRules() []validate.Rule {
	return append(validate.DefaultRules(), crawl.Rules()...)
}

// lintFlags are the flags of lint.
type lintFlags struct {
	report reportFlags
	remote remoteFlags
	as     string
	fix    bool
}

func (a *app) lintCommand() *cobra.Command {
	var flags lintFlags
	formats := append(validate.Formats(), validate.AnyFormat)
	cmd := &cobra.Command{
		Use:   "lint [flags] [FILE|DIR|URL...]",
		Short: "Find the mistakes in hypermedia documents, and mend the mechanical ones",
		Long: `Find the mistakes in Verbose, HAL, HAL-FORMS, Siren, Collection+JSON and JSON:API documents,
and mend the mechanical ones. The format of a file, of standard input or of a URL is detected, unless --as states it.

In a folder it takes *.verbose.json, and any other .json file whose first key is, or nearly spells, "verbose".
With --as auto it also takes the .json files that look like one of the other formats. With --as FORMAT it takes
every .json file that is not plainly something else.`,
		Example: `  verbose lint order.json
  verbose lint --fix --as auto api/
  verbose lint --format sarif --fail-on warning https://api.example/`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := flags.report.check(); err != nil {
				return err
			}
			if flags.as != "" && !slices.Contains(formats, flags.as) {
				return usagef("--as must be one of %s%s", text.List(formats), text.Suggest(flags.as, formats))
			}
			if flags.fix && slices.ContainsFunc(args, isURL) {
				return usagef("--fix cannot rewrite a URL")
			}
			return a.lint(cmd.Context(), orStdin(args), &flags)
		},
	}
	flags.report.add(cmd)
	cmd.Flags().StringVar(&flags.as, "as", "", "the documents' `FORMAT`: "+strings.Join(formats, ", "))
	choices(cmd, "as", formats...)
	cmd.Flags().BoolVar(&flags.fix, "fix", false, "mend what can be mended safely; standard input is printed mended")
	flags.remote.addHeaders(cmd)
	return cmd
}

func (a *app) lint(ctx context.Context, args []string, flags *lintFlags) error {
	if left, capped := addressSpaceLeft(); capped {
		a.limits = fitFindings(a.limits, left)
	}
	names, worst := a.lintTargets(args, flags.as)
	linters, configs := make([]validate.Linter, len(names)), configFinder{app: a, named: flags.report.config}
	for i, name := range names {
		var err error
		if linters[i], err = configs.linterFor(name); err != nil {
			return err
		}
		linters[i].Format = flags.formatOf(name)
	}
	files, failures := make([]report.File, len(names)), make([]error, len(names))
	named := map[string]bool{}
	for _, arg := range args {
		named[arg] = true
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, name := range names {
		group.Go(func() error {
			if ctx.Err() == nil {
				files[i], failures[i] = a.lintOne(ctx, name, linters[i], flags, !named[name])
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for _, err := range failures {
		worst = max(worst, a.report(err))
	}
	out := a.stdout
	if flags.fix && slices.Contains(names, stdinName) {
		out = a.stderr // the mended text is the result
	}
	advice := flags.advice(names, files)
	files = slices.DeleteFunc(files, func(f report.File) bool { return f.Name == "" })
	worst = max(worst, a.writeReport(out, files, flags.report))
	if advice != "" {
		fmt.Fprintln(a.stderr, "verbose: "+advice)
	}
	return worst.orNil()
}

// formatOf returns the format that a file or a URL is linted in.
func (f *lintFlags) formatOf(name string) string {
	switch {
	case f.as != "" && f.as != validate.AnyFormat:
		return f.as
	case isNamedVerbose(name) && !isURL(name):
		return "verbose"
	}
	return validate.AnyFormat
}

// advice names --as where that would get the user further, and is otherwise "".
func (f *lintFlags) advice(names []string, files []report.File) string {
	switch {
	case len(names) > 0:
	case f.as == "" || f.as == "verbose":
		return "no file was checked: found no Verbose document; --as auto takes the other formats in a folder too"
	case f.as == validate.AnyFormat:
		return "no file was checked: no .json file looks like a hypermedia document; --as FORMAT takes them all the same"
	default:
		return "no file was checked: found no .json file that can be in the format that --as states"
	}
	showsNoFormat := func(f validate.Finding) bool { return f.Rule == "namespace" && f.Pointer == "" }
	for i, name := range names {
		if f.formatOf(name) == validate.AnyFormat && slices.ContainsFunc(files[i].Findings, showsNoFormat) {
			return "what looks like no known format is linted as Verbose; --as FORMAT states another"
		}
	}
	return ""
}

// lintOne can return both findings and an error, as for the document in a response with a failing status.
func (a *app) lintOne(
	ctx context.Context, name string, linter validate.Linter, flags *lintFlags, fromFolder bool,
) (file report.File, err error) {
	var data []byte
	if isURL(name) {
		data, err = a.fetchToLint(ctx, name, &linter, &flags.remote)
		name = origin.RedactNamed(name)
	} else {
		data, err = a.readFile(name)
	}
	if err != nil && (data == nil || !isURL(name)) {
		return file, err
	}
	file = report.File{Name: displayName(name), Data: data}
	switch {
	case flags.fix && flags.as == validate.AnyFormat && fromFolder && mayBePlainJSON(linter, data):
		file.Findings = linter.Lint(data)
		if slices.ContainsFunc(file.Findings, func(f validate.Finding) bool { return f.Fix != nil }) {
			err = inFile(name, errMayBePlainJSON)
		}
	case flags.fix:
		err = a.fix(name, linter, &file)
	default:
		file.Findings = linter.Lint(data)
	}
	if len(file.Findings) == 0 {
		file.Data = nil // nothing of it is shown
	}
	return file, err
}

var errMayBePlainJSON = errors.New("not mended, since it may be plain JSON; name the file, or state --as FORMAT")

// mayBePlainJSON reports whether a file's format would be a guess even after it is mended, and errors would be left.
// An API's own {"data": {"id": 1}} looks like JSON:API with mistakes, and a fix would change what it means.
func mayBePlainJSON(linter validate.Linter, data []byte) bool {
	if linter.Format != validate.AnyFormat {
		return false
	}
	mended, left, _ := linter.Fix(data)
	if _, isPlainlyAFormat := linter.ForResponse("", mended); isPlainlyAFormat {
		return false
	}
	return slices.ContainsFunc(left, func(f validate.Finding) bool { return f.Severity == validate.Error })
}

// fix mends a file, and leaves in file what it then holds.
func (a *app) fix(name string, linter validate.Linter, file *report.File) error {
	mended, left, stopped := linter.Fix(file.Data)
	var err error
	if name == stdinName {
		shown := string(mended)
		if isTerminal(a.stdout) {
			shown = printableLines(strings.ReplaceAll(shown, "\r\n", "\n"))
		}
		_, err = io.WriteString(a.stdout, shown)
	} else if !bytes.Equal(mended, file.Data) {
		err = a.replaceFile(name, func(w io.Writer) error {
			_, err := w.Write(mended)
			return err
		})
	}
	if err != nil {
		file.Findings = linter.Lint(file.Data)
		return err
	}
	file.Data, file.Findings = mended, left
	return inFile(name, stopped)
}
