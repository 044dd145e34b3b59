package schedule

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"sort"
	"time"
)

// An attendance says when a resource, or each of several, is there to work.
type attendance struct {
	leave    [][]Span // each list is in order, and its spans are apart
	offHours [][]Span // the same, in units from the start of a working day
	offDays  [7]bool  // by weekday
}

func (v *verifier) findAttendances() {
	v.attendances = make(map[string]attendance, len(v.project.Resources))
	for _, r := range v.project.Resources {
		a := attendance{leave: [][]Span{unionOf(r.Leave)}}
		if len(r.Work) > 0 || len(r.Hours) > 0 {
			if v.days == nil {
				v.days = newWorkingDays(v.project.Calendar)
			}
			a.offHours = [][]Span{v.days.outside(r.Hours)}
			for weekday := range time.Weekday(7) {
				a.offDays[weekday] = len(r.Work) > 0 && !slices.Contains(r.Work, weekday)
			}
		}
		v.attendances[r.Name] = a
	}
}

// attendanceOf returns when all the resources of a placed task are there.
func (v *verifier) attendanceOf(t *Task, at Placement) (all attendance) {
	for name := range t.Holds(at) {
		all.join(v.attendances[name])
	}
	return all
}

// checkWork checks that each task gets as much working time as it takes, between a first and a last
// unit that are worked, and that it has no idle time in between unless it may pause.
func (v *verifier) checkWork() error {
	for t, at := range v.done() {
		if v.begun[t.Name] || v.parts[t.Name] != nil {
			continue
		}
		all := v.attendanceOf(t, at)
		duration, length := placedMode(t, at).Duration, at.End-at.Start
		worked := func(from, to Time) Time { return all.worked(v.days, Span{from, to}) }
		switch pauses := t.Pause && duration > 0; {
		case !pauses && length != duration:
			return misplaced(*t, at)
		case !pauses && worked(at.Start, at.End) != duration:
			return fmt.Errorf("the schedule runs %q while a resource of it is on leave", t.Name)
		case !pauses:
		case worked(at.Start, at.End) != duration:
			return fmt.Errorf("the schedule gives %q %d units of work for its %d", t.Name, worked(at.Start, at.End), duration)
		case worked(at.Start, at.Start+1) == 0 || worked(at.End-1, at.End) == 0:
			return fmt.Errorf("the schedule starts or ends %q with a pause", t.Name)
		}
	}
	return nil
}

// join takes from a the times at which b is away.
func (a *attendance) join(b attendance) {
	a.leave, a.offHours = append(a.leave, b.leave...), append(a.offHours, b.offHours...)
	for weekday, off := range b.offDays {
		a.offDays[weekday] = a.offDays[weekday] || off
	}
}

// worked returns how many units of a span are worked. days is needed only for a week or shifts of its own.
func (a *attendance) worked(days *workingDays, span Span) (units Time) {
	for present := range gapsIn(a.leave, span) {
		if a.offHours == nil {
			units += present.End - present.Start
			continue
		}
		first, last := present.Start/days.length, present.End/days.length
		// The whole days from the first up to the last, and the last so far, less the first so far.
		units += days.count(first, last, &a.offDays) * a.inShifts(days.length)
		units += days.count(last, last+1, &a.offDays) * a.inShifts(present.End%days.length)
		units -= days.count(first, first+1, &a.offDays) * a.inShifts(present.Start%days.length)
	}
	return units
}

// inShifts returns how many of the first so many units of a day are worked.
func (a *attendance) inShifts(first Time) (units Time) {
	for shift := range gapsIn(a.offHours, Span{0, first}) {
		units += shift.End - shift.Start
	}
	return units
}

// unionOf returns the times in any of the spans, as spans that are in order and apart.
func unionOf(spans []Span) (union []Span) {
	for _, s := range slices.SortedFunc(slices.Values(spans), func(a, b Span) int { return cmp.Compare(a.Start, b.Start) }) {
		if n := len(union); n > 0 && union[n-1].End >= s.Start {
			union[n-1].End = max(union[n-1].End, s.End)
		} else if s.Start < s.End {
			union = append(union, s)
		}
	}
	return union
}

// gapsIn yields, in order, the parts of a span that are in none of the lists. Each list is a union.
func gapsIn(lists [][]Span, within Span) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		for now := within.Start; now < within.End; {
			next := Span{within.End, within.End} // of the spans that end after now, the first to start
			for _, list := range lists {
				i := sort.Search(len(list), func(i int) bool { return list[i].End > now })
				if i < len(list) && list[i].Start < next.Start {
					next = list[i]
				}
			}
			if now < next.Start && !yield(Span{now, next.Start}) {
				return
			}
			now = next.End
		}
	}
}
