package main

import (
	"errors"
	"fmt"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// usageError is a wrong command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// openError is a file that cannot be opened.
type openError struct{ error }

// exitStatus ends a command that has already said all that there is to say.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func exitCode(err error) int {
	var status exitStatus
	switch {
	case err == nil:
		return 0
	case errors.As(err, &status):
		return int(status)
	case errors.As(err, &usageError{}), errors.As(err, &openError{}):
		return exitUsage
	default:
		return exitFailure
	}
}

func (a *app) exit(cmd *cobra.Command, err error) int {
	status := a.report(err)
	if errors.As(err, &usageError{}) {
		fmt.Fprintf(a.stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
	}
	return int(status)
}

// report prints an error on standard error, and returns its exit code.
func (a *app) report(err error) exitStatus {
	if err != nil && !errors.As(err, new(exitStatus)) && !errors.Is(err, syscall.EPIPE) {
		message := strings.TrimSpace(err.Error())
		if past, ok := errors.AsType[*limits.Error](err); ok {
			message += fmt.Sprintf(" (change it with --limit %s=…)", limitName(past.Limit))
		}
		if errors.As(err, &usageError{}) {
			message = printableLines(message) // cobra's suggestions take several
		} else {
			message = text.Printable(message)
		}
		fmt.Fprintln(a.stderr, "verbose:", message)
	}
	return exitStatus(exitCode(err))
}

// orNil returns the status as an error, or nil for success. With max it gathers the worst of several files.
func (s exitStatus) orNil() error {
	if s == 0 {
		return nil
	}
	return s
}
