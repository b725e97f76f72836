package explorer_test

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/examples/shop/api"
	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/server"
)

func TestItMountsAnywhere(t *testing.T) {
	mux := http.NewServeMux()
	mux.Handle("/", api.New(server.Options{Absolute: true}))
	mux.Handle("/exact", explorer.New(explorer.Options{}))
	mux.Handle("/deep/tree/", explorer.New(explorer.Options{URL: "/orders"}))
	mux.Handle("/cut/", http.StripPrefix("/cut/", explorer.New(explorer.Options{})))
	site := serve(t, mux)
	for _, path := range []string{"/exact", "/deep/tree/", "/cut/"} {
		p := open(t, site+path).click("Products").click("Sencha").submit("create", "email=a@b.example").want("201 Created")
		if p.Request.URL.Path != path {
			t.Errorf("from %s it went to %s", path, p.Request.URL)
		}
		p.visit(p.one("rel=stylesheet").attributes["href"]).wantStatus(http.StatusOK)
		p.visit("?url=" + path).want("explorer's own address")
	}
}

func TestAMountedExplorerActsAsItsVisitor(t *testing.T) {
	other := newMock(t, `{}`)
	mux := http.NewServeMux()
	mux.HandleFunc("/{$}", func(w http.ResponseWriter, r *http.Request) {
		document(fmt.Sprintf(`{"title":"for %s"}`, r.Header.Get("Cookie")))(w, r)
	})
	mux.HandleFunc("/slow", func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done(); time.Sleep(time.Second) })
	mux.HandleFunc("/panic", func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	mux.HandleFunc("/endless", func(w http.ResponseWriter, _ *http.Request) {
		for err := error(nil); err == nil; {
			_, err = w.Write(make([]byte, 1000))
		}
	})
	mux.Handle("/x", explorer.New(explorer.Options{Limits: limits.Config{DocumentBytes: 10_000}}))
	mux.Handle("/hasty", explorer.New(explorer.Options{Limits: limits.Config{Timeout: 20 * time.Millisecond}}))
	site := serve(t, mux)
	as := func(cookie, host, ref string) *page {
		req, _ := http.NewRequest(http.MethodGet, site+"/x"+ref, nil)
		req.Host, req.Header["Cookie"] = host, []string{cookie}
		return load(t, req)
	}
	saved := as("u=ann", "", "").want("for u=ann", "Cookie: xxxxx").link("save").attributes["href"]
	if got := as("u=bob", "", saved).html; !strings.Contains(got, "for u=bob") {
		t.Errorf("one visitor got another's copy: %s", got)
	}
	if as("u=ann", strings.TrimPrefix(other.URL, "http://"), "").want("for u=ann"); other.requests() != nil {
		t.Error("a forged Host was dialled")
	}
	open(t, site+"/x?url=/panic").want("panicked")
	open(t, site+"/x?url=/endless").want("DocumentBytes")
	open(t, site+"/hasty?url=/slow").want("too slow")
}

func TestAMountedExplorerGainsNothingOnTheWay(t *testing.T) {
	type grant struct{}
	mux, handler := http.NewServeMux(), explorer.New(explorer.Options{})
	mux.HandleFunc("/x", func(w http.ResponseWriter, r *http.Request) {
		handler.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), grant{}, "admin")))
	})
	seen := make(chan *http.Request, 1)
	mux.HandleFunc("/{$}", func(_ http.ResponseWriter, r *http.Request) { seen <- r })
	passed := map[string]bool{
		"X-Real-Ip": true, "Remote-User": true, "X-Forwarded-For": true, "Cf-Connecting-Ip": true,
		"Range": false, "If-None-Match": false, "Accept-Encoding": false, "X-Http-Method-Override": false, "X-Original-Url": false, "Sec-Fetch-Mode": false,
	}
	req, _ := http.NewRequest(http.MethodGet, serve(t, mux)+"/x", nil)
	for name := range passed {
		req.Header.Set(name, "visitor")
	}
	load(t, req)
	inner := <-seen
	for name, want := range passed {
		if got := inner.Header.Get(name); (got == "visitor") != want {
			t.Errorf("%s is %q", name, got)
		}
	}
	if ctx := inner.Context(); ctx.Value(grant{}) != nil || ctx.Value(http.ServerContextKey) == nil {
		t.Errorf("the context has the grant %v and the server %v", ctx.Value(grant{}), ctx.Value(http.ServerContextKey))
	}
}

func TestAMountedExplorerKeepsToItsFolder(t *testing.T) {
	handler := explorer.New(explorer.Options{URL: "/api/"})
	site := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/x":
			handler.ServeHTTP(w, r)
		case "/api/", "/api":
			document(`{"typesOf":["/admin#t"],"links":[{"label":"Admin","href":"/admin"}],"actions":[{"name":"f","method":"POST","href":"/admin"}]}`)(w, r)
		case "/api/moved":
			http.Redirect(w, r, "/admin", http.StatusFound)
		default:
			t.Errorf("it called %s", r.RequestURI)
		}
	}))
	p := open(t, site+"/x")
	if href := p.link("Admin").attributes["href"]; href != site+"/admin" {
		t.Errorf("the link is %s", href)
	}
	p.submit("f", "").want("outside the API")
	p.visit("?url=/api").wantStatus(http.StatusOK)
	for _, path := range []string{"/admin", "/apiary", "/api/moved", "/api/../admin", "/api/%2e%2e/admin", "/api/..%2fadmin", "/api/..%5cadmin", "/admin/..%2fapi/"} {
		p.visit("?url=" + url.QueryEscape(path)).wantStatus(http.StatusForbidden).want("keeps to /api/")
	}
}
