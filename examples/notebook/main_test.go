package main

import (
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

// The page breaks long answers into indented lines, which are joined before they are compared.
func TestRequestsOnTheAPIPage(t *testing.T) {
	handler, err := routes(new(store))
	if err != nil {
		t.Fatal(err)
	}
	page := strings.ReplaceAll(string(testkit.ReadFile(t, "../../docs/api.md")), "\r\n", "\n")
	exchanges := regexp.MustCompile(`(?m)^\$ curl (\S+)(.*)\n(.*(?:\n .*)*)`).FindAllStringSubmatch(page, -1)
	if len(exchanges) == 0 {
		t.Fatal("the page has no requests")
	}
	for _, exchange := range exchanges {
		address, flags, shown := exchange[1], exchange[2], exchange[3]
		w := httptest.NewRecorder()
		handler.ServeHTTP(w, curlRequest(t, address, flags))
		if w.Body.String() != regexp.MustCompile(`\n +`).ReplaceAllString(shown, "") {
			t.Errorf("curl %s%s gives %s", address, flags, w.Body)
		}
	}
}

// curlRequest returns the request that curl would send.
func curlRequest(t *testing.T, address, flags string) *http.Request {
	method, body, header := "", "", http.Header{}
	for _, flag := range regexp.MustCompile(`(\S+) ('[^']*'|\S+)`).FindAllStringSubmatch(flags, -1) {
		value := strings.Trim(flag[2], "'")
		switch flag[1] {
		case "-X":
			method = value
		case "-H":
			name, text, _ := strings.Cut(value, ": ")
			header.Set(name, text)
		case "--json":
			body = value
			header.Set("Accept", "application/json")
			header.Set("Content-Type", "application/json")
		default:
			t.Fatalf("this test does not know the flag %s", flag[1])
		}
	}
	if method == "" && body != "" {
		method = http.MethodPost
	}
	r := httptest.NewRequest(method, "http://"+address, strings.NewReader(body))
	r.Header = header
	return r
}
