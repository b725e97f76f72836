package e2e

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/verbose-go/hypermedia/examples/shop/api"
	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/verbose"
)

// explored serves an API with an explorer beside it, and returns the explorer's address.
func explored(t *testing.T, handler http.Handler) string {
	mux := http.NewServeMux()
	mux.Handle("/", handler)
	mux.Handle("/explorer/", explorer.New(explorer.Options{}))
	site := httptest.NewServer(mux)
	t.Cleanup(site.Close)
	return site.URL + "/explorer/"
}

func TestExplorerRunsTheShop(t *testing.T) {
	var writes atomic.Int32
	shop := api.New(server.Options{})
	address := explored(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet {
			writes.Add(1)
		}
		shop.ServeHTTP(w, r)
	}))
	b := newBrowser(t)
	faults := b.watchConsole()
	b.load(chromedp.Navigate(address))
	b.wantText("h1", "Leaf & Kettle")
	b.inspect("home")
	b.click("Products")
	b.inspect("products")

	t.Log("search, by keyboard")
	b.fill("Words", "india")
	b.load(chromedp.KeyEvent(kb.Enter))
	b.wantText("table", "Assam Breakfast", "Darjeeling First Flush", "Price (€)")
	if rows := evaluate[int](b, `document.querySelectorAll("tbody tr").length`); rows != 2 {
		t.Errorf("the search gives %d rows, want 2", rows)
	}
	b.click("Darjeeling First Flush")
	b.inspect("product")

	t.Log("order too much, and mend it")
	b.fill("Tins", "3")
	b.fill("Email", "ines@example.com")
	b.fill("Shipping", "Express")
	b.do(chromedp.Click(input("Gift wrap")))
	b.click("Order this tea")
	b.wantText(`[name=quantity] + .error`, "ust be at most 2")
	if kept := evaluate[string](b, `{const f = document.forms.create; [f.quantity.value, f.email.value, f.shipping.value, f.giftWrap.checked].join()}`); kept != "3,ines@example.com,express,true" {
		t.Errorf("the form comes back with %s", kept)
	}
	b.inspect("refused")
	b.fill("Tins", "2")
	b.click("Order this tea")
	b.wantText("h1", "Order 25")
	b.wantText("#properties", "Tins 2", "ines@example.com", "express", "Gift wrap true")
	b.inspect("created")
	if b.load(chromedp.Reload()); writes.Load() != 2 {
		t.Errorf("after a reload the shop has had %d writes, want 2", writes.Load())
	}

	t.Log("edit an include by the template of its page")
	b.click("All orders")
	b.inspect("orders")
	b.click("Next")
	b.load(chromedp.Click(`//tr[th//a="Order 13"]//a[.="Edit the order"]`))
	b.inspect("edit")
	b.fill("Note", "Knock & wait")
	b.click("Edit the order")
	b.wantText("h1", "Order 13")
	b.wantText("#properties", "Knock & wait", "farah@example.com")
	b.wantText("#request", "-X PUT", "If-Match")

	t.Log("cancel")
	b.click("Cancel the order")
	b.wantText("#properties", "cancelled")

	t.Log("upload")
	var picture bytes.Buffer
	file := filepath.Join(t.TempDir(), "square.png")
	if err := png.Encode(&picture, image.NewGray(image.Rect(0, 0, 37, 37))); err != nil {
		t.Fatal(err)
	} else if err := os.WriteFile(file, picture.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	b.load(chromedp.Navigate(address + "?url=/products/sencha"))
	b.do(chromedp.SetUploadFiles(input("Picture"), []string{file}))
	b.click("Replace the picture")
	b.do(chromedp.WaitReady(`//figure/img`))
	if width, err := chromedp.Run(b.ctx, chromedp.Poll[int](`document.querySelector("figure img").naturalWidth`)); err != nil || width != 37 {
		t.Errorf("the picture is %d wide, want 37: %v", width, err)
	}

	t.Log("the developer's tools, and Back")
	b.fill("Verbose Path", "#/properties.origin")
	b.click("Run")
	b.wantText("#path", "/verbose/properties/origin", `"Japan"`)
	b.click("hal")
	b.wantText("#listing", `"_links"`)
	b.inspect("tools")
	b.click("All products")
	b.load(chromedp.NavigateBack())
	b.wantText("h1", "Sencha")
	if writes.Load() != 5 {
		t.Errorf("the shop has had %d writes, want 5", writes.Load())
	}
	if got := faults(); got != nil {
		t.Errorf("the console has %q", got)
	}
}

