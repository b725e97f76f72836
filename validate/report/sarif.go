package report

import (
	"net/url"
	"path/filepath"
	"strings"

	"github.com/verbose-go/hypermedia/validate"
)

// The objects of SARIF 2.1.0, as far as we use them.
type (
	sarifLog struct {
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver struct {
				Name  string      `json:"name"`
				Rules []sarifRule `json:"rules"`
			} `json:"driver"`
		} `json:"tool"`
		ColumnKind string        `json:"columnKind"`
		Results    []sarifResult `json:"results"`
	}
	sarifRule struct {
		ID               string    `json:"id"`
		ShortDescription sarifText `json:"shortDescription"`
	}
	sarifText struct {
		Text string `json:"text"`
	}
	sarifResult struct {
		RuleID    string          `json:"ruleId"`
		Level     string          `json:"level"`
		Message   sarifText       `json:"message"`
		Locations []sarifLocation `json:"locations"`
		Fixes     []sarifFix      `json:"fixes,omitempty"`
	}
	sarifLocation struct {
		Physical struct {
			Artifact sarifArtifact `json:"artifactLocation"`
			Region   sarifRegion   `json:"region"`
		} `json:"physicalLocation"`
	}
	sarifArtifact struct {
		URI string `json:"uri"`
	}
	sarifRegion struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn"`
		EndLine     int `json:"endLine"`
		EndColumn   int `json:"endColumn"`
	}
	sarifFix struct {
		Changes []sarifChange `json:"artifactChanges"`
	}
	sarifChange struct {
		Artifact     sarifArtifact      `json:"artifactLocation"`
		Replacements []sarifReplacement `json:"replacements"`
	}
	sarifReplacement struct {
		Deleted  sarifRegion `json:"deletedRegion"`
		Inserted sarifText   `json:"insertedContent"`
	}
)

func sarif(files []File, rules []validate.Rule) sarifLog {
	if rules == nil {
		rules = validate.DefaultRules()
	}
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	run.Tool.Driver.Name, run.Tool.Driver.Rules = "verbose", []sarifRule{}
	for _, rule := range rules {
		run.Tool.Driver.Rules = append(run.Tool.Driver.Rules, sarifRule{rule.ID, sarifText{rule.Doc}})
	}
	for _, file := range files {
		artifact := sarifArtifact{uriOf(file.Name)}
		for _, f := range file.Findings {
			result := sarifResult{RuleID: f.Rule, Level: string(f.Severity), Message: sarifText{f.Message}, Locations: make([]sarifLocation, 1)}
			if f.Severity == validate.Info {
				result.Level = "note"
			}
			result.Locations[0].Physical.Artifact, result.Locations[0].Physical.Region = artifact, region(f.Position, f.End)
			change := sarifChange{Artifact: artifact}
			for _, e := range f.Fix {
				change.Replacements = append(change.Replacements, sarifReplacement{region(e.Start, e.End), sarifText{e.Text}})
			}
			if f.Fix != nil {
				result.Fixes = []sarifFix{{[]sarifChange{change}}}
			}
			run.Results = append(run.Results, result)
		}
	}
	return sarifLog{"2.1.0", []sarifRun{run}}
}

func region(start, end validate.Position) sarifRegion {
	return sarifRegion{start.Line, start.Column, end.Line, end.Column}
}

func uriOf(name string) string {
	if strings.Contains(name, "://") {
		return name
	}
	u := url.URL{Path: filepath.ToSlash(name)}
	if filepath.IsAbs(name) {
		u.Scheme, u.Path = "file", "/"+strings.TrimPrefix(u.Path, "/")
	}
	return u.String()
}
