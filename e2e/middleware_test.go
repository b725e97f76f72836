package e2e

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/rs/cors"
	"go.opentelemetry.io/contrib/instrumentation/net/http/otelhttp"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/propagation"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace"

	"github.com/verbose-go/hypermedia/api"
	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/server"
)

// These tests hold the code of docs/how-to/middleware.md.

type User struct {
	Name     string
	IsEditor bool
}

func statusOf(err error) int {
	if refusal, ok := errors.AsType[*client.StatusError](err); ok {
		return refusal.Status
	}
	return 0
}

func clientWithToken(baseURL, token string) *client.Client {
	c := client.New(client.Options{
		Headers: map[string]http.Header{baseURL: {"Authorization": {"Bearer " + token}}},
	})
	return c
}

func TestBearerTokensInAnAPI(t *testing.T) {
	users := map[string]User{"editor": {Name: "Ada", IsEditor: true}, "reader": {Name: "Bo"}}
	store := newMemoStore()

	findUser := func(_ context.Context, token string) (User, error) {
		user, found := users[token]
		if !found {
			return User{}, api.ErrNotFound // answered with a 401
		}
		return user, nil
	}
	editor := api.Allow(func(user User) bool { return user.IsEditor })

	a := api.New(api.Options{Auth: api.Bearer(findUser)})
	memos := api.Resource(a, "/memos/{key}", store.Load)
	memos.Edit(store.Save).If(editor)

	site := httptest.NewServer(must(a.Handler())(t))
	defer site.Close()
	ctx := t.Context()
	for token, want := range map[string]int{"": 401, "reader": 403, "editor": 0} {
		c := client.New(client.Options{})
		if token != "" {
			c = clientWithToken(site.URL, token)
		}
		shown := must(c.Get(ctx, site.URL+"/memos/a"))(t)
		wantSeen(t, "the form for "+token, shown.Has(ctx, "edit"), token == "editor")
		_, err := shown.Send(ctx, client.Write{Method: http.MethodPatch, Input: map[string]any{"text": token + "!"}})
		wantSeen(t, "the refusal of "+token, statusOf(err), want)
	}
	wantSeen(t, "the stored text", must(store.Load(ctx, "a"))(t).Text, "editor!")
	_, err := clientWithToken(site.URL, "nobody").Get(ctx, site.URL+"/memos/a")
	wantSeen(t, "the refusal of an unknown token", statusOf(err), 401)
}

func TestBearerTokensInMiddleware(t *testing.T) {
	isValid := func(token string) bool { return token == "right" }

	requireToken := func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			token, isBearer := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
			if !isBearer || !isValid(token) {
				w.Header().Set("WWW-Authenticate", "Bearer")
				server.WriteError(w, r, server.Errorf(http.StatusUnauthorized, "Send a valid token."))
				return
			}
			next.ServeHTTP(w, r)
		})
	}

	site := httptest.NewServer(requireToken(server.OK(builder.At("/"))))
	defer site.Close()
	must(clientWithToken(site.URL, "right").Get(t.Context(), site.URL))(t)
	_, err := clientWithToken(site.URL, "wrong").Get(t.Context(), site.URL)
	if statusOf(err) != 401 || !strings.Contains(err.Error(), "Send a valid token.") {
		t.Errorf("a wrong token gives %v", err)
	}
}

func withCORS(handler http.Handler) http.Handler {
	handler = cors.New(cors.Options{
		AllowedOrigins: []string{"https://app.example"},
		AllowedMethods: []string{"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"},
		AllowedHeaders: []string{"Accept", "Authorization", "Content-Type", "If-Match", "If-None-Match"},
		ExposedHeaders: []string{"ETag", "Link", "Location", "Retry-After"},
	}).Handler(handler)
	return handler
}

