// Package report writes findings for people and for other programs. Positions agree in every format.
package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
)

// File is one document with its findings.
type File struct {
	Name     string // a file's path, or a URL
	Data     []byte // the document as it was linted; nil leaves the source lines out
	Findings []validate.Finding
}

// Options changes a report. Its zero value works.
type Options struct {
	Rules []validate.Rule // for SARIF's descriptions; nil means the default ones
	Color bool            // for text
}

// Formats returns the names that [Write] takes.
func Formats() []string { return []string{"text", "json", "sarif", "github"} }

// Write writes the findings as text, as one JSON array, as SARIF 2.1.0 or as GitHub Actions annotations.
func Write(w io.Writer, format string, files []File, options Options) error {
	out := bufio.NewWriter(w)
	var err error
	switch format {
	case "text":
		writeText(out, files, options.Color)
	case "json":
		err = writeJSON(out, flatten(files))
	case "sarif":
		err = writeJSON(out, sarif(files, options.Rules))
	case "github":
		writeGitHub(out, files)
	default:
		err = fmt.Errorf("%s is not one of the report formats %s", text.Quote(format), text.List(Formats()))
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

type flatFinding struct {
	File     string            `json:"file"`
	Rule     string            `json:"rule"`
	Severity validate.Severity `json:"severity"`
	Line     int               `json:"line"`
	Column   int               `json:"column"`
	Pointer  string            `json:"pointer"`
	Message  string            `json:"message"`
}

func flatten(files []File) []flatFinding {
	all := []flatFinding{}
	for _, file := range files {
		for _, f := range file.Findings {
			all = append(all, flatFinding{file.Name, f.Rule, f.Severity, f.Line, f.Column, f.Pointer, f.Message})
		}
	}
	return all
}

func writeJSON[T any](w io.Writer, v T) error {
	value, err := verbose.ValueOf(v)
	if err != nil {
		return err
	}
	return jsontext.Indent(w, jsontext.EscapeControls(value.String()))
}

func writeGitHub(out io.Writer, files []File) {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	for _, file := range files {
		for _, f := range file.Findings {
			level, end := string(f.Severity), ""
			if f.Severity == validate.Info {
				level = "notice"
			}
			if f.End.Line == f.Line { // an annotation with columns must lie on one line
				end = fmt.Sprintf(",endColumn=%d", f.End.Column)
			}
			line := fmt.Sprintf("::%s file=%s,line=%d,col=%d%s,title=%s::%s",
				level, property.Replace(file.Name), f.Line, f.Column, end, property.Replace(f.Rule), data.Replace(f.Message))
			fmt.Fprintln(out, text.Printable(line))
		}
	}
}
