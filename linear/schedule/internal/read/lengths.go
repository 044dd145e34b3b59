package read

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// A measure is the word after a number in a length of time.
type measure uint8

const (
	plain measure = iota // no word: the project's unit
	weeks
	days
	hours
	minutes
)

func measureOf(name string) (measure, bool) {
	switch fieldKey(name) {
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
type length []lengthTerm

type lengthTerm struct {
	count   *big.Rat
	measure measure
}

var (
	measured = regexp.MustCompile(`^ ?([\d.,]+(?:[eE]\+?\d+)?) ?(\pL+)\.?`)
	decimal  = regexp.MustCompile(`^\d*[.,]\d+$`)
	// onAClock matches a length as a spreadsheet shows a time. With only two parts, it could be minutes and seconds.
	onAClock = regexp.MustCompile(`^(\d+):([0-5]\d)(:00)?$`)
	// thousands matches 1,500, which is one and a half in much of the world.
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
)

// parseLength reads a whole number, or a sum of amounts from the largest measure down, with a sign before it all.
func parseLength(text string) (length, error) {
	const longest = 100 // bytes
	rest, isNegative := strings.CutPrefix(strings.TrimPrefix(spelling.Key(text), "+"), "-")
	if match := onAClock.FindStringSubmatch(rest); match != nil {
		rest = match[1] + "h " + match[2] + "min"
		if match[3] == "" {
			return nil, fmt.Errorf("%s could be hours or minutes: write it as in 1h 30min, or 1:30:00", source.Quote(text))
		}
	}
	if len(rest) > longest || !measured.MatchString(rest) || scientific.MatchString(rest) {
		n, err := parseInteger(text)
		return length{{big.NewRat(n, 1), plain}}, err
	}
	var sum length
	for larger := plain; rest != ""; {
		match := measured.FindStringSubmatch(rest)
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

// parseCount reads a number that may have decimals, after a point or a comma.
func parseCount(text string) (*big.Rat, error) {
	if thousands.MatchString(text) {
		return nil, fmt.Errorf("%s could have thousands or decimals: write it with no separator, or with more or fewer decimals", source.Quote(text))
	}
	if decimal.MatchString(text) {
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
}

// of returns l in the unit of the clock. The error is the rest of a sentence about l.
func (s scale) of(l length) (Time, error) {
	unit, sum := s.clock.Unit(), new(big.Rat)
	for _, term := range l {
		in := [...]calendar.Unit{plain: unit, weeks: calendar.Day, days: calendar.Day, hours: calendar.Hour, minutes: calendar.Minute}[term.measure]
		switch {
		case s.clock.HasHours() || (in == calendar.Day) == (unit == calendar.Day):
		case unit == calendar.Day:
			return 0, fmt.Errorf("is in %vs, but the project counts days: make its unit %[1]v, and give its working hours", in)
		default:
			return 0, fmt.Errorf("is in days or weeks, but the project counts %vs: give the working hours of a day", unit)
		}
		size := s.clock.Length(in)
		if term.measure == weeks {
			size *= time.Duration(s.daysAWeek)
		}
		sum.Add(sum, new(big.Rat).Mul(term.count, big.NewRat(int64(size), int64(s.clock.Length(unit)))))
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

// timeOf reads a length of time in which a bare number counts the measure bare.
func (s scale) timeOf(text string, bare measure) (Time, error) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && bare == plain {
		return Time(n), nil
	}
	if bare != plain && decimal.MatchString(text) {
		text += [...]string{weeks: " wks", days: " days", hours: " h", minutes: " min"}[bare]
	}
	l, err := parseLength(text)
	if err != nil {
		return 0, err
	}
	l[0].measure = cmp.Or(l[0].measure, bare)
	t, err := s.of(l)
	if err != nil {
		return 0, fmt.Errorf("%s %w", source.Quote(text), err)
	}
	return t, nil
}

// length reads a duration, a lag or a setup time.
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
