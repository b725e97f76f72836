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
