package convert_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/media"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/validate"
	"github.com/verbose-go/hypermedia/verbose"
)

// storedSample is an entry of a file in testdata/second-release: a document that a user of that release may have
// stored, and what it means. Never change one. A later release adds a folder of its own.
type storedSample struct {
	About       string
	Stored      json.RawMessage
	Format      string // of Source, if the document was converted
	Source      json.RawMessage
	Conversions map[string]json.RawMessage // by format
	Sent        []storedRequest            // by a client, from Input
	Received    []storedRequest            // by a server, into Input
}

type storedRequest struct {
	To      string
	Input   verbose.Value
	Request string   // the method, the target and any body, with a space between them
	Refused []string // each a field and a rule
}

func TestStoredSamplesOpenWhole(t *testing.T) {
	for _, file := range []string{"second-release/notes", "second-release/declarations"} {
		var samples []storedSample
		decoder := json.NewDecoder(bytes.NewReader(sample(t, file)))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&samples); err != nil || len(samples) == 0 {
			t.Fatalf("%s has %d samples: %v", file, len(samples), err)
		}
		for _, s := range samples {
			t.Run(s.About, s.check)
		}
	}
}

func (s storedSample) check(t *testing.T) {
	doc := stored(t, "verbose", s.Stored)
	sameJSON(t, marshal(t, doc), s.Stored)
	if findings := validate.Schema(s.Stored); len(findings) > 0 {
		t.Error(findings)
	}
	if s.Format != "" {
		back, losses := write(t, s.Format, doc, "")
		sameJSON(t, back, s.Source)
		if len(losses) > 0 {
			t.Errorf("writing its source back loses %v", losses)
		}
	}
	for name, want := range s.Conversions {
		got, _ := write(t, name, doc, "")
		sameJSON(t, got, want)
	}
	for _, r := range s.Sent {
		r.checkSending(t, r.transitionIn(t, doc))
	}
	for _, r := range s.Received {
		r.checkReceiving(t, r.transitionIn(t, doc))
	}
}

func (r storedRequest) transitionIn(t *testing.T, doc *verbose.Document) *transition.Transition {
	options := transition.Options{Base: "https://library.example/1", Encodings: media.Default().Encodings}
	found, err := transition.NewView(doc, options).Root().One(t.Context(), verbose.By(r.To))
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func (r storedRequest) checkSending(t *testing.T, form *transition.Transition) {
	request, err := form.Request(t.Context(), r.Input)
	r.checkRefusal(t, err)
	if err != nil {
		return
	}
	got := request.Method + " " + request.URL.RequestURI()
	if request.Body != nil {
		body, _ := io.ReadAll(request.Body)
		got += " " + string(body)
	}
	if strings.TrimSpace(got) != r.Request {
		t.Errorf("%s gives\n%s, want\n%s", r.Input, got, r.Request)
	}
}

func (r storedRequest) checkReceiving(t *testing.T, form *transition.Transition) {
	method, rest, _ := strings.Cut(r.Request, " ")
	target, body, _ := strings.Cut(rest, " ")
	request := httptest.NewRequestWithContext(t.Context(), method, target, strings.NewReader(body))
	request.Header.Set("Content-Type", transition.JSON)
	var input map[string]any
	err := form.Decode(request, &input)
	r.checkRefusal(t, err)
	if got, _ := verbose.ValueOf(input); err == nil && !got.Equal(r.Input) {
		t.Errorf("%s gives %s, want %s", r.Request, got, r.Input)
	}
}

func (r storedRequest) checkRefusal(t *testing.T, err error) {
	var got []string
	if refusal, ok := errors.AsType[*transition.InputError](err); ok {
		for _, fault := range refusal.Fields {
			got = append(got, fault.Field+" "+fault.Rule)
		}
	} else if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(got, r.Refused) {
		t.Errorf("%s%s: refused %q, want %q", r.Input, r.Request, got, r.Refused)
	}
}
