package fetch

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/verbose-go/hypermedia/internal/origin"
	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/internal/uri"
)

// Secrets are what some requests carried that must not come back in a message,
// as it would where a server or a transport repeats what it was given.
type Secrets struct{ texts []string }

// A value of fewer bytes cannot be told from ordinary words, and masking it would garble a message.
const (
	shortestSecret  = 4
	shortestUnnamed = 12 // where the name does not say that it is a secret
	mostFromQuery   = 100
)

func (s *Secrets) add(name, value string) {
	if len(value) >= shortestUnnamed || len(value) >= shortestSecret && origin.IsSecret(name) {
		s.texts = append(s.texts, value)
	}
}

func (s *Secrets) note(req *http.Request) {
	for name, values := range req.Header {
		if isHarmless(name) || name == "Host" {
			continue
		}
		for _, value := range values {
			s.add(name, value)
			if _, token, ok := strings.Cut(value, " "); ok {
				s.add(name, token)
			}
		}
	}
	for _, cookie := range req.Cookies() {
		s.add(cookie.Name, cookie.Value)
	}
	if user, password, ok := req.BasicAuth(); ok {
		s.add("password", cmp.Or(password, user))
	}
	if query := req.URL.RawQuery; query != "" {
		for _, pair := range strings.SplitN(query, "&", mostFromQuery) {
			name, value, _ := strings.Cut(pair, "=")
			s.add(name, cmp.Or(value, name))
			s.add(name, uri.Unescape(value))
		}
	}
}

// String keeps the secrets out of whatever prints a value that holds them.
func (Secrets) String() string { return origin.Mask }

// Clean returns a message with the secrets masked and with nothing that a terminal would obey.
func (s Secrets) Clean(message string) string {
	longestFirst := slices.SortedFunc(slices.Values(s.texts), func(a, b string) int { return cmp.Or(len(b)-len(a), cmp.Compare(a, b)) })
	for _, secret := range slices.Compact(longestFirst) {
		message = strings.ReplaceAll(message, secret, origin.Mask)
	}
	return text.Printable(message)
}

// Hide returns err with a clean message.
func (s Secrets) Hide(err error) error {
	if err == nil {
		return nil
	}
	if message := s.Clean(err.Error()); message != err.Error() {
		return &hidden{message, err}
	}
	return err
}

type hidden struct {
	message string
	err     error
}

func (h *hidden) Error() string { return h.message }
func (h *hidden) Unwrap() error { return h.err }
