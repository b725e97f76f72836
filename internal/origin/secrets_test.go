package origin_test

import (
	"net/http"
	"slices"
	"testing"

	"github.com/verbose-go/hypermedia/internal/origin"
)

func TestSecretsOfAHeader(t *testing.T) {
	for _, c := range []struct {
		name, value string
		want        []string
	}{
		{"X-Api-Key", "abc", nil},
		{"X-Api-Key", "abcd", []string{"abcd"}},
		{"X-Tenant", "1234567", nil},
		{"X-Tenant", "12345678", []string{"12345678"}},
		{"X-Tenant", "Id  12345678", []string{"Id  12345678", "12345678"}},
		{"Authorization", "Bearer abcd", []string{"Bearer abcd", "abcd"}},
		{"Authorization", "Basic YWRhOmxhY2U=", []string{"Basic YWRhOmxhY2U=", "YWRhOmxhY2U=", "lace"}}, // ada:lace
		{"Cookie", "session=abcd;theme=dark", []string{"session=abcd;theme=dark", "abcd"}},
		{"Accept", "application/json", nil},
		{"Host", "api.example.com", nil},
	} {
		var secrets origin.Secrets
		secrets.AddHeader(http.Header{c.name: {c.value, c.value}}, func(name string) bool { return name == "Accept" })
		if got := secrets.LongestFirst(); !slices.Equal(got, c.want) {
			t.Errorf("%s: %s gave %q, want %q", c.name, c.value, got, c.want)
		}
	}
}
