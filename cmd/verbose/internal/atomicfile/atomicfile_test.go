//go:build unix

package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/verbose-go/hypermedia/cmd/verbose/internal/atomicfile"
	"github.com/verbose-go/hypermedia/internal/testkit"
)

func TestReplace(t *testing.T) {
	for name, c := range map[string]struct {
		failure error
		want    string
	}{
		"success":        {nil, "new"},
		"a failed write": {errors.New("disk full"), "old"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
			if err := errors.Join(os.WriteFile(file, []byte("old"), 0o600), os.Chmod(file, 0o751), os.Symlink("file", link)); err != nil {
				t.Fatal(err)
			}
			err := atomicfile.Replace(link, func(w io.Writer) error {
				_, err := io.WriteString(w, "new")
				return errors.Join(err, c.failure)
			})
			if got := string(testkit.ReadFile(t, file)); !errors.Is(err, c.failure) || got != c.want {
				t.Errorf("got %q and %v", got, err)
			}
			if info, _ := os.Stat(file); info.Mode() != 0o751 {
				t.Errorf("the mode became %v", info.Mode())
			}
			if target, _ := os.Readlink(link); target != "file" {
				t.Error("the link was replaced")
			}
			if left, _ := os.ReadDir(dir); len(left) != 2 {
				t.Errorf("the folder holds %v", left)
			}
		})
	}
}

func TestAReadOnlyFileIsRefused(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may write to any file")
	}
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, []byte("old"), 0o444); err != nil {
		t.Fatal(err)
	}
	if err := atomicfile.Replace(file, func(io.Writer) error { return nil }); !errors.Is(err, os.ErrPermission) || string(testkit.ReadFile(t, file)) != "old" {
		t.Errorf("got %q and %v", testkit.ReadFile(t, file), err)
	}
}
