//go:build unix

package docs_test

import (
	"os/exec"
	"testing"
)

// These reference pages show documents, and commands with their output. They are marked as a walkthrough's are.
func TestReferencePagesShowWhatTheCommandPrints(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip(err)
	}
	bin := t.TempDir()
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", bin, "../cmd/verbose")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, name := range []string{"format.md", "path.md", "transitions.md", "fields.md", "writing.md", "command.md"} {
		t.Run(name, func(t *testing.T) {
			newReader(t, "..", bin).follow(readPage(t, name))
		})
	}
}
