package fieldrule

import (
	"net/netip"
	"net/url"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/verbose-go/hypermedia/internal/uritemplate"
	"github.com/verbose-go/hypermedia/limits"
)

// Format is a form of text that can be checked.
type Format struct {
	Name string
	// Noun completes "must be".
	Noun string
	// Pattern is set where JSON Schema has no format of this name and meaning. It describes the form instead,
	// though it may take a date that no calendar has, or a duration that is too long.
	Pattern string
	// Takes reports whether a text is in the form.
	Takes func(text string) bool
	// Steps is set where Takes can be slow. It returns what that costs for a text, in the steps of a [Budget].
	Steps func(text string) int64
}

// FormatNamed returns nil if there is no such format.
func FormatNamed(name string) *Format {
	i := slices.IndexFunc(formats(), func(f Format) bool { return f.Name == name })
	if i < 0 {
		return nil
	}
	return &formats()[i]
}

// FormatNames lists the formats that can be checked.
func FormatNames() []string {
	var names []string
	for _, f := range formats() {
		names = append(names, f.Name)
	}
	return names
}

// Parts of the patterns below.
const (
	hourAndMinute = `(?:[01][0-9]|2[0-3]):[0-5][0-9]`
	clock         = hourAndMinute + `:[0-5][0-9](?:\.[0-9]+)?`
	zone          = `(?:[Zz]|[+-]` + hourAndMinute + `)`
	pointer       = `(?:/(?:[^~/]|~[01])*)*`
	wideText      = `[^\x00-\x20\x7F"(),.:;<>@\[\\\]]+`
	base64Digit   = `[A-Za-z0-9+/]`
	httpDate      = `^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun), (?:0[1-9]|[12][0-9]|3[01]) ` +
		`(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec) [0-9]{4} ` + hourAndMinute + `:[0-5][0-9] [A-Z]{3}$`
)

var formats = sync.OnceValue(func() []Format {
	described := func(name, noun, pattern string) Format {
		return Format{Name: name, Noun: noun, Pattern: pattern, Takes: matcher(pattern)}
	}
	return []Format{
		{Name: "date", Noun: "a date in the form yyyy-mm-dd", Takes: isDate},
		{Name: "date-time", Noun: "a date and time in the form yyyy-mm-ddThh:mm:ssZ, or with +hh:mm for the Z",
			Takes: IsInstant},
		{Name: "date-time-http", Noun: "a date and time as in Fri, 31 Dec 2021 23:59:59 GMT", Takes: isHTTPDate,
			Pattern: httpDate},
		{Name: "email", Noun: "an e-mail address", Takes: isEmail},
		{Name: "hostname", Noun: "a host name", Takes: isHostname},
		{Name: "idn-hostname", Noun: "a host name", Takes: isHostname},
		{Name: "ip", Noun: "an IP address", Takes: func(text string) bool { return isIPv4(text) || isIPv6(text) }},
		{Name: "ipv4", Noun: "an IPv4 address", Takes: isIPv4},
		{Name: "ipv6", Noun: "an IPv6 address", Takes: isIPv6},
		{Name: "uri", Noun: "an absolute URI", Takes: isURI},
		{Name: "iri", Noun: "an absolute IRI", Takes: isURI},
		{Name: "uri-reference", Noun: "a URI reference", Takes: isURIReference},
		{Name: "iri-reference", Noun: "an IRI reference", Takes: isURIReference},
		{Name: "uri-template", Noun: "a URI template", Takes: isURITemplate},
		{Name: "regex", Noun: "a regular expression", Takes: isRegularExpression, Steps: parseSteps},
		{Name: "uuid", Noun: "a UUID", Takes: matcher(`^[0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}$`)},
		{Name: "json-pointer", Noun: "a JSON Pointer", Takes: matcher(`^` + pointer + `$`)},
		{Name: "relative-json-pointer", Noun: "a relative JSON Pointer",
			Takes: matcher(`^(?:0|[1-9][0-9]*)(?:#|` + pointer + `)$`)},

		// JSON Schema's time needs a zone, and its duration is that of ISO 8601. These are Go's, as in huma.
		described("time", "a time in the form hh:mm:ss", `^`+clock+zone+`?$`),
		{Name: "duration", Noun: "a duration such as 1h30m", Takes: isDuration,
			Pattern: `^[+-]?(?:0|(?:(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:ns|us|µs|μs|ms|s|m|h))+)$`},
		described("idn-email", "an e-mail address",
			`^`+wideText+`(?:\.`+wideText+`)*@`+wideText+`(?:\.`+wideText+`)*$`),
		described("base64", "Base64 text",
			`^(?:`+base64Digit+`{4})*(?:`+base64Digit+`{2}==|`+base64Digit+`{3}=)?$`),
	}
})

