module github.com/verbose-go/hypermedia/e2e

go 1.26.0

require github.com/verbose-go/hypermedia v0.0.0

require (
	golang.org/x/text v0.44.0 // indirect
	pgregory.net/rapid v1.3.0 // indirect
)

replace github.com/verbose-go/hypermedia => ../
