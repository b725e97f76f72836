package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/client"
	"github.com/verbose-go/hypermedia/internal/fieldpath"
	"github.com/verbose-go/hypermedia/internal/private"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
	"github.com/verbose-go/hypermedia/vpath"
)

// fillFlags are the flags of the commands that pick a transition and fill it in.
type fillFlags struct {
	on, method, mediaType string
	files                 []string
	noCheck               bool
}

func (f *fillFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.on, "on", "#", "look the selector up on the resources that `PATH` selects")
	cmd.Flags().StringVar(&f.mediaType, "type", "", "send the body as this `MEDIA` type, one of the transition's requestTypes")
	cmd.Flags().StringVar(&f.method, "method", "", "pick the match with this `METHOD`, or one that a link allows")
	cmd.Flags().BoolVar(&f.noCheck, "no-check", false, "send input that the form forbids")
	f.addFile(cmd)
}

func (f *fillFlags) addFile(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.files, "file", nil, "upload a file, as `name=PATH`; may be repeated")
}

// inputHelp is the part of a command's help that says how input is written.
const inputHelp = `Input is name=text, or name:=JSON for any other value, such as due:=null to clear a field.
owner.name=Ada and steps[0].text=a set one part of a value and keep the rest. A repeated name makes a list.`

// input turns name=value and name:=JSON arguments and --file flags into a transition's input.
func (a *app) input(pairs []string, flags fillFlags) (map[string]any, error) {
	texts, files := map[string][]string{}, map[string][]transition.File{}
	for _, pair := range pairs {
		name, value, ok := strings.Cut(pair, "=")
		if !ok {
			return nil, usagef("%s is not name=value", text.Quote(pair))
		}
		texts[name] = append(texts[name], value)
	}
	for _, pair := range flags.files {
		name, path, ok := strings.Cut(pair, "=")
		if !ok {
			return nil, usagef("--file %s is not name=PATH", text.Quote(pair))
		} else if texts[name] != nil {
			return nil, usagef("%s is given both as text and as a file", text.Quote(name))
		}
		data, err := a.readFile(path)
		if err != nil {
			return nil, err
		}
		contentType := cmp.Or(mime.TypeByExtension(filepath.Ext(path)), http.DetectContentType(data))
		files[name] = append(files[name], transition.File{Name: filepath.Base(path), ContentType: contentType, Data: data})
	}
	input := map[string]any{}
	for name, values := range texts {
		switch {
		case strings.HasSuffix(name, ":"):
			input[name] = fieldpath.JSONArgument(values)
		case len(values) == 1:
			input[name] = values[0]
		default:
			input[name] = values
		}
	}
	for name, uploads := range files {
		input[name] = uploads
	}
	return input, nil
}

// pick returns the transitions that a selector finds on the resources that --on selects. It is an error if there is none.
func (a *app) pick(ctx context.Context, view *transition.View, selector string, flags fillFlags) ([]*transition.Transition, error) {
	if selector == "" {
		return nil, usagef("the selector is empty")
	}
	on, err := vpath.Options{Limits: a.limits}.Parse(flags.on)
	if err != nil {
		return nil, fmt.Errorf("--on: %w", err)
	}
	picked, err := view.Find(ctx, on, verbose.By(selector))
	if _, isOfPath := errors.AsType[*transition.Error](err); isOfPath {
		if mistake := view.Paths().Check(on); mistake != nil && !errors.As(mistake, new(*limits.Error)) {
			return nil, fmt.Errorf("%w: %w", err, mistake)
		}
	}
	if err != nil {
		return nil, err
	}
	var kept []*transition.Transition
	for _, t := range picked {
		t, ok := t.WithMethod(cmp.Or(flags.method, t.Method))
		if !ok {
			continue
		}
		if flags.noCheck {
			t = t.Unchecked()
		}
		kept = append(kept, t.As(flags.mediaType))
	}
	if len(kept) == 0 {
		return nil, fmt.Errorf("no match of %s has the method %s", text.Quote(selector), text.Quote(flags.method))
	}
	return kept, private.Funcs[transition.View]().CheckRequests(view, kept)
}

// suggestFlag adds to a transition's refusal the flag that would get the user through, if there is one.
func suggestFlag(ctx context.Context, err error, t *transition.Transition, input map[string]any) error {
	if errors.Is(err, transition.ErrMethodChoice) {
		return fmt.Errorf("%w (--method picks one)", err)
	}
	return suggestNoCheck(err, func() error {
		_, err := t.Unchecked().Requests(ctx, input)
		return err
	})
}

// suggestNoCheck names --no-check in a form's refusal, if the request can be made without the form's checks.
func suggestNoCheck(err error, tryUnchecked func() error) error {
	_, isRefused := errors.AsType[*transition.InputError](err)
	_, isFromServer := errors.AsType[*client.StatusError](err)
	if !isRefused || isFromServer || tryUnchecked() != nil {
		return err
	}
	return fmt.Errorf("%w (--no-check sends it all the same)", err)
}
