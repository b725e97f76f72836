// Plainclient reads and edits an order with the standard library alone.
// It is built to measure its size.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"net/http"
	"os"
)

type order struct {
	Note string `json:"note"`
}

func main() {
	var o order
	if err := exchange(http.MethodGet, nil, &o); err != nil {
		log.Fatal(err)
	}
	o.Note += "!"
	body, err := json.Marshal(o)
	if err != nil {
		log.Fatal(err)
	}
	if err := exchange(http.MethodPatch, body, &o); err != nil {
		log.Fatal(err)
	}
	fmt.Println(o.Note)
}

func exchange(method string, body []byte, into *order) error {
	request, err := http.NewRequestWithContext(context.Background(), method, os.Args[1], bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	return json.NewDecoder(response.Body).Decode(into)
}
