package scalar

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/verbose-go/hypermedia/internal/text"
)

// CheckText refuses a string that is not UTF-8, which none of the formats can hold.
func CheckText(s string) error {
	if !utf8.ValidString(s) {
		return fmt.Errorf("%s is not UTF-8", text.Quote(s))
	}
	return nil
}

// ParseUUID reads the 8-4-4-4-12 form in either case.
func ParseUUID(s string) (id [16]byte, err error) {
	if len(s) == 36 && s[8] == '-' && s[13] == '-' && s[18] == '-' && s[23] == '-' {
		var digits [32]byte
		n := 0
		for _, group := range [...]string{s[:8], s[9:13], s[14:18], s[19:23], s[24:]} {
			n += copy(digits[n:], group)
		}
		if _, err := hex.Decode(id[:], digits[:]); err == nil {
			return id, nil
		}
	}
	return [16]byte{}, fmt.Errorf("%s is not a UUID: write 8-4-4-4-12 hex digits", text.Quote(s))
}

// FormatUUID writes the 8-4-4-4-12 form in lower case.
func FormatUUID(id [16]byte) string {
	s := hex.EncodeToString(id[:])
	return s[:8] + "-" + s[8:12] + "-" + s[12:16] + "-" + s[16:20] + "-" + s[20:]
}

// ParseBase64 reads the padded alphabet of RFC 4648, section 4, with no line breaks or spare bits.
func ParseBase64(s string) ([]byte, error) {
	data, err := base64.StdEncoding.Strict().DecodeString(s)
	if err != nil || strings.ContainsAny(s, "\r\n") {
		return nil, fmt.Errorf("%s is not padded Base64", text.Quote(s))
	}
	return data, nil
}

// FormatBase64 writes what [ParseBase64] reads.
func FormatBase64(data []byte) string { return base64.StdEncoding.EncodeToString(data) }
