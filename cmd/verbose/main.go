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
	spareAddressSpace()
	ending := []os.Signal{syscall.SIGTERM}
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			ending = append(ending, s)
		}
	}
	ctx, stop := signal.NotifyContext(context.Background(), ending...)
	a := newApp(os.Stdin, os.Stdout, os.Stderr)
	done := make(chan int, 1)
	go func() { done <- a.run(ctx, os.Args[1:]) }()
	select {
	case code := <-done:
		os.Exit(code)
	case <-ctx.Done():
	}
	// A command that watches its context gets a moment to end; one that waits for input does not end by itself.
	select {
	case <-done:
	case <-time.After(300 * time.Millisecond):
		a.replacing.Lock() // a second signal does not cut this short, so no temporary file is left
	}
	stop()
	os.Exit(exitInterrupted)
}
