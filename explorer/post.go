package explorer

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
)

// posted is what a browser sent for a form, by the names of its inputs.
type posted struct {
	values url.Values
	files  map[string][]transition.File
}

// receive takes a form that the browser posted.
func (v *visit) receive(a address) {
	form, err := v.readPost()
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		v.discardRest()
		past := &limits.Error{Limit: limits.RequestBytes, Max: int64(v.Limits.RequestBytes)}
		v.refuse(http.StatusRequestEntityTooLarge, notice{
			Title: "The form is too large",
			Text:  "Nothing was sent. Go back, and choose a smaller file or a shorter text.",
			Cause: past.Error(),
		})
	} else if err != nil {
		n := notice{Title: "The form cannot be read", Text: "Nothing was sent.", Cause: err.Error()}
		v.refuse(http.StatusBadRequest, n)
	} else {
		v.submit(a, form)
	}
}

func (v *visit) readPost() (posted, error) {
	most := int64(v.Limits.RequestBytes)
	body := http.MaxBytesReader(nil, v.r.Body, most)
	form := posted{values: url.Values{}, files: map[string][]transition.File{}}
	mediaType, parameters, _ := terms.MediaType(v.r.Header.Get("Content-Type"))
	data, err := io.ReadAll(body)
	switch {
	case err != nil, len(data) == 0:
	case mediaType == transition.Form:
		form.values, err = parseQuery(string(data))
	case mediaType == transition.Multipart:
		err = form.readParts(data, parameters["boundary"])
	default:
		err = errors.New("the body is neither " + transition.Form + " nor " + transition.Multipart)
	}
	return form, err
}

// readParts holds the files in memory, and so leaves nothing on the disk.
// It reads part by part, because multipart.Reader.ReadForm takes fewer parts than a form with rows may have.
func (p posted) readParts(data []byte, boundary string) error {
	if !bytes.Contains(data, []byte("--"+boundary+"--")) { // the reader misses a cut between two parts
		return errors.New("the multipart body is cut short")
	}
	reader := multipart.NewReader(bytes.NewReader(data), boundary)
	for range mostMultipartParts {
		part, err := reader.NextPart()
		if err == io.EOF { //nolint:errorlint // only a bare EOF is the proper end; a broken body gives a wrapped one
			return nil
		}
		if err != nil {
			return err
		}
		content, err := io.ReadAll(part)
		if err != nil {
			return err
		}
		name := part.FormName()
		if part.FileName() == "" {
			p.values.Add(name, string(content))
			continue
		}
		file := transition.File{Name: part.FileName(), ContentType: part.Header.Get("Content-Type"), Data: content}
		p.files[name] = append(p.files[name], file)
	}
	return fmt.Errorf("the multipart body has %d parts or more", mostMultipartParts)
}

// mostMultipartParts leaves room for a form with all the rows that it can have, and their checkboxes.
const mostMultipartParts = 5 * mostPartsPosted

// discardRest lets an upload that is too large go on for a moment: a browser shows no answer until it has sent all.
func (v *visit) discardRest() {
	if v.r.ContentLength > 0 && http.NewResponseController(v.w).SetReadDeadline(time.Now().Add(time.Second)) == nil {
		_, _ = io.Copy(io.Discard, v.r.Body) // whatever stops it, the answer is the same
	}
}

// parseQuery takes a semicolon as data, as browsers do.
func parseQuery(query string) (url.Values, error) {
	return url.ParseQuery(strings.ReplaceAll(query, ";", "%3B"))
}
