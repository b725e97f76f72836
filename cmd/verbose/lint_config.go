package main

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
)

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
