package main

import (
	"bufio"
	"context"
	"io"
	"net/url"
	"strings"
	"testing"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/server"
)

func TestServesAtThePrintedAddressUntilStopped(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	printed, out := io.Pipe()
	ended := make(chan error)
	go func() {
		err := serve(ctx, "127.0.0.1:0", site(server.Options{}), out)
		out.CloseWithError(err)
		ended <- err
	}()
	line, err := bufio.NewReader(printed).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	address, err := url.Parse(strings.TrimSpace(strings.TrimPrefix(line, "The shop is at")))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := client.New(client.Options{}).Get(ctx, address.String()); err != nil {
		t.Error(err)
	}
	if page, err := client.New(client.Options{}).Get(ctx, address.String()+"explorer"); err != nil || !strings.Contains(string(page.Response.Body), "<h1>Leaf &amp; Kettle</h1>") {
		t.Errorf("the explorer does not show the shop: %v", err)
	}
	if err := serve(ctx, address.Host, nil, io.Discard); err == nil || !strings.Contains(err.Error(), "-listen") {
		t.Errorf("on an address in use: %v", err)
	}
	stop()
	if err := <-ended; err != nil {
		t.Error(err)
	}
}
