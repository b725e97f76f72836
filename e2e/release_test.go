package e2e

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/verbose"
)

// releasedCommit is the first release. Its command is the oracle for today's converters.
const releasedCommit = "cb1013a"

// A correction is a way in which today's conversions differ from the release's on purpose.
type correction struct {
	what string
	// undo takes the correction out of an item that was read today. It may be nil.
	undo func(item *verbose.Common)
	// changesReading reports whether a source is now read in a way that cannot be undone. It may be nil.
	changesReading func(source []byte, from string) bool
	// changesOutput reports whether an item is now written in another way in a format. It may be nil.
	changesOutput func(at *verbose.Place, to string) bool
	// newLosses are the beginnings of the reasons of losses that the release did not report.
	newLosses []string
}

func corrections() []correction {
	return slices.Concat(formCorrections(), halReadCorrections(), jsonapiReadCorrections(), writeCorrections())
}

// checkOutRelease returns a new folder with the files of the release, which it takes from the repository's history.
func checkOutRelease(t *testing.T) shell {
	if exec.CommandContext(t.Context(), "git", "cat-file", "-e", releasedCommit+"^{commit}").Run() != nil {
		t.Skipf("this checkout lacks the released commit %s; run `git fetch --unshallow`", releasedCommit)
	}
	archive := filepath.Join(t.TempDir(), "release.tar")
	shell{t: t, dir: ".."}.run("git", "archive", "--output", archive, releasedCommit)
	inside := shell{t: t, dir: t.TempDir()}
	inside.run("tar", "-xf", archive)
	return inside
}

// buildRelease returns the path of the released command.
func buildRelease(t *testing.T) string {
	inside := checkOutRelease(t)
	inside.run("go", "build", "-trimpath", "-buildvcs=false", "-o", "released", "./cmd/verbose")
	return filepath.Join(inside.dir, "released")
}

// A conversion is all that a user sees of one.
type conversion struct {
	output   string // compact
	messages string // the losses as the command prints them, or the error
	failed   bool
}

type oracle struct {
	*testing.T
	command string
}

func (o oracle) released(source []byte, from, to, base string) conversion {
	var stdout, stderr, compact bytes.Buffer
	cmd := exec.CommandContext(o.Context(), o.command, "convert", "--from", from, "--to", to, "--base", base)
	cmd.Stdin = bytes.NewReader(source)
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	err := cmd.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 1 {
		return conversion{messages: stderr.String(), failed: true}
	}
	if err == nil {
		err = json.Compact(&compact, stdout.Bytes())
	}
	if err != nil {
		o.Fatalf("the release: %v\n%s", err, &stderr)
	}
	return conversion{output: compact.String(), messages: stderr.String()}
}

func readToday(source []byte, from string) (*verbose.Document, error) {
	format, _ := media.Default().Format(from)
	return format.Read(source, convert.Options{})
}

func writeToday(doc *verbose.Document, to, base string) conversion {
	format, _ := media.Default().Format(to)
	output, losses, err := format.Write(doc, convert.Options{Base: base})
	if err != nil {
		return conversion{messages: err.Error(), failed: true}
	}
	var messages strings.Builder
	for _, loss := range losses {
		fmt.Fprintf(&messages, "verbose: lost at %s: %s\n", text.Printable(loss.Pointer), text.Printable(loss.Reason))
	}
	return conversion{output: jsontext.EscapeControls(string(output)), messages: messages.String()}
}

func (o oracle) expect(what string, source []byte, today, released conversion) {
	o.Helper()
	sameError := today.failed && released.failed && strings.Contains(released.messages, today.messages)
	if today != released && !sameError {
		o.Fatalf("%s\nsource:   %s\ntoday:    %+v\nreleased: %+v", what, source, today, released)
	}
}

// check compares reading a source, and writing it in some formats.
func (o oracle) check(source []byte, from string, targets []string, base string) {
	stored := o.released(source, from, "verbose", "")
	if from != "verbose" && !stored.failed {
		o.givesSourceBack(stored.output, from, source)
	}
	for _, c := range corrections() {
		if c.changesReading != nil && c.changesReading(source, from) {
			o.Logf("not compared, because %s", c.what)
			return
		}
	}
	doc, err := readToday(source, from)
	if err != nil {
		o.expect("reading "+from, source, conversion{messages: err.Error(), failed: true}, stored)
		return
	}
	uncorrected := doc.Clone()
	targets = slices.Clone(targets)
	for at := range uncorrected.Walk() {
		for _, c := range corrections() {
			if c.undo != nil && from != "verbose" {
				c.undo(at.Common())
			}
			targets = slices.DeleteFunc(targets, func(to string) bool {
				changed := c.changesOutput != nil && c.changesOutput(at, to)
				if changed {
					o.Logf("not written as %s, because %s", to, c.what)
				}
				return changed
			})
		}
	}
	o.expect("reading "+from, source, writeToday(uncorrected, "verbose", ""), stored)
	for _, to := range targets {
		today := withoutNewLosses(writeToday(doc, to, base))
		o.expect(from+" to "+to, source, today, o.released(source, from, to, base))
	}
}

func withoutNewLosses(today conversion) conversion {
	lines := slices.Collect(strings.Lines(today.messages))
	for _, c := range corrections() {
		for _, reason := range c.newLosses {
			lines = slices.DeleteFunc(lines, func(line string) bool { return strings.Contains(line, ": "+reason) })
		}
	}
	today.messages = strings.Join(lines, "")
	return today
}

func (o oracle) givesSourceBack(stored, format string, source []byte) {
	doc, err := readToday([]byte(stored), "verbose")
	if err != nil {
		o.Fatalf("what the release stored does not open: %v\n%s", err, stored)
	}
	back := writeToday(doc, format, "")
	got, _ := verbose.ParseValue([]byte(back.output))
	want, _ := verbose.ParseValue(source)
	if back.failed || back.messages != "" || !got.Equal(want) {
		o.Fatalf("what the release stored does not give its source back\nsource: %s\ntoday:  %+v", source, back)
	}
}

func TestConversionsEqualTheRelease(t *testing.T) {
	const base = "https://library.example/loans"
	command := buildRelease(t)
	targets := []string{"hal", "hal-forms", "siren", "collection-json", "jsonapi"}
	for _, from := range append(targets, "verbose") {
		t.Run("public "+from, func(t *testing.T) {
			t.Parallel()
			folder := strings.Replace(from, "verbose", "verbose-spec", 1)
			for i, file := range testkit.Corpus(t, folder+"/*.json") {
				inTurn := []string{targets[i%len(targets)], targets[(i+2)%len(targets)]} // each costs a process
				oracle{t, command}.check(testkit.ReadFile(t, file), from, inTurn, base)
			}
		})
		t.Run("bent "+from, func(t *testing.T) {
			t.Parallel()
			o := oracle{t, command}
			r := rand.New(rand.NewPCG(14, 0))
			sample := testkit.ReadFile(t, "../convert/testdata/"+from+".json")
			o.check(sample, from, targets, "")
			for i := range 60 {
				target := targets[i%len(targets):][:1]
				o.check(testkit.Bend(r, sample), from, target, []string{"", base}[i%2])
			}
			if from == "verbose" {
				return
			}
			stored := o.released(sample, from, "verbose", "")
			for range 30 { // edits of the model and of its notes
				o.check(testkit.Bend(r, []byte(stored.output)), "verbose", []string{from}, "")
			}
		})
	}
}
