//go:build unix

package main

import (
	"bytes"
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

// These tests run the command as a process, which TestMain has put on the PATH.

// untidy is a document that both fmt and lint --fix change, and that is larger than a pipe's buffer.
var untidy = `{"verbose":{"rels":"up","links":[{"href":"/a"}],"title":"` + strings.Repeat("x", 1<<20) + `"}}`

func writeUntidy(t *testing.T) (dir, file string) {
	dir = t.TempDir()
	file = filepath.Join(dir, "a.json")
	if err := errors.Join(os.WriteFile(file, []byte(untidy), 0o600), os.Chmod(file, 0o640), os.Symlink("a.json", filepath.Join(dir, "link"))); err != nil {
		t.Fatal(err)
	}
	return dir, file
}

func TestRewritingAFile(t *testing.T) {
	for _, command := range []string{"fmt -w", "lint --fix"} {
		dir, file := writeUntidy(t)
		run := func(before string) (string, error) {
			cmd := exec.Command("sh", "-c", before+"exec verbose "+command+" link")
			cmd.Dir = dir
			out, err := cmd.CombinedOutput()
			if left, _ := os.ReadDir(dir); len(left) != 2 || left[1].Type() != os.ModeSymlink {
				t.Errorf("%s left %v", command, left)
			}
			return string(out), err
		}
		out, err := run("ulimit -f 64; ") // the write fails part of the way
		if err == nil || !strings.Contains(out, "too large") || string(testkit.ReadFile(t, file)) != untidy {
			t.Errorf("%s on a full disk: %s (%v)", command, out, err)
		}
		if command == "lint --fix" && !strings.Contains(out, "[wrong-type]") {
			t.Errorf("a mistake that is still in the file is not reported: %s", out)
		}
		out, err = run("")
		if info, _ := os.Stat(file); err != nil || info.Mode() != 0o640 || !bytes.Contains(testkit.ReadFile(t, file), []byte(`["up"]`)) {
			t.Errorf("%s: %s (%v), with the mode %v", command, out, err, info.Mode())
		}
	}
}

func TestAClosedPipeIsQuiet(t *testing.T) {
	_, file := writeUntidy(t)
	for _, command := range []string{
		"fmt FILE", "lint FILE", "lint --format sarif FILE", "lint --fix - <FILE", "validate FILE", "path '#' FILE",
		"transitions FILE", "expand /a", "wire --from json --to edn FILE", "--help",
	} {
		for _, before := range []string{"", "trap '' PIPE; "} {
			r, w, err := os.Pipe()
			if err != nil {
				t.Fatal(err)
			}
			var stderr bytes.Buffer
			cmd := exec.Command("sh", "-c", before+"exec verbose "+strings.ReplaceAll(command, "FILE", `"$0"`), file)
			cmd.Stdout, cmd.Stderr = w, &stderr
			if err := errors.Join(r.Close(), cmd.Start(), w.Close()); err != nil {
				t.Fatal(err)
			}
			if _ = cmd.Wait(); stderr.Len() > 0 {
				t.Errorf("%s%s says %s", before, command, stderr.Bytes())
			}
		}
	}
}

func TestAnInterruptIsQuiet(t *testing.T) {
	asked := make(chan bool, 8)
	site := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		asked <- true
		<-r.Context().Done()
	}))
	defer site.Close()
	for _, args := range [][]string{{"fmt"}, {"lint", "--fix"}, {"lint", site.URL}, {"get", site.URL}, {"crawl", site.URL}, {"transitions", site.URL}} {
		var stderr bytes.Buffer
		cmd := exec.Command("verbose", args...)
		cmd.Stderr = &stderr
		stdin, err := cmd.StdinPipe()
		if err = errors.Join(err, cmd.Start()); err != nil {
			t.Fatal(err)
		}
		if args[len(args)-1] == site.URL {
			<-asked
		} else if _, err := stdin.Write([]byte(untidy)); err != nil { // this returns once the command is reading
			t.Fatal(err)
		}
		if err := cmd.Process.Signal(interrupt()); err != nil {
			t.Fatal(err)
		}
		if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted || stderr.Len() > 0 {
			t.Errorf("%v ends with %v and says %s", args, cmd.ProcessState, stderr.Bytes())
		}
	}
}

// interrupt is Ctrl-C, unless the tests run in the background, where the command inherits that it is ignored.
func interrupt() os.Signal {
	if signal.Ignored(os.Interrupt) {
		return syscall.SIGTERM
	}
	return os.Interrupt
}
