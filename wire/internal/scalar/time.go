package scalar

import (
	"fmt"
	"strings"
	"time"

	"github.com/verbose-go/hypermedia/internal/text"
)

// time.Parse is of no use here: it takes one-digit hours, a comma before the fraction
// and an offset of 24 hours, drops digits past the ninth, and refuses leap seconds.

// hasShape reports whether s is the shape, in which 0 stands for any digit.
func hasShape(s, shape string) bool {
	if len(s) != len(shape) {
		return false
	}
	for i := range len(shape) {
		if s[i] != shape[i] && (shape[i] != '0' || s[i]-'0' > 9) {
			return false
		}
	}
	return true
}

func atoi(digits string) (n int) {
	for i := range len(digits) {
		n = n*10 + int(digits[i]-'0')
	}
	return n
}

// ParseDate reads a real date, YYYY-MM-DD, as its midnight in UTC.
func ParseDate(s string) (time.Time, bool) {
	if !hasShape(s, "0000-00-00") {
		return time.Time{}, false
	}
	month, day := time.Month(atoi(s[5:7])), atoi(s[8:])
	t := time.Date(atoi(s[:4]), month, day, 0, 0, 0, 0, time.UTC)
	_, m, d := t.Date()
	return t, m == month && d == day
}

// ParseClock reads hh:mm:ss with up to nine decimals, as the time since midnight.
func ParseClock(s string) (time.Duration, bool) { return parseClock(s, false) }

func parseClock(s string, generous bool) (time.Duration, bool) {
	s, fraction, dotted := strings.Cut(s, ".")
	if !hasShape(s, "00:00:00") || dotted && (fraction == "" || strings.Trim(fraction, "0123456789") != "") {
		return 0, false
	}
	hour, minute, second, nanos := atoi(s[:2]), atoi(s[3:5]), atoi(s[6:]), atoi(fraction[:min(len(fraction), 9)])
	for i := len(fraction); i < 9; i++ {
		nanos *= 10
	}
	ok := hour < 24 && minute < 60 && second <= 60 && (generous || second < 60 && len(fraction) <= 9)
	return time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(nanos), ok
}

func parseOffset(s string) (seconds int, ok bool) {
	if s == "Z" {
		return 0, true
	}
	if !hasShape(s, "+00:00") && !hasShape(s, "-00:00") {
		return 0, false
	}
	hours, minutes := atoi(s[1:3]), atoi(s[4:])
	if seconds = hours*3600 + minutes*60; s[0] == '-' {
		seconds = -seconds
	}
	return seconds, hours < 24 && minutes < 60
}

// ParseDateTime reads YYYY-MM-DDThh:mm:ss with up to nine decimals and an offset, which it keeps.
func ParseDateTime(s string) (time.Time, error) { return parseDateTime(s, false) }

// ParseRFC3339 is [ParseDateTime] with all else that RFC 3339 allows: lower case, a
// leap second, which is read as the next second, and decimals finer than a nanosecond.
func ParseRFC3339(s string) (time.Time, error) { return parseDateTime(s, true) }

func parseDateTime(given string, generous bool) (time.Time, error) {
	s := given
	if generous && strings.ContainsAny(s, "tz") {
		s = strings.ToUpper(s)
	}
	if zone := strings.LastIndexAny(s, "Z+-"); zone > 11 && s[10] == 'T' {
		date, isDate := ParseDate(s[:10])
		clock, isClock := parseClock(s[11:zone], generous)
		offset, isOffset := parseOffset(s[zone:])
		if isDate && isClock && isOffset {
			t := date.Add(clock - time.Duration(offset)*time.Second)
			if leap := s[17:19] == "60"; !leap || t.Minute() == 0 && t.Year() <= 9999 && date.Add(clock).Year() <= 9999 {
				if offset != 0 {
					t = t.In(time.FixedZone("", offset))
				}
				return t, nil
			}
		}
	}
	return time.Time{}, fmt.Errorf("%s is not a date and time with an offset, such as 2024-05-17T09:30:00Z", text.Quote(given))
}

// FormatDateTime writes what [ParseDateTime] reads. An offset that it cannot spell gives way to UTC.
func FormatDateTime(t time.Time) (string, error) {
	if _, offset := t.Zone(); offset%60 != 0 || max(offset, -offset) >= 24*3600 {
		t = t.UTC()
	}
	if year := t.Year(); year < 0 || year > 9999 {
		return "", fmt.Errorf("the year %d is outside 0000 to 9999", year)
	}
	return t.Format(time.RFC3339Nano), nil
}
