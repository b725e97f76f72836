package docs_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/verbose-go/hypermedia/"

// layers lists the top-level folders from the bottom up, as architecture.md draws them.
// A package may import from its own folder and from those that stand before it.
var layers = []string{
	"limits", "internal",
	"verbose",
	"vpath",
	"schema", "wire",
	"transition", "builder",
	"convert",
	"media",
	"validate",
	"client", "server",
	"api",
	"crawl", "explorer",
	"cmd",
	"examples",
}

// testHelpers are imported by tests and benchmarks alone.
var testHelpers = []string{"internal/testkit", "internal/workload", "convert/internal/enginetest"}

func topFolder(pkg string) string {
	folder, _, _ := strings.Cut(pkg, "/")
	return folder
}

// moduleImports returns, for each package of this module, the others that it imports. Tests are left out.
func moduleImports(t *testing.T) map[string][]string {
	imports := map[string][]string{}
	err := filepath.WalkDir("..", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && name != ".." && isOutsideModule(name) {
			return filepath.SkipDir
		}
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		pkg := strings.TrimPrefix(path.Dir(filepath.ToSlash(name)), "../")
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			imported, ours := strings.CutPrefix(imported, module)
			if ours && !slices.Contains(imports[pkg], imported) {
				imports[pkg] = append(imports[pkg], imported)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if len(imports["verbose"]) == 0 {
		t.Fatalf("found no import of %s in package verbose", module)
	}
	return imports
}

// isOutsideModule reports whether a folder is one that the go command skips, or is a module of its own.
func isOutsideModule(folder string) bool {
	base := filepath.Base(folder)
	_, err := os.Stat(filepath.Join(folder, "go.mod"))
	return err == nil || base == "testdata" || strings.HasPrefix(base, ".")
}

func TestImportsPointToLowerLayers(t *testing.T) {
	for pkg, imports := range moduleImports(t) {
		rank := slices.Index(layers, topFolder(pkg))
		if rank < 0 {
			t.Errorf("%s is in no layer", pkg)
			continue
		}
		if slices.Contains(testHelpers, pkg) {
			continue
		}
		for _, imported := range imports {
			if slices.Index(layers, topFolder(imported)) > rank {
				t.Errorf("%s imports %s, which is in a higher layer", pkg, imported)
			}
		}
	}
}

func TestRootInternalPackagesAreShared(t *testing.T) {
	users := map[string][]string{}
	for pkg, imports := range moduleImports(t) {
		if slices.Contains(testHelpers, pkg) {
			continue
		}
		for _, imported := range imports {
			if topFolder(imported) == "internal" && !slices.Contains(users[imported], topFolder(pkg)) {
				users[imported] = append(users[imported], topFolder(pkg))
			}
		}
	}
	for pkg, folders := range users {
		if len(folders) == 1 && folders[0] != "internal" {
			t.Errorf("only %s uses %s, so it belongs in %s/internal", folders[0], pkg, folders[0])
		}
	}
}
