package transition_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// costlyPattern takes a text from noise, but has to keep track of its last thousand letters.
const costlyPattern = `[ab]*(?:a[ab]{1000})?`

// fewSteps allows costlyPattern about 17,000 letters.
var fewSteps = transition.Options{Base: "http://api.example/", Limits: limits.Config{Elements: 1_000_000}}

func noise(seed uint64, length int) string {
	r := rand.New(rand.NewPCG(seed, 0))
	letters := make([]byte, length)
	for i := range letters {
		letters[i] = "ab"[r.IntN(2)]
	}
	return string(letters)
}

// postWith returns an action whose fields f0, f1 and so on all have one extend.
func postWith(t *testing.T, count int, extend string) *transition.Transition {
	t.Helper()
	value, err := verbose.ParseValue([]byte(extend))
	if err != nil {
		t.Fatal(err)
	}
	action := &verbose.Action{Href: "/", Method: http.MethodPost, RequestTypes: []string{"application/json"}}
	for i := range count {
		field := &verbose.Field{Common: verbose.Common{Name: fmt.Sprint("f", i), Extend: value}}
		action.BodyParams = append(action.BodyParams, field)
	}
	post, err := transition.Of(action, fewSteps)
	if err != nil {
		t.Fatal(err)
	}
	return post
}

func isPastElements(err error) bool {
	past, ok := errors.AsType[*limits.Error](err)
	return ok && *past == limits.Error{Limit: limits.Elements, Max: 1_000_000}
}

func TestBothSidesOfARequestBoundTheWorkOnItsValues(t *testing.T) {
	pattern := `{"pattern":"` + costlyPattern + `"}`
	long := strings.Repeat("0", 9_000)
	var list []string
	fields := map[string]any{}
	for i := range 20 {
		list = append(list, noise(uint64(i), 3_000))
		fields[fmt.Sprint("f", i)] = list[i]
	}
	for name, c := range map[string]struct {
		extend  string
		input   map[string]any
		refused bool
	}{
		"one short value":         {pattern, map[string]any{"f0": list[0]}, false},
		"an ordinary pattern":     {`{"pattern":"[a-z]+"}`, map[string]any{"f0": noise(0, 2<<20)}, false},
		"one long value":          {pattern, map[string]any{"f0": noise(0, 1<<20)}, true},
		"many values":             {pattern, map[string]any{"f0": list}, true},
		"many declared elements":  {`{"items":{"extend":` + pattern + `}}`, map[string]any{"f0": list}, true},
		"many fields":             {pattern, fields, true},
		"a long bound, many uses": {`{"min":"!` + long + `"}`, map[string]any{"f0": make([]int, 10_000)}, true},
		"a long factor":           {`{"multipleOf":1` + long + `}`, map[string]any{"f0": make([]int, 1_000)}, true},
		"a costly expression":     {`{"textFormat":"regex"}`, map[string]any{"f0": strings.Repeat(`\pL`, 5_000)}, true},
	} {
		t.Run(name, func(t *testing.T) {
			post := postWith(t, 20, c.extend)
			_, sending := post.Request(t.Context(), c.input)
			body, _ := verbose.ValueOf(c.input)
			request := httptest.NewRequest(http.MethodPost, "/", strings.NewReader(body.String()))
			request.Header.Set("Content-Type", "application/json")
			receiving := post.Decode(request, new(map[string]any))
			for _, err := range []error{sending, receiving} {
				if c.refused != isPastElements(err) || !c.refused && err != nil {
					t.Errorf("got %.200v", err)
				}
			}
		})
	}
}

func TestABatchSharesOneBound(t *testing.T) {
	fields, err := postWith(t, 1, `{"pattern":"`+costlyPattern+`"}`).Fields(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var batch transition.Batch
	var faults []*transition.FieldError
	var value verbose.Value
	checked := 0
	for ; checked < 20 && faults == nil; checked++ {
		value = verbose.StringValue(noise(uint64(checked), 3_000))
		_, faults = batch.CheckAll(&fields[0], value)
	}
	if checked < 3 || len(faults) != 1 || faults[0].Rule != "pattern" || !isPastElements(faults[0]) {
		t.Fatalf("after %d values: got %v", checked, faults)
	}
	if _, refused := fields[0].Check(value); refused != nil {
		t.Errorf("by itself the value is refused: %v", refused)
	}
}
