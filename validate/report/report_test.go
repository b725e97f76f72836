package report_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/validate/report"
	"github.com/verbose-go/hypermedia/verbose"
)

func linted(name, src string) []report.File {
	return []report.File{{Name: name, Data: []byte(src), Findings: validate.Lint([]byte(src))}}
}

func Example() {
	if err := report.Write(os.Stdout, report.Text, linted("a.json", `{"verbose": {"rels": "item"}}`), report.Options{}); err != nil {
		panic(err)
	}
	// Output:
	// a.json:1:22: error: "rels" must be an array of strings, not a string [wrong-type]
	//   {"verbose": {"rels": "item"}}
	//                        ^^^^^^
	// 1 error, 0 warnings and 0 info in 1 file
}

func TestSARIF(t *testing.T) {
	files := linted("https://a.example/é", string(text.Encoding{UTF16: true}.Encode(`{"verbose":{"{0}[a](b)":1}}`)))
	var out bytes.Buffer
	var log struct {
		Runs []struct {
			Artifacts []struct {
				Location struct{ URI string }
				Encoding string
			}
			Results []struct{ Message struct{ Text string } }
		}
	}
	if err := errors.Join(report.Write(&out, report.SARIF, files, report.Options{}), json.Unmarshal(out.Bytes(), &log)); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(log.Runs[0].Artifacts); got != "[{{https://a.example/%C3%A9} utf-16le}]" {
		t.Errorf("the artifacts are %s", got)
	}
	if got := log.Runs[0].Results[1].Message.Text; !strings.HasPrefix(got, `"{{0}}[a\](b)"`) {
		t.Errorf("a placeholder or a link is left in %s", got)
	}
}

func TestACleanRunIsOneValue(t *testing.T) {
	for _, format := range []report.Format{report.JSON, report.SARIF} {
		var out bytes.Buffer
		if err := report.Write(&out, format, nil, report.Options{}); err != nil || !json.Valid(out.Bytes()) {
			t.Errorf("%s: %s (%v)", format, out.Bytes(), err)
		}
	}
}

func TestPositionsAgree(t *testing.T) {
	files := linted("a, b.json", `{"verbose":{"title":"`+strings.Repeat("😀", 100)+`","rels":"up"}}`)
	for format, wants := range map[report.Format][]string{
		"text":   {"a, b.json:1:131:", "  …😀"},
		"github": {"::error file=a%2C b.json,line=1,col=131,endColumn=135,title=wrong-type::"},
		"json":   {`"line":1,"column":131,"pointer":"/verbose/rels"`},
		"sarif": {`"columnKind":"unicodeCodePoints"`, `"uri":"a,%20b.json"`,
			`"deletedRegion":{"startLine":1,"startColumn":131,"endLine":1,"endColumn":135},"insertedContent":{"text":"[\"up\"]"}`},
	} {
		var out strings.Builder
		err := report.Write(&out, format, files, report.Options{})
		got := out.String()
		if value, err := verbose.ParseValue([]byte(got)); err == nil {
			got = value.String()
		}
		for _, want := range wants {
			if err != nil || !strings.Contains(got, want) {
				t.Errorf("%s lacks %s: %s (%v)", format, want, got, err)
			}
		}
	}
}

func TestSARIFHasWhatCodeScanningRequires(t *testing.T) {
	type log struct {
		Runs []struct {
			Tool struct {
				Driver struct {
					Rules []struct {
						ID                                      string
						ShortDescription, FullDescription, Help struct{ Text string }
					}
				}
			}
			Results []struct{ PartialFingerprints map[string]string }
		}
	}
	fingerprints := func(document string) (all []string) {
		var out bytes.Buffer
		var got log
		rules := append(validate.DefaultRules(), validate.Rule{ID: "bare"}, validate.Rule{ID: "bare"})
		err := report.Write(&out, report.SARIF, linted("a.json", document), report.Options{Rules: rules})
		if err := errors.Join(err, json.Unmarshal(out.Bytes(), &got)); err != nil {
			t.Fatal(err)
		}
		described := got.Runs[0].Tool.Driver.Rules
		if len(described) != len(rules)-1 {
			t.Errorf("%d rules are described, of %d with one id twice", len(described), len(rules))
		}
		for _, rule := range described {
			for _, words := range []string{rule.ShortDescription.Text, rule.FullDescription.Text, rule.Help.Text} {
				if words == "" || len(words) > 1024 {
					t.Errorf("%s has the text %q", rule.ID, words)
				}
			}
		}
		for _, result := range got.Runs[0].Results {
			all = append(all, result.PartialFingerprints["primaryLocationLineHash"])
		}
		return all
	}
	compact := fingerprints(`{"verbose":{"rels":"up","id":"a","id":"b","id":"c"}}`)
	spread := fingerprints("\n\n{\"verbose\": {\n\"title\": \"new\",\n\"rels\": \"up\",\n\"id\":\"a\",\"id\":\"b\",\"id\":\"c\"}}")
	if !slices.Equal(compact, spread) || len(slices.Compact(slices.Sorted(slices.Values(compact)))) != 3 {
		t.Errorf("want three different fingerprints that lines do not change, got %q and %q", compact, spread)
	}
}