// askFromApp sends a request as a page at another origin would. The headers are pairs of name and value.
func askFromApp(handler http.Handler, method, body string, headers ...string) *httptest.ResponseRecorder {
	r := httptest.NewRequest(method, "/memos/a", strings.NewReader(body))
	r.Header.Set("Origin", "https://app.example")
	r.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	w := httptest.NewRecorder()
	handler.ServeHTTP(w, r)
	return w
}

func TestCORS(t *testing.T) {
	anyone := func(context.Context, string) (User, error) { return User{}, nil }
	handler := withCORS(memoHandler(t, api.New(api.Options{Auth: api.Bearer(anyone)}), newMemoStore()))

	preflight := askFromApp(handler, http.MethodOptions, "",
		"Access-Control-Request-Method", "PATCH",
		"Access-Control-Request-Headers", "authorization,content-type,if-match")
	wantSeen(t, "the allowed method", preflight.Header().Get("Access-Control-Allow-Methods"), "PATCH")

	read := askFromApp(handler, http.MethodGet, "")
	etag := read.Header().Get("ETag")
	for status, answer := range map[int]*httptest.ResponseRecorder{
		304: askFromApp(handler, http.MethodGet, "", "If-None-Match", etag),
		422: askFromApp(handler, http.MethodPatch, `{"text": ""}`),
		200: askFromApp(handler, http.MethodPatch, `{"text": "x"}`, "If-Match", etag, "Authorization", "Bearer x"),
	} {
		wantSeen(t, "the status", answer.Code, status)
		wantSeen(t, "the allowed origin", answer.Header().Get("Access-Control-Allow-Origin"), "https://app.example")
		vary := strings.Join(answer.Header().Values("Vary"), ",")
		for _, name := range []string{"Origin", "Accept", "Authorization"} {
			if !strings.Contains(vary, name) {
				t.Errorf("the %d varies by %s, and not by %s", status, vary, name)
			}
		}
	}
}

func TestCORSDoesNotLetAnotherOriginWriteWithACookie(t *testing.T) {
	anyone := func(context.Context, string) (User, error) { return User{}, nil }
	handler := withCORS(memoHandler(t, api.New(api.Options{Auth: api.Cookie("login", anyone)}), newMemoStore()))
	wantSeen(t, "a read", askFromApp(handler, http.MethodGet, "", "Cookie", "login=x").Code, 200)
	wantSeen(t, "a write", askFromApp(handler, http.MethodPatch, `{"text": "x"}`, "Cookie", "login=x").Code, 403)
}

func TestTracing(t *testing.T) {
	recorder := tracetest.NewSpanRecorder()
	otel.SetTracerProvider(sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(recorder)))
	otel.SetTextMapPropagator(propagation.TraceContext{})

	a := api.New(api.Options{})
	api.Resource(a, "/memos/{key}", func(ctx context.Context, key string) (memo, error) {
		return memo{Key: key, Text: trace.SpanContextFromContext(ctx).TraceID().String()}, nil
	})
	handler := must(a.Handler())(t)

	handler = otelhttp.NewHandler(handler, "memos")

	site := httptest.NewServer(handler)
	defer site.Close()

	c := client.New(client.Options{
		HTTP: &http.Client{Transport: otelhttp.NewTransport(http.DefaultTransport)},
	})

	ctx, span := otel.Tracer("test").Start(t.Context(), "reading")
	defer span.End()
	for range 2 {
		got := must(client.Get[memo](ctx, c.At(site.URL+"/memos/a")))(t)
		wantSeen(t, "the trace in the server's function", got.Text, span.SpanContext().TraceID().String())
	}
	site.Close() // waits for the server's spans
	var statuses []int64
	for _, ended := range recorder.Ended() {
		for _, attribute := range ended.Attributes() {
			if ended.SpanKind() == trace.SpanKindClient && attribute.Key == "http.response.status_code" {
				statuses = append(statuses, attribute.Value.AsInt64())
			}
		}
	}
	wantSeen(t, "the answers, of which the second confirms the cached copy", statuses, []int64{200, 304})
}
