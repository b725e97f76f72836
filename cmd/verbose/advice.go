package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// This file adds to an error what to type in its place.

// explainMissingForm says why submit may have found nothing for a selector, and what would get the user through.
func explainMissingForm(ctx context.Context, err error, resource *client.Resource, selector string) error {
	if _, ok := errors.AsType[*transition.NotFoundError](err); !ok {
		return err
	}
	if looksLikeInput(selector) {
		return suggestSelector(ctx, err, resource, selector, false)
	}
	for include := range resource.Place().Children("includes") {
		found, _ := resource.View().At(include).Find(ctx, verbose.By(selector)) // an error means that it has none
		if slices.ContainsFunc(found, func(t *transition.Transition) bool { return !t.Safe() }) {
			return fmt.Errorf("%w (an include offers it; pick one with --on, as in --on '#/includes[0]')", err)
		}
	}
	reason, isFormat := private.Funcs[client.Client]().WhyNoForm(ctx, resource, err)
	switch {
	case reason == "":
		return err
	case isFormat:
		return fmt.Errorf("%w (%s; if the server has another format, ask for it as in -H 'Accept: %s', "+
			"or else write without a form with 'verbose send')", err, reason, verbose.MediaType)
	}
	return fmt.Errorf("%w (%s; give any credentials with -H, as in -H 'Authorization: Bearer …')", err, reason)
}

// suggestSelector explains an argument that was meant as input, and was taken for a selector since none came before it.
func suggestSelector(ctx context.Context, err error, from *client.Resource, arg string, onlySafe bool) error {
	if _, ok := errors.AsType[*transition.NotFoundError](err); !ok || !looksLikeInput(arg) {
		return err
	}
	name, _, _ := strings.Cut(arg, "=")
	isNamed := func(f transition.Field) bool { return f.Name == name || f.Name+":" == name }
	all, _ := from.Transitions(ctx) // err has any error of these
	var selectors []string
	for _, t := range all {
		fields, _ := t.Fields(ctx) // a transition whose fields cannot be read is no way through
		names := private.Funcs[transition.View]().Names([]*transition.Transition{t})
		if len(names) > 0 && (t.Safe() || !onlySafe) && slices.ContainsFunc(fields, isNamed) {
			selectors = append(selectors, names[0])
		}
	}
	if len(selectors) == 0 {
		return fmt.Errorf("%w (input goes after a selector that takes it, and none here has the field %s)",
			err, text.Quote(name))
	}
	return fmt.Errorf("%w (input goes after the selector that takes it, as in %s)", err, text.Quote(selectors[0]+" "+arg))
}

// suggestJSONInput names := if the server refuses the type of a value that was given as text and reads as JSON.
func suggestJSONInput(err error, pairs []string) error {
	refusal, ok := errors.AsType[*client.StatusError](err)
	if !ok || refusal.Status != http.StatusBadRequest && refusal.Status != http.StatusUnprocessableEntity {
		return err
	}
	aboutType := regexp.MustCompile(`(?i)\b(number|numeric|integer|int|boolean|true|array|list|object|type)\b`)
	for _, pair := range pairs {
		name, value, _ := strings.Cut(pair, "=")
		parsed, malformed := verbose.ParseValue([]byte(value))
		isRefused := func(f *transition.FieldError) bool {
			return f.Field == name && (f.Rule == "type" || aboutType.MatchString(f.Message))
		}
		if malformed == nil && parsed.Kind() != verbose.String && slices.ContainsFunc(refusal.Fields, isRefused) {
			return fmt.Errorf("%w (with no form to give the type, %s=… may be sent as text; %[2]s:=… sends JSON)", err, name)
		}
	}
	return err
}

// warnOfMistakenPath tells why a path has selected nothing, if that is for a mistake in it.
func (a *app) warnOfMistakenPath(resolver *vpath.Resolver, path *vpath.Path) {
	if err := resolver.Check(path); err != nil {
		fmt.Fprintln(a.stderr, "verbose: warning: the path selects nothing:", text.Printable(err.Error()))
	}
}
