// Package hal holds the lint rules of HAL (draft-kelly-json-hal) and of HAL-FORMS.
package hal

import "github.com/verbose-go/hypermedia/validate/internal/check"

const (
	ruleNullLink  = "hal-null-link"
	ruleCurie     = "hal-curie"
	ruleTemplates = "hal-forms-templates"
	ruleTarget    = "hal-forms-target"
	ruleOptions   = "hal-forms-options"
	ruleBounds    = "hal-forms-bounds"
	ruleRegex     = "hal-forms-regex"
	ruleValue     = "hal-forms-value"
	ruleDefault   = "hal-forms-default"
)

// Rules returns the rules that only HAL and HAL-FORMS have.
func Rules() []check.Rule {
	return []check.Rule{
		{
			ID: ruleNullLink, Severity: check.Warning,
			Doc: "A rel that has no link or resource should be left out, and not be null (HAL, sections 4.1.1 and 4.1.2).",
		},
		{
			ID: ruleCurie, Severity: check.Warning,
			Doc: "CURIEs should stand in an array, each with a name and with {rel} in its href (HAL, section 8.3).",
		},
		{
			ID: ruleTemplates, Severity: check.Warning,
			Doc: "A HAL-FORMS document should have a template with a key, or clients may ignore it (HAL-FORMS, section 3.2).",
		},
		{
			ID: ruleTarget, Severity: check.Warning,
			Doc: "A template needs a target or a self link, or clients ignore it (HAL-FORMS, section 3.2.4).",
		},
		{
			ID: ruleOptions, Severity: check.Warning,
			Doc: "Options should be either inline or a link, and each should have a value (HAL-FORMS, section 3.4.2).",
		},
		{
			ID: ruleBounds, Severity: check.Warning,
			Doc: "A property's bounds should be numbers that some value can meet (HAL-FORMS, sections 3.3.2 and 3.4.2).",
		},
		{
			ID: ruleRegex, Severity: check.Warning,
			Doc: "A regex should be a regular expression, or clients ignore it (HAL-FORMS, section 3.3.1.4).",
		},
		{
			ID: ruleValue, Severity: check.Info,
			Doc: "A property's value should be a string, though most clients take any JSON (HAL-FORMS, section 3.3.1.7).",
		},
		{
			ID: ruleDefault, Severity: check.Info,
			Doc: `A resource's only template should have the key "default" (HAL-FORMS, section 3.2).`,
		},
	}
}
