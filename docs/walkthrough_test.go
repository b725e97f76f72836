//go:build unix

package docs_test

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"io/fs"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

var realTidy = flag.Bool("tidy", false, `run "go mod tidy" itself, which may download modules`)

// TestWalkthroughs follows each page that a reader can follow from top to bottom, in an empty folder.
// The words after the language, at the opening fence of a block, say what to do with it:
//
//	file=NAME      save the block under that name
//	sh             run it, and expect success
//	sh fails       run it, and expect the exit code 1
//	sh background  start it, and wait until it listens
//	sh skip        leave it out, because something else runs it
//	output         compare it with all that the sh block before it printed
//	yaml           run the commands of its workflow steps and pre-commit hooks
func TestWalkthroughs(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles the programs of the pages")
	}
	for _, program := range []string{"bash", "curl"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip(err)
		}
	}
	checkout, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	bin := t.TempDir()
	t.Setenv("GOBIN", bin)
	t.Setenv("GOWORK", "off")
	// The machine's own flags stay, since others would compile everything again.
	t.Setenv("GOFLAGS", strings.TrimSpace(string(goOutput(t, "env", "GOFLAGS")))+" -buildvcs=false")
	goOutput(t, "-C", checkout, "install", "./cmd/verbose")
	for _, name := range walkthroughs {
		t.Run(strings.TrimPrefix(name, "../"), func(t *testing.T) {
			newReader(t, checkout, bin).follow(readPage(t, name))
		})
	}
}

func goOutput(t *testing.T, args ...string) []byte {
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %q: %v\n%s", args, err, &complaints)
	}
	return out
}

// reader does what a page says.
type reader struct {
	t         *testing.T
	dir       string // the working directory, which a block may change
	address   string
	localized *strings.Replacer // from what the pages show to what holds here
	printed   string            // by the last commands
}

// newReader returns a reader in an empty folder, who has the command in the folder bin.
func newReader(t *testing.T, checkout, bin string) *reader {
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("no_proxy", "127.0.0.1")
	r := &reader{t: t, dir: t.TempDir(), address: freeAddress(t)}
	hal, jsonapi := halService(), jsonapiService()
	t.Cleanup(hal.Close)
	t.Cleanup(jsonapi.Close)
	replacements := []string{
		"/path/to/hypermedia", shellQuote(checkout),
		"go -C hypermedia", "go -C " + shellQuote(checkout),
		"127.0.0.1:8080", r.address,
		"https://hal.example", hal.URL,
		"https://jsonapi.example", jsonapi.URL,
	}
	if *realTidy {
		replacements = append(replacements, "go mod tidy", "go mod tidy 2>/dev/null") // the pages omit its progress
	} else {
		t.Setenv("GOPROXY", "off")
		replacements = append(replacements, "go mod tidy", offlineTidy(t, checkout))
	}
	r.localized = strings.NewReplacer(replacements...)
	return r
}

func shellQuote(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }

func freeAddress(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return listener.Addr().String()
}

// offlineTidy returns commands that give a module the checkout's requirements. They stand in for "go mod tidy",
// which also wants what the tests of our dependencies import, and would have to download that.
func offlineTidy(t *testing.T, checkout string) string {
	var goMod struct {
		Require []struct{ Path, Version string }
	}
	if err := json.Unmarshal(goOutput(t, "-C", checkout, "mod", "edit", "-json"), &goMod); err != nil {
		t.Fatal(err)
	}
	edit := "go mod edit -require=" + strings.TrimSuffix(module, "/") + "@v0.0.0"
	for _, required := range goMod.Require {
		edit += " -require=" + required.Path + "@" + required.Version
	}
	return edit + "\ncat " + shellQuote(filepath.Join(checkout, "go.sum")) + " > go.sum"
}

