package schemacheck

import (
	"reflect"
	"strings"
	"testing"

	"github.com/xeipuuv/gojsonschema"

	"github.com/verbose-go/hypermedia/internal/testkit"
)

func TestTheVersionsAreThoseOfGoMod(t *testing.T) {
	required := string(testkit.ReadFile(t, "../../../go.mod"))
	for _, library := range []string{olderLibrary, newerLibrary} {
		if !strings.Contains(required, library+"\n") {
			t.Errorf("go.mod does not have %s: check the readers against the new version", library)
		}
	}
}

// Each field of gojsonschema's subschema is renamed in turn, and given another type. The reader must then
// fail if it uses that field, and the two changes must agree on whether it does.
func TestAnotherVersionOfALibraryIsAnError(t *testing.T) {
	subschema := fieldOf(reflect.ValueOf(new(gojsonschema.Schema)), "rootSchema").Type().Elem()
	readWith := func(index int, change func(*reflect.StructField)) error {
		var fields []reflect.StructField
		for field := range subschema.Fields() {
			fields = append(fields, field)
		}
		change(&fields[index])
		r := olderReader{known: map[uintptr]*node{}}
		_, err := readCompiled(olderLibrary, func() *node { return r.read(reflect.New(reflect.StructOf(fields))) })
		return err
	}
	if err := readWith(0, func(*reflect.StructField) {}); err != nil {
		t.Fatal(err)
	}
	noticed := map[string]string{}
	for i := range subschema.NumField() {
		renamed := readWith(i, func(f *reflect.StructField) { f.Name += "2" })
		retyped := readWith(i, func(f *reflect.StructField) { f.Type = reflect.TypeFor[float64]() })
		if (renamed == nil) != (retyped == nil) {
			t.Errorf("%s: renamed gives %v, and retyped %v", subschema.Field(i).Name, renamed, retyped)
		} else if renamed != nil {
			noticed[subschema.Field(i).Name] = renamed.Error()
		}
	}
	for _, name := range []string{"format", "enum", "required", "minimum", "allOf"} {
		if !strings.HasSuffix(noticed[name], "has no field "+name+"); use v1.2.0") {
			t.Errorf("%s: got %q", name, noticed[name])
		}
	}
}