// A browser alters or drops what does not fit an input. A form that nobody touched must still send every value as it was.
func TestExplorerKeepsUntouchedValues(t *testing.T) {
	const state = `{"day":"2024-02-29","stamp":"2024-02-29T10:00:00Z","local":"2024-02-29T10:00:00","lines":"\nfirst\r\nsecond","tint":"#AABBCC","price":30.00,` +
		`"big":9007199254740993,"mail":" a@b.example","level":250,"half":0.5,"off":false,"tags":["b","a"],"size":2,"inner":{"a":[1]},"none":null,"code":"a-b"}`
	const fields = `[{"name":"day","format":"date"},{"name":"stamp","format":"datetime-local"},{"name":"local","format":"datetime-local"},{"name":"lines"},
		{"name":"tint","format":"color"},{"name":"price","typesOf":["number"]},{"name":"big"},{"name":"mail","format":"email"},{"name":"level","format":"range"},
		{"name":"half","format":"range","extend":{"min":0,"max":1}},{"name":"off","typesOf":["boolean"],"extend":{"required":true}},
		{"name":"tags","typesOf":["array"],"options":[{"name":"a"},{"name":"b"},{"name":"c"}]},{"name":"size","options":[{"value":1},{"value":2}]},
		{"name":"inner"},{"name":"none"},{"name":"code","extend":{"pattern":"[a-z-]+"}},{"name":"unset","format":"color"},{"name":"volume","format":"range"}]`
	got := make(chan string, 1)
	address := explored(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if body, _ := io.ReadAll(r.Body); r.Method == http.MethodPut {
			got <- string(body)
		}
		w.Header().Set("Content-Type", verbose.MediaType)
		fmt.Fprintf(w, `{"verbose":{"properties":%s,"templates":[{"label":"Save","method":"PUT","fields":%s}]}}`, state, fields)
	}))
	b := newBrowser(t)
	faults := b.watchConsole()
	b.load(chromedp.Navigate(address))
	b.inspect("inputs")
	b.click("Save")
	if body := <-got; body != state {
		t.Errorf("sent %s\nwant %s", body, state)
	}
	if got := faults(); got != nil {
		t.Errorf("the console has %q", got)
	}
}

// Whatever pattern the explorer hands to a browser, the browser must judge as RE2 does.
func TestExplorerPatternsMeanTheSameInABrowser(t *testing.T) {
	patterns := []string{
		`[a-z0-9-]+`, `^[A-Z]{2,3}-\d+$`, `a|ab`, `(?:ab)+c?`, `[^@\s]+@[^@\s]+`, `.+\.\w+`, `[\w.+-]+`, // these it must hand over
		`(?i)ab`, `[a..]`, `[\w-a]`, `[(a]`, `\pL+`, `[[:alpha:]]+`, `a{,2}`, `\Aab\z`, `(?P<n>a)`, `a\-b`, `[a-]b-]`,
	}
	texts := []string{"a", "ab", "AB", "abab", "AB-12", "a-b", "a@b", "a b@c", "x.y", "é", "(", "a{,2}"}
	var fields []string
	for i, pattern := range patterns {
		fields = append(fields, fmt.Sprintf(`{"name":"f%d","extend":{"pattern":%q}}`, i, pattern))
	}
	data := []byte(`{"verbose":{"queries":[{"queryParams":[` + strings.Join(fields, ",") + `]}]}}`)
	site := httptest.NewServer(explorer.New(explorer.Options{Document: func() ([]byte, error) { return data, nil }}))
	t.Cleanup(site.Close)
	b := newBrowser(t)
	faults := b.watchConsole()
	b.load(chromedp.Navigate(site.URL))
	for i, pattern := range patterns {
		field := fmt.Sprintf(`document.querySelector("[name=f%d]")`, i)
		if i >= 7 && evaluate[string](b, field+".pattern") == "" {
			continue
		}
		for _, text := range texts {
			got := evaluate[bool](b, fmt.Sprintf(`%[1]s.value = %[2]q, %[1]s.checkValidity()`, field, text))
			if want := regexp.MustCompile(`^(?:` + pattern + `)$`).MatchString(text); got != want {
				t.Errorf("%s on %q: the browser says %v", pattern, text, got)
			}
		}
	}
	if got := faults(); got != nil {
		t.Errorf("the console has %q", got)
	}
}

func TestExplorerRunsNothingOfTheAPI(t *testing.T) {
	const script = `<script>document.title="ran"</script>`
	address := explored(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/page":
			fmt.Fprint(w, "<!DOCTYPE html>"+script)
		case "/picture":
			w.Header().Set("Content-Type", "image/svg+xml")
			fmt.Fprint(w, `<svg xmlns="http://www.w3.org/2000/svg" width="12" height="12">`+script+`</svg>`)
		default:
			w.Header().Set("Content-Type", verbose.MediaType)
			fmt.Fprintf(w, `{"verbose":{"title":%q,"links":[{"label":"Page","href":"/page"},{"href":"/picture","embedAs":"image"}]}}`, script)
		}
	}))
	b := newBrowser(t)
	b.load(chromedp.Navigate(address))
	b.wantText("h1", script)
	if width, err := chromedp.Run(b.ctx, chromedp.Poll[int](`document.querySelector("figure img").naturalWidth`)); err != nil || width != 12 {
		t.Errorf("the picture is %d wide, want 12: %v", width, err)
	}
	b.click("Page")
	b.wantText("#listing", script)
	b.inspect("html")
	if title := evaluate[string](b, `document.title`); title == "ran" {
		t.Error("the API's script ran")
	}
}
