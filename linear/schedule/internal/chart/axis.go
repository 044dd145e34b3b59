package chart

import (
	"strconv"
	"time"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
)

// A timeAxis lays the times from 0 to end across a chart. Days off take no room.
type timeAxis struct {
	left, width pixels
	end         Time
	ticks       []tick // with a line across the chart
	headings    []tick // the months or years above them
}

type tick struct {
	at     Time
	label  string
	shift  pixels // of the label's middle from the line
	strong bool
}

// longestDated is the longest axis, in days, that is searched day by day for the starts of weeks and months.
const longestDated Time = 10_000

func newTimeAxis(left, width pixels, end Time, dates *calendar.Calendar) *timeAxis {
	a := &timeAxis{left: left, width: width, end: max(end, 1)}
	if dates == nil || a.end > longestDated*dates.PerDay() {
		a.number()
	} else if !a.clock(dates) {
		a.date(dates)
	}
	return a
}

// x returns the place of t, or of the nearer end if t is off the axis.
func (a *timeAxis) x(t Time) pixels {
	return a.left + a.width*pixels(min(max(t, 0), a.end))/pixels(a.end)
}

// number marks the multiples of the least of 1, 2, 5, 10, 20 … that leaves room for the labels.
func (a *timeAxis) number() {
	room := textWidth(strconv.FormatInt(int64(a.end), 10), smallFont) + 24
	step := Time(1)
	for i := 0; step < a.end && a.x(step)-a.left < room; i++ {
		step = step * [...]Time{4, 5, 4}[i%3] / 2
	}
	for t := Time(0); t <= a.end; t += step {
		a.ticks = append(a.ticks, tick{at: t, label: strconv.FormatInt(int64(t), 10)})
	}
}

// clock marks the start of each day, and within it every few hours. It returns false if there is no room for two marks a day.
func (a *timeAxis) clock(dates *calendar.Calendar) bool {
	const layout = "15:04"
	perDay, room := dates.PerDay(), textWidth(layout, smallFont)+10
	width := func(units Time) pixels { return a.width * pixels(units) / pixels(a.end) }
	if dates.Unit() == calendar.Day || width(perDay) < 2*room {
		return false
	}
	var step Time
	for _, minutes := range [...]int{5, 15, 30, 60, 120, 180, 240, 360, 480, 720} {
		step = Time(time.Duration(minutes) * time.Minute / dates.Length(dates.Unit()))
		if width(step) >= room {
			break
		}
	}
	for day := Time(0); day < a.end; day += perDay {
		heading := dates.Date(day).Format("Mon 2 Jan")
		if a.x(day)+textWidth(heading, smallFont) < a.left+a.width+margin {
			a.headings = append(a.headings, tick{at: day, label: heading})
		}
		for t := day; t < min(day+perDay, a.end); t += step {
			mark := tick{at: t, shift: room/2 - 2, strong: t == day && t > 0}
			if width(min(day+perDay, a.end)-t) >= room {
				mark.label = dates.StartsAt(t).Format(layout)
			}
			a.ticks = append(a.ticks, mark)
		}
	}
	return true
}

// date marks each day, week, month or year: the shortest that there is room for.
func (a *timeAxis) date(dates *calendar.Calendar) {
	perDay := dates.PerDay()
	days := make([]time.Time, (a.end+perDay-1)/perDay)
	for t := range days {
		days[t] = dates.Date(Time(t) * perDay)
	}
	var (
		day   = func(d time.Time) int { return d.YearDay() }
		week  = func(d time.Time) int { _, w := d.ISOWeek(); return w }
		month = func(d time.Time) int { return int(d.Month()) }
		year  = time.Time.Year
	)
	// starts marks the first day of each period. One that is too short for its label goes without.
	starts := func(period func(time.Time) int, layout string) (ticks []tick, fit bool) {
		for t, d := range days {
			if t == 0 || period(d) != period(days[t-1]) {
				ticks = append(ticks, tick{at: Time(t) * perDay, label: d.Format(layout)})
			}
		}
		labelled := 0
		for i := range ticks {
			next, w := a.left+a.width+margin, textWidth(ticks[i].label, smallFont)
			if i+1 < len(ticks) {
				next = a.x(ticks[i+1].at)
			}
			ticks[i].shift = w/2 + 3
			if a.x(ticks[i].at)+w+4 > next {
				ticks[i].label = ""
			} else {
				labelled++
			}
		}
		return ticks, 4*labelled >= 3*len(ticks)
	}

	a.headings, _ = starts(month, "Jan 2006")
	if column := a.x(perDay) - a.left; column >= 17 {
		layout := "2"
		if column >= 46 {
			layout = "Mon 2"
		}
		a.ticks, _ = starts(day, layout)
		for t := range a.ticks {
			a.ticks[t].shift = column / 2
			a.ticks[t].strong = t > 0 && !days[t-1].AddDate(0, 0, 1).Equal(days[t])
		}
		return
	}
	var fit bool
	a.ticks, fit = starts(week, "2")
	if fit && a.width >= 24*pixels(len(a.ticks)) {
		return
	}
	a.headings, _ = starts(year, "2006")
	a.ticks, fit = starts(month, "Jan")
	if !fit {
		a.ticks, a.headings = a.headings, nil
	}
}

// drawLabels writes the labels above y.
func (a *timeAxis) drawLabels(c canvas, y pixels) {
	for _, h := range a.headings {
		if h.label != "" {
			c.text(a.x(h.at)+3, y-21, smallFont, strongInk, h.label)
		}
	}
	for _, t := range a.ticks {
		if t.label != "" {
			c.text(a.x(t.at)+t.shift, y-6, smallFont, faintInk+centred, t.label)
		}
	}
}

// drawGrid rules the chart from top to bottom. A darker line stands for days off.
func (a *timeAxis) drawGrid(c canvas, top, bottom pixels) {
	for _, t := range a.ticks {
		look := gridLine
		if t.strong {
			look = frameLine
		}
		c.path(look, "M%v %vV%v", a.x(t.at), top, bottom)
	}
	c.rect(a.left, top, a.width, bottom-top, frameLine)
}
