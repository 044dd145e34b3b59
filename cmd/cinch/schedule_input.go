package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/linear/schedule"
)

// projectFlags say what a CSV file has no place for.
type projectFlags struct {
	options []schedule.ReadOption
	order   schedule.DateOrder
}

// A projectFlag adds an option each time that it is given.
type projectFlag struct {
	flags *projectFlags
	kind  string
	parse func(string) (schedule.ReadOption, error)
}

func (f projectFlag) Set(text string) error {
	option, err := f.parse(text)
	if err == nil {
		f.flags.options = append(f.flags.options, option)
	}
	return err
}

func (f projectFlag) String() string { return "" }
func (f projectFlag) Type() string   { return f.kind }

func (f *projectFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(projectFlag{f, "DATE", parseStart}, "start", "the project's first day, as in 2027-03-01")
	flags.Var(projectFlag{f, "DAYS", parseWork}, "work", "the working days, as in mon-thu,sat (default mon-fri)")
	flags.Var(projectFlag{f, "DATES", parseOff}, "off", "days off, as in 2027-03-08,2027-12-24..2027-12-31; may be repeated")
	flags.Var(projectFlag{f, "NAME=N", parseCapacity}, "capacity", "a resource's capacity, as in crew=3; may be repeated")
	flags.Var(projectFlag{f, "NAME=DATES", parseLeave}, "leave", "a resource's leave, as in Ann=2027-03-04..2027-03-05; may be repeated")
	addChoice(cmd, &f.order, "dates", "how the file writes a date such as 03/04/2027", dateOrderWord, schedule.DayFirst, schedule.MonthFirst)
}

func dateOrderWord(order schedule.DateOrder) string {
	if order == schedule.DayFirst {
		return "dmy"
	}
	return "mdy"
}

// parseDate refuses a date that could be read two ways, since --dates is about the file.
func parseDate(text string) (time.Time, error) { return schedule.ParseDate(strings.TrimSpace(text), 0) }

// parsePeriod reads a date, or FIRST..LAST.
func parsePeriod(text string) (first, last time.Time, err error) {
	from, to, isRange := strings.Cut(text, "..")
	first, err = parseDate(from)
	if err != nil || !isRange {
		return first, first, err
	}
	last, err = parseDate(to)
	if err == nil && last.Before(first) {
		err = fmt.Errorf("%q ends before it starts", text)
	}
	return first, last, err
}

func parseStart(text string) (schedule.ReadOption, error) {
	date, err := parseDate(text)
	return schedule.StartOn(date), err
}

func parseOff(text string) (schedule.ReadOption, error) {
	var dates []time.Time
	for period := range strings.SplitSeq(text, ",") {
		first, last, err := parsePeriod(period)
		if err != nil {
			return nil, err
		}
		for d := first; !d.After(last); d = d.AddDate(0, 0, 1) {
			dates = append(dates, d)
		}
	}
	return schedule.DaysOff(dates...), nil
}

func parseWork(text string) (schedule.ReadOption, error) {
	var days []time.Weekday
	for run := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(run, "-")
		first, err := schedule.ParseWeekday(from)
		last := first
		if err == nil && isRange {
			last, err = schedule.ParseWeekday(to)
		}
		if err != nil {
			return nil, err
		}
		for day := first; day != last; day = (day + 1) % 7 {
			days = append(days, day)
		}
		days = append(days, last)
	}
	return schedule.WorkOn(days...), nil
}

// cutResource splits NAME=VALUE. The name may hold any character, = included.
func cutResource(text string) (resource, value string, ok bool) {
	i := strings.LastIndexByte(text, '=')
	if i < 1 {
		return "", "", false
	}
	return strings.TrimSpace(text[:i]), strings.TrimSpace(text[i+1:]), true
}

func parseCapacity(text string) (schedule.ReadOption, error) {
	resource, value, ok := cutResource(text)
	n, err := strconv.ParseInt(value, 10, 64)
	if !ok || err != nil {
		return nil, errors.New("expected a resource and a whole number, as in crew=3")
	}
	return schedule.Capacity(resource, schedule.Amount(n)), nil
}

func parseLeave(text string) (schedule.ReadOption, error) {
	resource, value, ok := cutResource(text)
	if !ok {
		return nil, errors.New("expected a resource and its dates, as in Ann=2027-03-04..2027-03-05")
	}
	first, last, err := parsePeriod(value)
	return schedule.Leave(resource, first, last), err
}

// loadProject reads the project at path. If ctx ends first, the error is errUnread.
func (p *process) loadProject(ctx context.Context, path string, f projectFlags) (*schedule.Project, error) {
	opts := append([]schedule.ReadOption{schedule.DatesIn(f.order)}, f.options...)
	return awaitRead(ctx, func() (*schedule.Project, error) {
		in, err := p.open(path)
		if err != nil {
			return nil, err
		}
		defer in.Close() //nolint:errcheck // it is only read
		return schedule.Read(in, inputName(path), opts...)
	})
}

// earlierSchedule reads a schedule that -o wrote.
func (p *process) earlierSchedule(path string) ([]schedule.Placement, error) {
	in, err := p.open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close() //nolint:errcheck // it is only read
	return schedule.ReadPlacements(in, inputName(path))
}
