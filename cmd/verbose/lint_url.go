package main

import (
	"context"
	"errors"
	"net/http"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/validate"
)

// fetchResponse gets a URL for its body, even if that is a malformed document. The -H headers go only to a URL that the user named.
func (a *app) fetchResponse(ctx context.Context, url string, remote *remoteFlags, named ...string) (*client.Response, error) {
	options, err := a.clientOptions(remote, named...)
	if err != nil {
		return nil, err
	}
	return getBody(ctx, url, options)
}

func getBody(ctx context.Context, url string, options client.Options) (*client.Response, error) {
	resource, err := client.New(options).Get(ctx, url)
	if failed, ok := errors.AsType[*client.Error](err); ok && failed.Response != nil &&
		failed.Response.Status == http.StatusOK && len(failed.Response.Body) > 0 {
		return failed.Response, nil
	} else if err != nil {
		return nil, err
	}
	return resource.Response, nil
}

// fetchToLint gets the text at a URL. If the linter has a format, it asks for that, unless -H has an Accept.
// Otherwise it gives the linter the format of the response.
// For a failing status it returns the error, and with it the body if that is a document in a format other than Verbose.
func (a *app) fetchToLint(ctx context.Context, url string, linter *validate.Linter, remote *remoteFlags) ([]byte, error) {
	options, err := a.clientOptions(remote, url)
	if err != nil {
		return nil, err
	}
	header := options.Headers[origin.Of(url)]
	stated, isStated := a.table.Format(linter.Format)
	if isStated && header.Get("Accept") == "" {
		header.Set("Accept", stated.MediaType+", application/json;q=0.5, */*;q=0.1")
	}
	resp, err := getBody(ctx, url, options)
	if failed, ok := errors.AsType[*client.StatusError](err); ok && failed.Resource != nil {
		refusal := failed.Resource.Response
		served, hasRules := linter.ForResponse(refusal.Header.Get("Content-Type"), refusal.Body)
		if hasRules && served.Format != "verbose" && len(refusal.Body) > 0 {
			*linter = served
			return refusal.Body, err
		}
	}
	if err != nil {
		return nil, err
	}
	if !isStated {
		*linter, _ = linter.ForResponse(resp.Header.Get("Content-Type"), resp.Body)
	}
	return resp.Body, nil
}
