package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

// printSizes builds each program under size/, and prints how much larger it is than the one that uses only
// the standard library. It must run in the folder of this module, as "go -C bench run" does.
func printSizes() {
	folder := must(os.MkdirTemp("", "size"))
	defer os.RemoveAll(folder)
	fmt.Println("| Program | Binary | Added | Stripped | Added |")
	fmt.Println("|---|--:|--:|--:|--:|")
	for _, group := range [][]struct{ folder, title string }{
		{{"plainclient", "A client on `net/http` and `encoding/json`"}, {"client", "The same on `client`"}},
		{
			{"plainserver", "A server on `net/http` and `encoding/json`"},
			{"server", "The same on `server` and `builder`"},
			{"api", "The same on `api`"},
		},
	} {
		var plainFull, plainStripped float64
		for i, program := range group {
			full := binarySize(folder, program.folder, "")
			stripped := binarySize(folder, program.folder, "-s -w")
			if i == 0 {
				plainFull, plainStripped = full, stripped
				fmt.Printf("| %s | %.1f MB | | %.1f MB | |\n", program.title, full, stripped)
				continue
			}
			fmt.Printf("| %s | %.1f MB | %.1f MB | %.1f MB | %.1f MB |\n",
				program.title, full, full-plainFull, stripped, stripped-plainStripped)
		}
	}
	fmt.Printf("\nBuilt by %s for %s/%s, with CGO_ENABLED=0. Stripped is with -ldflags='-s -w'.\n",
		runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// binarySize builds a program into a folder, and returns its size in millions of bytes.
func binarySize(folder, program, linkerFlags string) float64 {
	binary := filepath.Join(folder, program)
	build := exec.Command("go", "build", "-buildvcs=false", "-ldflags="+linkerFlags, "-o", binary, "./size/"+program)
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	printed, err := build.CombinedOutput()
	if err != nil {
		log.Fatalf("building size/%s: %v\n%s", program, err, printed)
	}
	return float64(must(os.Stat(binary)).Size()) / 1e6
}
