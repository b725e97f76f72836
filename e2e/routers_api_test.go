package e2e

import (
	"context"
	"html"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/gin-gonic/gin"
	"github.com/go-chi/chi/v5"
	"github.com/labstack/echo/v4"

	"github.com/verbose-go/hypermedia/api"
	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/crawl"
	"github.com/verbose-go/hypermedia/explorer"
	"github.com/verbose-go/hypermedia/server"
)

type memo struct {
	Key  string `json:"key"`
	Text string `json:"text" minLength:"1"`
}

// memoStore keeps memos in memory, in the order of their creation.
type memoStore struct {
	mu    sync.Mutex
	memos []memo
}

func (s *memoStore) Load(_ context.Context, key string) (memo, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, m := range s.memos {
		if m.Key == key {
			return m, nil
		}
	}
	return memo{}, api.ErrNotFound
}

func (s *memoStore) List(_ context.Context, page api.Page[memo]) ([]memo, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return append([]memo(nil), page.Of(s.memos)...), nil
}

func (s *memoStore) Save(_ context.Context, changed memo) (memo, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for i, m := range s.memos {
		if m.Key == changed.Key {
			s.memos[i] = changed
			return changed, nil
		}
	}
	s.memos = append(s.memos, changed)
	return changed, nil
}

func newMemoStore() *memoStore { return &memoStore{memos: []memo{{Key: "a", Text: "Buy tea"}}} }

// memoHandler declares memos and the explorer on an API.
func memoHandler(t *testing.T, a *api.API, store *memoStore) http.Handler {
	memos := api.Resource(a, "/memos/{key}", store.Load)
	memos.List(store.List)
	memos.Create(store.Save)
	memos.Edit(store.Save)
	a.Handle("/explorer", explorer.New(explorer.Options{}))
	return must(a.Handler())(t)
}

// mounts has, for each router, a function that puts a handler under /v1 and leaves that in the path.
func mounts() map[string]func(http.Handler) http.Handler {
	gin.SetMode(gin.TestMode)
	return map[string]func(http.Handler) http.Handler{
		"ServeMux": func(handler http.Handler) http.Handler {
			router := http.NewServeMux()
			router.Handle("/v1/", handler)
			return router
		},
		"chi": func(handler http.Handler) http.Handler {
			router := chi.NewRouter()
			router.Mount("/v1", handler)
			return router
		},
		"echo": func(handler http.Handler) http.Handler {
			router := echo.New()
			router.Any("/v1", echo.WrapHandler(handler))
			router.Any("/v1/*", echo.WrapHandler(handler))
			return router
		},
		"gin": func(handler http.Handler) http.Handler {
			router := gin.New()
			router.Any("/v1/*path", gin.WrapH(handler))
			return router
		},
	}
}

func TestAPIUnderAPrefix(t *testing.T) {
	for name, mount := range mounts() {
		t.Run(name+" with BaseURL", func(t *testing.T) {
			store := newMemoStore()
			a := api.New(api.Options{Server: server.Options{BaseURL: "/v1"}})
			useMemos(t, mount(memoHandler(t, a, store)), "/v1", store)
		})
		t.Run(name+" with StripPrefix", func(t *testing.T) {
			store := newMemoStore()
			handler := memoHandler(t, api.New(api.Options{}), store)
			useMemos(t, mount(http.StripPrefix("/v1", handler)), "/v1", store)
		})
	}
}

func TestAPIAtTheRoot(t *testing.T) {
	gin.SetMode(gin.TestMode)
	for name, mount := range map[string]func(http.Handler) http.Handler{
		"chi": func(handler http.Handler) http.Handler {
			router := chi.NewRouter()
			router.Mount("/", handler)
			return router
		},
		"echo": func(handler http.Handler) http.Handler {
			router := echo.New()
			router.Any("/*", echo.WrapHandler(handler))
			return router
		},
		"gin": func(handler http.Handler) http.Handler {
			router := gin.New()
			router.NoRoute(gin.WrapH(handler))
			return router
		},
	} {
		t.Run(name, func(t *testing.T) {
			store := newMemoStore()
			useMemos(t, mount(memoHandler(t, api.New(api.Options{}), store)), "", store)
		})
	}
}

// useMemos creates, edits and lists memos by links alone, crawls the API, and edits a memo in the explorer.
func useMemos(t *testing.T, router http.Handler, prefix string, store *memoStore) {
	site := httptest.NewServer(router)
	defer site.Close()
	ctx, base := t.Context(), site.URL+prefix

	root := must(client.New(client.Options{}).Get(ctx, base))(t)
	list := must(root.Follow(ctx, "memos"))(t)
	created := must(list.Submit(ctx, "create", memo{Key: "tea/cake & co", Text: "Call Ada"}))(t)
	if want := base + "/memos/tea%2Fcake%20&%20co"; strings.ReplaceAll(created.URL(), "%26", "&") != want {
		t.Errorf("the new memo is at %s, want %s", created.URL(), want)
	}
	edited := must(client.Edit(ctx, created, func(m *memo) error {
		m.Text = "Call Bo"
		return nil
	}))(t)
	wantSeen(t, "the edited memo", edited, memo{Key: "tea/cake & co", Text: "Call Bo"})

	firstPage := must(client.New(client.Options{}).Get(ctx, base+"/memos?page%5Bsize%5D=1"))(t)
	wantSeen(t, "all pages", textsOf(t, "text", firstPage.Items(ctx, "item")), []string{"Buy tea", "Call Bo"})

	for _, page := range must(crawl.Run(ctx, base, crawl.Options{}))(t).Pages {
		for _, finding := range page.Findings {
			if finding.Rule != "unknown-rel" {
				t.Errorf("%s: %s", page.URL, finding.Message)
			}
		}
	}
	if description := fetchOK(t, base+"/openapi.json"); !strings.Contains(description, `"`+prefix+`"`) && prefix != "" {
		t.Errorf("the description does not name the server %s", prefix)
	}

	useExplorer(t, base+"/explorer", prefix)
	wantSeen(t, "the memo after the explorer's edit", must(store.Load(ctx, "a"))(t).Text, "Buy coffee")
}

// useExplorer checks that the explorer finds the API by itself, and submits the form that edits the first memo.
func useExplorer(t *testing.T, address, prefix string) {
	if entry := fetchOK(t, address); !strings.Contains(entry, prefix+"/memos") {
		t.Errorf("the explorer does not show the entry document:\n%s", entry)
	}
	fetchOK(t, address+"?asset=style.css")
	page := fetchOK(t, address+"?url="+prefix+"/memos/a")
	form := regexp.MustCompile(`<form [^>]*name="edit"[^>]* action="([^"]*)"`).FindStringSubmatch(page)
	if form == nil {
		t.Fatalf("the explorer shows no form to edit:\n%s", page)
	}
	response, err := http.PostForm(address+html.UnescapeString(form[1]), url.Values{"text": {"Buy coffee"}})
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	wantSeen(t, "the status of the explorer's answer", response.StatusCode, http.StatusOK)
}

func fetchOK(t *testing.T, address string) string {
	t.Helper()
	response, err := http.Get(address)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	wantSeen(t, "the status of "+address, response.StatusCode, http.StatusOK)
	return string(must(io.ReadAll(response.Body))(t))
}
