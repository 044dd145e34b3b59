package read

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
)

// A DateOrder tells whether 03/04/2027 is in April or in March. With the zero value, it is an error.
type DateOrder uint8

// The orders.
const (
	DayFirst DateOrder = iota + 1
	MonthFirst
)

var (
	timeOfDay = lazy.Regexp(`(?i)[T\s]\s*\d\d?:\d\d(:\d\d(\.\d+)?)?[\s\pZ]*([ap]m|z|[+-]\d\d:?\d\d)?$`)
	shortISO  = lazy.Regexp(`^\d\d-\d\d-\d\d$`) // the year may well be first
	ordinal   = lazy.Regexp(`(?i)(\d)(st|nd|rd|th)\b`)
)

// ParseDate reads a date such as 2027-03-09, 9 March 2027, Mar 9, 2027, 9-Mar-27 or 9.3.2027.
// It ignores a time of day, and checks a weekday. A year of two digits is from 2000 on, and stands last.
// If no order is given, it refuses a date that is valid, and not the same, in both.
func ParseDate(text string, order DateOrder) (time.Time, error) {
	switch dates := readings(text, order); len(dates) {
	case 0:
		return time.Time{}, fmt.Errorf("%s is not a date%s: write one as in 2027-03-19", source.Quote(text),
			map[DateOrder]string{DayFirst: " with the day first", MonthFirst: " with the month first"}[order])
	case 1:
		return dates[0], nil
	default:
		const long = "2 January 2006"
		return time.Time{}, fmt.Errorf("%s could be %s or %s: say whether the day or the month comes first, or write %s or %s",
			source.Quote(text), dates[0].Format(long), dates[1].Format(long), dates[0].Format(time.DateOnly), dates[1].Format(time.DateOnly))
	}
}

// readings returns the distinct dates that text may stand for.
func readings(text string, order DateOrder) (dates []time.Time) {
	const longest = 200 // bytes
	if len(text) > longest {
		return nil
	}
	text = ordinal().ReplaceAllString(timeOfDay().ReplaceAllString(strings.TrimSpace(text), ""), "$1")
	parts := strings.FieldsFunc(text, func(c rune) bool {
		return unicode.IsSpace(c) || unicode.Is(unicode.Pd, c) || strings.ContainsRune("/.,", c)
	})
	var weekday string
	if len(parts) == 4 {
		weekday, parts = parts[0], parts[1:]
	}
	if len(parts) != 3 {
		return nil
	}
	if order == 0 && shortISO().MatchString(text) {
		dates = readings("20"+text, order)
	}
	if len(parts[2]) == 2 && (len(parts[0]) <= 2 || !unicode.IsDigit(rune(parts[0][0]))) {
		parts[2] = "20" + parts[2]
	}
	layouts := []string{"2006 1 2", "2006 Jan 2", "2006 January 2", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006"}
	if order != MonthFirst {
		layouts = append(layouts, "2 1 2006")
	}
	if order != DayFirst {
		layouts = append(layouts, "1 2 2006")
	}
	text = strings.Replace(strings.ToLower(strings.Join(parts, " ")), "sept ", "sep ", 1)
	for _, layout := range layouts {
		date, err := time.Parse(layout, text)
		if err != nil || date.IsZero() || slices.ContainsFunc(dates, date.Equal) {
			continue
		}
		if w, err := ParseWeekday(weekday); weekday == "" || err == nil && w == date.Weekday() {
			dates = append(dates, date)
		}
	}
	return dates
}

// ParseWeekday reads the English name of a weekday, or two or more of its first letters, in any case.
func ParseWeekday(text string) (time.Weekday, error) {
	var names []string
	for w := range time.Saturday + 1 {
		name := strings.ToLower(w.String())
		if len(text) >= 2 && strings.HasPrefix(name, strings.ToLower(text)) {
			return w, nil
		}
		names = append(names, name[:3])
	}
	return 0, errors.New(unknown("weekday", text, names))
}
