package read

import (
	"math/big"
	"strings"

	"github.com/cinch-solver/cinch/linear/internal/source"
	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/part"
	"github.com/cinch-solver/cinch/linear/schedule/internal/spelling"
)

// progressFields returns the fields that say what has happened to a task.
func progressFields() []string {
	return []string{"actualStart", "actualEnd", "remaining", "percentComplete"}
}

// percent reads 30%, 30, yes or no, or 0.3 in a column of fractions. What is begun never rounds to 0, nor what is unfinished to 100.
func (r *reader) percent(w word) Percent {
	number, hasSign := strings.CutSuffix(strings.ToLower(spelling.Key(w.text)), "%")
	switch number {
	case "yes", "true", "x", "done":
		return 100
	case "no", "false":
		return 0
	}
	if thousands().MatchString(number) { // no percentage has any
		number += "0"
	}
	n, err := parseCount(strings.TrimSpace(number))
	switch {
	case err != nil || len(number) > 100 || n.Sign() < 0 || n.Cmp(big.NewRat(100, 1)) > 0:
		r.fail(w.at, "expected a percentage from 0 to 100, found %s", source.Quote(w.text))
		return 0
	case r.inFractions && !hasSign:
		n.Mul(n, big.NewRat(100, 1))
	case !hasSign && n.Sign() > 0 && n.Cmp(big.NewRat(1, 1)) < 0:
		r.fail(w.at, "%s could be a fraction or a percentage: write it with a percent sign", source.Quote(w.text))
	}
	return Percent(max(new(big.Int).Quo(n.Num(), n.Denom()).Int64(), int64(n.Sign())))
}

// isFraction reports whether a cell may be a share of 1, as 0, 0.3 and 1 are.
func isFraction(text string) bool {
	if one, err := parseInteger(text); err == nil {
		return one == 0 || one == 1
	}
	return decimal().MatchString(text) && strings.IndexAny(strings.TrimLeft(text, "0"), ".,") == 0
}

// settleProgress makes one Progress of the fields of a task, once all are read.
func (r *reader) settleProgress(t *Task) {
	done, at := &t.Progress, part.Task.At(len(r.project.Tasks))
	hasWork := t.Duration > 0 || len(t.Modes) > 0
	switch isUntouched := done.Remaining == momentAt(t.Duration) && len(t.Modes) == 0; {
	case !hasWork && (done.ActualStart.IsSet || done.ActualEnd.IsSet):
		// A date spans a day, and a milestone is one time within it.
		written, reached := r.pending.actualEnd, done.ActualEnd
		if !reached.IsSet {
			written, reached = r.pending.actualStart, done.ActualStart
		}
		if day := r.wholeDay(written); day.Start < day.End {
			reached.Time = milestoneOn(day, t, false)
		}
		done.ActualStart, done.ActualEnd = reached, reached
	case done.ActualStart.IsSet || done.ActualEnd.IsSet || done.Percent > 0:
	case r.pending.hasPercent || isUntouched:
		if done.Remaining.IsSet && !isUntouched {
			r.warn(r.placeOf(at.In("remaining")), "the task is 0%% complete and has no actual start, so all of its duration remains")
		}
		*done = Progress{NotBegun: true}
	}
}

// setNow reads the present, from the options or else from the file.
// It may be a plain number even in a project that has dates.
func (r *reader) setNow() {
	now := r.now
	if r.options.Now != "" {
		now = word{r.options.Now, nowhere}
		r.options.Order = 0 // which is about the file
	}
	if now.text == "" {
		return
	}
	r.places.set(part.Project.At(0).In("now"), now.at)
	if len(readings(now.text, 0)) == 0 {
		t, err := r.scale.timeOf(now.text, plain)
		if err != nil {
			r.fail(now.at, "now must be a date such as 2027-03-19, or a time from the project's start such as 12, not %s", source.Quote(now.text))
		}
		r.project.Now = momentAt(t)
		return
	}
	r.project.Now = momentAt(r.earliest(now))
	// A bare date is its morning, unless work has been reported to start later that day.
	day := r.wholeDay(now)
	for _, t := range r.project.Tasks {
		if began := t.Progress.ActualStart; began.IsSet && began.Time < day.End && day.Start < day.End {
			r.project.Now.Time = max(r.project.Now.Time, began.Time)
		}
	}
}

// wholeDay returns the working times of a bare date. It is empty for a day off, and for anything but a bare date.
func (r *reader) wholeDay(w word) calendar.Span {
	if r.project.Calendar == nil {
		return calendar.Span{}
	}
	s := r.stamp(w, r.options.Order)
	if s.hasClock {
		return calendar.Span{}
	}
	return r.project.Calendar.Span(s.date, s.date)
}

// began reads when work started: the unit that the moment falls in is worked.
func (r *reader) began(w word) Time {
	earliest, latest := r.bounds(w)
	return min(earliest, latest)
}

// ended reads when work was over.
func (r *reader) ended(w word) Time {
	earliest, latest := r.bounds(w)
	return max(earliest, latest)
}
