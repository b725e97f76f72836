package hayson_test

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/verbose-go/hypermedia/wire/hayson"
)

func TestEachKindIsHaysonUnderEncodingJSON(t *testing.T) {
	for text, into := range map[string]any{
		`{"_kind":"number","val":1.5,"unit":"kW"}`:     new(hayson.Number),
		`{"_kind":"marker"}`:                           new(hayson.Marker),
		`{"_kind":"remove"}`:                           new(hayson.Remove),
		`{"_kind":"na"}`:                               new(hayson.NA),
		`{"_kind":"ref","val":"a1","dis":"Hall"}`:      new(hayson.Ref),
		`{"_kind":"symbol","val":"site"}`:              new(hayson.Symbol),
		`{"_kind":"uri","val":"/a"}`:                   new(hayson.URI),
		`{"_kind":"date","val":"2024-05-17"}`:          new(hayson.Date),
		`{"_kind":"time","val":"09:30:00"}`:            new(hayson.Time),
		`{"_kind":"coord","lat":51.5,"lng":-0.25}`:     new(hayson.Coord),
		`{"_kind":"xstr","type":"Span","val":"today"}`: new(hayson.XStr),
		`[1,{"_kind":"marker"}]`:                       new(hayson.List),
		`{"site":{"_kind":"marker"}}`:                  new(hayson.Dict),

		`{"_kind":"dateTime","val":"2024-05-17T09:30:00+02:00","tz":"Berlin"}`:         new(hayson.DateTime),
		`{"_kind":"grid","meta":{"ver":"3.0"},"cols":[{"name":"n"}],"rows":[{"n":1}]}`: new(hayson.Grid),
	} {
		if err := json.Unmarshal([]byte(text), into); err != nil {
			t.Errorf("reading %s: %v", text, err)
		}
		back, err := json.Marshal(into)
		if err != nil || string(back) != text {
			t.Errorf("%s comes back as %s, %v", text, back, err)
		}
		if json.Unmarshal([]byte("true"), into) == nil {
			t.Errorf("%T takes a boolean", into)
		}
	}
}

func TestAStructBecomesADictAndComesBack(t *testing.T) {
	type site struct {
		Dis string `hayson:"dis" json:"dis"`
	}
	value, err := hayson.ValueOf(site{"Hall"})
	dict, _ := value.(hayson.Dict)
	if err != nil || dict.Get("dis") != hayson.Str("Hall") || dict.Get("area") != nil {
		t.Fatalf("got %#v, %v", value, err)
	}
	var back site
	if err := hayson.Assign(dict, &back); err != nil || !reflect.DeepEqual(back, site{"Hall"}) {
		t.Errorf("got %+v, %v", back, err)
	}
}
