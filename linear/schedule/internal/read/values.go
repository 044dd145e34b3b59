package read

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

func unknown(kind, name string, names []string) string {
	return source.Unknown(kind, name, slices.Values(names))
}

// wholeNumber matches an integer, with the zero decimals of a spreadsheet. Three of those could be thousands.
var wholeNumber = regexp.MustCompile(`^([+-]?\d+)(?:[.,](?:00?|0{4,}))?$`)

var scientific = regexp.MustCompile(`^([+-]?\d)(?:[.,](\d+))?[eE]\+?(\d\d?)$`)

// plainDigits returns a number as it reads, and 1.50E+01 as 15. It leaves 1.5E+03 alone:
// a spreadsheet writes that for 1,512 too.
func plainDigits(text string) string {
	text = spelling.Key(text)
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

// parseInteger reads a whole number as a person or a spreadsheet writes it.
func parseInteger(text string) (int64, error) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return n, nil
	}
	match := wholeNumber.FindStringSubmatch(plainDigits(text))
	if match == nil {
		return 0, fmt.Errorf("expected a whole number in plain digits, found %s", source.Quote(text))
	}
	n, err := strconv.ParseInt(match[1], 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the number %s is too large", source.Quote(text))
	}
	return n, nil
}

// integer reads w. After a fault it returns 0 at once, so that a file full of faults is refused quickly.
func (r *reader) integer(w word) int64 {
	if r.err != nil {
		return 0
	}
	n, err := parseInteger(w.text)
	if err != nil {
		r.fail(w.at, "%v", err)
	}
	return n
}

func (r *reader) date(w word) time.Time {
	date, err := ParseDate(w.text, r.options.Order)
	if err != nil {
		r.fail(w.at, "%v", err)
	}
	return date
}

// period returns the times that w stands for: those of a date, which has none if it is
// a day off, or in a project with no calendar an empty span at a plain number.
func (r *reader) period(w word) calendar.Span {
	if c := r.project.Calendar; c != nil {
		date := r.date(w)
		return c.Span(date, date)
	}
	if !wholeNumber.MatchString(w.text) && len(readings(w.text, 0)) > 0 {
		r.fail(w.at, "%s is a date, but the project has no start date", source.Quote(w.text))
	}
	t := Time(r.integer(w))
	return calendar.Span{Start: t, End: t}
}

// setScalar sets a field of a task that is one number or one date.
func (r *reader) setScalar(t *Task, field string, w word) {
	switch field {
	case "duration":
		t.Duration = Time(r.integer(w))
	case "lag":
		t.Lag = Time(r.integer(w))
	case "weight":
		t.Weight = r.integer(w)
		if t.Weight == 0 {
			r.fail(w.at, "a weight must be at least 1: leave out the due date if lateness costs nothing")
		}
	case "release":
		t.Release = momentAt(r.period(w).Start)
	case "deadline":
		t.Deadline = momentAt(r.period(w).End)
	case "due":
		t.Due = momentAt(r.period(w).End)
	case "pin":
		span := r.period(w)
		t.Pin = momentAt(span.Start)
		if r.project.Calendar != nil && span.Start == span.End {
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
	if slices.ContainsFunc(r.project.Tasks, func(t Task) bool { return t.Due.IsSet }) {
		r.project.Goal = Goal{Makespan: 1, Lateness: true}
	}
}

// isPlaceholder reports whether text is what people write for "nothing here": only dashes, "none" or "n/a".
func isPlaceholder(text string) bool {
	key := spelling.Key(text)
	return strings.Trim(key, "- ") == "" || slices.ContainsFunc([]string{"none", "(none)", "n/a"}, func(s string) bool { return strings.EqualFold(s, key) })
}
