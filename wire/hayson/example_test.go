package hayson_test

import (
	"fmt"
	"log"

	"github.com/verbose-go/hypermedia/wire/hayson"
)

func ExampleUnmarshal() {
	grid := `{"_kind":"grid","cols":[{"name":"id"},{"name":"sensor"},{"name":"curVal"}],"rows":[
		{"id":{"_kind":"ref","val":"t1"},"sensor":{"_kind":"marker"},"curVal":{"_kind":"number","val":21.5,"unit":"°C"}}]}`
	var points []struct {
		ID     hayson.Ref
		Sensor bool `hayson:",marker"`
		CurVal hayson.Number
	}
	if err := hayson.Unmarshal([]byte(grid), &points); err != nil {
		log.Fatal(err)
	}
	fmt.Println(points[0].ID.ID, points[0].Sensor, points[0].CurVal.Val, points[0].CurVal.Unit)
	// Output: t1 true 21.5 °C
}

func ExampleMarshal() {
	type Meter struct {
		Elec  bool    `hayson:",marker"`
		Power float64 `hayson:",unit=kW"`
	}
	data, err := hayson.Marshal(Meter{Elec: true, Power: 3.5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(data))
	// Output: {"elec":{"_kind":"marker"},"power":{"_kind":"number","val":3.5,"unit":"kW"}}
}

func ExampleParse() {
	v, err := hayson.Parse([]byte(`{"dis":"Hall","built":{"_kind":"date","val":"2005-06-01"}}`))
	if err != nil {
		log.Fatal(err)
	}
	site := v.(hayson.Dict)
	fmt.Println(site.Get("built").(hayson.Date).Year, site.Get("area"))
	// Output: 2005 <nil>
}

func ExampleGridOf() {
	grid, err := hayson.GridOf([]struct{ Dis string }{{"Hall"}, {"Roof"}})
	if err != nil {
		log.Fatal(err)
	}
	data, _ := hayson.Marshal(grid)
	fmt.Println(string(data))
	// Output: {"_kind":"grid","meta":{"ver":"3.0"},"cols":[{"name":"dis"}],"rows":[{"dis":"Hall"},{"dis":"Roof"}]}
}

func ExampleValueOf() {
	v, err := hayson.ValueOf(map[string]int{"floor": 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(hayson.Equal(v, hayson.Dict{{Name: "floor", Value: hayson.Number{Val: 2}}}))
	// Output: true
}

func ExampleAssign() {
	var ids []string
	if err := hayson.Assign(hayson.List{hayson.Ref{ID: "t1", Dis: "Hall"}}, &ids); err != nil {
		log.Fatal(err)
	}
	fmt.Println(ids)
	// Output: [t1]
}

func ExampleParsePlain() {
	v, err := hayson.ParsePlain(hayson.KindNumber, "21.5 °C")
	if err != nil {
		log.Fatal(err)
	}
	plain, _ := hayson.FormatPlain(v)
	fmt.Println(v.(hayson.Number).Unit, plain)
	// Output: °C 21.5°C
}
