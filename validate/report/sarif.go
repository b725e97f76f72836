package report

import (
	"bufio"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/validate"
)

// The objects of SARIF 2.1.0, as far as we use them.
type (
	sarifFile struct {
		Location sarifArtifact `json:"location"`
		Encoding string        `json:"encoding"`
	}
	sarifText struct {
		Text string `json:"text"`
	}
	sarifResult struct {
		RuleID       string            `json:"ruleId"`
		Level        string            `json:"level"`
		Message      sarifText         `json:"message"`
		Locations    []sarifLocation   `json:"locations"`
		Fingerprints sarifFingerprints `json:"partialFingerprints"`
		Fixes        []sarifFix        `json:"fixes,omitempty"`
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

// sarifHead states how lines and columns are counted: SARIF's own default has no lone CR.
const sarifHead = `{"$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
"version": "2.1.0",
"runs": [{
"columnKind": "unicodeCodePoints",
"newlineSequences": ["\r\n", "\n", "\r"],
"defaultEncoding": "utf-8",
"tool": {"driver": {"name": "verbose", "rules": `

func writeSARIF(out *bufio.Writer, files []File, rules []validate.Rule) {
	if rules == nil {
		rules = validate.DefaultRules()
	}
	// In a message, braces are placeholders and "[text](address)" is a link. Text from a document must be neither.
	plain := strings.NewReplacer("{", "{{", "}", "}}", "](", `\](`, `\](`, `\\\](`)
	out.WriteString(sarifHead)
	descriptors := array[sarifRule]{out: out}
	for _, described := range describeRules(rules, plain.Replace) {
		descriptors.add(described)
	}
	descriptors.close("}},\n\"artifacts\": ")
	artifacts := array[sarifFile]{out: out}
	for _, file := range files {
		if _, encoding, _ := text.Decode(file.Data[:min(4, len(file.Data))]); encoding.UTF16 && encoding.BigEndian {
			artifacts.add(sarifFile{sarifArtifact{uriOf(file.Name)}, "utf-16be"})
		} else if encoding.UTF16 {
			artifacts.add(sarifFile{sarifArtifact{uriOf(file.Name)}, "utf-16le"})
		}
	}
	artifacts.close(",\n\"results\": ")
	results := array[sarifResult]{out: out}
	for _, file := range files {
		artifact, fingerprints := sarifArtifact{uriOf(file.Name)}, fingerprinter{}
		for _, f := range file.Findings {
			f.Message = plain.Replace(f.Message)
			result := resultOf(artifact, f)
			result.Fingerprints = fingerprints.of(f)
			results.add(result)
		}
	}
	results.close("}]}\n")
}

func resultOf(artifact sarifArtifact, f validate.Finding) sarifResult {
	result := sarifResult{RuleID: f.Rule, Level: level(f.Severity), Message: sarifText{f.Message}, Locations: make([]sarifLocation, 1)}
	result.Locations[0].Physical.Artifact, result.Locations[0].Physical.Region = artifact, region(f.Position, f.End)
	change := sarifChange{Artifact: artifact}
	for _, e := range f.Fix {
		change.Replacements = append(change.Replacements, sarifReplacement{region(e.Start, e.End), sarifText{e.Text}})
	}
	if len(f.Fix) > 0 {
		result.Fixes = []sarifFix{{[]sarifChange{change}}}
	}
	return result
}

func level(severity validate.Severity) string {
	switch severity {
	case validate.Error:
		return "error"
	case validate.Info:
		return "note"
	case validate.Off:
		return "none"
	}
	return "warning"
}

func region(start, end validate.Position) sarifRegion {
	return sarifRegion{start.Line, start.Column, end.Line, end.Column}
}

func uriOf(name string) string {
	if uri.Split(name).IsHTTP() {
		return uri.Clean(name)
	}
	u := url.URL{Path: filepath.ToSlash(name)}
	if filepath.IsAbs(name) {
		u.Scheme, u.Path = "file", "/"+strings.TrimPrefix(u.Path, "/")
	}
	return u.String()
}
