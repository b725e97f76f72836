package main

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
)

// lintTargets replaces each folder with the documents in it, in lexical order, and drops repeats.
func (a *app) lintTargets(args []string) (names []string, worst exitStatus) {
	var all jsontext.Names
	for _, arg := range args {
		if info, err := os.Stat(arg); err != nil || !info.IsDir() {
			all.Add(arg)
			continue
		}
		_ = fs.WalkDir(os.DirFS(arg), ".", func(path string, entry fs.DirEntry, err error) error { // each error is reported here
			name := filepath.Join(arg, path)
			switch {
			case err != nil:
				worst = max(worst, a.report(openError{inFile(arg, err)}))
			case entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "node_modules") && path != ".":
				return fs.SkipDir
			case isDocument(name):
				all.Add(name)
			}
			return nil
		})
	}
	return all.List(), worst
}

// firstKey finds it also after comments, and in the wrong quotes or none.
var firstKey = regexp.MustCompile(`^(?:\s|//.*|/\*(?s:.*?)\*/)*\{(?:\s|//.*|/\*(?s:.*?)\*/)*[^\w\s}]?([\w$-]+)`)

func isDocument(name string) bool {
	if !strings.HasSuffix(name, ".json") {
		return false
	}
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return false
	} else if strings.HasSuffix(name, ".verbose.json") {
		return true
	}
	f, err := os.Open(name)
	if err != nil {
		return true // so that reading it reports the error
	}
	defer f.Close()
	start, _ := io.ReadAll(io.LimitReader(f, 16<<10))
	src, _, _ := text.Decode(start)
	found := firstKey.FindStringSubmatch(src)
	if found == nil {
		return false
	}
	_, near := text.Nearest(found[1], []string{"verbose"})
	return near
}

const configName = ".verboselint.json"

// configFinder gives each file its configuration, and reads each configuration once.
type configFinder struct {
	*app
	named   string
	configs map[string]validate.Config
}

func (c *configFinder) linterFor(name string) (validate.Linter, error) {
	linter := validate.Linter{Media: c.table, Limits: c.limits, File: name}
	if isURL(name) {
		name = stdinName // a file in the working folder
	}
	absolute, err := filepath.Abs(name)
	path := c.named
	for dir := absolute; err == nil && path == "" && dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		if _, missing := os.Stat(filepath.Join(dir, configName)); missing == nil {
			path = filepath.Join(dir, configName)
		}
	}
	if path == "" || err != nil {
		return linter, err
	}
	if folder, err := filepath.Abs(filepath.Dir(path)); err == nil && name != stdinName {
		if relative, err := filepath.Rel(folder, absolute); err == nil {
			linter.File = filepath.ToSlash(relative)
		}
	}
	linter.Config, err = c.read(path)
	return linter, err
}

func (c *configFinder) read(path string) (validate.Config, error) {
	if config, known := c.configs[path]; known {
		return config, nil
	}
	data, err := c.readFile(path)
	if err != nil {
		return validate.Config{}, err
	}
	config, err := validate.ParseConfig(data, lintRules())
	if err != nil {
		return config, usageError{errors.New(text.Printable(inFile(path, err).Error()))}
	}
	if c.configs == nil {
		c.configs = map[string]validate.Config{}
	}
	c.configs[path] = config
	return config, nil
}
