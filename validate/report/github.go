package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/validate"
)

func writeGitHub(out io.Writer, files []File) {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	for _, file := range files {
		for _, f := range file.Findings {
			level, end := string(f.Severity), ""
			if f.Severity == validate.Info {
				level = "notice"
			}
			if f.End.Line == f.Line { // an annotation with columns must lie on one line
				end = fmt.Sprintf(",endColumn=%d", f.End.Column)
			}
			line := fmt.Sprintf("::%s file=%s,line=%d,col=%d%s,title=%s::%s",
				level, property.Replace(file.Name), f.Line, f.Column, end, property.Replace(f.Rule), data.Replace(f.Message))
			fmt.Fprintln(out, text.Printable(line))
		}
	}
}
