package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cinch-solver/cinch/cmd/cinch/internal/workbook"
	"github.com/cinch-solver/cinch/linear/format"
	"github.com/cinch-solver/cinch/linear/schedule"
)

// projectFlags say what a CSV file has no place for.
type projectFlags struct {
	options   []schedule.ReadOption
	order     schedule.DateOrder
	pause     bool
	goal      goalFlag
	timedDays []string // the values of --start and --off that have a time of day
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
	flags.Var(projectFlag{f, "DATE", f.parseStart}, "start", "the project's first day, as in 2027-03-01")
	flags.Var(projectFlag{f, "DATE", parseNow}, "now", "nothing more starts before this: a date, a number, or today")
	flags.Var(projectFlag{f, "UNIT", parseUnit}, "unit", "what a plain number counts: day, hour or minute (default day)")
	flags.Var(projectFlag{f, "DAYS", parseWork}, "work", "the working days, as in mon-thu,sat (default mon-fri); Ann=mon-wed sets a resource's")
	flags.Var(projectFlag{f, "HOURS", parseHours}, "hours", "the working hours, as in 08:00-12:00,13:00-17:00; Ann=8-12 sets a resource's")
	flags.Var(projectFlag{f, "DATES", f.parseOff}, "off", "days off, as in 2027-03-08,2027-12-24..2027-12-31; may be repeated")
	flags.Var(projectFlag{f, "NAME=N", parseCapacity}, "capacity", "a resource's capacity, as in crew=3; may be repeated")
	flags.Var(projectFlag{f, "NAME=DATES", parseLeave}, "leave", "a resource's leave, as in Ann=2027-03-04..2027-03-05; may be repeated")
	flags.BoolVar(&f.pause, "pause", false, "let every task pause while one of its resources is on leave")
	flags.Var(projectFlag{f, "NAME=TIME", parseSetup}, "setup", "a resource's setup time between families, as in lathe=30min; may be repeated")
	flags.Var(projectFlag{f, "NAME=N", parseStock}, "stock", "a stock's amount, as in steel=10, or a delivery, as in steel=5@2027-03-08; may be repeated")
	flags.Var(&f.goal, "goal", "what to make least, with weights, as in lateness,setups=2; it replaces the file's goal")
	flags.Var(projectFlag{f, "NAME", parseSheet}, "sheet", "the sheet of a workbook to read (default the first with tasks)")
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

var timeOfDay = regexp.MustCompile(`\d:\d\d`)

func (f *projectFlags) noteTimeOfDay(text string) {
	if timeOfDay.MatchString(text) {
		f.timedDays = append(f.timedDays, text)
	}
}

func (f *projectFlags) parseStart(text string) (schedule.ReadOption, error) {
	f.noteTimeOfDay(text)
	date, err := parseDate(text)
	return schedule.StartOn(date), err
}

func (f *projectFlags) parseOff(text string) (schedule.ReadOption, error) {
	f.noteTimeOfDay(text)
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
	resource, own, isOwn := cutResource(text)
	if isOwn {
		text = own
	}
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
	if isOwn {
		return schedule.OwnWeek(resource, days...), nil
	}
	return schedule.WorkOn(days...), nil
}

func parseUnit(text string) (schedule.ReadOption, error) {
	unit, err := schedule.ParseUnit(text)
	return schedule.CountIn(unit), err
}

func parseHours(text string) (schedule.ReadOption, error) {
	resource, own, isOwn := cutResource(text)
	if isOwn {
		text = own
	}
	var hours []schedule.Shift
	for item := range strings.SplitSeq(text, ",") {
		shift, err := schedule.ParseShift(item)
		if err != nil {
			return nil, err
		}
		hours = append(hours, shift)
	}
	if isOwn {
		return schedule.OwnHours(resource, hours...), nil
	}
	return schedule.WorkHours(hours...), nil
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
	if !timeOfDay.MatchString(value) {
		return schedule.Leave(resource, first, last), err
	}
	from, to, isRange := strings.Cut(value, "..")
	if !isRange {
		to = from
	}
	return schedule.LeaveBetween(resource, from, to), err
}

func parseSetup(text string) (schedule.ReadOption, error) {
	resource, length, ok := cutResource(text)
	if !ok || length == "" {
		return nil, errors.New("expected a resource and a time, as in lathe=30min")
	}
	return schedule.SetupTime(resource, length), nil
}

func parseStock(text string) (schedule.ReadOption, error) {
	stock, value, ok := cutResource(text)
	amount, at, isDelivery := strings.Cut(value, "@")
	n, err := strconv.ParseInt(strings.TrimSpace(amount), 10, 64)
	switch {
	case !ok || err != nil:
		return nil, errors.New("expected a stock and a whole number, as in steel=10, or steel=5@2027-03-08 for a delivery")
	case isDelivery:
		return schedule.Deliver(stock, schedule.Quantity(n), strings.TrimSpace(at)), nil
	}
	return schedule.InStock(stock, schedule.Quantity(n)), nil
}

// parseNow leaves all but "today" to the reader, which knows the project's calendar.
func parseNow(text string) (schedule.ReadOption, error) {
	switch text = strings.TrimSpace(text); {
	case text == "":
		return nil, errors.New("expected a date, a time from the project's start, or today")
	case strings.EqualFold(text, "today"):
		text = time.Now().Format(time.DateOnly)
	}
	return schedule.AsOf(text), nil
}

func parseSheet(name string) (schedule.ReadOption, error) { return schedule.FromSheet(name), nil }

// loadProject reads the project at path, with the schedule at earlier unless that is empty. If ctx ends first, the error is errUnread.
func (p *process) loadProject(ctx context.Context, path, earlier string, f projectFlags) (*schedule.Project, error) {
	opts := append([]schedule.ReadOption{schedule.DatesIn(f.order)}, f.options...)
	if f.pause {
		opts = append(opts, schedule.PauseAll())
	}
	return awaitRead(ctx, func() (*schedule.Project, error) {
		in, err := p.open(path)
		if err != nil {
			return nil, err
		}
		defer in.Close() //nolint:errcheck // it is only read
		if earlier != "" {
			plan, err := p.open(earlier)
			if err != nil {
				return nil, err
			}
			defer plan.Close() //nolint:errcheck // it is only read
			option, err := earlierPlan(plan, inputName(earlier))
			if err != nil {
				return nil, err
			}
			opts = append(opts, option)
		}
		project, err := readProject(in, inputName(path), opts)
		if err == nil && f.goal.Goal != nil {
			project.Goal = *f.goal.Goal
		}
		return project, err
	})
}

func readProject(r io.Reader, name string, opts []schedule.ReadOption) (*schedule.Project, error) {
	in := bufio.NewReader(r)
	if !isWorkbook(in) {
		return schedule.Read(in, name, opts...)
	}
	book, err := workbook.Read(in)
	if err != nil {
		return nil, &format.Error{File: name, Message: err.Error()}
	}
	return schedule.ReadWorkbook(book, name, opts...)
}

func earlierPlan(r io.Reader, name string) (schedule.ReadOption, error) {
	in := bufio.NewReader(r)
	if !isWorkbook(in) {
		return schedule.EarlierPlan(in, name), nil
	}
	book, err := workbook.Read(in)
	if err != nil {
		return nil, &format.Error{File: name, Message: err.Error()}
	}
	return schedule.EarlierWorkbook(book, name), nil
}

func isWorkbook(in *bufio.Reader) bool {
	start, _ := in.Peek(len(workbook.Magic)) // a failure comes again
	return string(start) == workbook.Magic
}
