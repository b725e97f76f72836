package validate

import (
	"slices"

	"github.com/verbose-go/hypermedia/validate/internal/check"
	"github.com/verbose-go/hypermedia/validate/internal/collectionjson"
	"github.com/verbose-go/hypermedia/validate/internal/hal"
	"github.com/verbose-go/hypermedia/validate/internal/jsonapi"
	"github.com/verbose-go/hypermedia/validate/internal/siren"
)

// DefaultRules returns a new list of the built-in rules, for all formats.
func DefaultRules() []Rule {
	rules := verboseRules()
	for _, r := range slices.Concat(sharedRules(), hal.Rules(), siren.Rules(), collectionjson.Rules(), jsonapi.Rules()) {
		rules = append(rules, Rule{ID: r.ID, Severity: Severity(r.Severity), Doc: r.Doc, Check: notInVerbose, inWalk: true})
	}
	return rules
}

// notInVerbose is the check of a rule that Verbose does not have. A program may call the Check of any default rule.
func notInVerbose(*Pass) {}

// verboseRules returns the rules of Verbose. Those that are onText or inWalk serve the other formats too.
func verboseRules() []Rule {
	return []Rule{
		syntaxRule(),
		{ID: "namespace", Severity: Error, Check: checkNamespace, Doc: `A document must have a "verbose" object.`},
		{
			ID: check.WrongType, Severity: Error, Check: checkTypes, inWalk: true,
			Doc: "A member must have the type that the format gives it (HAL, sections 4 and 5; HAL-FORMS, section 3; " +
				`Siren, "Entities", "Links" and "Actions"; Collection+JSON, sections 2 and 3; JSON:API, section 7).`,
		},
		{
			ID: check.MissingMember, Severity: Error, Check: checkMissing, inWalk: true,
			Doc: "An object must have the members that the format requires (HAL, section 5.1; HAL-FORMS, section 3; " +
				`Siren, "Sub-Entities", "Links" and "Actions"; Collection+JSON, sections 2 and 3; JSON:API, section 7).`,
		},
		{ID: "action-method", Severity: Error, Check: checkActionMethod, Doc: "An action's method must be POST, PUT or DELETE."},
		{ID: "embed-as", Severity: Error, Check: checkEmbedAs, Doc: "embedAs must be image, audio, video, text, application or blank."},
		{ID: "template-href", Severity: Error, Check: checkTemplateHref, Doc: "A template has no href or hreft."},
		{
			ID: "duplicate-key", Severity: Error, Check: checkDuplicateKeys, onText: true,
			Doc: "An object must not repeat a key (RFC 8259, section 4).",
		},
		{ID: "duplicate-id", Severity: Error, Check: checkDuplicateIDs, Doc: "An id must be unique in its document."},
		{
			ID: check.DuplicateField, Severity: Error, Check: checkDuplicateFields, inWalk: true,
			Doc: `A list of fields must not repeat a name (Siren, "Fields"; HAL-FORMS, section 5.2.1).`,
		},
		{
			ID: check.BadURI, Severity: Error, Check: checkURIs, inWalk: true,
			Doc: "An href must be a URI reference (RFC 3986, section 4.1).",
		},
		{
			ID: check.BadURITemplate, Severity: Error, Check: checkURITemplates, inWalk: true,
			Doc: "An hreft, or an href that is templated, must be a URI template (RFC 6570, section 2).",
		},
		{ID: "bad-path", Severity: Error, Check: checkPathSyntax, Doc: "An entry of forEach or mapsTo must be a Verbose Path."},
		{
			ID: check.BadMediaType, Severity: Error, Check: checkMediaTypes, inWalk: true,
			Doc: "A request or response type must be a media type (RFC 9110, section 8.3.1).",
		},
		{
			ID: check.UnknownMember, Severity: Warning, Check: checkUnknown, inWalk: true,
			Doc: "A member should be one that the format defines, or in a format that allows extensions, no misspelling of one.",
		},
		{ID: "legacy-member", Severity: Warning, Check: checkLegacy, Doc: "A member of an earlier draft should be replaced."},
		{ID: "missing-href", Severity: Warning, Check: checkMissingHref, Doc: "A link needs an href, and a templated transition an hreft."},
		{
			ID: check.TemplatedHref, Severity: Warning, Check: checkTemplatedHref, inWalk: true,
			Doc: `A URI template belongs in an hreft, or beside "templated": true (HAL, section 5.2).`,
		},
		{ID: "unresolved-path", Severity: Warning, Check: checkUnresolved, Doc: "A path should lead to something."},
		{ID: "filter-operator", Severity: Warning, Check: checkFilterOperators, Doc: `A filter in a path should compare with "=" alone.`},
		{ID: "uri-param", Severity: Warning, Check: checkURIParams, Doc: "uriParams should match the variables of the hreft."},
		{
			ID: check.UndeclaredPrefix, Severity: Warning, Check: checkUndeclaredPrefix, inWalk: true,
			Doc: "A prefix or a CURIE should be declared (HAL, section 8.3).",
		},
		{
			ID: check.PrefixConflict, Severity: Warning, Check: checkPrefixConflict, inWalk: true,
			Doc: "A prefix or a CURIE should have one meaning (HAL, section 8.3).",
		},
		{ID: typeMismatchID, Severity: Warning, Check: checkValueTypes, Doc: "A value should be of its typesOf."},
		{
			ID: check.OptionMismatch, Severity: Warning, Check: checkOptions, inWalk: true,
			Doc: "A field's value should be among its options (HAL-FORMS, section 3.4.2.6).",
		},
		{
			ID: constraintMismatchID, Severity: Warning, Check: checkConstraints,
			Doc: "A field's fixed or default value should meet the field's own constraints.",
		},
		{
			ID: badNestedFieldID, Severity: Warning, Check: checkNestedFields,
			Doc: "The fields, items or memberValues in a field's extend should be well-formed, or requests ignore them.",
		},
		{
			ID: "encoding", Severity: Warning, Check: checkEncoding, onText: true,
			Doc: "A document should be UTF-8 with no byte-order mark (RFC 8259, section 8.1).",
		},
		{
			ID: check.UnknownRel, Severity: Info, Check: checkRels, inWalk: true,
			Doc: "A rel should be registered with IANA, or be a URI (RFC 8288, section 2.1; HAL, section 8.2).",
		},
	}
}

