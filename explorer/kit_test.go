package explorer_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/verbose"
)

// mock is an API on loopback that notes what it is asked.
type mock struct {
	*httptest.Server
	mu     sync.Mutex
	routes map[string]http.HandlerFunc
	seen   []request
}

type request struct {
	line, body string // the line is the method and the target
	header     http.Header
}

// newMock serves a root resource at "/". It answers any write that has no route with 204.
func newMock(t testing.TB, root string) *mock {
	m := &mock{routes: map[string]http.HandlerFunc{"GET /": document(root)}}
	m.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		m.mu.Lock()
		m.seen = append(m.seen, request{r.Method + " " + r.RequestURI, string(body), r.Header})
		route := m.routes[r.Method+" "+r.URL.Path]
		m.mu.Unlock()
		switch {
		case route != nil:
			route(w, r)
		case r.Method == http.MethodGet:
			http.NotFound(w, r)
		default:
			w.WriteHeader(http.StatusNoContent)
		}
	}))
	t.Cleanup(m.Close)
	return m
}

func (m *mock) on(route string, handler http.HandlerFunc) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.routes[route] = handler
}

func (m *mock) requests() []request {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clone(m.seen)
}

func (m *mock) writes() []request {
	return slices.DeleteFunc(m.requests(), func(r request) bool { return strings.HasPrefix(r.line, "GET ") })
}

// onlyWrite returns the one write that there must have been.
func (m *mock) onlyWrite(t *testing.T) request {
	t.Helper()
	writes := m.writes()
	if len(writes) != 1 {
		t.Fatalf("want one write, got %v", writes)
	}
	return writes[0]
}

// reply answers with a body, and with headers given as names and values.
func reply(status int, contentType, body string, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", contentType)
		for i := 0; i < len(header); i += 2 {
			w.Header().Add(header[i], header[i+1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func document(root string, header ...string) http.HandlerFunc {
	return reply(http.StatusOK, verbose.MediaType, `{"verbose":`+root+`}`, header...)
}

// explore opens the entry page of a new explorer of a mock.
func (m *mock) explore(t *testing.T, options explorer.Options) *page {
	t.Helper()
	if options.URL == "" {
		options.URL = m.URL + "/"
	}
	return open(t, serve(t, explorer.New(options))+"/")
}

func serve(t testing.TB, handler http.Handler) string {
	site := httptest.NewServer(handler)
	t.Cleanup(site.Close)
	return site.URL
}

// node is an element, or a text if it has no name.
type node struct {
	name, data string
	attributes map[string]string
	children   []*node
	parent     *node
}

func parseHTML(html string) (*node, error) {
	decoder := xml.NewDecoder(strings.NewReader(strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' && r != '\t' || r == 0xFFFE || r == 0xFFFF { // HTML has them, and XML does not
			return '?'
		}
		return r
	}, html)))
	decoder.Strict, decoder.AutoClose, decoder.Entity = false, xml.HTMLAutoClose, xml.HTMLEntity
	at := new(node)
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return at, nil
		} else if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			child := &node{name: token.Name.Local, attributes: map[string]string{}, parent: at}
			for _, attribute := range token.Attr {
				child.attributes[attribute.Name.Local] = attribute.Value
			}
			at.children, at = append(at.children, child), child
		case xml.EndElement:
			at = at.parent
		case xml.CharData:
			at.children = append(at.children, &node{data: string(token)})
		}
	}
}

// all returns the elements below that match each of some tests: "name", "attribute=value" or "attribute=", which is any value.
func (n *node) all(tests ...string) (found []*node) {
	for _, child := range n.children {
		if child.name != "" && !slices.ContainsFunc(tests, child.fails) {
			found = append(found, child)
		}
		found = append(found, child.all(tests...)...)
	}
	return found
}

func (n *node) fails(test string) bool {
	name, want, isAttribute := strings.Cut(test, "=")
	if !isAttribute {
		return n.name != name
	}
	got, has := n.attributes[name]
	return !has || want != "" && got != want
}

func (n *node) text() string {
	var all strings.Builder
	all.WriteString(n.data)
	for _, child := range n.children {
		all.WriteString(child.text())
	}
	return all.String()
}

// page is what a browser with no scripts has loaded.
type page struct {
	*node
	*http.Response
	t    *testing.T
	html string
}

func open(t *testing.T, address string) *page {
	t.Helper()
	req, err := http.NewRequest(http.MethodGet, address, nil)
	if err != nil {
		t.Fatal(err)
	}
	return load(t, req)
}

