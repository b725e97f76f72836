package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// remoteFlags are the flags of a command that may fetch.
type remoteFlags struct {
	headers []string
	allowed bool
}

// addHeaders adds -H.
func (r *remoteFlags) addHeaders(cmd *cobra.Command) {
	cmd.Flags().StringArrayVarP(&r.headers, "header", "H", nil, "send a `HEADER`, as in 'Authorization: Bearer …', to the URL's own origin; may be repeated")
}

// addRemote adds --remote and -H, for a command that reads a file.
func (r *remoteFlags) addRemote(cmd *cobra.Command) {
	r.addHeaders(cmd)
	cmd.Flags().BoolVar(&r.allowed, "remote", false, "fetch the URLs that paths lead to")
}

var errNoClient = errors.New("URLs cannot be fetched")

// fetchDocument gets a document that a path leads to, and says where it was finally served from.
func (a *app) fetchDocument(context.Context, string, *remoteFlags) (*verbose.Document, string, error) {
	return nil, "", errNoClient
}

// urlView fetches a document for its transitions. A base that is not empty overrides the URL.
func (a *app) urlView(_ context.Context, _, _ string, _ *remoteFlags) (*transition.View, error) {
	return nil, errNoClient
}