// sharedRules returns the rules that several formats have, but not Verbose.
func sharedRules() []check.Rule {
	return []check.Rule{
		{ID: wrongFormatID, Severity: check.Error, Doc: "A document must be in the format that it is said to be in."},
		{
			ID: check.BadLanguageTag, Severity: check.Error,
			Doc: "An hreflang must be a language tag (RFC 5646, section 2.1; HAL, section 5.8; JSON:API, section 7.6.1).",
		},
		{
			ID: check.UnexpectedType, Severity: check.Warning,
			Doc: "A member should have the type that the format recommends (Collection+JSON, section 4; HAL-FORMS, section 3.3).",
		},
		{
			ID: check.BadRel, Severity: check.Warning,
			Doc: `A rel should be one name, and not none or several (RFC 8288, section 2.1; HAL, section 4.1; Siren, "Links").`,
		},
		{
			ID: check.UnknownMethod, Severity: check.Warning,
			Doc: `A method should be one of HTTP's, in upper case (HAL-FORMS, section 3.2.2; Siren, "Actions").`,
		},
		{
			ID: check.UnknownInputType, Severity: check.Warning,
			Doc: `A field's type should be one of HTML's types of input (HAL-FORMS, section 3.3.2.10; Siren, "Fields").`,
		},
		{
			ID: check.MissingSelf, Severity: check.Info,
			Doc: `A resource should have a self link (HAL, section 8.1; HAL-FORMS, section 3.1.1; Siren, "Entities").`,
		},
		{
			ID: check.RecommendedMember, Severity: check.Info,
			Doc: "An object should have the members that the format recommends (Collection+JSON, sections 2.1, 2.3 and 3.1).",
		},
	}
}

const syntaxID = "syntax"

func syntaxRule() Rule {
	return Rule{
		ID: syntaxID, Severity: Error, Check: checkSyntax, onText: true,
		Doc: "The text must be JSON, within the limits (RFC 8259, section 2).",
	}
}
