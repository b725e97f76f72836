package e2e

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

// run returns what a peer prints.
func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v (./run installs what the tests need)\n%s", program, err, &stderr)
	}
	if stderr.Len() > 0 {
		t.Log(&stderr)
	}
	return string(out)
}

// A verdict is what a peer says of a source and of our text for it.
type verdict string

const (
	equal         verdict = "equal"
	different     verdict = "different"
	sourceRefused verdict = "source refused"
	oursRefused   verdict = "ours refused"
)

type pair struct {
	name, source, ours string
	want               verdict
}

// A difference is a source that we and the peer read differently, on purpose.
type difference struct {
	rule, source string
	verdict      verdict
	means        string // what the peer must read our text as, if it has a way to say it
}

// A comparison collects pairs, so that one process of the peer judges them all.
type comparison struct {
	t       *testing.T
	rewrite func([]byte) ([]byte, error)
	pairs   []pair
}

func (c *comparison) add(name, source, reference string, want verdict) {
	ours, err := c.rewrite([]byte(source))
	if err != nil {
		c.t.Errorf("%s: %v", name, err)
		return
	}
	c.pairs = append(c.pairs, pair{name, reference, string(ours), want})
}

func (c *comparison) same(sources ...string) {
	for _, source := range sources {
		c.add(source, source, source, equal)
	}
}

// distinct shows that the peer's script can tell two values apart.
func (c *comparison) distinct(a, b string) { c.add(a+" is not "+b, a, b, different) }

func (c *comparison) intended(differences []difference) {
	for _, d := range differences {
		c.add(d.rule, d.source, d.source, d.verdict)
		if d.means != "" {
			c.add(d.rule+", its meaning", d.source, d.means, equal)
		}
	}
}

// corpus adds the files that match, with the verdicts of those that are not equal. Without a corpus only this part is skipped.
func (c *comparison) corpus(pattern string, exceptions map[string]verdict) {
	c.t.Run("corpus", func(t *testing.T) {
		for _, file := range testkit.Corpus(t, pattern) {
			name, source := filepath.Base(file), string(testkit.ReadFile(t, file))
			want, excepted := exceptions[name]
			if !excepted {
				want = equal
			}
			c.add(name, source, source, want)
		}
	})
}

func (c *comparison) judge(program, script string) {
	t, folder := c.t, c.t.TempDir()
	for n, p := range c.pairs {
		for side, text := range map[string]string{"source": p.source, "ours": p.ours} {
			if err := os.WriteFile(filepath.Join(folder, fmt.Sprint(n, ".", side)), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
	verdicts := strings.Split(strings.TrimSpace(run(t, program, script, folder, strconv.Itoa(len(c.pairs)))), "\n")
	if len(verdicts) != len(c.pairs) {
		t.Fatalf("%d verdicts on %d pairs: %q", len(verdicts), len(c.pairs), verdicts)
	}
	for n, p := range c.pairs {
		if got := verdict(verdicts[n]); got != p.want {
			t.Errorf("pair %d, %s: %s, want %s\nsource: %.200s\nours:   %.200s", n, p.name, got, p.want, p.source, p.ours)
		}
	}
	t.Logf("%d pairs judged", len(c.pairs))
}
