package schedule

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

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
	timeOfDay = regexp.MustCompile(`(?i)[T\s]\s*\d\d?:\d\d(:\d\d(\.\d+)?)?\s*([ap]m|z|[+-]\d\d:?\d\d)?$`)
	shortISO  = regexp.MustCompile(`^\d\d-\d\d-\d\d$`) // the year may well be first
	ordinal   = regexp.MustCompile(`(?i)(\d)(st|nd|rd|th)\b`)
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
	text = ordinal.ReplaceAllString(timeOfDay.ReplaceAllString(strings.TrimSpace(text), ""), "$1")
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
	if order == 0 && shortISO.MatchString(text) {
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

func unknown(kind, name string, names []string) string {
	return source.Unknown(kind, name, slices.Values(names))
}

// wholeNumber matches an integer, with the zero decimals of a spreadsheet. Three of those could be thousands.
var wholeNumber = regexp.MustCompile(`^([+-]?\d+)(?:[.,](?:00?|0{4,}))?$`)

var scientific = regexp.MustCompile(`^([+-]?\d)(?:[.,](\d+))?[eE]\+?(\d\d?)$`)

// plainDigits returns a number as it reads, and 1.50E+01 as 15. It leaves 1.5E+03 alone:
// a spreadsheet writes that for 1,512 too.
func plainDigits(text string) string {
	text = nameKey(text)
	match := scientific.FindStringSubmatch(text)
	if match == nil {
		return text
	}
	decimals := match[2]
	shift, err := strconv.Atoi(match[3])
	if err != nil || shift > len(decimals) || strings.Trim(decimals[shift:], "0") != "" {
		return text
	}
	return match[1] + decimals[:shift]
}

func (r *reader) integer(w word) int64 {
	if n, err := strconv.ParseInt(w.text, 10, 64); err == nil || r.err != nil {
		return n
	}
	match := wholeNumber.FindStringSubmatch(plainDigits(w.text))
	if match == nil {
		r.fail(w.at, "expected a whole number in plain digits, found %s", source.Quote(w.text))
		return 0
	}
	n, err := strconv.ParseInt(match[1], 10, 64)
	if err != nil {
		r.fail(w.at, "the number %s is too large", source.Quote(w.text))
	}
	return n
}

func (r *reader) date(w word) time.Time {
	date, err := ParseDate(w.text, r.order)
	if err != nil {
		r.fail(w.at, "%v", err)
	}
	return date
}

// period returns the times that w stands for: those of a date, which has none if it is
// a day off, or in a project with no calendar an empty span at a plain number.
func (r *reader) period(w word) Span {
	if c := r.project.Calendar; c != nil {
		date := r.date(w)
		return c.Span(date, date)
	}
	if !wholeNumber.MatchString(w.text) && len(readings(w.text, 0)) > 0 {
		r.fail(w.at, "%s is a date, but the project has no start date", source.Quote(w.text))
	}
	t := Time(r.integer(w))
	return Span{t, t}
}

// setScalar sets a field of a task that is one number or one date.
func (r *reader) setScalar(t *Task, field string, w word) {
	switch field {
	case "duration":
		t.Duration = Time(r.integer(w))
	case "lag":
		t.Lag = Time(r.integer(w))
	case "weight":
		if t.Weight = r.integer(w); t.Weight == 0 {
			r.fail(w.at, "a weight must be at least 1: leave out the due date if lateness costs nothing")
		}
	case "release":
		t.Release = At(r.period(w).Start)
	case "deadline":
		t.Deadline = At(r.period(w).End)
	case "due":
		t.Due = At(r.period(w).End)
	case "pin":
		span := r.period(w)
		if t.Pin = At(span.Start); r.project.Calendar != nil && span.Start == span.End {
			r.fail(w.at, "the pin %s is on a day off: the next working day is %s", source.Quote(w.text), r.project.Calendar.Date(span.Start).Format(time.DateOnly))
		}
	}
}

// scalarFields returns the fields that [reader.setScalar] sets.
func scalarFields() []string {
	return []string{"duration", "lag", "release", "deadline", "pin", "due", "weight"}
}

// taskFields returns the fields of a task, as JSON spells them.
func taskFields() []string { return append(scalarFields(), "name", "after", "needs", "oneOf", "note") }

const noDuration = "the task has no duration: give 0 for a milestone"

func (t *Task) need(resource string, amount Amount) {
	if t.Needs == nil {
		t.Needs = map[string]Amount{}
	}
	t.Needs[resource] = amount
}

// fieldKey returns the name of a field without what may vary: case, blanks and punctuation.
func fieldKey(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

// setDefaultGoal makes due dates count in a file that states no goal.
func (r *reader) setDefaultGoal() {
	if slices.ContainsFunc(r.project.Tasks, func(t Task) bool { return t.Due.set }) {
		r.project.Goal = Goal{Makespan: 1, Lateness: true}
	}
}