func (r *reader) follow(p page) {
	compared := 0
	for i, b := range p.blocks {
		text := r.localized.Replace(b.text)
		switch {
		case b.file() != "":
			r.save(b.file(), text)
		case p.isOutputOf(i, "sh"):
			compared++
			if strings.TrimRight(r.printed, "\n") != strings.TrimRight(text, "\n") {
				r.t.Errorf("%s shows\n%s\nand the commands printed\n%s", b.place, text, r.printed)
			}
		case b.language == "yaml":
			r.runSteps(b)
		case b.language != "sh" || slices.Contains(b.marks, "skip"):
		case slices.Contains(b.marks, "background"):
			r.start(b, text)
		default:
			r.run(b, text)
		}
	}
	if compared == 0 {
		r.t.Errorf("%s shows no output", p.name)
	}
}

func (r *reader) save(name, text string) {
	name = filepath.Join(r.dir, name)
	err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o750), os.WriteFile(name, []byte(text), 0o600))
	if err != nil {
		r.t.Fatal(err)
	}
}

// shell returns a command for a script that stops at its first failure. The end of ctx ends all that it has started.
func (r *reader) shell(ctx context.Context, script string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "bash", "-e", "-o", "pipefail", "-c", script)
	cmd.Dir = r.dir
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGINT) }
	return cmd
}

func (r *reader) run(b block, script string) {
	lastDir := filepath.Join(r.t.TempDir(), "dir")
	cmd := r.shell(r.t.Context(), script+"pwd > "+shellQuote(lastDir))
	out, err := cmd.CombinedOutput()
	r.printed = string(out)

	wantCode := 0
	if slices.Contains(b.marks, "fails") {
		wantCode = 1
	}
	if code := cmd.ProcessState.ExitCode(); code != wantCode {
		r.t.Fatalf("%s: the exit code is %d (%v), want %d\n%s", b.place, code, err, wantCode, out)
	}
	if err == nil {
		r.dir = strings.TrimSuffix(string(testkit.ReadFile(r.t, lastDir)), "\n")
	}
}

// runSteps runs the commands of a workflow for GitHub Actions, or of a configuration for pre-commit.
func (r *reader) runSteps(b block) {
	var config struct {
		Jobs  map[string]struct{ Steps []struct{ Run string } }
		Repos []struct {
			Hooks []struct{ Entry, Files string }
		}
	}
	if err := yaml.Unmarshal([]byte(b.text), &config); err != nil {
		r.t.Fatalf("%s: %v", b.place, err)
	}
	var commands []string
	for _, job := range config.Jobs {
		for _, step := range job.Steps {
			commands = append(commands, step.Run)
		}
	}
	for _, repo := range config.Repos {
		for _, hook := range repo.Hooks {
			commands = append(commands, hook.Entry+" "+strings.Join(r.filesMatching(hook.Files), " "))
		}
	}
	script := strings.Join(commands, "\n") + "\n"
	if !strings.Contains(script, "verbose ") {
		r.t.Fatalf("%s does not run the command", b.place)
	}
	r.run(b, r.localized.Replace(script))
}

func (r *reader) filesMatching(pattern string) []string {
	var names []string
	wanted := regexp.MustCompile(pattern)
	err := fs.WalkDir(os.DirFS(r.dir), ".", func(name string, _ fs.DirEntry, err error) error {
		if wanted.MatchString(name) {
			names = append(names, shellQuote(name))
		}
		return err
	})
	if err != nil || len(names) == 0 {
		r.t.Fatalf("found no file for %s (%v)", pattern, err)
	}
	return names
}

// start runs a server until the test ends.
func (r *reader) start(b block, script string) {
	cmd := r.shell(r.t.Context(), script)
	var out []byte
	var exitErr error
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		out, exitErr = cmd.CombinedOutput()
	}()
	r.t.Cleanup(func() { <-ended })

	for {
		conn, err := net.Dial("tcp", r.address)
		if err == nil {
			conn.Close()
			return
		}
		select {
		case <-ended:
			r.t.Fatalf("%s: the server ended before it listened: %v\n%s", b.place, exitErr, out)
		case <-time.After(50 * time.Millisecond):
		}
	}
}
