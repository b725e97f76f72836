package main

import (
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/verbose"
)

// printJSON prints valid, compact JSON for people to read, with no character that a terminal would obey.
func (a *app) printJSON(json string) error {
	return jsontext.Indent(a.stdout, jsontext.EscapeControls(json))
}

// printValue prints a Go value as printJSON does.
func printValue[T any](a *app, v T) error {
	value, err := verbose.ValueOf(v)
	if err != nil {
		return err
	}
	return a.printJSON(value.String())
}

// printableLines escapes every control character but tab and newline.
func printableLines(s string) string {
	var out strings.Builder
	for s != "" {
		end := strings.IndexAny(s, "\t\n")
		if end < 0 {
			return out.String() + text.Printable(s)
		}
		out.WriteString(text.Printable(s[:end]))
		out.WriteByte(s[end])
		s = s[end+1:]
	}
	return out.String()
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// decorates reports whether colour and progress may be written to w.
func decorates(w io.Writer) bool {
	return isTerminal(w) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}
