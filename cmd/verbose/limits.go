package main

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/limits"
)

// limitsFlag is --limit NAME=VALUE.
type limitsFlag struct{ config *limits.Config }

func (limitsFlag) String() string { return "" }

func (limitsFlag) Type() string { return "NAME=VALUE" }

func (f limitsFlag) Set(setting string) error {
	name, value, _ := strings.Cut(setting, "=")
	if name == limitName(limits.Timeout) {
		timeout, err := time.ParseDuration(value)
		if f.config.Timeout = timeout; err != nil || timeout <= 0 {
			return errors.New("the timeout must be a time such as 90s")
		}
		return nil
	}
	limit := countedLimits(f.config)[name]
	if limit == nil {
		return fmt.Errorf("the limits are %s%s", strings.Join(limitNames(), ", "), text.Suggest(name, limitNames()))
	}
	unit := 1
	for i, suffix := range []string{"KiB", "MiB", "GiB"} {
		if number, ok := strings.CutSuffix(value, suffix); ok {
			value, unit = number, 1<<(10*(i+1))
		}
	}
	n, err := strconv.Atoi(value)
	switch {
	case err == nil && n == 0 && limit == &f.config.Redirects:
		*limit = -1
	case err != nil || n <= 0 || n > math.MaxInt/unit:
		return errors.New("the value must be a whole number above 0, which may end in KiB, MiB or GiB")
	default:
		*limit = n * unit
	}
	return nil
}

// countedLimits returns every limit but the timeout, by its name on the command line.
func countedLimits(c *limits.Config) map[string]*int {
	byName := map[string]*int{}
	for name, limit := range map[limits.Name]*int{
		limits.DocumentBytes: &c.DocumentBytes, limits.RequestBytes: &c.RequestBytes, limits.Depth: &c.Depth,
		limits.Items: &c.Items, limits.Elements: &c.Elements, limits.ExpressionBytes: &c.ExpressionBytes,
		limits.Digits: &c.Digits, limits.Results: &c.Results, limits.Redirects: &c.Redirects, limits.Pages: &c.Pages,
	} {
		byName[limitName(name)] = limit
	}
	return byName
}

func limitNames() []string {
	return append(slices.Sorted(maps.Keys(countedLimits(new(limits.Config)))), limitName(limits.Timeout))
}

// limitName turns DocumentBytes into document-bytes.
func limitName(name limits.Name) string {
	var words strings.Builder
	for i, r := range name {
		if i > 0 && unicode.IsUpper(r) {
			words.WriteByte('-')
		}
		words.WriteRune(unicode.ToLower(r))
	}
	return words.String()
}

func completeLimits(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	names := limitNames()
	for i := range names {
		names[i] += "="
	}
	return names, cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
}
