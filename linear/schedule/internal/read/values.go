package read

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

func unknown(kind, name string, names []string) string {
	return source.Unknown(kind, name, slices.Values(names))
}

// wholeNumber matches an integer, with the zero decimals of a spreadsheet. Three of those could be thousands.
var wholeNumber = lazy.Regexp(`^([+-]?\d+)(?:[.,](?:00?|0{4,}))?$`)

var scientific = lazy.Regexp(`^([+-]?\d)(?:[.,](\d+))?[eE]\+?(\d\d?)$`)

// plainDigits returns a number as it reads, and 1.50E+01 as 15. It leaves 1.5E+03 alone:
// a spreadsheet writes that for 1,512 too.
func plainDigits(text string) string {
	text = spelling.Key(text)
	match := scientific().FindStringSubmatch(text)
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
	match := wholeNumber().FindStringSubmatch(plainDigits(text))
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

// yesOrNo reads a truth value as a program, a spreadsheet or a person writes it.
func (r *reader) yesOrNo(w word) bool {
	switch strings.ToLower(spelling.Key(w.text)) {
	case "true", "yes", "y", "x", "1":
		return true
	case "false", "no", "n", "0":
	default:
		r.fail(w.at, "expected true or false, or yes or no, found %s", source.Quote(w.text))
	}
	return false
}

// setScalar sets a field of a task that is one number, one date, or yes or no.
func (r *reader) setScalar(t *Task, field string, w word) {
	switch field {
	case "duration":
		t.Duration = r.work(w, r.measureUnder(field, r.scale))
	case "lag":
		t.Lag, r.pending.isLagElapsed = r.wait(w, r.measureUnder(field, r.scale))
	case "weight":
		t.Weight = r.integer(w)
		if t.Weight == 0 {
			r.fail(w.at, "a weight must be at least 1: leave out the due date if lateness costs nothing")
		}
	case "release":
		t.Release, r.pending.release = momentAt(r.earliest(w)), w
	case "deadline":
		t.Deadline, r.pending.deadline = momentAt(r.latest(w)), w
	case "due":
		t.Due, r.pending.due = momentAt(r.latest(w)), w
	case "pin":
		t.Pin = momentAt(r.pin(w))
	case "pause":
		t.Pause = r.yesOrNo(w)
	case "skipCost":
		t.Optional, t.SkipCost = true, r.integer(w)
	case "actualStart":
		t.Progress.ActualStart, r.pending.actualStart = momentAt(r.began(w)), w
	case "actualEnd":
		t.Progress.ActualEnd, r.pending.actualEnd = momentAt(r.ended(w)), w
	case "remaining":
		t.Progress.Remaining = momentAt(r.work(w, r.measureUnder(field, r.scale)))
	case "percentComplete":
		t.Progress.Percent, r.pending.hasPercent = r.percent(w), true
	}
}

// scalarFields returns the fields that [reader.setScalar] sets.
func scalarFields() []string {
	return append([]string{"duration", "lag", "release", "deadline", "pin", "due", "weight", "pause", "skipCost"}, progressFields()...)
}

// taskFields returns the fields of a task that a cell can hold, as JSON spells them.
func taskFields() []string {
	return append(scalarFields(), "name", "after", "needs", "oneOf", "family", "takes", "gives", "parent", "note")
}

const noDuration = "the task has no duration: give 0 for a milestone"

// withAmount returns amounts, which may be nil, with one more.
func withAmount[N ~int64](amounts map[string]N, name string, n N) map[string]N {
	if amounts == nil {
		amounts = map[string]N{}
	}
	amounts[name] = n
	return amounts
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
