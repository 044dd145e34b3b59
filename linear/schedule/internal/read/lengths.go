package read

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/cinch-solver/cinch/linear/internal/lazy"
	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// A measure is the word after a number in a length of time.
type measure uint8

const (
	plain measure = iota // no word: the project's unit
	months
	weeks
	days
	hours
	minutes
)

func measureOf(name string) (measure, bool) {
	switch fieldKey(name) {
	case "mo", "mon", "mons", "month", "months":
		return months, true
	case "w", "wk", "wks", "week", "weeks":
		return weeks, true
	case "d", "dy", "dys", "day", "days":
		return days, true
	case "h", "hr", "hrs", "hour", "hours":
		return hours, true
	case "m", "min", "mins", "minute", "minutes":
		return minutes, true
	}
	return plain, false
}

// A length is a duration or a lag as it is written, such as 1h 30min: a sum of exact amounts.
// It has no meaning in time until a [scale] gives it one.
type length struct {
	terms []lengthTerm
	// isElapsed says that it counts on through nights and days off, as 3ed does.
	isElapsed bool
}

type lengthTerm struct {
	count   *big.Rat
	measure measure
}

var (
	measured = lazy.Regexp(`^ ?([\d.,]+(?:[eE]\+?\d+)?) ?(\pL+)\.?`)
	decimal  = lazy.Regexp(`^\d*[.,]\d+$`)
	// onAClock matches a length as a spreadsheet shows a time. With only two parts, it could be minutes and seconds.
	onAClock = lazy.Regexp(`^(\d+):([0-5]\d)(:00)?$`)
	// thousands matches 1,500, which is one and a half in much of the world.
	thousands = lazy.Regexp(`^[1-9]\d{0,2}[.,]\d{3}$`)
	// elapsedMark matches the e of 3ed and 3 edays, and of Smartsheet's e3d.
	elapsedMark = lazy.Regexp(`(?i)(\d ?)e([mhdw])|^([+-]?)e(\d)`)
)

// parseLength reads a whole number, or a sum of amounts from the largest measure down, with a sign before it all.
func parseLength(text string) ([]lengthTerm, error) {
	const longest = 100 // bytes
	rest, isNegative := strings.CutPrefix(strings.TrimPrefix(spelling.Key(text), "+"), "-")
	if match := onAClock().FindStringSubmatch(rest); match != nil {
		rest = match[1] + "h " + match[2] + "min"
		if match[3] == "" {
			return nil, fmt.Errorf("%s could be hours or minutes: write it as in 1h 30min, or 1:30:00", source.Quote(text))
		}
	}
	if len(rest) > longest || !measured().MatchString(rest) || scientific().MatchString(rest) {
		n, err := parseInteger(text)
		return []lengthTerm{{big.NewRat(n, 1), plain}}, err
	}
	var sum []lengthTerm
	for larger := plain; rest != ""; {
		match := measured().FindStringSubmatch(rest)
		if match == nil {
			match = []string{rest, "", ""}
		}
		m, ok := measureOf(match[2])
		if !ok || m <= larger {
			return nil, fmt.Errorf("expected a whole number, or a time such as 90 min, 1.5h, 1h 30min, 3 days or 2 wks, found %s", source.Quote(text))
		}
		count, err := parseCount(match[1])
		if err != nil {
			return nil, err
		}
		if isNegative {
			count.Neg(count)
		}
		sum, larger, rest = append(sum, lengthTerm{count, m}), m, rest[len(match[0]):]
	}
	return sum, nil
}

// elapsed returns l as elapsed time, in which a week has seven days. Whole days are kept as such.
func (l length) elapsed() length {
	if l.isElapsed {
		return l
	}
	for i, term := range l.terms {
		inDays := new(big.Rat).Mul(term.count, [...]*big.Rat{
			plain: big.NewRat(1, 1), months: big.NewRat(30, 1), weeks: big.NewRat(7, 1), days: big.NewRat(1, 1), hours: big.NewRat(1, 24), minutes: big.NewRat(1, 24*60),
		}[term.measure])
		if term.measure != plain && (term.measure <= days || inDays.IsInt()) {
			l.terms[i] = lengthTerm{inDays, days}
		}
	}
	return length{l.terms, true}
}

// parseCount reads a number that may have decimals, after a point or a comma.
func parseCount(text string) (*big.Rat, error) {
	if thousands().MatchString(text) {
		return nil, fmt.Errorf("%s could have thousands or decimals: write it with no separator, or with more or fewer decimals", source.Quote(text))
	}
	if decimal().MatchString(text) {
		if count, ok := new(big.Rat).SetString(strings.Replace(text, ",", ".", 1)); ok {
			return count, nil
		}
	}
	n, err := parseInteger(text)
	return big.NewRat(n, 1), err
}

// A scale says how much working time each measure is.
type scale struct {
	clock     calendar.Clock
	daysAWeek Time
	hasDates  bool    // without them, elapsed time is working time
	bare      measure // what a bare number counts, if not the unit
	roundsUp  bool    // a part of a unit counts whole
}

