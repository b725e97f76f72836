package report

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
)

func writeText(out *bufio.Writer, files []File, color bool) {
	colors := map[validate.Severity]string{validate.Error: "31", validate.Warning: "33", validate.Info: "36"}
	counts := map[validate.Severity]int{}
	for _, file := range files {
		name, src := text.Printable(file.Name), jsontext.View(file.Data)
		if !text.IsPlainUTF8(file.Data) {
			src, _, _ = text.Decode(file.Data)
		}
		for _, f := range file.Findings {
			counts[f.Severity]++
			paint, unpaint := "", ""
			if color {
				paint, unpaint = "\x1b["+colors[f.Severity]+"m", "\x1b[0m"
			}
			writeAll(out, name, ":", strconv.Itoa(f.Line), ":", strconv.Itoa(f.Column), ": ")
			writeAll(out, paint, string(f.Severity), unpaint, ": ", text.Printable(f.Message), " [", f.Rule, "]\n")
			if src == "" || f.Offset > len(src) {
				continue
			}
			shown := window(src, f.Offset, min(max(f.End.Offset, f.Offset), len(src)))
			indent, marker := cells(shown.opening)+cells(shown.before), max(1, cells(shown.marked))
			writeAll(out, "  ", shown.opening, shown.before, shown.marked, shown.after, shown.closing, "\n")
			writeAll(out, "  ", strings.Repeat(" ", indent), paint, strings.Repeat("^", marker), unpaint, "\n")
		}
	}
	fmt.Fprintf(out, "%s, %s and %d info in %s\n",
		count(counts[validate.Error], "error"), count(counts[validate.Warning], "warning"), counts[validate.Info], count(len(files), "file"))
}

// writeAll leaves any error for Flush to return.
func writeAll(out *bufio.Writer, parts ...string) {
	for _, part := range parts {
		out.WriteString(part)
	}
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// excerpt is a part of a line. opening and closing are an ellipsis where the line goes on.
type excerpt struct{ opening, before, marked, after, closing string }

// window returns the part of a line around a range, printable. It looks only at that part, however long the line is.
func window(src string, start, end int) (shown excerpt) {
	const reach = 60
	from, to := max(0, start-reach), min(len(src), start+reach)
	for from < start && !utf8.RuneStart(src[from]) {
		from++
	}
	for to > start && to < len(src) && !utf8.RuneStart(src[to]) {
		to--
	}
	isPlain := text.IsPlainASCII(src[from:to])
	if !isPlain && strings.ContainsAny(src[from:start], "\r\n") {
		from += strings.LastIndexAny(src[from:start], "\r\n") + 1
	} else if from > 0 {
		shown.opening = "…"
	}
	if !isPlain && strings.ContainsAny(src[start:to], "\r\n") {
		to = start + strings.IndexAny(src[start:to], "\r\n")
	} else if to < len(src) {
		shown.closing = "…"
	}
	show := func(s string) string {
		if isPlain {
			return s
		}
		return text.Printable(strings.ReplaceAll(s, "\t", "  "))
	}
	end = min(end, to)
	shown.before, shown.marked, shown.after = show(src[from:start]), show(src[start:end]), show(src[end:to])
	return shown
}

// cells returns how wide text is on a terminal.
func cells(s string) (n int) {
	for _, r := range s {
		if r < utf8.RuneSelf {
			n++
			continue
		}
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}
