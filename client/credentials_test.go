package client_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/cookiejar"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/client"
)

// twoOrigins returns a server whose root leads by a link, a redirect and a 201 to another port of the same host.
func twoOrigins(t *testing.T) (home, away *site) {
	away = serve(t, routes{"/": doc(link("on", "/on"), "Set-Cookie", "planted=1"), "/back": func(w http.ResponseWriter, r *http.Request) {
		redirect(302, r.FormValue("to"))(w, r)
	}})
	home = serve(t, routes{
		"/": doc(`"links":[{"rels":["here"],"href":"/here"},{"rels":["link"],"href":"`+away.URL+`"},{"rels":["moved"],"href":"/moved"}],
			"actions":[{"name":"create","method":"POST","href":"/create"}]`, "Set-Cookie", "session=sesame"),
		"/moved": redirect(307, away.URL), "/create": redirect(201, away.URL),
	})
	return home, away
}

func TestCredentialsStayAtTheirOrigin(t *testing.T) {
	home, away := twoOrigins(t)
	jar := must(cookiejar.New(nil))(t)
	copyHeaders := func(req *http.Request, via []*http.Request) error { req.Header = via[0].Header; return nil }
	c := client.New(client.Options{
		HTTP:    &http.Client{Jar: jar, CheckRedirect: copyHeaders},
		Headers: map[string]http.Header{strings.ToUpper(home.URL) + "/any/path": {"x-custom": {"sesame"}}},
	})
	root := must(c.Get(t.Context(), strings.Replace(home.URL, "//", "//ann:sesame@", 1)+"/?key=sesame"))(t)
	equal(t, root.URL(), home.URL+"/?key=sesame")
	for _, name := range []string{"here", "link", "moved", "create"} {
		step := client.Step{To: name, Header: http.Header{"X-Step": {"sesame"}}}
		must(root.Do(t.Context(), step))(t)
		arrived := must(c.Do(must(root.Request(t.Context(), step))(t)))(t)
		if name != "here" {
			must(arrived.Walk(t.Context(), client.Step{To: "on", Header: step.Header}))(t)
		}
	}
	for _, r := range home.take()[1:] {
		equal(t, []string{r.header.Get("Authorization"), r.header.Get("X-Custom"), r.header.Get("X-Step"), r.header.Get("Cookie")},
			[]string{"Basic YW5uOnNlc2FtZQ==", "sesame", "sesame", "session=sesame"})
	}
	seen := away.take()
	equal(t, len(seen), 9)
	for _, r := range seen {
		for name := range r.header {
			if name != "Accept" && name != "Accept-Encoding" && name != "User-Agent" {
				t.Errorf("the other origin got %s: %s", name, r.header[name])
			}
		}
	}
}

func TestHeadersOfARequestDoNotComeBackFromElsewhere(t *testing.T) {
	home, away := twoOrigins(t)
	c := client.New(client.Options{Headers: map[string]http.Header{home.URL: {"X-Home": {"h"}}, away.URL: {"X-Away": {"a"}}}})
	must(send(t, c, "GET", away.URL+"/back?to="+home.URL, "", "Authorization", "for away"))(t)
	first, second := away.take()[0].header, home.take()[0].header
	equal(t, []string{first.Get("Authorization"), first.Get("X-Away"), first.Get("X-Home")}, []string{"for away", "a", ""})
	equal(t, []string{second.Get("Authorization"), second.Get("X-Away"), second.Get("X-Home")}, []string{"", "", "h"})
}

func TestUserinfoFromAServerIsIgnored(t *testing.T) {
	target := serve(t, routes{"/": echo})
	planted := strings.Replace(target.URL, "//", "//eve:x@", 1)
	root := serve(t, routes{"/": doc(`"links":[{"rels":["a"],"href":"` + planted + `"},{"rels":["b"],"href":"/b"}]`), "/b": redirect(302, planted)}).enter(t, "/")
	for _, rel := range []string{"a", "b"} {
		must(root.Follow(t.Context(), rel))(t)
		equal(t, target.take()[0].header.Get("Authorization"), "")
	}
}

