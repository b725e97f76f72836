// Package jsonapi holds the lint rules of JSON:API. A document is taken for version 1.1 unless it says 1.0.
//
// Sections are those of version 1.1 as jsonapi.org numbers them, where "Document Structure" is section 7.
package jsonapi

import "github.com/verbose-go/hypermedia/validate/internal/check"

const (
	ruleTopLevel           = "jsonapi-top-level"
	ruleAdditionalMember   = "jsonapi-additional-member"
	ruleExtension          = "jsonapi-extension"
	ruleVersion            = "jsonapi-version"
	ruleMemberName         = "jsonapi-member-name"
	ruleNestedName         = "jsonapi-nested-name"
	ruleUnsafeName         = "jsonapi-unsafe-name"
	ruleReservedName       = "jsonapi-reserved-name"
	ruleFieldConflict      = "jsonapi-field-conflict"
	ruleForeignKey         = "jsonapi-foreign-key"
	ruleMissingID          = "jsonapi-missing-id"
	ruleLIDConflict        = "jsonapi-lid-conflict"
	ruleUnknownLID         = "jsonapi-unknown-lid"
	ruleRelationship       = "jsonapi-relationship"
	ruleRelationshipLinks  = "jsonapi-relationship-links"
	ruleRepeatedResource   = "jsonapi-repeated-resource"
	ruleRepeatedIdentifier = "jsonapi-repeated-identifier"
	ruleFullLinkage        = "jsonapi-full-linkage"
	ruleUnlinked           = "jsonapi-unlinked"
	ruleQuery              = "jsonapi-query"
	ruleLinkName           = "jsonapi-link-name"
	ruleLinkRel            = "jsonapi-link-rel"
	rulePagination         = "jsonapi-pagination"
	ruleSinglePage         = "jsonapi-single-page"
	ruleSelfType           = "jsonapi-self-type"
	ruleErrorObject        = "jsonapi-error-object"
	ruleErrorSource        = "jsonapi-error-source"
)

// Rules returns the rules that only JSON:API has.
func Rules() []check.Rule {
	rule := func(id, severity, sentence, sections string) check.Rule {
		return check.Rule{ID: id, Severity: severity, Doc: sentence + " (JSON:API, " + sections + ")."}
	}
	return []check.Rule{
		rule(ruleTopLevel, check.Error,
			"A document must have data, errors or meta, never data with errors, and included only with data",
			"section 7.1"),
		rule(ruleAdditionalMember, check.Error,
			"An object that the specification defines must have no other members", "section 7"),
		rule(ruleVersion, check.Error,
			"A document that says it is version 1.0 must not use what version 1.1 added", "section 7.7"),
		rule(ruleMemberName, check.Error,
			"A member's name and a resource's type must keep to the allowed characters", "sections 7.8 and 7.2.1"),
		rule(ruleReservedName, check.Error,
			"A field must not be named type or id, nor in version 1.0 hold links or relationships", "section 7.2.2"),
		rule(ruleFieldConflict, check.Error,
			"An attribute and a relationship must not share a name", "section 7.2.2"),
		rule(ruleLIDConflict, check.Error,
			"A resource must have the same lid wherever it stands", "section 7.2.1"),
		rule(ruleRelationship, check.Error,
			"A relationship must have data, links or meta, and that of a new resource must have data",
			"sections 7.2.2.2 and 9.1"),
		rule(ruleRepeatedResource, check.Error,
			"A document must have only one resource object for each type and id", "section 7.4"),
		rule(ruleFullLinkage, check.Error,
			"A chain of relationships must lead from the primary data to each included resource", "section 7.4"),
		rule(ruleLinkRel, check.Error,
			"A link's rel must be one link relation type", "section 7.6.1"),
		rule(rulePagination, check.Error,
			"A pagination link must be null or absent if there is no such page", "section 8.6"),
		rule(ruleErrorObject, check.Error,
			"An error must have a member, its status must be an HTTP status code, and its pointer a JSON Pointer",
			"section 11.2"),
		rule(ruleMissingID, check.Warning,
			"A resource needs an id, unless the document is a request that creates it", "section 7.2.1"),
		rule(ruleUnknownLID, check.Warning,
			"A lid should identify a resource in the same document", "section 7.3"),
		rule(ruleUnlinked, check.Warning,
			"An included resource needs linkage, unless the request had a sparse fieldset that left it out",
			"section 7.4"),
		rule(ruleRepeatedIdentifier, check.Warning,
			"Primary data with only a type and an id should not stand twice, since they may be resource objects",
			"section 7.4"),
		rule(ruleSinglePage, check.Warning,
			"A pagination link should belong to a collection, and not to a single resource", "section 8.6"),
		rule(ruleQuery, check.Warning,
			"A response should agree with the include and fields parameters of its self link", "sections 8.3 and 8.4"),
		rule(ruleExtension, check.Warning,
			"A member with a namespace needs an extension that is applied to the document", "sections 7.7 and 7.8.4"),
		rule(ruleNestedName, check.Warning,
			"A name inside the value of an attribute or of meta should keep to the allowed characters", "section 7.8"),
		rule(ruleLinkName, check.Warning,
			"A links object should have only the links that are defined for its place",
			"sections 7.1, 7.2.2.2, 7.2.3 and 11.2"),
		rule(ruleRelationshipLinks, check.Warning,
			"The links of a relationship should have self or related", "section 7.2.2.2"),
		rule(ruleUnsafeName, check.Info,
			"A field's name and a resource's type should be safe in a URL", "section 7.8"),
		rule(ruleForeignKey, check.Info,
			"The key of a related resource should not be an attribute", "section 7.2.2.1"),
		rule(ruleSelfType, check.Info,
			"With extensions or profiles, the self link should give the media type", "section 7.1"),
		rule(ruleErrorSource, check.Info,
			"An error's source should have pointer, parameter or header, or be left out", "section 11.2"),
	}
}
