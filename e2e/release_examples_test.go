package e2e

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

// userModule is the module that the release's examples are moved into. It depends on today's, as a user's does.
const userModule = "user.example/first-release"

var (
	// ownFolder matches the folders that move with the examples: their programs, and the helpers of their tests.
	ownFolder = regexp.MustCompile(`^examples/|(^|/)internal/`)
	ownImport = regexp.MustCompile(`"` + regexp.QuoteMeta(modulePath) + `(/examples/|(?:/\w+)*/internal/)`)

	exampleFunc  = regexp.MustCompile(`(?m)^func (Example\w*)\(`)
	externalTest = regexp.MustCompile(`(?m)^package \w+_test$`)
)

func TestTheReleasesExamplesPassToday(t *testing.T) {
	user := checkOutRelease(t)
	user.env = []string{"GOWORK=off", "GOFLAGS=-mod=mod -buildvcs=false", "GOPROXY=off"}
	packages, examples := keepOnlyExamples(user)
	if examples == 0 {
		t.Fatal("found no Example function in the release")
	}
	today, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	user.write("go.mod", testkit.ReadFile(t, "../go.mod"))
	user.write("go.sum", testkit.ReadFile(t, "../go.sum"))
	user.run("go", "mod", "edit", "-module", userModule,
		"-require", modulePath+"@v0.0.0", "-replace", modulePath+"="+today)

	user.run("go", "test", "./examples/...")
	printed := user.run("go", append([]string{"test", "-v", "-run", "^Example"}, packages...)...)
	passed := strings.Count(printed, "--- PASS: Example")
	if passed != examples {
		t.Errorf("%d of the release's %d examples ran:\n%s", passed, examples, printed)
	}
}

// keepOnlyExamples removes the library from a checkout, so that what is left must use today's.
// It returns the packages that have Example functions, and the number of those functions.
func keepOnlyExamples(checkout shell) (packages []string, examples int) {
	t := checkout.t
	err := fs.WalkDir(os.DirFS(checkout.dir), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" {
			return err
		}
		file := filepath.Join(checkout.dir, name)
		code := testkit.ReadFile(t, file)
		// An example may use helpers from any external test file of its package.
		if !ownFolder.MatchString(name) && !externalTest.Match(code) {
			return os.Remove(file)
		}
		checkout.write(name, ownImport.ReplaceAll(code, []byte(`"`+userModule+`$1`)))
		found := len(exampleFunc.FindAll(code, -1))
		if found > 0 {
			examples += found
			packages = append(packages, "./"+path.Dir(name))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(packages)
	return slices.Compact(packages), examples
}