func TestOriginsConfineEveryFetch(t *testing.T) {
	home, away := twoOrigins(t)
	signing := &http.Client{Transport: roundTripper(func(r *http.Request) (*http.Response, error) {
		r = r.Clone(r.Context())
		r.Header.Set("Authorization", "sesame")
		return http.DefaultTransport.RoundTrip(r)
	})}
	for _, options := range []client.Options{{Origins: []string{home.URL}}, {HTTP: signing}} {
		root := home.enter(t, "/", options)
		for _, name := range []string{"link", "moved", "create"} {
			is(t, errOf(root.Submit(t.Context(), name, nil)), client.ErrOrigin)
		}
	}
	is(t, errOf(client.New(client.Options{Origins: []string{home.URL}}).Get(t.Context(), away.URL)), client.ErrOrigin)
	away.saw(t)
	for _, origins := range [][]string{{"*"}, {home.URL, away.URL}} {
		must(home.enter(t, "/", client.Options{HTTP: signing, Origins: origins}).Follow(t.Context(), "moved"))(t)
		away.saw(t, "GET /")
	}
}

func TestMalformedOptionsStopEveryRequest(t *testing.T) {
	s := serve(t, nil)
	for member, options := range map[string]client.Options{
		"Origins": {Origins: []string{"api.example"}}, "LoadFrom": {LoadFrom: []string{""}}, "Headers": {Headers: map[string]http.Header{"*": nil}},
		"Headers: two": {Headers: map[string]http.Header{s.URL + "/a": nil, s.URL + "/b": nil}},
	} {
		says(t, errOf(client.New(options).Get(t.Context(), s.URL)), "Options."+member)
	}
	s.saw(t)
}

func TestCallersCheckRedirectIsAsked(t *testing.T) {
	s := serve(t, routes{"/": redirect(302, "/next")})
	refused := errors.New("not there")
	own := &http.Client{CheckRedirect: func(req *http.Request, via []*http.Request) error {
		equal(t, []any{req.URL.Path, req.Response.StatusCode, len(via)}, []any{"/next", 302, 1})
		if via[0].URL.Path == "/stay" {
			return http.ErrUseLastResponse
		}
		return refused
	}}
	c := client.New(client.Options{HTTP: own})
	is(t, errOf(c.Get(t.Context(), s.URL)), refused)
	equal(t, as[*client.StatusError](t, errOf(c.Get(t.Context(), s.URL+"/stay"))).Resource.Response.Location(), s.URL+"/next")
	equal(t, own.Transport == nil && own.Jar == nil && own.Timeout == 0, true)
}

func TestErrorsHoldNoSecrets(t *testing.T) {
	s := serve(t, routes{
		"/root": doc(link("x", "/gone?signed=sesame6")), "/loop": redirect(302, "/loop?t=sesame5"), "/cut": hangUp,
		"/bad": redirect(302, "http://u:sesame7@[bad/?t=sesame8"),
		"/echo": func(w http.ResponseWriter, r *http.Request) {
			_, password, _ := r.BasicAuth()
			reply(401, "application/problem+json", fmt.Sprintf(`{"title":"%s %s","detail":"%s %s"}`,
				r.Header.Get("X-Api-Key"), password, r.FormValue("token"), r.Header.Get("Authorization")))(w, r)
		},
	})
	options := client.Options{Headers: map[string]http.Header{s.URL: {"X-Api-Key": {"sesame1"}}}}
	address := func(path string) string {
		return strings.Replace(s.URL, "//", "//ann:sesame2@", 1) + path + "?token=sesame3#sesame4"
	}
	root := must(quick(options).Get(t.Context(), address("/root")))(t)
	failures := []error{errOf(root.Follow(t.Context(), "x")), errOf(root.Follow(t.Context(), "y"))}
	for _, url := range []string{
		address("/gone"), address("/loop"), address("/cut"), address("/bad"), address("/echo"),
		"http://ann:sesame/x@[bad/", "ann:sesame@[bad/", "gopher://ann:sesame@[bad/?sesame",
	} {
		failures = append(failures, errOf(quick(options).Get(t.Context(), url)))
	}
	options.HTTP = &http.Client{Transport: roundTripper(func(r *http.Request) (*http.Response, error) {
		return nil, fmt.Errorf("no route for %s with %s", r.URL, r.Header.Get("X-Api-Key"))
	})}
	for _, err := range append(failures, errOf(quick(options).Get(t.Context(), address("/")))) {
		if message := fmt.Sprintf("%v %+v", err, err); err == nil || strings.Contains(message, "sesame") || strings.Contains(message, "YW5u") {
			t.Errorf("got the error %v", err)
		}
	}
}
