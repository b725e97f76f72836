package server_test

import (
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/builder"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/server"
	"github.com/verbose-go/hypermedia/transition"
)

var orderFields = builder.Fields{
	builder.Text("sku").Required().OneOf("a", "b"), builder.Number("count").Min(1).Default(1), builder.Hidden("shop", "north"),
}

var place = builder.Action("place", "POST", "/", orderFields...).Accepts(jsonType, formType, transition.Multipart)

type placed struct {
	SKU   string `json:"sku"`
	Count int    `json:"count"`
	Shop  string `json:"shop"`
	Admin bool   `json:"admin"`
}

func echo[In any](_ *http.Request, in In) (*server.Response, error) {
	return server.OK(builder.New().Properties(in)), nil
}

func part(disposition, content string) string {
	return "--b\r\nContent-Disposition: form-data; " + disposition + "\r\n\r\n" + content + "\r\n"
}

const multipartHeader = "Content-Type: multipart/form-data; boundary=b"

func TestOneDeclarationReadsEveryEncoding(t *testing.T) {
	const want = `{"sku":"a","count":2,"shop":"north","admin":false}`
	s := start(t, server.Options{}, server.Receive(place, echo[placed]))
	s.do("POST /?admin=true", `{"sku":"a","count":2,"admin":true,"SKU":"b"}`, "Content-Type:"+jsonType).is(200).has(want)
	s.do("POST /", "sku=a&count=2&admin=true", "Content-Type:"+formType).is(200).has(want)
	s.do("POST /", part("name=sku", "a")+part("name=count", "2")+part("name=admin", "true")+"--b--", multipartHeader).is(200).has(want)

	s = start(t, server.Options{}, server.Receive(builder.Query("search", "/", orderFields...), echo[placed]))
	s.do("GET /?sku=a&count=2&admin=true", "").is(200).has(want)
	s.do("GET /?sku=%zz", "").is(400)

	mux := http.NewServeMux()
	mux.Handle("GET /{sku}", server.Receive(builder.TemplatedLink("item", "/{sku}{?count,shop}", orderFields...), echo[placed]))
	start(t, server.Options{}, mux).do("GET /a?count=2", "").is(200).has(want)
}

func TestUpload(t *testing.T) {
	type upload struct{ File transition.File }
	s := start(t, server.Options{}, server.Receive(builder.Action("upload", "POST", "/", builder.File("file").Required()),
		func(r *http.Request, in upload) (*server.Response, error) {
			return echo(r, map[string]string{in.File.Name: string(in.File.Data)})
		}))
	s.do("POST /", part(`name=file; filename="../a.txt"`, "text")+"--b--", multipartHeader).is(200).has(`{"a.txt":"text"}`)
	s.do("POST /", part("name=file", "text")+"--b--", multipartHeader).refuses("file:type")
	s.do("POST /", part("name=file; filename=a", "cut short"), multipartHeader).is(400)
}

func TestRefusals(t *testing.T) {
	s := start(t, server.Options{Limits: limits.Config{RequestBytes: 1024}}, server.Receive(place, echo[placed]))
	asJSON := "Content-Type:" + jsonType
	s.do("POST /", `{"sku":"c","count":0,"shop":"south"}`, asJSON).refuses("sku:options count:min shop:fixed")
	s.do("POST /", `{"count":1.5}`, asJSON).refuses("sku:required count:type")
	s.do("POST /", "").refuses("sku:required")
	s.do("POST /", `{"sku":"a",}`, asJSON).is(400).has("trailing comma")
	s.do("POST /", `[]`, asJSON).is(400)
	s.do("POST /", strings.Repeat("[", 300), asJSON).is(400).has("256")
	s.do("POST /", `{"sku":"a"}`+strings.Repeat(" ", 1013), asJSON).is(200)
	s.do("POST /", `{"sku":"a"}`+strings.Repeat(" ", 1014), asJSON).is(413).has("1 KiB")
	s.do("POST /", "sku", "Content-Type: text/csv").is(415, "Accept: "+jsonType+", "+formType+", multipart/form-data")
	s.do("POST /", `{"sku":"a"}`).is(415)
	s.do("POST /", "x", asJSON, "Content-Encoding: gzip").is(415, "Accept-Encoding: identity")

	s = start(t, server.Options{}, server.Receive(builder.Template("edit", "PATCH", orderFields...), echo[map[string]any]))
	s.do("PATCH /", "a=b", "Content-Type:"+formType).is(415, "Accept-Patch:"+jsonType)
	s.do("PATCH /", `{"count":3}`, asJSON).is(200).has(`{"count":3,"shop":"north"}`)
}

func TestOwnErrorsJoinTheDeclaredOnes(t *testing.T) {
	s := start(t, server.Options{}, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var in placed
		err := server.Decode(r, place, &in)
		if in.SKU == "b" {
			err = errors.Join(err, &transition.FieldError{Field: "sku", Rule: "stock", Message: "is sold out"})
		}
		server.WriteError(w, r, err)
	}))
	s.do("POST /", "sku=b&count=0", "Content-Type:"+formType).refuses("count:min sku:stock")
}
