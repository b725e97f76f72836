// Package jsonapi holds the lint rules of JSON:API.
package jsonapi

import (
	"github.com/verbose-go/hypermedia/internal/jsontext"
	"github.com/verbose-go/hypermedia/validate/internal/check"
)

// Rules returns the rules that only JSON:API has.
func Rules() []check.Rule { return nil }

var topLevel = check.Shape{Noun: "document"}

// Check checks a document.
func Check(c *check.Checker, top jsontext.Node) { c.Object(top, &topLevel) }
