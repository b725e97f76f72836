package crawl_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/verbose-go/hypermedia/crawl"
	"github.com/verbose-go/hypermedia/validate"
)

func ExampleRun() {
	api := startAPI(map[string]string{
		"/":       `"links":[{"rels":["orders"],"href":"/orders"}]`,
		"/orders": `"links":[{"rels":["help"],"href":"/help"}],"actions":[{"name":"create","method":"POST"}]`,
	})
	defer api.Close()

	site, err := crawl.Run(context.Background(), api.URL, crawl.Options{})
	if err != nil {
		log.Panic(err)
	}
	for _, page := range site.Pages {
		for _, finding := range page.Findings {
			if finding.Severity == validate.Error {
				fmt.Println(finding.Rule, "at", finding.Pointer)
			}
		}
	}
	if err := site.WriteMermaid(os.Stdout); err != nil {
		log.Panic(err)
	}
	// Output:
	// broken-link at /verbose/links/0/href
	// flowchart LR
	//   n0["/"]
	//   n1["/orders"]
	//   n2["/help<br>404 Not Found"]:::broken
	//   n0 -->|"orders"| n1
	//   n1 -->|"help"| n2
	//   n1 -.->|"POST create"| n1
	//   classDef broken stroke:red,color:red
	//   classDef unvisited stroke-dasharray:4
}
