package validate

// DefaultRules returns a new list of the built-in rules.
func DefaultRules() []Rule {
	return []Rule{
		syntaxRule(),
		{ID: "namespace", Severity: Error, Check: checkNamespace, Doc: `A document must have a "verbose" object.`},
		{ID: "wrong-type", Severity: Error, Check: checkTypes, Doc: "A member must have the type that the format gives it."},
		{ID: "missing-member", Severity: Error, Check: checkMissing, Doc: "An action needs a method, a field a name, and a prefix both prefix and href."},
		{ID: "action-method", Severity: Error, Check: checkActionMethod, Doc: "An action's method must be POST, PUT or DELETE."},
		{ID: "embed-as", Severity: Error, Check: checkEmbedAs, Doc: "embedAs must be image, audio, video, text, application or blank."},
		{ID: "template-href", Severity: Error, Check: checkTemplateHref, Doc: "A template has no href or hreft."},
		{ID: "duplicate-key", Severity: Error, Check: checkDuplicateKeys, Doc: "An object must not repeat a key."},
		{ID: "duplicate-id", Severity: Error, Check: checkDuplicateIDs, Doc: "An id must be unique in its document."},
		{ID: "duplicate-field", Severity: Error, Check: checkDuplicateFields, Doc: "A list of fields must not repeat a name."},
		{ID: "bad-uri", Severity: Error, Check: checkURIs, Doc: "An href must be a URI reference."},
		{ID: "bad-uri-template", Severity: Error, Check: checkURITemplates, Doc: "An hreft must be an RFC 6570 URI template."},
		{ID: "bad-path", Severity: Error, Check: checkPathSyntax, Doc: "An entry of forEach or mapsTo must be a Verbose Path."},
		{ID: "bad-media-type", Severity: Error, Check: checkMediaTypes, Doc: "A request or response type must be a media type."},
		{ID: "unknown-member", Severity: Warning, Check: checkUnknown, Doc: "A member should be one that the format defines."},
		{ID: "legacy-member", Severity: Warning, Check: checkLegacy, Doc: "A member of an earlier draft should be replaced."},
		{ID: "missing-href", Severity: Warning, Check: checkMissingHref, Doc: "A link needs an href, and a templated transition an hreft."},
		{ID: "templated-href", Severity: Warning, Check: checkTemplatedHref, Doc: "A URI template belongs in hreft."},
		{ID: "unresolved-path", Severity: Warning, Check: checkUnresolved, Doc: "A path should lead to something."},
		{ID: "uri-param", Severity: Warning, Check: checkURIParams, Doc: "uriParams should match the variables of the hreft."},
		{ID: "undeclared-prefix", Severity: Warning, Check: checkUndeclaredPrefix, Doc: "A prefix should be declared."},
		{ID: "prefix-conflict", Severity: Warning, Check: checkPrefixConflict, Doc: "A prefix should have one meaning."},
		{ID: "type-mismatch", Severity: Warning, Check: checkValueTypes, Doc: "A value should be of its typesOf."},
		{ID: "option-mismatch", Severity: Warning, Check: checkOptions, Doc: "A field's value should be among its options."},
		{ID: "encoding", Severity: Warning, Check: checkEncoding, onText: true, Doc: "A document should be UTF-8 with no byte-order mark."},
		{ID: "unknown-rel", Severity: Info, Check: checkRels, Doc: "A rel should be registered with IANA, or be a URI."},
	}
}

const syntaxID = "syntax"

func syntaxRule() Rule {
	return Rule{ID: syntaxID, Severity: Error, Check: checkSyntax, onText: true, Doc: "The text must be JSON, within the limits."}
}
