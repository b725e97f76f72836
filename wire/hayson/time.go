package hayson

import (
	"fmt"
	"strings"
	"time"

	"github.com/verbose-go/hypermedia/internal/text"
	"github.com/verbose-go/hypermedia/wire/internal/scalar"
)

// Date is a day of the calendar, in the years 0 to 9999.
type Date struct {
	Year  int
	Month time.Month
	Day   int
}

// Time is a time of day.
type Time struct{ Hour, Minute, Second, Nanosecond int }

// DateTime is an instant with its offset and the name of its zone.
type DateTime struct {
	Time time.Time
	// TZ is a city such as "New_York". It is kept as written, and has no say in the instant. Where
	// it is missing or empty, an offset of zero is "UTC" and one of whole hours is named in the POSIX
	// manner, with the sign inverted: -04:00 is "GMT+4". Any other offset has no name.
	TZ string
}

// String returns YYYY-MM-DD.
func (d Date) String() string { return fmt.Sprintf("%04d-%02d-%02d", d.Year, int(d.Month), d.Day) }

// String returns hh:mm:ss, with as many decimals as it needs.
func (t Time) String() string {
	fraction := strings.TrimRight(fmt.Sprintf(".%09d", t.Nanosecond), "0")
	return fmt.Sprintf("%02d:%02d:%02d%s", t.Hour, t.Minute, t.Second, strings.TrimSuffix(fraction, "."))
}

// Zone returns TZ, or if that is empty the name that the offset gives.
func (t DateTime) Zone() string {
	switch _, offset := t.Time.Zone(); {
	case t.TZ != "":
		return t.TZ
	case offset == 0:
		return "UTC"
	case offset%3600 == 0:
		return fmt.Sprintf("GMT%+d", -offset/3600)
	}
	return ""
}

// dateTimeOf takes the city from a location such as America/New_York.
func dateTimeOf(t time.Time) DateTime {
	v, name := DateTime{Time: t}, t.Location().String()
	if i := strings.LastIndexByte(name, '/'); i > 0 && name[0] != '/' {
		v.TZ = name[i+1:]
	}
	v.TZ = v.Zone()
	return v
}

func dateOf(t time.Time) Date {
	year, month, day := t.Date()
	return Date{year, month, day}
}

func parseDate(s string) (Date, error) {
	t, ok := scalar.ParseDate(s)
	if !ok {
		return Date{}, fmt.Errorf("%s is not a real date, YYYY-MM-DD", text.Quote(s))
	}
	return dateOf(t), nil
}

func parseTime(s string) (Time, error) {
	d, ok := scalar.ParseClock(s)
	if !ok {
		return Time{}, fmt.Errorf("%s is not a time, hh:mm:ss with up to nine decimals", text.Quote(s))
	}
	return Time{int(d / time.Hour), int(d / time.Minute % 60), int(d / time.Second % 60), int(d % time.Second)}, nil
}

func parseDateTime(s, zone string) (DateTime, error) {
	t, err := scalar.ParseDateTime(s)
	v := DateTime{t, zone}
	v.TZ = v.Zone()
	return v, err
}
