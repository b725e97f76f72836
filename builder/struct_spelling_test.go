package builder_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	b "github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/verbose"
)

func fieldsOfTagged(tag string) (b.Fields, error) {
	member := reflect.StructField{Name: "A", Type: reflect.TypeFor[string](), Tag: reflect.StructTag(tag)}
	return b.FieldsOfType(reflect.StructOf([]reflect.StructField{member}))
}

func TestFieldsOfRefusesWhatLooksLikeOneOfItsTags(t *testing.T) {
	for tag, want := range map[string]string{
		`json:"a,writeOnly"`:            `"writeOnly" does nothing; write a tag of its own, as in writeOnly:"true"`,
		`json:"a,omitempty,readonly"`:   `as in readOnly:"true"`,
		`json:",required"`:              `as in required:"true"`,
		`json:"a, write_only"`:          `as in writeOnly:"true"`,
		`json:"a,minLength=1"`:          `as in minLength:"…"`,
		`json:"a,max:1"`:                `as in maximum:"…"`,
		`json:"a,omitEmpty"`:            `did you mean "omitempty"?`,
		`json:"a, omitempty"`:           `did you mean "omitempty"?`,
		`min:"1"`:                       "the tag min would not be checked; use minimum or minLength or minItems",
		`Max:"1" minLength:"1"`:         "use maximum",
		`min_len:"1"`:                   "use minLength",
		`regex:"a"`:                     "use pattern",
		`enums:"a"`:                     "use enum",
		`secret:"true"`:                 "use writeOnly",
		`emun:"a" enmu:"a"`:             "did you mean enum?",
		`fromat:"email"`:                "did you mean format?",
		`hiden:"true"`:                  "did you mean hidden?",
		`qeury:"a"`:                     "did you mean query?",
		`docs:"a"`:                      "did you mean doc?",
		`exampel:"a"`:                   "did you mean example?",
		`jsno:"-"`:                      "did you mean json?",
		`JSON:"-"`:                      "did you mean json?",
		`is_write_only:"true"`:          "did you mean writeOnly?",
		`json:"a",minLength:"1"`:        `only spaces between them, but minLength has "," before it`,
		`json:"a";doc:"b"`:              `doc has ";" before it`,
		`json:"a", minLength:"1"`:       `must be in the form key:"value"`,
		"\twriteOnly:\"true\"":          `must be in the form key:"value"`,
		`json:"a" writeOnly:""`:         "must be true or false",
		`json:"a" db:"a" writeOnyl:"1"`: "did you mean writeOnly?",
	} {
		if _, err := fieldsOfTagged(tag); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s\ngot %v\nwant it to have %s", tag, err, want)
		}
	}
}

func TestFieldsOfAllowsTheTagsOfOtherLibraries(t *testing.T) {
	const keys = `db gorm xorm orm reform bun pg sql bson yaml toml xml csv cbor msgpack protobuf mapstructure env
		envDefault env-default validate binding valid conform mod uri url param schema formam formData time_format
		goquery xpath jsonapi jsonschema description title examples faker fake redis dynamodbav firestore datastore
		spanner bigquery parquet avro graphql hcl ini koanf flag copier diff swaggertype sensitive`
	tags := []string{
		`json:"a,omitempty,omitzero"`, `json:"a,"`, `json:"a,inline"`, `json:"a,case:ignore"`, `json:"a,format:units"`,
		`yaml:"a,required"`, `min:"1" minLength:"1"`, `enum:"a" enums:"a"`, `secret:"true" writeOnly:"false"`,
	}
	for key := range strings.FieldsSeq(keys) {
		tags = append(tags, key+`:"required,min=1"`)
	}
	for _, tag := range tags {
		if _, err := fieldsOfTagged(tag); err != nil {
			t.Errorf("%s: %v", tag, err)
		}
	}
}

type misspelt struct {
	Pin string `writeOnyl:"true"`
}

// These types read their own values, and are still written as their members.
type (
	readFromText struct{ Inner *misspelt }
	readAsList   []misspelt
	readAsPair   struct{ Inner map[string]misspelt }
)

func (*readFromText) UnmarshalText([]byte) error { return nil }
func (*readAsList) UnmarshalJSON([]byte) error   { return nil }
func (*readAsPair) UnmarshalJSON([]byte) error   { return nil }
func (readAsPair) MarshalJSON() ([]byte, error)  { return []byte("null"), nil }

func TestFieldsOfFindsAMisspeltTagInWhatIsOnlyWritten(t *testing.T) {
	for i, got := range []string{
		errorOf[struct{ misspelt }](),
		errorOf[struct {
			A map[string][]*misspelt `readOnly:"true"`
		}](),
		errorOf[struct{ A readFromText }](),
		errorOf[struct{ A readAsList }](),
		errorOf[struct{ A readAsPair }](),
	} {
		if !strings.Contains(got, "Pin: the tag writeOnyl is not known") {
			t.Errorf("case %d: got %s", i, got)
		}
	}
}

func TestSpacesAroundTheValuesOfAnEnumDoNotCount(t *testing.T) {
	fields, err := fieldsOfTagged(`enum:"red, dark blue "`)
	if err != nil {
		t.Fatal(err)
	}
	item, err := b.Action("a", "POST", "/", fields...).Build()
	if err != nil {
		t.Fatal(err)
	}
	got := verbose.NodeOf(item.(*verbose.Action).BodyParams[0]).Value().Get("options").String()
	if want := `[{"name":"red","value":"red"},{"name":"dark blue","value":"dark blue"}]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
