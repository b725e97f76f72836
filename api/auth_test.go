package api_test

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/verbose-go/hypermedia/api"
)

// contextOf returns the context that a function gets when Auth gives a caller.
func contextOf[U any](t *testing.T, caller U) (got context.Context) {
	a := api.New(api.Options{Auth: api.Bearer(func(context.Context, string) (U, error) { return caller, nil })})
	api.Resource(a, "/scans/{id}", func(ctx context.Context, id int64) (scan, error) {
		got = ctx
		return scan{ID: id}, nil
	})
	handler, err := a.Handler()
	if err != nil {
		t.Fatal(err)
	}
	send(t, handler, 200, "GET /scans/1", "", "ann")
	return got
}

// outcome returns the results of a function, or what it panics with.
func outcome[V any](ctx context.Context, f func(context.Context) (V, bool)) (result string) {
	defer func() {
		if refusal := recover(); refusal != nil {
			result = fmt.Sprint(refusal)
		}
	}()
	value, ok := f(ctx)
	return fmt.Sprintf("%v %v", value, ok)
}

func TestAWrongTypeIsNotTakenForAnAnonymousCaller(t *testing.T) {
	ann := contextOf(t, user{Name: "ann"})
	may := contextOf[fmt.Stringer](t, time.May)

	wantEqual(t, outcome(ann, api.Caller[user]), "{ann false} true")
	wantEqual(t, outcome(ann, api.Caller[any]), "{ann false} true")
	wantEqual(t, outcome(t.Context(), api.Caller[*user]), "<nil> false")
	wantEqual(t, outcome(may, api.Caller[time.Month]), "May true")
	wantEqual(t, outcome(may, api.Caller[time.Duration]), "0s false")
	wantEqual(t, outcome(ann, api.Caller[*user]),
		"api: Caller is asked for the type *api_test.user, but Options.Auth gives api_test.user")
	wantEqual(t, outcome(may, api.Caller[int]),
		"api: Caller is asked for the type int, but Options.Auth gives fmt.Stringer")
	wantEqual(t, outcome(ann, api.Parent[*book]),
		"api: Parent is asked for the type *api_test.book, but an item is a struct")
}
