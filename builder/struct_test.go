package builder_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"net/netip"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	b "github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

type Audit struct {
	Source string `json:"source" required:"false"`
}

// aliased reads itself, and keeps the form of its members.
type aliased struct {
	Size uint8 `json:"size,omitempty" maximum:"9"`
}

func (a *aliased) UnmarshalJSON(data []byte) error {
	type plain aliased
	return json.Unmarshal(data, (*plain)(a))
}

type everything struct {
	Audit
	ID      int64                     `json:"id" readOnly:"true" db:"id"`
	Title   string                    `json:"title" doc:"What is wrong" pattern:"[a-z]" example:"leak"`
	Slug    *string                   `json:"slug" pattern:"^[a-z]+$"`
	Size    int8                      `json:"size" default:"2" exclusiveMinimum:"0"`
	Ratio   float64                   `json:"ratio,omitzero" exclusiveMaximum:"1" multipleOf:"0.1"`
	Labels  []string                  `json:"labels,omitempty" enum:"bug,ui" default:"bug, ui"`
	Due     *time.Time                `json:"due,omitempty"`
	Data    []byte                    `json:"data,omitempty"`
	Scores  map[string]uint           `json:"scores,omitempty" maxProperties:"2"`
	Serial  bool                      `json:"serial,string,omitempty" default:"true"`
	Age     transition.Optional[uint] `json:"age"`
	Photo   transition.File           `json:"photo"`
	Any     verbose.Value             `json:"any,omitzero"`
	Address *netip.Addr               `json:"address,omitempty"`
	Large   *big.Int                  `json:"large,omitempty"`
	Aliased *aliased                  `json:"aliased,omitempty"`
	Parent  *everything               `json:"parent" readOnly:"true"`
	Skipped chan int                  `json:"-" maxLength:"1"`
}

func TestFieldsOfDeclaresEachMember(t *testing.T) {
	const needed, text, whole = `"required":true,"allowEmpty":true`, `"typesOf":["string"]`, `"typesOf":["integer"]`
	want := []string{
		`{"name":"source",` + text + `,"extend":{"nullable":"patch"}}`,
		`{"name":"id",` + whole + `,"extend":{"readOnly":true}}`,
		`{"name":"title",` + text + `,"description":"What is wrong","extend":{` + needed +
			`,"nullable":false,"pattern":"[\\s\\S]*(?:[a-z])[\\s\\S]*","example":"leak"}}`,
		`{"name":"slug",` + text + `,"extend":{` + needed + `,"pattern":"^[a-z]+$"}}`,
		`{"name":"size",` + whole + `,"defaultValue":"2","extend":{"min":1,"max":127,"nullable":"patch"}}`,
		`{"name":"ratio","typesOf":["number"],"extend":{"exclusiveMax":1,"multipleOf":0.1,"nullable":"patch"}}`,
		`{"name":"labels","typesOf":["array"],"defaultValue":"[\"bug\",\"ui\"]","options":[{"name":"bug","value":"bug"},
			{"name":"ui","value":"ui"}],"extend":{"items":{` + text + `,"extend":{"nullable":false}}}}`,
		`{"name":"due",` + text + `,"format":"datetime","extend":{"checkFormat":true,"textFormat":"date-time"}}`,
		`{"name":"data",` + text + `,"extend":{"textFormat":"base64"}}`,
		`{"name":"scores","typesOf":["object"],"extend":{"maxMembers":2,
			"memberValues":{` + whole + `,"extend":{"min":0,"nullable":"patch"}}}}`,
		`{"name":"serial",` + text + `,"defaultValue":"true","extend":{"nullable":"patch"},
			"options":[{"name":"true","value":"true"},{"name":"false","value":"false"}]}`,
		`{"name":"age",` + whole + `,"extend":{"min":0}}`,
		`{"name":"photo","format":"file","extend":{"required":true}}`,
		`{"name":"any"}`,
		`{"name":"address",` + text + `}`,
		`{"name":"large"}`,
		`{"name":"aliased","typesOf":["object"],"extend":{"fields":[
			{"name":"size",` + whole + `,"extend":{"min":0,"max":9,"nullable":"patch"}}]}}`,
		`{"name":"parent","extend":{"readOnly":true}}`,
	}
	fields, err := b.FieldsOf[everything]()
	if err != nil {
		t.Fatal(err)
	}
	item, err := b.Action("a", "POST", "/", fields...).Build()
	if err != nil {
		t.Fatal(err)
	}
	got := item.(*verbose.Action).BodyParams
	if len(got) != len(want) {
		t.Fatalf("got the fields %v", fields.Names())
	}
	for i, field := range got {
		wanted, err := verbose.ParseValue([]byte(want[i]))
		if written := verbose.NodeOf(field).Value(); err != nil || !written.Equal(wanted) {
			t.Errorf("got  %s\nwant %s %v", written, wanted, err)
		}
	}
	isReadOnly := func(name string) bool { return name == "id" || name == "parent" }
	if got := fields.Writable().Names(); !slices.Equal(got, slices.DeleteFunc(fields.Names(), isReadOnly)) {
		t.Errorf("the writable fields are %v", got)
	}
}

func errorOf[T any]() string {
	_, err := b.FieldsOf[T]()
	return fmt.Sprint(err)
}

type tree struct{ Children []tree }

type chain []chain

type unexported struct{ A int }

type (
	Left  struct{ Same int }
	Right struct{ Same int }
)

// Registry stands for the type of huma's that its methods Schema and TransformSchema take.
type Registry any

type described string

func (described) Schema(Registry) any { return nil }

