package e2e

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/gin-gonic/gin"
	"github.com/go-chi/chi/v5"
	"github.com/labstack/echo/v4"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/server"
)

type shelfQuery struct {
	Shop string `json:"shop"`
	ID   int    `json:"id"`
}

// shelfHandler answers with the variables that it was given, and with links to further pages.
func shelfHandler() http.Handler {
	declared := builder.TemplatedLink("shelf", "/shops/{shop}/shelves/{id}",
		builder.Text("shop"), builder.Integer("id"))
	return server.Receive(declared, func(r *http.Request, in shelfQuery) (*server.Response, error) {
		page, err := server.Paginate(r, 30, 10)
		return server.OK(builder.At(page.Href).Properties(in).Add(page.Links...)), err
	})
}

func TestUnderOtherRouters(t *testing.T) {
	mounted := func(pattern string) http.Handler {
		inner, outer := chi.NewRouter(), chi.NewRouter()
		inner.Handle(pattern, shelfHandler())
		outer.Mount("/v1", server.Options{BaseURL: "/v1"}.Wrap(inner))
		return outer
	}
	gin.SetMode(gin.TestMode)
	handler := server.Options{BaseURL: "/v1"}.Wrap(shelfHandler())

	chiRouter := chi.NewRouter()
	chiRouter.Method("GET", "/v1/shops/{shop}/shelves/{id}", handler)

	echoRouter := echo.New()
	echoRouter.GET("/v1/shops/:shop/shelves/:id", echo.WrapHandler(handler))

	ginRouter := gin.New()
	ginRouter.UseRawPath = true // so that a value may hold an escaped slash
	ginRouter.GET("/v1/shops/:shop/shelves/:id", gin.WrapH(handler))

	grouped := echo.New()
	grouped.Group("/v1").GET("/shops/:shop/shelves/:id", echo.WrapHandler(handler))
	for name, router := range map[string]http.Handler{
		"chi":                  chiRouter,
		"chi with a mount":     mounted("/shops/{shop}/shelves/{id}"),
		"chi with other names": mounted("/shops/{shopName}/shelves/{shelfID}"),
		"echo":                 echoRouter,
		"echo with a group":    grouped,
		"gin":                  ginRouter,
	} {
		t.Run(name, func(t *testing.T) {
			api := httptest.NewServer(router)
			defer api.Close()
			const path = "/v1/shops/tea%2Fcake%20&%20co/shelves/7"
			first, err := client.New(client.Options{}).Get(t.Context(), api.URL+path)
			if err != nil {
				t.Fatal(err)
			}
			second, err := first.Follow(t.Context(), "next")
			if err != nil {
				t.Fatal(err)
			}
			var got shelfQuery
			if err := second.Decode(&got); err != nil || got != (shelfQuery{"tea/cake & co", 7}) {
				t.Errorf("the handler got %+v, %v", got, err)
			}
			if want := api.URL + path + "?page=2"; second.URL() != want {
				t.Errorf("the second page is at %s, want %s", second.URL(), want)
			}
		})
	}
}
