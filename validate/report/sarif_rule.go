package report

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"io"
	"slices"

	"github.com/verbose-go/hypermedia/validate"
)

// sarifRule describes a rule, with all that GitHub's code scanning requires of that.
type sarifRule struct {
	ID               string    `json:"id"`
	ShortDescription sarifText `json:"shortDescription"`
	FullDescription  sarifText `json:"fullDescription"`
	Help             sarifText `json:"help"`
	Default          struct {
		Level string `json:"level"`
	} `json:"defaultConfiguration"`
}

// describeRules describes each id once, by the last rule that has it. The texts go through escape.
func describeRules(rules []validate.Rule, escape func(string) string) (all []sarifRule) {
	for i, rule := range rules {
		if slices.ContainsFunc(rules[i+1:], func(later validate.Rule) bool { return later.ID == rule.ID }) {
			continue
		}
		doc := cmp.Or(rule.Doc, rule.ID)
		full := fmt.Sprintf("%s Its default severity is %s.", doc, cmp.Or(rule.Severity, validate.Warning))
		help := fmt.Sprintf(`%s The message of a finding says what to change, and "verbose lint --fix" makes the change `+
			`where that is safe. To turn the rule off, set %q to "off" under "rules" in .verboselint.json.`, doc, rule.ID)
		described := sarifRule{
			ID:               rule.ID,
			ShortDescription: sarifText{escape(doc)},
			FullDescription:  sarifText{escape(full)},
			Help:             sarifText{escape(help)},
		}
		described.Default.Level = level(rule.Severity)
		all = append(all, described)
	}
	return all
}

// sarifFingerprints lets a service know a result again in a later run. GitHub reads only this one key.
type sarifFingerprints struct {
	Hash string `json:"primaryLocationLineHash"`
}

// fingerprinter makes the fingerprints of one file, and counts how often each hash has come up.
type fingerprinter map[uint64]int

// of hashes a finding's rule and pointer, which stay when lines are added above it or the file is formatted.
func (counts fingerprinter) of(f validate.Finding) sarifFingerprints {
	hash := fnv.New64a()
	_, _ = io.WriteString(hash, f.Rule+"\x00"+f.Pointer) // a hash takes all that it is given
	sum := hash.Sum64()
	counts[sum]++
	return sarifFingerprints{fmt.Sprintf("%016x:%d", sum, counts[sum])}
}
