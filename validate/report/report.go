// Package report writes findings for people and for other programs. Positions agree in every format.
package report

import (
	"bufio"
	"fmt"
	"io"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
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

// Format is a kind of report.
type Format string

// The formats.
const (
	Text   Format = "text"   // file:line:column, the source line with a marker, and a closing count
	JSON   Format = "json"   // one array of {file, rule, severity, line, column, pointer, message}
	SARIF  Format = "sarif"  // SARIF 2.1.0
	GitHub Format = "github" // annotations for GitHub Actions
)

// Formats returns the names of the formats, as for a flag's help.
func Formats() []string { return []string{string(Text), string(JSON), string(SARIF), string(GitHub)} }

// Write writes a report, one finding at a time.
func Write(w io.Writer, format Format, files []File, options Options) error {
	out := bufio.NewWriter(w)
	switch format {
	case Text:
		writeText(out, files, options.Color)
	case JSON:
		writeJSON(out, files)
	case SARIF:
		writeSARIF(out, files, options.Rules)
	case GitHub:
		writeGitHub(out, files)
	default:
		return fmt.Errorf("%s is not one of the report formats %s", text.Quote(string(format)), text.List(Formats()))
	}
	return out.Flush()
}
