package origin

import (
	"cmp"
	"net/http"
	"slices"
	"strings"
)

// Secrets collects the values in requests that may be credentials, so that they
// can be masked where a server repeats them. The zero value is empty.
type Secrets struct{ values []string }

// A shorter value cannot be told from an ordinary word, and masking it would garble the text around it.
const (
	shortestNamedSecret = 4 // where [IsSecret] knows the name
	shortestOtherSecret = 8
)

// Add collects the value of a header, a cookie or a query parameter, unless it is too short.
func (s *Secrets) Add(name, value string) {
	if len(value) >= shortestOtherSecret || len(value) >= shortestNamedSecret && IsSecret(name) {
		s.values = append(s.values, value)
	}
}

// AddHeader collects the values of a request's header, but for Host and the names that isPublic accepts.
// A server may repeat only a part of a value, so it also collects the token after
// a scheme such as "Bearer", each cookie, and the password of Basic credentials.
func (s *Secrets) AddHeader(header http.Header, isPublic func(name string) bool) {
	for name, values := range header {
		if isPublic(name) || name == "Host" {
			continue
		}
		for _, value := range values {
			s.Add(name, value)
			_, token, _ := strings.Cut(value, " ")
			s.Add(name, strings.TrimSpace(token))
		}
	}
	req := http.Request{Header: header}
	for _, cookie := range req.Cookies() {
		s.Add(cookie.Name, cookie.Value)
	}
	user, password, _ := req.BasicAuth()
	s.Add("password", cmp.Or(password, user)) // some APIs take a key as the user, with no password
}

// LongestFirst returns each secret once, in the order in which to mask them:
// masking a short one first could leave the rest of a longer one that contains it.
func (s Secrets) LongestFirst() []string {
	sorted := slices.SortedFunc(slices.Values(s.values), func(a, b string) int {
		return cmp.Or(len(b)-len(a), cmp.Compare(a, b))
	})
	return slices.Compact(sorted)
}

// String keeps the secrets out of whatever prints a value that holds them.
func (Secrets) String() string { return Mask }
