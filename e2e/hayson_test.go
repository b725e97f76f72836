package e2e

import (
	"testing"

	"github.com/verbose-go/hypermedia/wire/hayson"
)

var haysonValues = []string{
	`null`, `true`, `false`, `""`, `"boiler \"2\"\n\u00e9 🔥"`,
	`[0,-7,21.5,1e3,1.5E-9,9007199254740993]`, `{"_kind":"number","val":3}`, `{"unit":"°C","val":21.5,"_kind":"number"}`,
	`{"_kind":"number","val":"INF"}`, `{"_kind":"number","val":"-INF"}`, `{"_kind":"number","val":"NaN"}`,
	`{"_kind":"marker"}`, `{"_kind":"remove"}`, `{"_kind":"na"}`, `{"_kind":"marker","other":1}`,
	`{"_kind":"ref","val":"p:mill:r:1"}`, `{"_kind":"ref","val":"pump-1","dis":"Pump 1"}`,
	`{"_kind":"symbol","val":"hot-water"}`, `{"_kind":"uri","val":"https://mill.example/a?b=c&d"}`,
	`{"_kind":"date","val":"2024-02-29"}`, `{"_kind":"time","val":"09:30:00"}`, `{"_kind":"time","val":"23:59:59.125"}`,
	`{"_kind":"dateTime","val":"2024-02-29T09:30:00Z"}`, `{"_kind":"dateTime","val":"2024-02-29T09:30:00Z","tz":"UTC"}`,
	`{"_kind":"dateTime","val":"2024-07-01T09:30:00.125-04:00","tz":"New_York"}`,
	`{"_kind":"dateTime","val":"2024-07-01T09:30:00+05:30"}`, `{"_kind":"dateTime","val":"2024-07-01T09:30:00-04:00"}`,
	`{"_kind":"coord","lat":-33.86,"lng":151.21}`, `{"_kind":"xstr","type":"Span","val":"today"}`,
	`[]`, `[1,null,["a",{"_kind":"marker"}]]`, `{}`, `{"val":1,"unit":"m"}`,
	`{"site":{"_kind":"marker"},"geo":{"floors":[1,2]}}`,
	`{"_kind":"grid","meta":{"ver":"3.0"},"cols":[],"rows":[]}`,
	`{"_kind":"grid","meta":{"ver":"3.0","dis":"Pumps"},"cols":[{"name":"id"},{"name":"flow","meta":{"dis":"Flow"}}],
	  "rows":[{"id":{"_kind":"ref","val":"a"},"flow":{"_kind":"number","val":2,"unit":"L/s"}},{"id":{"_kind":"ref","val":"b"}}]}`,
	`{"history":{"_kind":"grid","meta":{"ver":"3.0"},"cols":[{"name":"v"}],"rows":[{"v":[1]}]}}`,
}

var haysonDifferences = []difference{
	{"null in a dict is absent", `{"a":null,"b":1}`, different, `{"b":1}`},
	{"what is no tag name is skipped", `{"Upper":1,"with space":2,"b":3}`, different, `{"b":3}`},
	{"a dict is written without _kind, which haystack-core takes for a tag", `{"_kind":"dict","a":1}`, different, `{"a":1}`},
	{"a grid is written as version 3.0", `{"_kind":"grid","meta":{"ver":"2.0"},"cols":[{"name":"a"}],"rows":[]}`, different,
		`{"_kind":"grid","meta":{"ver":"3.0"},"cols":[{"name":"a"}],"rows":[]}`},
}

func rewriteHayson(source []byte) ([]byte, error) {
	value, err := hayson.Parse(source)
	if err != nil {
		return nil, err
	}
	return hayson.Marshal(value)
}

func TestHaystackCoreReadsOurHayson(t *testing.T) {
	c := comparison{t: t, rewrite: rewriteHayson}
	c.same(haysonValues...)
	c.intended(haysonDifferences)
	c.corpus("hayson/*.json", nil)
	c.distinct(`{"_kind":"number","val":1,"unit":"m"}`, `1`)
	c.distinct(`{"_kind":"number","val":"INF"}`, `{"_kind":"number","val":"NaN"}`)
	c.distinct(`{"_kind":"ref","val":"a","dis":"A"}`, `{"_kind":"ref","val":"a"}`)
	c.distinct(`{"a":{"_kind":"marker"}}`, `{"a":{"_kind":"na"}}`)
	c.judge("node", "peers/hayson.js")
}
