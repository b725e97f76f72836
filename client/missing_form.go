package client

import (
	"context"
	"errors"
	"slices"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// submitError is [Resource.stepError] for a step that is submitted. If nothing matches, it says why that may be.
func (r *Resource) submitError(ctx context.Context, s Step, err error) error {
	placed := r.stepError(ctx, s, 1, 1, err)
	failed, ok := errors.AsType[*StepError](placed)
	if !ok {
		return placed
	}
	reason, isFormat := r.whyNoForm(ctx, err)
	failed.advice = reason
	if isFormat {
		failed.advice += ", so ask for a format that has them with an Accept header, or write without a form with Send"
	}
	return failed
}

// whyNoForm returns why a resource may lack the form that an error misses, and whether that is for its format.
// The reason is "" for any other error, and for a name that is only misspelt.
func (r *Resource) whyNoForm(ctx context.Context, err error) (reason string, isFormat bool) {
	missing, ok := errors.AsType[*transition.NotFoundError](err)
	if !ok || missing.Err != nil || !r.hasState() {
		return "", false
	}
	if _, isMisspelt := text.Nearest(nameIn(missing.Selector), missing.Offered); isMisspelt {
		return "", false
	}
	all, _ := r.Transitions(ctx) // an error would be missing.Err
	switch format := r.Response.Format; {
	case format == collectionJSON:
		return "Collection+JSON has no forms besides its template and queries", true
	case slices.ContainsFunc(all, isUnsafe):
	case format == "hal":
		return "HAL has no forms", true
	case format == "jsonapi":
		return "JSON:API has no forms", true
	case r.Response.PlainJSON():
		return "plain JSON has no forms", true
	}
	return "a server may offer a form only to some callers, or only in some states", false
}

// nameIn returns the one id, name or rel that a selector has, or "" if it has none or several.
func nameIn(s verbose.Selector) string {
	parts := slices.DeleteFunc([]string{s.Any, s.ID, s.Name, s.Rel}, func(part string) bool { return part == "" })
	if len(parts) != 1 {
		return ""
	}
	return parts[0]
}
