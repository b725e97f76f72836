package main

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// TestLimitsHoldInEachFileCommand gives each command input that is exactly at a limit, and then lowers the limit by one.
func TestLimitsHoldInEachFileCommand(t *testing.T) {
	const doc = `{"verbose":{"href":"http://h/","properties":{"a":[[[1]]]},"links":[{"rels":["up"],"href":"/"}],"meta":{}}}`
	const templates = `{"verbose":{"includes":[{"href":"/1"},{"href":"/2"}],"templates":[` +
		`{"name":"t","forEach":["#/includes[]"],"fields":[{"name":"a"},{"name":"b"},{"name":"c"},{"name":"d"}]},` +
		`{"name":"t","forEach":["#/includes[]"],"fields":[{"name":"a"},{"name":"b"},{"name":"c"},{"name":"d"}]}]}}`
	type trial struct {
		command, input, limit string
		at                    int
	}
	trials := []trial{
		{"path #/links", doc, "expression-bytes", 7},
		{"expand /{a}", "", "expression-bytes", 4},
		{`expand --vars {"a":[1]} {a}`, "", "depth", 2},
		{"transitions", templates, "results", 4},
		{"transitions", templates, "elements", 16},
		{"request --on #/includes[] - t", templates, "results", 4},
		{"request --on #/includes[] - t", templates, "elements", 16},
	}
	for _, command := range []string{"validate", "lint", "fmt", "path #", "transitions", "request - up", "convert --to verbose"} {
		trials = append(trials, trial{command, doc, "document-bytes", len(doc)}, trial{command, doc, "depth", 6}, trial{command, doc, "items", 3})
	}
	for from, source := range map[string]string{
		"hal":             `{"_links":{"up":{"href":"/"},"next":{"href":"/"}},"a":[[[[[[1]]]]]]}`,
		"siren":           `{"links":[{"rel":["up"],"href":"/"},{"rel":["next"],"href":"/"}],"properties":{"a":[[[[[1]]]]]}}`,
		"collection-json": `{"collection":{"links":[{"rel":"up","href":"/"},{"rel":"next","href":"/"}],"a":[[[[[1]]]]]}}`,
		"jsonapi":         `{"data":[{"type":"a","id":"1"},{"type":"a","id":"2","attributes":{"a":[[[1]]]}}]}`,
	} {
		source += strings.Repeat(" ", 900-len(source))
		for _, command := range []string{"path #/links", "convert --to " + from} {
			trials = append(trials, trial{command, source, "document-bytes", 900}, trial{command, source, "depth", 7}, trial{command, source, "items", 3})
		}
	}
	for _, from := range []string{"json", "edn", "eva", "hayson", "conjure --type list<list<double>>"} {
		const value = "[[1.25],[]]"
		for limit, at := range map[string]int{"document-bytes": len(value), "depth": 2, "elements": 4, "digits": 3} {
			trials = append(trials, trial{"wire --to edn --from " + from, value, limit, at})
		}
	}
	for _, c := range trials {
		run := func(most int) result {
			return execute(c.input, append(strings.Fields(c.command), "--limit", c.limit+"="+strconv.Itoa(most))...)
		}
		if got := run(c.at); got.code != 0 {
			t.Errorf("%s with %s=%d: %+v", c.command, c.limit, c.at, got)
		}
		if got := run(c.at - 1); got.code == 0 || !strings.Contains(got.stdout+got.stderr, "limit of "+strconv.Itoa(c.at-1)) {
			t.Errorf("%s with %s=%d: %+v", c.command, c.limit, c.at-1, got)
		}
	}
}

func TestACrowdedSourceIsRefusedAtItsPlace(t *testing.T) {
	for want, source := range map[string]string{
		"/_links/a/2":         `{"_links":{"a":[{"href":"/"},{"href":"/"},{"href":"/"}]}}`,
		"/collection/items/2": `{"collection":{"items":[{"href":"/"},{"href":"/"},{"href":"/"}]}}`,
		"/included/0":         `{"data":[{"type":"a","id":"1"},{"type":"a","id":"2"}],"included":[{"type":"a","id":"3"}]}`,
	} {
		if got := execute(source, "path", "#", "--limit", "items=2"); !strings.Contains(got.stderr, want+": there are more items than the limit of 2") {
			t.Errorf("%s: %+v", source, got)
		}
	}
}

func TestALongResultIsPrintedAsAShortOneIs(t *testing.T) {
	elements := slices.Repeat([]map[string]string{{"a": strings.Repeat("x", 1000)}}, 200)
	want, _ := json.MarshalIndent(elements, "", "  ")
	if got := execute(`{"verbose":{"properties":{"l":`+string(want)+`}}}`, "path", "#/properties.l[]"); got.stdout != string(want)+"\n" {
		t.Errorf("got %d bytes, want %d: %s", len(got.stdout), len(want)+1, got.stderr)
	}
}
