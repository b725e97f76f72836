package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

// The page shows the output with fewer line breaks, so white space is not compared.
func TestCommandsOnTheFormatsPage(t *testing.T) {
	page := strings.ReplaceAll(string(testkit.ReadFile(t, "../../docs/formats.md")), "\r\n", "\n")
	order := regexp.MustCompile("(?s)```json\n(.*?)```").FindStringSubmatch(page)[1]
	t.Chdir(t.TempDir())
	if err := os.WriteFile("order.json", []byte(order), 0o600); err != nil {
		t.Fatal(err)
	}
	commands := regexp.MustCompile("(?s)```console\n\\$ verbose (.*?)\n(.*?)```").FindAllStringSubmatch(page, -1)
	if len(commands) == 0 {
		t.Fatal("the page has no commands")
	}
	withoutSpace := strings.NewReplacer(" ", "", "\n", "").Replace
	for _, command := range commands {
		got := execute("", strings.Fields(command[1])...)
		if got.code != 0 || withoutSpace(got.stdout+got.stderr) != withoutSpace(command[2]) {
			t.Errorf("verbose %s exits with %d, and prints:\n%s%s", command[1], got.code, got.stdout, got.stderr)
		}
	}
}
