package main

import (
	"fmt"

	"github.com/verbose-go/hypermedia/limits"
	"github.com/verbose-go/hypermedia/transition"
	"github.com/verbose-go/hypermedia/verbose"
)

// meter sizes up a command's work before it starts, since templates repeat on every resource that they apply to.
type meter struct {
	limits      limits.Config // with its defaults
	options     bool          // the options of fields count too
	transitions int
	fields      int
	sizes       map[verbose.Item]int // of the templates
}

func (m *meter) add(t *transition.Transition) error {
	if m.transitions++; m.transitions > m.limits.Results {
		return &limits.Error{Limit: limits.Results, Max: int64(m.limits.Results)}
	}
	if t.Kind() != verbose.KindTemplate {
		return nil
	}
	if m.fields += m.size(t.Place); m.fields > m.limits.Elements {
		return fmt.Errorf("in the templates' fields on every resource: %w", &limits.Error{Limit: limits.Elements, Max: int64(m.limits.Elements)})
	}
	return nil
}

func (m *meter) size(template *verbose.Place) int {
	size, known := m.sizes[template.Item()]
	if known {
		return size
	}
	for at := range template.Walk() {
		if at.Kind() == verbose.KindField || m.options && at.Kind() == verbose.KindOption {
			size++
		}
	}
	if m.sizes == nil {
		m.sizes = map[verbose.Item]int{}
	}
	m.sizes[template.Item()] = size
	return size
}
