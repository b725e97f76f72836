package e2e

import (
	"bytes"
	"debug/buildinfo"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

const (
	modulePath = "github.com/verbose-go/hypermedia"
	version    = "v0.1.0"
)

const program = `package main

import (
	"fmt"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

func main() {
	doc, _ := builder.At("/loans").Link("next", "/loans?page=2").Build()
	data, _ := verbose.Marshal(doc)
	doc, _ = verbose.Parse(data)
	for m := range vpath.MustParse("#/links[rel=next].href").Select(doc) {
		fmt.Print(m.Value().Text())
	}
}
`

// shell runs programs in one folder and one environment.
type shell struct {
	t   *testing.T
	dir string
	env []string
}

func (s shell) try(program string, args ...string) (string, error) {
	cmd := exec.CommandContext(s.t.Context(), program, args...)
	cmd.Dir, cmd.Env = s.dir, append(os.Environ(), s.env...)
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func (s shell) run(program string, args ...string) string {
	s.t.Helper()
	out, err := s.try(program, args...)
	if err != nil {
		s.t.Fatalf("%s %q: %v\n%s", program, args, err, out)
	}
	return out
}

func (s shell) write(name string, content []byte) {
	s.t.Helper()
	name = filepath.Join(s.dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o750), os.WriteFile(name, content, 0o600)); err != nil {
		s.t.Fatal(err)
	}
}

// release returns a folder with the files that a commit of the checkout would have.
func release(t *testing.T) shell {
	copied := shell{t: t, dir: t.TempDir()}
	for name := range strings.SplitSeq(shell{t: t, dir: ".."}.run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"), "\x00") {
		if _, err := os.Stat(filepath.Join("..", name)); name != "" && !errors.Is(err, fs.ErrNotExist) {
			copied.write(name, testkit.ReadFile(t, filepath.Join("..", name)))
		}
	}
	return copied
}

// dependencies is a module proxy that needs no network: the module cache of this machine.
func dependencies(t *testing.T) string {
	return "file://" + filepath.ToSlash(strings.TrimSpace(run(t, "go", "env", "GOMODCACHE"))) + "/cache/download"
}

func TestInstallFromAModuleProxy(t *testing.T) {
	source, proxy := release(t), shell{t: t, dir: t.TempDir()}
	var archive bytes.Buffer
	if err := zip.CreateFromDir(&archive, module.Version{Path: modulePath, Version: version}, source.dir); err != nil {
		t.Fatal(err)
	}
	stem := modulePath + "/@v/"
	proxy.write(stem+"list", []byte(version+"\n"))
	proxy.write(stem+version+".info", []byte(`{"Version":"`+version+`"}`))
	proxy.write(stem+version+".mod", testkit.ReadFile(t, "../go.mod"))
	proxy.write(stem+version+".zip", archive.Bytes())
	useAsANewcomer(t, "GOPROXY=file://"+filepath.ToSlash(proxy.dir)+","+dependencies(t), "GONOPROXY=none")
}

func TestInstallFromGit(t *testing.T) {
	source := release(t)
	source.env = []string{"GIT_CONFIG_GLOBAL=" + os.DevNull}
	source.run("git", "init", "--quiet")
	source.run("git", "add", "--all")
	source.run("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--quiet", "--message", "Release")
	source.run("git", "tag", version)
	useAsANewcomer(t, "GOPROXY="+dependencies(t), "GONOPROXY="+modulePath, "GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://"+filepath.ToSlash(source.dir)+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+modulePath)
}

// useAsANewcomer installs the command and builds a program, with an empty module cache and outside the checkout.
func useAsANewcomer(t *testing.T, env ...string) {
	bin := t.TempDir()
	user := shell{t, t.TempDir(), append(env,
		"GOBIN="+bin, "GOMODCACHE="+t.TempDir(), "GOFLAGS=-modcacherw -trimpath", "GOSUMDB=off", "GOTOOLCHAIN=local", "GOWORK=off")}

	user.run("go", "install", modulePath+"/cmd/verbose@"+version)
	if got := user.run(filepath.Join(bin, "verbose"), "--version"); !strings.Contains(got, version) {
		t.Errorf("the command calls itself %s", got)
	}
	user.write("api.json", []byte(`{"verbose": {"actions": [{"href": "/loans"}]}}`))
	if out, err := user.try(filepath.Join(bin, "verbose"), "lint", "api.json"); err == nil || !strings.Contains(out, "api.json:1:26") {
		t.Errorf("lint did not find the action with no method (%v):\n%s", err, out)
	}

	user.write("main.go", []byte(program))
	user.run("go", "mod", "init", "example.com/newcomer")
	user.run("go", "mod", "edit", "-require", modulePath+"@"+version)
	user.run("go", "build", "-mod=mod", "-o", "newcomer")
	if got := user.run(filepath.Join(user.dir, "newcomer")); got != "/loans?page=2" {
		t.Errorf("the program printed %q", got)
	}
	info, err := buildinfo.ReadFile(filepath.Join(user.dir, "newcomer"))
	if err != nil {
		t.Fatal(err)
	}
	linked := info.String() + user.run("go", "list", "-deps")
	for _, foreign := range []string{"spf13", "x/term", "xeipuuv", "doublestar", "html/template", "/explorer", "/validate"} {
		if strings.Contains(linked, foreign) {
			t.Errorf("a program with only verbose, vpath and builder links %s", foreign)
		}
	}
}
