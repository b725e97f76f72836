// Package atomicfile replaces a file so that nobody ever sees it half written.
package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// Replace gives an existing file the content that write produces. A symbolic link stays, and its target is replaced.
// The file keeps its mode and, where the system allows, its owner. One that the user may not
// write to is refused, although its folder would allow the change. After any error the file is as it was.
func Replace(name string, write func(io.Writer) error) (err error) {
	target, err := filepath.EvalSymlinks(name)
	if err != nil {
		return err
	}
	info, err := os.Stat(target)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", name)
	}
	probe, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_ = probe.Close() // nothing was written
	temp, err := os.CreateTemp(filepath.Dir(target), ".verbose-*.tmp")
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			_ = temp.Close()
			err = errors.Join(err, os.Remove(temp.Name()))
		}
	}()
	if err := write(temp); err != nil {
		return err
	}
	keepOwner(temp, info) // first, because a change of owner clears the set-id bits
	if err := errors.Join(temp.Chmod(info.Mode()), temp.Sync(), temp.Close()); err != nil {
		return err
	}
	return os.Rename(temp.Name(), target)
}