// pair has a JSON form that is not that of its members.
type pair struct {
	First int `minimum:"1"`
}

func (pair) MarshalJSON() ([]byte, error) { return []byte("[0,0]"), nil }

func (*pair) UnmarshalJSON([]byte) error { return nil }

func TestFieldsOfRefusesTypesThatItCannotDeclare(t *testing.T) {
	for want, got := range map[string]string{
		"it must be a struct":                            errorOf[[]int](),
		"member Children: the type builder_test.tree":    errorOf[tree](),
		"member A: the type builder_test.chain holds":    errorOf[struct{ A chain }](),
		"member A.B: no field can stand for the type fu": errorOf[struct{ A []struct{ B func() } }](),
		"for the type map[int]string":                    errorOf[struct{ A map[int]string }](),
		"for the type url.URL":                           errorOf[struct{ A *url.URL }](),
		"for the type fmt.Stringer":                      errorOf[struct{ A fmt.Stringer }](),
		"member unexported: an embedded pointer":         errorOf[struct{ *unexported }](),
		"member A: the rules in the method Schema":       errorOf[struct{ A described }](),
		"member A.First: the tag minimum cannot":         errorOf[struct{ A pair }](),
		"member Same: another member has the same name": errorOf[struct {
			Left
			Right
			Other int
		}](),
		"member Audit: the tag readOnly cannot be honoured on an embedded struct": errorOf[struct {
			Audit `readOnly:"true"`
		}](),
		"member _: a struct cannot take members": errorOf[struct {
			_ struct{} `additionalProperties:"true"`
		}](),
		"member Body: it has no query or path tag": errorOf[struct {
			Page int `query:"page"`
			Body struct{}
		}](),
		"member A.Page: the tag query cannot be honoured inside": errorOf[struct {
			A struct {
				Page int `query:"page"`
			}
		}](),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %s\nwant it to have %s", got, want)
		}
	}
}

func TestFieldsOfRefusesTagsThatItCannotHonour(t *testing.T) {
	for _, c := range []struct {
		zero      any
		tag, want string
	}{
		{"", `maxlength:"1"`, "the tag maxlength must be spelt maxLength"},
		{"", `gorm:"a" examples:"a" maxLenght:"1"`, "the tag maxLenght is not known; did you mean maxLength?"},
		{"", `read_only:"true"`, "did you mean readOnly?"},
		{"", `maxLength:1`, `must be in the form key:"value"`},
		{"", `pattern:"\d"`, "a backslash is written twice"},
		{"", `doc:"a" doc:"b"`, "the tag doc is given twice"},
		{"", `pattern:"(?=a)"`, "the tag pattern: error parsing regexp"},
		{"", `patternDescription:"a"`, "the tag patternDescription cannot be honoured"},
		{"", `minimum:"1"`, "the tag minimum cannot be honoured on a member of the type string"},
		{"", `minLength:"-1"`, "the tag minLength must be a whole number"},
		{"", `minLength:"2" maxLength:"1"`, "no value can have both"},
		{"", `required:"yes"`, "must be true or false"},
		{"", `format:"emial"`, `did you mean "email"?`},
		{"", `encoding:"hex"`, "the tag encoding must be base64"},
		{"", `enum:"a,b" default:"c"`, "the tag default breaks the member's own rules"},
		{"", `enum:"a" const:"a"`, "the tag const cannot be honoured"},
		{"", `readOnly:"true" writeOnly:"true"`, "cannot be both"},
		{"", `dependentRequired:"B"`, `names "B", which is no member`},
		{"", `header:"X-A"`, "read it from the request"},
		{"", `form:"b"`, "the tag form must agree"},
		{"", `query:"a,deepObject"`, `the option "deepObject"`},
		{"", `json:",string"`, "is for numbers and booleans"},
		{0, `json:",string" minimum:"1"`, "the tag minimum cannot be honoured"},
		{0, `maxLength:"1"`, "the tag maxLength cannot be honoured"},
		{0, `enum:"1,two"`, `the tag enum has "two"`},
		{0, `example:"1.5"`, `the tag example has "1.5"`},
		{0, `multipleOf:"0"`, "must be above zero"},
		{0, `minimum:"one"`, "must be a number"},
		{0, `exclusiveMinimum:"1" exclusiveMaximum:"2"`, "no value of the type int"},
		{int8(0), `maximum:"500"`, "outside the range"},
		{uint(0), `default:"-1"`, `the tag default has "-1"`},
		{0.0, `minimum:"1" exclusiveMaximum:"1"`, "no number is within"},
		{time.Time{}, `format:"time"`, "must be date-time or date"},
		{time.Time{}, `timeFormat:"15:04"`, "the tag timeFormat must be"},
		{[]int{}, `default:"1,x"`, "the tag default has"},
		{[2]int{}, `minItems:"3"`, "do not allow the 2 elements"},
		{Audit{}, `minProperties:"1"`, "the tag minProperties cannot be honoured"},
		{transition.File{}, `contentType:"image/png"`, "the tag contentType cannot be honoured"},
		{verbose.Value{}, `enum:"1,a"`, "must have one JSON type"},
	} {
		member := reflect.StructField{Name: "A", Type: reflect.TypeOf(c.zero), Tag: reflect.StructTag(c.tag)}
		_, err := b.FieldsOfType(reflect.StructOf([]reflect.StructField{member}))
		if got := fmt.Sprint(err); !strings.Contains(got, "member A: ") || !strings.Contains(got, c.want) {
			t.Errorf("%T with %s\ngot %s\nwant it to have %s", c.zero, c.tag, got, c.want)
		}
	}
}
