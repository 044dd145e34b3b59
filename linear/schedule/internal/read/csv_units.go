package read

import (
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

// hoursOrUsual returns the working hours that are stated, or else those that planning programs start out with.
func (r *reader) hoursOrUsual() []calendar.Shift {
	if len(r.options.Hours) > 0 {
		return r.options.Hours
	}
	return []calendar.Shift{{From: 8 * time.Hour, To: 12 * time.Hour}, {From: 13 * time.Hour, To: 17 * time.Hour}}
}

// lengthFields returns the fields whose cells are lengths of time.
func lengthFields() []string { return []string{"duration", "lag", "remaining"} }

// mayNeedClock reports whether a record has a length that is more than a plain number, or may have one.
func mayNeedClock(rec record) bool {
	return strings.ContainsAny(rec.cells["after"].text, "+-=>−–") ||
		slices.ContainsFunc(lengthFields(), func(field string) bool { return !isNumber(rec.cells[field].text) })
}

// chooseClock settles what the options leave open. The unit is the largest in which every length of
// the sheet is whole. If days must then be turned into hours, a day has the usual eight.
func (c *csvReader) chooseClock(records iter.Seq2[rowID, record]) {
	o := &c.options
	hours := c.hoursOrUsual()
	var units []calendar.Unit
	switch {
	case o.Unit == nil:
		units = []calendar.Unit{calendar.Hour, calendar.Minute}
	case *o.Unit != calendar.Day && len(o.Hours) == 0:
		units = []calendar.Unit{*o.Unit}
	}
	cause, isTooFine := c.firstMisfit(records, c.scale)
	for _, unit := range units {
		finer := c.scale
		clock, err := calendar.NewClock(unit, hours)
		if !isTooFine || err != nil {
			continue
		}
		finer.clock = clock
		if o.Unit == nil {
			finer.bare = days
		}
		next, isStillTooFine := c.firstMisfit(records, finer)
		if isStillTooFine && unit != units[len(units)-1] {
			cause = next
			continue
		}
		c.adopt(finer, hours, cause)
		if isStillTooFine && c.scale.bare == days {
			c.scale.roundsUp = true
			c.warn(next.at, "%s is rounded up to a whole minute, as is any length like it", source.Quote(next.text))
		}
		return
	}
}

// adopt makes the project count in a scale, and says which cell calls for it.
func (c *csvReader) adopt(s scale, hours []calendar.Shift, cause word) {
	var said []string
	if c.options.Unit == nil {
		said = append(said, "times count working "+s.clock.Unit().String()+"s, though a bare number still counts days")
	}
	if len(c.options.Hours) == 0 {
		said = append(said, "a day is worked 08:00-12:00 and 13:00-17:00, unless you give its hours")
	}
	c.warn(cause.at, "because of %s, %s", source.Quote(cause.text), strings.Join(said, "; "))
	c.options.Unit, c.options.Hours, c.scale.bare = new(s.clock.Unit()), hours, s.bare
}

// firstMisfit returns a length that cannot be told in a scale. It passes over what is no length at all.
func (c *csvReader) firstMisfit(records iter.Seq2[rowID, record], s scale) (word, bool) {
	inDays := s
	inDays.bare = days
	misfits := func(parse func(scale) (length, error)) bool {
		l, err := parse(s)
		if err != nil { // a bare 0.5 is a length only once it counts days
			_, err = parse(inDays)
			return err == nil
		}
		_, err = s.of(l)
		return err != nil
	}
	for id, rec := range records {
		for _, field := range lengthFields() {
			cell, ok := rec.cells[field]
			if ok && (field == "lag" || !c.rows[id].isPhase) && misfits(func(s scale) (length, error) {
				l, err := s.parse(cell.text, c.measureUnder(field, s))
				l.isElapsed = l.isElapsed && field == "lag"
				return l, err
			}) {
				return cell, true
			}
		}
		for _, p := range c.predecessors(rec.cells["after"], id) {
			if p.lag != "" && misfits(func(s scale) (length, error) { return c.lagOf(p, s) }) {
				return p.written, true
			}
		}
	}
	return word{}, false
}

// measureIn returns the measure that a heading such as "Days" or "Duration (h)" states, if any.
func measureIn(heading string) measure {
	if _, remark, ok := strings.Cut(heading, "("); ok {
		heading = remark
	}
	for name := range strings.FieldsSeq(heading) {
		if m, ok := measureOf(name); ok {
			return m
		}
	}
	return plain
}

// measureUnder returns what a bare number counts in a column. A heading has no say if the unit is
// the day, since a plain number then counts whatever the author likes.
func (r *reader) measureUnder(field string, s scale) measure {
	if s.clock.Unit() == calendar.Day {
		return plain
	}
	return measureIn(r.headings[field].text)
}

// checkHeadings warns of a column of hours whose numbers will be laid on a calendar as days.
func (c *csvReader) checkHeadings() {
	for _, field := range lengthFields() {
		heading := c.headings[field]
		if m := measureIn(heading.text); c.project.Calendar != nil && c.measureUnder(field, c.scale) == plain && m != plain && m != days {
			c.warn(heading.at, "the bare numbers under %s count days: write a unit after each, or make the project's unit hour or minute", source.Quote(heading.text))
		}
	}
}
