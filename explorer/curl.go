package explorer

import (
	"fmt"
	"io"
	"maps"
	"mime/multipart"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/terms"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
	"github.com/verbose-go/hypermedia/transition"
)

// longestCurlText is far below what a system takes as one argument.
const longestCurlText = 32 << 10

// curl returns the command, for a POSIX shell, that makes a request. Secrets are masked.
func (v *visit) curl(req *http.Request) string {
	hidden := hiddenIn(req)
	target := v.secrets.mask(maskURL(req.URL.String(), hidden)) // ahead of quoting, which would disguise a secret
	first := "curl"
	switch req.Method {
	case http.MethodGet:
		if req.GetBody != nil {
			first += " -X GET"
		}
	case http.MethodHead:
		first += " --head"
	default:
		first += " -X " + shellQuote(req.Method)
	}
	if strings.ContainsAny(target, "[]{}") {
		first += " --globoff"
	}
	lines := []string{first + " " + shellQuote(target)}

	mediaType, parameters, _ := terms.MediaType(req.Header.Get("Content-Type"))
	header, given := req.Header.Clone(), http.Header{}
	if v.isHome(req.URL.String()) {
		given = v.homeHeader()
	}
	for name, values := range given {
		if header[name] == nil { // the request has not been through the client
			header[name] = values
		}
	}
	if mediaType == transition.Multipart {
		header.Del("Content-Type") // curl makes its own boundary
	}
	for _, name := range slices.Sorted(maps.Keys(header)) {
		for _, value := range header[name] {
			if !describesRequest(name) || slices.Contains(given[name], value) {
				value = origin.Mask
			}
			lines = append(lines, "-H "+shellQuote(name+": "+value))
		}
	}
	if req.GetBody != nil {
		reader, _ := req.GetBody() // a transition's body is in memory
		data, _ := io.ReadAll(reader)
		body := v.secrets.mask(string(data))
		switch {
		case mediaType == transition.Multipart:
			lines = append(lines, curlParts(body, parameters["boundary"], hidden)...)
		case len(body) > longestCurlText:
			lines = append(lines, "--data-binary @body")
		default:
			lines = append(lines, "--data-raw "+shellQuote(maskBody(body, mediaType, hidden)))
		}
	}
	return strings.Join(lines, " \\\n  ")
}

func curlParts(body, boundary string, hidden hiddenValues) (lines []string) {
	inQuotes := strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	for reader := multipart.NewReader(strings.NewReader(body), boundary); ; {
		part, err := reader.NextPart()
		if err != nil {
			return lines
		}
		name := part.FormName()
		content, _ := io.ReadAll(io.LimitReader(part, longestCurlText+1)) // from memory
		switch {
		case part.FileName() != "":
			file := `@"` + inQuotes.Replace(part.FileName()) + `";type=` + part.Header.Get("Content-Type")
			lines = append(lines, "-F "+shellQuote(name+"="+file))
		case hidden.hasPair(name, string(content)):
			lines = append(lines, "--form-string "+shellQuote(name+"="+origin.Mask))
		case len(content) > longestCurlText:
			lines = append(lines, "-F "+shellQuote(name+"=<text"))
		default:
			lines = append(lines, "--form-string "+shellQuote(name+"="+hidden.maskJSON(string(content))))
		}
	}
}

func maskURL(target string, hidden hiddenValues) string {
	parts := uri.Split(origin.RedactNamed(target))
	if query, ok := strings.CutPrefix(parts.Query, "?"); ok {
		parts.Query = "?" + maskPairs(query, hidden)
	}
	segments := strings.Split(parts.Path, "/")
	for i, segment := range segments {
		if hidden.texts[uri.Unescape(segment)] {
			segments[i] = origin.Mask
		}
	}
	parts.Path = strings.Join(segments, "/")
	return parts.String()
}

func maskPairs(query string, hidden hiddenValues) string {
	pairs := strings.Split(query, "&")
	for i, pair := range pairs {
		name, escaped, _ := strings.Cut(pair, "=")
		value, _ := url.QueryUnescape(escaped) // one that is malformed is not from a field
		masked := hidden.maskJSON(value)
		switch {
		case hidden.hasPair(uri.ParameterName(pair), value):
			pairs[i] = name + "=" + origin.Mask
		case masked != value:
			pairs[i] = name + "=" + url.QueryEscape(masked)
		}
	}
	return strings.Join(pairs, "&")
}

// maskBody goes by value in anything but a form, since each encoding puts a field in a place of its own.
func maskBody(body, mediaType string, hidden hiddenValues) string {
	if mediaType == transition.Form {
		return maskPairs(body, hidden)
	}
	return hidden.maskJSON(body)
}

var plainWord = regexp.MustCompile(`^[A-Z]+$`)

// shellQuote makes one word of any text. What a page or a terminal would not carry faithfully is escaped.
func shellQuote(s string) string {
	if plainWord.MatchString(s) {
		return s
	} else if utf8.ValidString(s) && !strings.ContainsFunc(s, text.IsControl) {
		return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
	}
	var word strings.Builder
	for _, b := range []byte(s) {
		if b < ' ' || b > '~' || b == '\'' || b == '\\' {
			fmt.Fprintf(&word, `\%03o`, b)
		} else {
			word.WriteByte(b)
		}
	}
	return "$'" + word.String() + "'"
}
