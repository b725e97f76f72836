package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/verbose"
)

// startSizedAPI serves, at /LIMIT/N, a document that takes exactly N of that limit. Each has the action "go".
func startSizedAPI(t *testing.T) string {
	api := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		limit, number, _ := strings.Cut(r.URL.Path[1:], "/")
		n, _ := strconv.Atoi(number)
		document := func(members string) string {
			return `{"verbose":{` + members + `"actions":[{"name":"go","method":"POST","href":"/done"}]}}`
		}
		body := document("")
		switch {
		case limit == "document-bytes":
			body += strings.Repeat(" ", n-len(body))
		case limit == "depth":
			body = document(`"properties":{"a":` + strings.Repeat("[", n-3) + strings.Repeat("]", n-3) + `},`)
		case limit == "items":
			body = document(`"includes":[` + strings.Repeat(`{},`, n-3) + `{}],`)
		case limit == "pages" && n > 1:
			body = document(fmt.Sprintf(`"links":[{"rels":["next"],"href":"%d"}],`, n-1))
		case limit == "redirects" && n > 0:
			http.Redirect(w, r, strconv.Itoa(n-1), http.StatusFound)
			return
		case limit == "timeout":
			<-r.Context().Done()
			return
		}
		w.Header().Set("Content-Type", verbose.MediaType)
		fmt.Fprint(w, body)
	}))
	t.Cleanup(api.Close)
	return api.URL
}

func TestLimitsHoldForURLs(t *testing.T) {
	api := startSizedAPI(t)
	for _, command := range [][]string{{"get"}, {"submit", "go"}, {"crawl"}} {
		for _, c := range []struct {
			limit string
			most  int
			isSet bool // by the flag, and not by default
			says  string
		}{
			{"document-bytes", 4096, true, "4 KiB"}, {"depth", 256, false, "256"}, {"depth", 300, true, "300"}, {"items", 50, true, "50"},
			{"redirects", 10, false, "10"}, {"redirects", 12, true, "12"}, {"redirects", 0, true, "0"}, {"pages", 1000, false, "1,000"}, {"pages", 3, true, "3"},
		} {
			if c.limit == "pages" && command[0] != "crawl" {
				continue
			}
			t.Run(fmt.Sprint(command[0], " ", c.limit, "=", c.most), func(t *testing.T) {
				try := func(n int) result {
					args := append([]string{command[0], fmt.Sprint(api, "/", c.limit, "/", n)}, command[1:]...)
					if c.isSet {
						args = append(args, fmt.Sprint("--limit=", c.limit, "=", c.most))
					}
					return execute("", args...)
				}
				if got := try(c.most); got.code != 0 {
					t.Errorf("at the limit: %+v", got)
				}
				if got := try(c.most + 1); got.code != 1 || !strings.Contains(got.stdout+got.stderr, "limit of "+c.says) {
					t.Errorf("past the limit: %+v", got)
				}
			})
		}
		stalled := append([]string{command[0], "--limit=timeout=20ms", api + "/timeout/0"}, command[1:]...)
		expectResult(t, execute("", stalled...), 1, "", "limit of 20ms")
	}
}
