package e2e

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// browser is a tab of headless Chromium. Any failure ends the test, and so does an error on the console.
type browser struct {
	t   *testing.T
	ctx context.Context
}

func newBrowser(t *testing.T) *browser {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatalf("%v (./run installs what the tests need)", err)
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.StartTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("hide-scrollbars", true),
		chromedp.Flag("disable-back-forward-cache", true), // so that Back asks the explorer
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))    // Chromium does not start as root with its sandbox
	ctx, stop := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	b := &browser{t, ctx}
	b.do(chromedp.EmulateViewport(1440, 900))
	return b
}

// watchConsole returns a function that gives the errors and warnings so far. It can be called once.
func (b *browser) watchConsole() func() []string {
	messages := chromedp.Console(b.ctx)
	return func() (faults []string) {
		const end = "the end of the test"
		evaluate[bool](b, `console.log("`+end+`"), true`)
		for message, err := range messages {
			switch {
			case err != nil:
				b.t.Fatal(err)
			case message.Text == end:
				return faults
			case message.Type != "debug" && message.Type != "info":
				faults = append(faults, message.URL+": "+message.Text)
			}
		}
		return faults
	}
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

// load takes steps that lead to another page, and waits for that.
func (b *browser) load(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if _, err := chromedp.RunResponse(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func evaluate[T any](b *browser, script string) T {
	b.t.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		b.t.Fatalf("%s: %v", script, err)
	}
	return result
}

// click follows the link, or presses the button, that has some words.
func (b *browser) click(words string) {
	b.t.Helper()
	b.load(chromedp.Click(`(//a|//button)[normalize-space()="` + words + `"]`))
}

// input finds an input as a person does: by its label.
func input(label string) string { return `//*[@id=//label[normalize-space()="` + label + `"]/@for]` }

func (b *browser) fill(label, text string) {
	b.t.Helper()
	b.do(chromedp.Focus(input(label)))
	evaluate[bool](b, `document.activeElement.select?.(), true`)
	b.do(chromedp.KeyEvent(text))
}

// wantText demands that the first element of a selector has some words.
func (b *browser) wantText(selector string, words ...string) {
	b.t.Helper()
	got := evaluate[string](b, "document.querySelector(`"+selector+"`)?.innerText ?? 'no such element in: ' + document.body.innerText")
	for _, want := range words {
		if strings.HasPrefix(got, "no such element") || !strings.Contains(strings.Join(strings.Fields(got), " "), want) {
			b.t.Fatalf("%s lacks %q:\n%s", selector, want, got)
		}
	}
}

// inspect holds the page to what every page must be, at the width of a phone too.
// With EXPLORER_SHOTS set to a folder, it also leaves screenshots there.
func (b *browser) inspect(name string) {
	b.t.Helper()
	unlabelled := evaluate[[]string](b, `[...document.querySelectorAll("input:not([type=hidden]), select, textarea")].filter(e => !e.labels.length).map(e => e.name)`)
	repeated := evaluate[[]string](b, `[...document.querySelectorAll("[id]")].map(e => e.id).filter((id, i, all) => all.indexOf(id) < i)`)
	if len(unlabelled)+len(repeated) > 0 {
		b.t.Errorf("%s: inputs with no label: %q; repeated ids: %q", name, unlabelled, repeated)
	}
	for _, look := range []struct {
		name, scheme string
		width        int64
	}{{"phone", "light", 375}, {"dark", "dark", 1440}, {"light", "light", 1440}} {
		b.do(chromedp.EmulateViewport(look.width, 900))
		scheme := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: look.scheme}}
		if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: scheme}); err != nil {
			b.t.Fatal(err)
		}
		if width := evaluate[int64](b, `document.documentElement.scrollWidth`); width > look.width {
			b.t.Errorf("%s is %d pixels wide in a window of %d", name, width, look.width)
		}
		if folder := os.Getenv("EXPLORER_SHOTS"); folder != "" {
			picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
			if err == nil {
				err = os.WriteFile(filepath.Join(folder, name+"-"+look.name+".png"), picture, 0o644)
			}
			if err != nil {
				b.t.Fatal(err)
			}
		}
	}
}
