package main

import (
	"fmt"
	"io"
	"sync"

	"github.com/verbose-go/hypermedia/client"
)

// warningPrinter prints each distinct warning once. It is safe for concurrent use.
type warningPrinter struct {
	mu      sync.Mutex
	printed map[string]bool
	// holdsIncomplete keeps warnings of the kind client.Incomplete in held, for a command that may say it better.
	holdsIncomplete bool
	held            []client.Warning
}

func (p *warningPrinter) print(w io.Writer, warning client.Warning) {
	message := warning.String()
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.holdsIncomplete && warning.Kind == client.Incomplete {
		p.held = append(p.held, warning)
		return
	}
	if p.printed[message] {
		return
	}
	if p.printed == nil {
		p.printed = map[string]bool{}
	}
	p.printed[message] = true
	line := "verbose: warning: " + message
	if decorates(w) {
		line = clearLine + line // a crawl shows its progress there
	}
	fmt.Fprintln(w, line)
}

// release prints the warnings that were held. No request may be under way.
func (p *warningPrinter) release(w io.Writer) {
	p.holdsIncomplete = false
	for _, warning := range p.held {
		p.print(w, warning)
	}
}
