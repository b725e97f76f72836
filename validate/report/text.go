package report

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
)

func writeText(out io.Writer, files []File, color bool) {
	colors := map[validate.Severity]string{validate.Error: "31", validate.Warning: "33", validate.Info: "36"}
	counts := map[validate.Severity]int{}
	for _, file := range files {
		src, _, _ := text.Decode(file.Data)
		for _, f := range file.Findings {
			counts[f.Severity]++
			paint := func(s string) string {
				if color {
					return "\x1b[" + colors[f.Severity] + "m" + s + "\x1b[0m"
				}
				return s
			}
			fmt.Fprintf(out, "%s:%d:%d: %s: %s [%s]\n", text.Printable(file.Name), f.Line, f.Column, paint(string(f.Severity)), text.Printable(f.Message), f.Rule)
			if src != "" && f.Offset <= len(src) {
				before, marked, after := window(src, f.Offset, min(max(f.End.Offset, f.Offset), len(src)))
				fmt.Fprintf(out, "  %s\n  %s%s\n", before+marked+after, strings.Repeat(" ", cells(before)), paint(strings.Repeat("^", max(1, cells(marked)))))
			}
		}
	}
	fmt.Fprintf(out, "%s, %s and %d info in %s\n",
		count(counts[validate.Error], "error"), count(counts[validate.Warning], "warning"), counts[validate.Info], count(len(files), "file"))
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// window returns the part of a line around a range, printable. It looks only at that part, however long the line is.
func window(src string, start, end int) (before, marked, after string) {
	const reach = 60
	from, to := max(0, start-reach), min(len(src), start+reach)
	for from < start && !utf8.RuneStart(src[from]) {
		from++
	}
	for to > start && to < len(src) && !utf8.RuneStart(src[to]) {
		to--
	}
	if i := strings.LastIndexAny(src[from:start], "\r\n"); i >= 0 {
		from += i + 1
	} else if from > 0 {
		before = "…"
	}
	if i := strings.IndexAny(src[start:to], "\r\n"); i >= 0 {
		to = start + i
	} else if to < len(src) {
		after = "…"
	}
	show := func(s string) string { return text.Printable(strings.ReplaceAll(s, "\t", "  ")) }
	end = min(end, to)
	return before + show(src[from:start]), show(src[start:end]), show(src[end:to]) + after
}

// cells returns how wide text is on a terminal.
func cells(s string) (n int) {
	for _, r := range s {
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			n += 2
		} else if !unicode.Is(unicode.Mn, r) {
			n++
		}
	}
	return n
}
