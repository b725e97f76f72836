package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/verbose"
)

// fetchResponse gets a URL for its body, even if that is a malformed document. The -H headers go only to a URL that the user named.
func (a *app) fetchResponse(ctx context.Context, url string, remote *remoteFlags, named ...string) (*client.Response, error) {
	options, err := a.clientOptions(remote, named...)
	if err != nil {
		return nil, err
	}
	resource, err := client.New(options).Get(ctx, url)
	if failed, ok := errors.AsType[*client.Error](err); ok && failed.Response != nil &&
		failed.Response.Status == http.StatusOK && len(failed.Response.Body) > 0 {
		return failed.Response, nil
	} else if err != nil {
		return nil, err
	}
	return resource.Response, nil
}

// fetchVerbose gets the text to lint at a URL, and a name for it that holds no secret.
func (a *app) fetchVerbose(ctx context.Context, url string, remote *remoteFlags) (name string, data []byte, err error) {
	resp, err := a.fetchResponse(ctx, url, remote, url)
	if err != nil {
		return "", nil, err
	}
	name = origin.RedactNamed(url)
	if own, _ := a.table.Format(verbose.MediaType); resp.Format != "" && resp.Format != own.Name {
		return "", nil, fmt.Errorf("%s serves %s, not Verbose; crawl checks its links, and get converts it", name, resp.Format)
	}
	return name, resp.Body, nil
}
