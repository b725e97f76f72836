// Client reads and edits an order with package client.
// It is built to measure its size.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/verbose-go/hypermedia/client"
)

type order struct {
	Note string `json:"note"`
}

func main() {
	c := client.New(client.Options{})
	edited, err := client.Edit(context.Background(), c.At(os.Args[1]), func(o *order) error {
		o.Note += "!"
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(edited.Note)
}
