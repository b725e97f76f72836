package validate

// DefaultRules returns a new list of the built-in rules.
func DefaultRules() []Rule {
	return []Rule{
		{"syntax", "The text must be JSON.", Error, checkSyntax},
		{"namespace", `A document must have a "verbose" object.`, Error, checkNamespace},
		{"wrong-type", "A member must have the type that the format gives it.", Error, checkTypes},
		{"missing-member", "An action needs a method, a field a name, and a prefix both prefix and href.", Error, checkMissing},
		{"action-method", "An action's method must be POST, PUT or DELETE.", Error, checkActionMethod},
		{"embed-as", "embedAs must be image, audio, video, text, application or blank.", Error, checkEmbedAs},
		{"template-href", "A template has no href or hreft.", Error, checkTemplateHref},
		{"duplicate-key", "An object must not repeat a key.", Error, checkDuplicateKeys},
		{"duplicate-id", "An id must be unique in its document.", Error, checkDuplicateIDs},
		{"duplicate-field", "A list of fields must not repeat a name.", Error, checkDuplicateFields},
		{"bad-uri", "An href must be a URI reference.", Error, checkURIs},
		{"bad-uri-template", "An hreft must be an RFC 6570 URI template.", Error, checkURITemplates},
		{"bad-path", "An entry of forEach or mapsTo must be a Verbose Path.", Error, checkPathSyntax},
		{"bad-media-type", "A request or response type must be a media type.", Error, checkMediaTypes},
		{"unknown-member", "A member should be one that the format defines.", Warning, checkUnknown},
		{"legacy-member", "A member of an earlier draft should be replaced.", Warning, checkLegacy},
		{"missing-href", "A link needs an href, and a templated transition an hreft.", Warning, checkMissingHref},
		{"templated-href", "A URI template belongs in hreft.", Warning, checkTemplatedHref},
		{"unresolved-path", "A path should lead to something.", Warning, checkUnresolved},
		{"uri-param", "uriParams should match the variables of the hreft.", Warning, checkURIParams},
		{"undeclared-prefix", "A prefix should be declared.", Warning, checkUndeclaredPrefix},
		{"prefix-conflict", "A prefix should have one meaning.", Warning, checkPrefixConflict},
		{"type-mismatch", "A value should be of its typesOf.", Warning, checkValueTypes},
		{"option-mismatch", "A field's value should be among its options.", Warning, checkOptions},
		{"encoding", "A document should be UTF-8 with no byte-order mark.", Warning, checkEncoding},
		{"unknown-rel", "A rel should be registered with IANA, or be a URI.", Info, checkRels},
	}
}
