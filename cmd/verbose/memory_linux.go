package main

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// addressSpaceLeft returns how many more bytes the process may map, if "ulimit -v" has capped that.
func addressSpaceLeft() (bytes int64, capped bool) {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &limit); err != nil || limit.Cur > math.MaxInt64 {
		return 0, false
	}
	status, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		return 0, false
	}
	var pages int64
	if _, err := fmt.Sscan(string(status), &pages); err != nil {
		return 0, false
	}
	const firstArena = 64 << 20 // the heap has that much mapped already
	return int64(limit.Cur) - pages*int64(os.Getpagesize()) + firstArena, true
}

// spareAddressSpace starts the command anew with one arena for the C library, if address space is short.
// Otherwise glibc reserves 64 MiB for each thread, which under "ulimit -v 2097152" is half of what the Go
// runtime leaves. It reads the variable only at the start. Any failure leaves the process as it was.
func spareAddressSpace() {
	const variable, plenty = "MALLOC_ARENA_MAX", 4 << 30
	if _, isSet := os.LookupEnv(variable); isSet {
		return
	}
	if left, capped := addressSpaceLeft(); !capped || left >= plenty {
		return
	}
	if self, err := os.Executable(); err == nil {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), variable+"=1"))
	}
}