func load(t *testing.T, req *http.Request) *page {
	t.Helper()
	resp, err := http.DefaultClient.Do(req)
	if err != nil {
		t.Fatal(err)
	}
	defer resp.Body.Close()
	body, err := io.ReadAll(resp.Body)
	p := &page{node: new(node), Response: resp, t: t, html: string(body)}
	if err == nil && strings.HasPrefix(resp.Header.Get("Content-Type"), "text/html") {
		p.node, err = parseHTML(p.html)
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *page) resolve(ref string) string {
	p.t.Helper()
	target, err := p.Request.URL.Parse(ref)
	if err != nil {
		p.t.Fatal(err)
	}
	return target.String()
}

func (p *page) visit(ref string) *page {
	p.t.Helper()
	return open(p.t, p.resolve(ref))
}

func (p *page) reload() *page { return p.visit(p.Request.URL.String()) }

func (p *page) one(tests ...string) *node {
	p.t.Helper()
	found := p.all(tests...)
	if len(found) == 0 {
		p.t.Fatalf("no %v in:\n%s", tests, p.html)
	}
	return found[0]
}

// within narrows the page to an element.
func (p *page) within(tests ...string) *page {
	p.t.Helper()
	return &page{p.one(tests...), p.Response, p.t, p.html}
}

func (p *page) link(words string) *node {
	p.t.Helper()
	for _, a := range p.all("a") {
		if a.text() == words {
			return a
		}
	}
	p.t.Fatalf("no link %q in:\n%s", words, p.text())
	return nil
}

func (p *page) click(words string) *page {
	p.t.Helper()
	return p.visit(p.link(words).attributes["href"])
}

func (p *page) want(words ...string) *page {
	p.t.Helper()
	for _, want := range words {
		if !strings.Contains(p.text(), want) {
			p.t.Errorf("%q is missing from:\n%s", want, p.text())
		}
	}
	return p
}

func (p *page) wantStatus(status int) *page {
	p.t.Helper()
	if p.StatusCode != status {
		p.t.Errorf("status %d, want %d:\n%s", p.StatusCode, status, p.text())
	}
	return p
}

// values returns what a form holds, as HTML has it.
func (n *node) values() url.Values {
	values := url.Values{}
	for _, control := range n.all("name=") {
		name := control.attributes["name"]
		switch kind := control.attributes["type"]; {
		case control.name == "button": // it counts only when it is pressed
		case control.name == "select":
			chosen := control.all("option", "selected=")
			if chosen == nil && control.fails("multiple=") {
				chosen = control.all("option")[:1]
			}
			for _, option := range chosen {
				values.Add(name, option.attributes["value"])
			}
		case control.name == "textarea":
			values.Add(name, strings.ReplaceAll(strings.TrimPrefix(control.text(), "\n"), "\n", "\r\n"))
		case kind != "file" && (kind != "checkbox" || !control.fails("checked=")):
			values.Add(name, control.attributes["value"])
		}
	}
	return values
}

// request fills in a form. The input is a query; in it "-name" clears a name, and "@name=text" uploads a file.
func (p *page) request(form *node, input string) *http.Request {
	p.t.Helper()
	values := form.values()
	typed, err := url.ParseQuery(input)
	if err != nil {
		p.t.Fatal(err)
	}
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for name, texts := range typed {
		if field, isFile := strings.CutPrefix(name, "@"); isFile {
			file, _ := parts.CreateFormFile(field, "it's.txt")
			_, _ = io.WriteString(file, texts[0])
		} else if field, cleared := strings.CutPrefix(name, "-"); cleared {
			delete(values, field)
		} else {
			values[name] = texts
		}
	}
	if form.fails("method=post") {
		req, _ := http.NewRequest(http.MethodGet, p.resolve("?"+values.Encode()), nil)
		return req
	}
	contentType := "application/x-www-form-urlencoded"
	if form.fails("enctype=multipart/form-data") {
		body.WriteString(values.Encode())
	} else {
		for name, texts := range values {
			for _, text := range texts {
				_ = parts.WriteField(name, text)
			}
		}
		contentType, _ = parts.FormDataContentType(), parts.Close()
	}
	req, _ := http.NewRequest(http.MethodPost, p.resolve(form.attributes["action"]), &body)
	req.Header.Set("Content-Type", contentType)
	return req
}

func (p *page) submit(name, input string) *page {
	p.t.Helper()
	return load(p.t, p.request(p.one("form", "name="+name), input))
}

// press fills in the form named "f", and presses the button that has some words.
func (p *page) press(words, input string) *page {
	p.t.Helper()
	for _, button := range p.one("form", "name=f").all("button", "formnovalidate=") {
		if button.text() == words {
			pressed := url.Values{button.attributes["name"]: {button.attributes["value"]}}
			return p.submit("f", input+"&"+pressed.Encode())
		}
	}
	p.t.Fatalf("no button %q in:\n%s", words, p.text())
	return nil
}

// messages returns the errors in the form named "f", by the name of the input or the legend that each describes.
func (p *page) messages() map[string]string {
	p.t.Helper()
	messages := map[string]string{}
	for _, described := range p.one("form", "name=f").all("aria-describedby=") {
		id, _, _ := strings.Cut(described.attributes["aria-describedby"], " ")
		name := described.attributes["name"]
		if described.name == "fieldset" {
			name = strings.TrimSpace(strings.TrimSuffix(described.all("legend")[0].text(), "required"))
		}
		if strings.HasSuffix(id, "-error") {
			messages[name] = p.one("id=" + id).text()
		}
	}
	return messages
}

// wantMessages demands errors beside just these controls. Each name is followed by some words of its message.
func (p *page) wantMessages(pairs ...string) *page {
	p.t.Helper()
	got := p.messages()
	matches := len(got) == len(pairs)/2
	for i := 0; i < len(pairs); i += 2 {
		matches = matches && strings.Contains(got[pairs[i]], pairs[i+1])
	}
	if !matches {
		p.t.Errorf("the messages are %q, want %q", got, pairs)
	}
	return p
}

func (p *page) wantNo(tests ...string) *page {
	p.t.Helper()
	if p.all(tests...) != nil {
		p.t.Errorf("the page has %v", tests)
	}
	return p
}
