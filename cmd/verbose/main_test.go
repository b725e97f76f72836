package main

import (
	"bytes"
	"context"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"verbose": main})
}

// TestScripts runs testdata/script. There, "exits N ARG..." runs the command and demands that exit code.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := err.(interface{ ExitCode() int })
		if !ok {
			ts.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// result is what one run of the command gave.
type result struct {
	stdout, stderr string
	code           int
}

// execute runs the command in this process.
func execute(stdin string, args ...string) result {
	var stdout, stderr bytes.Buffer
	code := newApp(strings.NewReader(stdin), &stdout, &stderr).run(context.Background(), args)
	return result{stdout.String(), stderr.String(), code}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, cmd := range newApp(os.Stdin, os.Stdout, os.Stderr).commands() {
		if help := execute("", cmd.Name(), "--help"); help.code != 0 || !strings.Contains(help.stdout, "Examples:\n") || !strings.Contains(cmd.Example, "verbose "+cmd.Name()) {
			t.Errorf("%s: %+v", cmd.Name(), help)
		}
	}
}