// of returns l in the unit of the clock. The error is the rest of a sentence about l.
func (s scale) of(l length) (Time, error) {
	unit, sum := s.clock.Unit(), new(big.Rat)
	if l.isElapsed && s.hasDates {
		s.clock, _ = calendar.NewClock(unit, []calendar.Shift{{To: 24 * time.Hour}}) // which is valid in any unit
	}
	for _, term := range l.terms {
		in := [...]calendar.Unit{plain: unit, months: calendar.Day, weeks: calendar.Day, days: calendar.Day, hours: calendar.Hour, minutes: calendar.Minute}[term.measure]
		switch {
		case s.clock.HasHours() || (in == calendar.Day) == (unit == calendar.Day):
		case unit == calendar.Day:
			return 0, fmt.Errorf("is in %vs, but the project counts days: make its unit %[1]v, and give its working hours", in)
		default:
			return 0, fmt.Errorf("is in days or weeks, but the project counts %vs: give the working hours of a day", unit)
		}
		size := s.clock.Length(in)
		switch term.measure {
		case months:
			size *= 4 * time.Duration(s.daysAWeek)
		case weeks:
			size *= time.Duration(s.daysAWeek)
		default:
		}
		sum.Add(sum, new(big.Rat).Mul(term.count, big.NewRat(int64(size), int64(s.clock.Length(unit)))))
	}
	if s.roundsUp && !sum.IsInt() {
		floor := new(big.Int).Div(sum.Num(), sum.Denom())
		sum.SetInt(floor.Add(floor, big.NewInt(1)))
	}
	switch {
	case !sum.IsInt() && unit == calendar.Minute:
		return 0, fmt.Errorf("is not a whole number of %vs", unit)
	case !sum.IsInt():
		return 0, fmt.Errorf("is not a whole number of %vs: make the project's unit %v", unit, unit+1)
	case !sum.Num().IsInt64():
		return 0, fmt.Errorf("is too many %vs", unit)
	}
	return Time(sum.Num().Int64()), nil
}

// parse reads a length in which a bare number counts the measure bare or, if that is plain, the scale's.
// A question mark at the end, with which planning programs mark an estimate, means nothing.
func (s scale) parse(text string, bare measure) (length, error) {
	bare = cmp.Or(bare, s.bare)
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return length{terms: []lengthTerm{{big.NewRat(n, 1), bare}}}, nil
	}
	written := strings.TrimSpace(strings.TrimSuffix(text, "?"))
	text = elapsedMark().ReplaceAllString(written, "$1$2$3$4")
	isElapsed := text != written
	if bare != plain && decimal().MatchString(strings.TrimLeft(text, "+-")) {
		text += [...]string{months: " mons", weeks: " wks", days: " days", hours: " h", minutes: " min"}[bare]
	}
	terms, err := parseLength(text)
	if err != nil {
		return length{}, err
	}
	terms[0].measure = cmp.Or(terms[0].measure, bare)
	if isElapsed {
		return length{terms: terms}.elapsed(), nil
	}
	return length{terms: terms}, nil
}

// timeOf reads a length of working time, as [scale.parse] does.
func (s scale) timeOf(text string, bare measure) (Time, error) {
	l, err := s.parse(text, bare)
	if err != nil {
		return 0, err
	}
	t, err := s.of(l)
	if l.isElapsed {
		err = errors.New("is elapsed time, which only the least wait after a task can be")
	}
	if err != nil {
		return 0, fmt.Errorf("%s %w", source.Quote(text), err)
	}
	return t, nil
}

// length reads a length of working time.
func (r *reader) length(w word, bare measure) Time {
	if r.err != nil {
		return 0
	}
	t, err := r.scale.timeOf(w.text, bare)
	if err != nil {
		r.fail(w.at, "%v", err)
	}
	return t
}

// measured returns in the project's unit what parsing w gave.
func (r *reader) measured(w word, l length, err error) Time {
	if err != nil {
		r.fail(w.at, "%v", err)
		return 0
	}
	t, err := r.scale.of(l)
	if err != nil {
		r.fail(w.at, "%s %v", source.Quote(w.text), err)
	}
	return t
}

// wait reads a lag, and reports whether it must be counted in elapsed time.
func (r *reader) wait(w word, bare measure) (t Time, isElapsed bool) {
	l, err := r.scale.parse(w.text, bare)
	return r.measured(w, l, err), l.isElapsed && r.scale.hasDates
}

// work reads a duration. No task runs in elapsed time, so one that is meant to takes as much working time, which is never shorter.
func (r *reader) work(w word, bare measure) Time {
	if n, err := strconv.ParseInt(w.text, 10, 64); err == nil && cmp.Or(bare, r.scale.bare) == plain {
		return Time(n)
	}
	l, err := r.scale.parse(w.text, bare)
	if l.isElapsed && r.scale.hasDates {
		r.noteOnce("elapsed", w.at, "%s counts as working time, as does any duration like it: to wait over days off, make it a lag", source.Quote(w.text))
	}
	l.isElapsed = false
	return r.measured(w, l, err)
}