// matcher returns a test by an expression, which it compiles when it is first needed.
func matcher(pattern string) func(text string) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	return func(text string) bool { return compiled().MatchString(text) }
}

var looksLikeHTTPDate = matcher(httpDate)

func isDate(text string) bool {
	_, err := time.Parse(time.DateOnly, text)
	return err == nil
}

// IsInstant reports whether a text is a date-time of RFC 3339. It refuses a leap second, which a time.Time cannot hold.
func IsInstant(text string) bool {
	const afterSeconds = len("2006-01-02T15:04:05")
	if len(text) <= afterSeconds || text[len("2006-01-02T15")] != ':' || text[afterSeconds] == ',' {
		return false // package time takes an hour of one digit, and a comma before a fraction
	}
	text = strings.ToUpper(text)
	if _, err := time.Parse(time.RFC3339, text); err != nil {
		return false
	}
	offset := text[len(text)-len("07:00"):]
	return strings.HasSuffix(text, "Z") || offset[:2] < "24" && offset[3:] < "60" // it takes 24:60 too
}

func isHTTPDate(text string) bool {
	_, err := time.Parse(time.RFC1123, text)
	return err == nil && looksLikeHTTPDate(text)
}

func isDuration(text string) bool {
	_, err := time.ParseDuration(text)
	return err == nil
}

// isEmail follows the Mailbox of RFC 5321, section 4.1.2, without backslashes inside quotes.
func isEmail(text string) bool {
	at := strings.LastIndexByte(text, '@')
	if at < 0 || at > 64 || len(text) > 254 || !isLocalPart(text[:at]) {
		return false
	}
	domain := text[at+1:]
	if !strings.HasPrefix(domain, "[") || !strings.HasSuffix(domain, "]") {
		return isHostname(domain)
	}
	address, isVersion6 := strings.CutPrefix(domain[1:len(domain)-1], "IPv6:")
	if isVersion6 {
		return isIPv6(address)
	}
	return isIPv4(address)
}

func isLocalPart(text string) bool {
	if len(text) >= len(`""`) && text[0] == '"' && text[len(text)-1] == '"' {
		isBarred := func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }
		return !strings.ContainsFunc(text[1:len(text)-1], isBarred)
	}
	for atom := range strings.SplitSeq(text, ".") {
		if !isAlphanumericOr("!#$%&'*+/=?^_`{|}~-", atom) {
			return false
		}
	}
	return true
}

// isAlphanumericOr reports whether a text has only ASCII letters, digits and some signs, and at least one of them.
func isAlphanumericOr(signs, text string) bool {
	for _, c := range []byte(text) {
		isAlphanumeric := c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9'
		if !isAlphanumeric && strings.IndexByte(signs, c) < 0 {
			return false
		}
	}
	return text != ""
}

// isHostname follows RFC 1123, section 2.1.
func isHostname(text string) bool {
	text = strings.TrimSuffix(text, ".")
	if len(text) > 253 {
		return false
	}
	for label := range strings.SplitSeq(text, ".") {
		if len(label) > 63 || !isAlphanumericOr("-", label) || label[0] == '-' || label[len(label)-1] == '-' {
			return false
		}
	}
	return true
}

func isIPv4(text string) bool {
	address, err := netip.ParseAddr(text)
	return err == nil && address.Is4()
}

func isIPv6(text string) bool {
	address, err := netip.ParseAddr(text)
	return err == nil && address.Is6() && address.Zone() == ""
}

func isURI(text string) bool {
	parsed, err := url.Parse(text)
	return err == nil && parsed.IsAbs()
}

func isURIReference(text string) bool {
	_, err := url.Parse(text)
	return err == nil && !strings.Contains(text, `\`)
}

func isURITemplate(text string) bool {
	_, err := uritemplate.Parse(text, limits.Config{}.WithDefaults())
	return err == nil
}

func isRegularExpression(text string) bool {
	_, err := syntax.Parse(text, syntax.Perl)
	return err == nil
}
