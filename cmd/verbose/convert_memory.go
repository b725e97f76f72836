package main

import (
	"os"
	"runtime/debug"
)

// spareMemory trades time for memory while a large input is converted, whose model alone is several times its size.
// The collector runs more often, and the result is to be called between the stages, to give back what the last one used.
// GOGC turns that off.
func spareMemory(inputBytes int) (betweenStages func()) {
	const large = 32 << 20
	if inputBytes < large || os.Getenv("GOGC") != "" {
		return func() {}
	}
	debug.SetGCPercent(15)
	return debug.FreeOSMemory
}
