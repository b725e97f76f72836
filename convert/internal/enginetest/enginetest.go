// Package enginetest has a test that each converter runs: its fast paths must give the same result as its plain one.
package enginetest

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/verbose-go/hypermedia/convert"
	"github.com/verbose-go/hypermedia/convert/internal/engine"
	"github.com/verbose-go/hypermedia/internal/testkit"
	"github.com/verbose-go/hypermedia/verbose"
)

// ShortcutsAgree bends each of some files many times, and fails unless reading it and writing its model
// give the same with and without the engine's shortcuts. It does the same for bent copies of the model.
func ShortcutsAgree(t *testing.T, format engine.Format, files ...string) {
	t.Helper()
	plain := format
	plain.NoShortcuts = true
	agree := func(input []byte, work func(*engine.Format) string) {
		t.Helper()
		if got, want := work(&format), work(&plain); got != want {
			t.Fatalf("for %s\nthe shortcuts give %s\nand the plain path %s", input, got, want)
		}
	}
	r := rand.New(rand.NewPCG(3, 4))
	for _, file := range files {
		original := testkit.ReadFile(t, file)
		if _, err := engine.Read(&format, original, convert.Options{}); err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		source := original
		for i := range 600 {
			agree(source, func(f *engine.Format) string { return fmt.Sprint(read(f, source)) })
			if model, err := read(&plain, source); err == nil {
				stored := []byte(model)
				if i%2 == 1 {
					stored = testkit.Bend(r, stored)
				}
				agree(stored, func(f *engine.Format) string { return write(f, stored) })
			}
			source = testkit.Bend(r, original)
		}
	}
}

func read(format *engine.Format, source []byte) (string, error) {
	doc, err := engine.Read(format, source, convert.Options{})
	if err != nil {
		return "", err
	}
	model, err := verbose.Marshal(doc)
	return string(model), err
}

func write(format *engine.Format, model []byte) string {
	doc, err := verbose.Parse(model)
	if err != nil {
		return err.Error()
	}
	output, losses, err := engine.Write(format, doc, convert.Options{})
	return fmt.Sprint(string(output), losses, err)
}
