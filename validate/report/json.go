package report

import (
	"bufio"
	"encoding/json"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/validate"
)

type flatFinding struct {
	File     string            `json:"file"`
	Rule     string            `json:"rule"`
	Severity validate.Severity `json:"severity"`
	Line     int               `json:"line"`
	Column   int               `json:"column"`
	Pointer  string            `json:"pointer"`
	Message  string            `json:"message"`
}

func writeJSON(out *bufio.Writer, files []File) {
	all := array[flatFinding]{out: out}
	for _, file := range files {
		for _, f := range file.Findings {
			all.add(flatFinding{file.Name, f.Rule, f.Severity, f.Line, f.Column, f.Pointer, f.Message})
		}
	}
	all.close("\n")
}

// array writes a JSON array with one element on a line, and no character that a terminal would obey.
type array[T any] struct {
	out  *bufio.Writer
	open bool
}

func (a *array[T]) add(element T) {
	var line strings.Builder
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(element) // strings and integers always can be
	if a.open {
		a.out.WriteString(",\n  ")
	} else {
		a.out.WriteString("[\n  ")
	}
	a.out.WriteString(jsontext.EscapeControls(strings.TrimSuffix(line.String(), "\n")))
	a.open = true
}

// close ends the array, and writes what follows it.
func (a *array[T]) close(after string) {
	if a.open {
		a.out.WriteString("\n]" + after)
	} else {
		a.out.WriteString("[]" + after)
	}
}
