package report_test

import (
	"fmt"

	"github.com/verbose-go/hypermedia/validate/report"
)

func ExampleFormats() {
	fmt.Println(report.Formats())
	// Output: [text json sarif github]
}
