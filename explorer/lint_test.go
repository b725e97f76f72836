package explorer_test

import (
	"net/http"
	"testing"

	"github.com/verbose-go/hypermedia/explorer"
)

func TestABodyIsLintedInItsOwnFormat(t *testing.T) {
	m := newMock(t, "")
	m.on("GET /", reply(http.StatusOK, "application/hal+json", `{"_links":{"self":{"href":"/"},`+"\n"+`"search":{"href":"/{?q}"}}}`))
	p := m.explore(t, explorer.Options{})
	p.within("id=findings").want("line 2:18", "templated-href")
}
