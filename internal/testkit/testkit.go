// Package testkit holds what the tests of several packages share.
package testkit

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"
)

// Corpus returns the files of the public corpus that a glob pattern matches, such as
// "hal/*.json". It skips the test when VERBOSE_CORPUS does not say where the corpus is.
func Corpus(t testing.TB, pattern string) []string {
	t.Helper()
	dir := os.Getenv("VERBOSE_CORPUS")
	if dir == "" {
		t.Skip("VERBOSE_CORPUS is unset: it names the folder of public documents, which is not part of this repository")
	}
	files, err := filepath.Glob(filepath.Join(dir, filepath.FromSlash(pattern)))
	if err != nil || len(files) == 0 {
		t.Fatalf("no file in %s matches %s (%v)", dir, pattern, err)
	}
	return files
}

// ReadFile returns a file's bytes, or fails the test.
func ReadFile(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Check runs a property test with a fixed seed, unless -rapid.seed gives another.
// It sets a flag, so the test must not be parallel.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		for name, value := range map[string]string{"rapid.seed": "20260401", "rapid.nofailfile": "true"} {
			if err := flag.Set(name, value); err != nil {
				t.Fatal(err)
			}
		}
	}
	rapid.Check(t, property)
}
