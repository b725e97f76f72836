package main

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/detect"
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
)

// lintTargets replaces each folder with the documents in it, in lexical order, and drops repeats.
// The format is the value of --as.
func (a *app) lintTargets(args []string, format string) (names []string, worst exitStatus) {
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
			case a.isDocument(name, format):
				all.Add(name)
			}
			return nil
		})
	}
	return all.List(), worst
}

func isNamedVerbose(name string) bool { return strings.HasSuffix(name, ".verbose.json") }

// toolFile matches the names of the JSON files that tools keep in a project.
var toolFile = regexp.MustCompile(`^(\..*|package|package-lock|npm-shrinkwrap|composer|deno|[tj]sconfig(\..*)?)\.json$`)

// isDocument reports whether a file in a folder is to be linted.
func (a *app) isDocument(name, format string) bool {
	if !strings.HasSuffix(name, ".json") {
		return false
	}
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return false
	}
	takesVerbose := format == "" || format == "verbose" || format == validate.AnyFormat
	if isNamedVerbose(name) {
		return takesVerbose
	}
	key, err := firstKeyOf(name)
	if err != nil {
		return true // so that reading it reports the error
	}
	if _, near := text.Nearest(key, []string{"verbose"}); near {
		return takesVerbose
	}
	if format == "" || format == "verbose" || toolFile.MatchString(filepath.Base(name)) {
		return false
	}
	return a.mayBeIn(name, format, key)
}

// mayBeIn reports whether a file looks like some format, for "auto", or else whether it can be in the stated one.
func (a *app) mayBeIn(name, format, firstKey string) bool {
	data, err := a.readFile(name)
	if err != nil {
		return true // as above
	}
	top, notJSON := jsontext.Read(data, a.limits)
	switch {
	case format != validate.AnyFormat:
		stated := detect.ByKey(strings.TrimSuffix(format, "-forms"))
		shown := detect.Find(top)
		return shown == nil || shown == stated || !shown.IsCertain(top)
	case notJSON != nil:
		return slices.ContainsFunc(detect.All(), func(s *detect.Signature) bool { return slices.Contains(s.Members, firstKey) })
	}
	return detect.Guess(top) != nil
}

// firstKey finds it also after comments, and in the wrong quotes or none.
var firstKey = regexp.MustCompile(`^(?:\s|//.*|/\*(?s:.*?)\*/)*\{(?:\s|//.*|/\*(?s:.*?)\*/)*[^\w\s}]?([\w$-]+)`)

// firstKeyOf returns the first key in a file, or "".
func firstKeyOf(name string) (string, error) {
	f, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer f.Close()
	start, _ := io.ReadAll(io.LimitReader(f, 16<<10))
	src, _, _ := text.Decode(start)
	if found := firstKey.FindStringSubmatch(src); found != nil {
		return found[1], nil
	}
	return "", nil
}
