package read

import (
	"cmp"
	"slices"
	"time"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// A Placement is a row of a schedule file.
type Placement struct {
	Name       string
	Start, End Time
	Resource   string
	Mode       int
	Skipped    bool
}

func scheduleTable() table {
	return newTable([]string{
		"name", "start", "end", "resource", "mode", "needs", "skipped", "first day", "last day", "first", "last",
		"phase", "status", "late", "was", "moved", "unit", unused,
	}, []string{"name", "start", "end"})
}

// Placements reads a schedule, with its times as they stand under start and end.
func Placements(file Input) ([]Placement, error) {
	in, err := openReader(file, "", scheduleTable)
	if err != nil {
		return nil, err
	}
	placements := in.placements(in.sheet(scheduleTable()), func(rec record, at *Placement) {
		at.Start, at.End = Time(in.integer(in.required(rec, "start"))), Time(in.integer(in.required(rec, "end")))
	})
	if in.err != nil {
		return nil, in.err
	}
	return placements, nil
}

func (r *reader) required(rec record, field string) word {
	w, ok := rec.cells[field]
	if !ok {
		r.fail(rec.at, "the row has no %s", field)
	}
	return word{trim(w.text), w.at}
}

// placements reads the rows of a schedule, and leaves the times of those that are not skipped to setTimes.
func (r *reader) placements(records records, setTimes func(record, *Placement)) (placements []Placement) {
	placed := map[string]bool{}
	for rec := range records {
		r.required(rec, "name")
		at := Placement{Name: spelling.Unguarded(rec.cells["name"].text)}
		if skipped := rec.cells["skipped"]; !isPlaceholder(skipped.text) {
			at.Skipped = r.yesOrNo(skipped)
		}
		if !at.Skipped {
			at.Resource = spelling.Unguarded(rec.cells["resource"].text)
			setTimes(rec, &at)
		}
		if mode := rec.cells["mode"]; !at.Skipped && !isPlaceholder(mode.text) {
			n := r.integer(r.required(rec, "mode"))
			if n < 1 || n > maxItems {
				r.fail(mode.at, "there is no mode %d: they are numbered from 1", n)
			}
			at.Mode = int(n)
		}
		if placed[at.Name] {
			r.fail(rec.at, "%s is given twice", source.Quote(at.Name))
		}
		placed[at.Name], placements = true, append(placements, at)
	}
	return placements
}

// An earlierReader reads a schedule for a project whose start, days off or unit may have changed since.
type earlierReader struct {
	*reader
	of *reader // the project's
}

// setEarlier reads the earlier plan that the options give, in place of any that the file holds.
func (r *reader) setEarlier() {
	file := r.options.Earlier
	if file == nil {
		return
	}
	in, err := openReader(*file, "", scheduleTable)
	if err != nil {
		r.err = err
		return
	}
	in.scale, in.project.Calendar = r.scale, r.project.Calendar
	e, records := earlierReader{in, r}, in.datedSerials(in.sheet(scheduleTable()), []string{"first", "last", "first day", "last day"})
	in.options.Order = cmp.Or(e.evidentOrder(records), r.options.Order)
	r.project.Earlier = in.placements(records, e.setTimes)
	r.project.Warnings, r.err = append(r.project.Warnings, in.project.Warnings...), in.err
	isKnown := func(at Placement) bool {
		_, ok := r.tasks.Find(at.Name)
		return ok
	}
	if !slices.ContainsFunc(r.project.Earlier, isKnown) {
		r.project.Warnings = append(r.project.Warnings, in.errorAt(nowhere, "it places none of the project's tasks"))
	}
}

// dated returns the cell first or last of a record, under either of its headings.
func dated(rec record, field string) word {
	w := cmp.Or(rec.cells[field], rec.cells[field+" day"])
	return word{trim(w.text), w.at}
}

// evidentOrder returns the order of day and month that the dates show, or else the one in which more of them agree
// with their numbers, or 0. The project's file may have the other, if another program saved it.
func (e earlierReader) evidentOrder(all records) DateOrder {
	var dates dateList
	lead := 0 // of the day first
	for rec := range all {
		first, start := dated(rec, "first"), dated(rec, "start")
		for _, w := range [...]word{first, start, dated(rec, "last"), dated(rec, "end")} {
			dates.add(w)
		}
		t, err := parseInteger(start.text)
		if err != nil || e.project.Calendar == nil || t < 0 || Time(t) > maxTime {
			continue
		}
		for order, vote := range map[DateOrder]int{DayFirst: 1, MonthFirst: -1} {
			if slices.ContainsFunc(readings(first.text, order), e.project.Calendar.Date(Time(t)).Equal) {
				lead += vote
			}
		}
	}
	switch order := dates.evidentOrder(); {
	case order != 0 || lead == 0:
		return order
	case lead > 0:
		return DayFirst
	}
	return MonthFirst
}

// setTimes takes the numbers of a row if they still fall on its dates, and otherwise the dates.
func (e earlierReader) setTimes(rec record, at *Placement) {
	start, end := e.required(rec, "start"), e.required(rec, "end")
	if !isNumber(start.text) && len(readings(start.text, 0)) > 0 { // as in a sheet that another program wrote
		e.setDates(at, start, end, false)
		return
	}
	at.Start, at.End = Time(e.integer(start)), Time(e.integer(end))
	first, last := dated(rec, "first"), dated(rec, "last")
	c, isInDays := e.project.Calendar, e.hasColumn("first day")
	switch {
	case c == nil || len(readings(first.text, 0)) == 0 || len(readings(last.text, 0)) == 0:
		if e.hasColumn("first") && e.scale.clock.Unit() == calendar.Day {
			e.fail(start.at, "this counts hours or minutes, and the project days: to convert it, the project needs a start date and the row its dates")
		}
		e.convert(rec, at, isInDays)
	case isInDays != (c.Unit() == calendar.Day):
		e.setDates(at, first, last, at.Start == at.End)
	case !e.isShownAt(first, at.Start, at.Start == at.End, c.StartsAt) || !e.isShownAt(last, at.End, at.Start == at.End, c.EndsAt):
		e.noteOnce("dates", first.at, "the start and end of %s no longer fall on its dates, so the dates count, here and wherever they differ", source.Quote(at.Name))
		e.setDates(at, first, last, at.Start == at.End)
	}
}

// isShownAt reports whether a date is that of a time. A milestone may be shown on either side of a night.
func (e earlierReader) isShownAt(date word, t Time, isMilestone bool, show func(Time) time.Time) bool {
	if t < -maxTime || t > maxTime {
		return false
	}
	moments := []time.Time{show(t)}
	if isMilestone {
		moments = []time.Time{e.project.Calendar.StartsAt(t), e.project.Calendar.EndsAt(t)}
	}
	s := e.stamp(date, e.options.Order)
	return slices.ContainsFunc(moments, func(m time.Time) bool {
		return m.Equal(s.moment()) || !s.hasClock && m.Truncate(24*time.Hour).Equal(s.date)
	})
}

func (e earlierReader) setDates(at *Placement, first, last word, isMilestone bool) {
	at.Start = e.began(first)
	at.End = max(e.ended(last), at.Start)
	task := new(Task)
	if i, ok := e.of.tasks.Find(at.Name); ok {
		task = &e.of.project.Tasks[i]
		isMilestone = isMilestone || task.Duration == 0 && len(task.Modes) == 0 && !e.of.phases[task.Name]
	}
	if !isMilestone {
		return
	}
	if day := e.wholeDay(first); day.Start < day.End {
		at.Start = milestoneOn(day, task, false)
	}
	at.End = at.Start
}

// convert turns the times of a row that has no dates into the project's unit.
func (e earlierReader) convert(rec record, at *Placement, isInDays bool) {
	unit, stated := e.scale.clock.Unit(), rec.cells["unit"]
	from := unit
	switch {
	case !isPlaceholder(stated.text):
		parsed, err := ParseUnit(stated.text)
		if err != nil {
			e.fail(stated.at, "%v", err)
		}
		from = parsed
	case isInDays || e.scale.bare == days:
		from = calendar.Day
	}
	if from == unit {
		return
	}
	clock := e.scale.clock
	if unit == calendar.Day {
		clock, _ = calendar.NewClock(unit, e.of.hoursOrUsual()) // which have been checked
	}
	size, by := Time(clock.Length(from)/time.Minute), Time(clock.Length(unit)/time.Minute)
	within := func(t Time) Time { return min(max(t, 0), maxTime) }
	at.Start, at.End = within(at.Start)*size/by, (within(at.End)*size+by-1)/by
}
