// Command verbose reads, checks and follows Verbose hypermedia documents.
// Run "verbose help" for its commands. It holds flags and printing only: the work is the library's.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	a := newApp(os.Stdin, os.Stdout, os.Stderr)
	done := make(chan int, 1)
	go func() { done <- a.run(ctx, os.Args[1:]) }()
	select {
	case code := <-done:
		os.Exit(code)
	case <-ctx.Done():
		stop()
	}
	// A command that watches its context gets a moment to end; one that waits for input does not end by itself.
	select {
	case <-done:
	case <-time.After(300 * time.Millisecond):
		a.replacing.Lock()
	}
	os.Exit(exitInterrupted)
}
