package shop

import (
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// A timing is the reducer of one task whose length depends on its mode or on leave. It finds the first and the last
// placing of each mode within the bounds of the start and the end. A mode with none is ruled out, and once the task
// is sure to be done, the bounds shrink to those of the modes that are left.
type timing struct {
	activity *Activity
	done     linear.Place
	modes    []linear.Place
	reasons  resource.Reasons
}

// The places of the start and the end.
const startPlace, endPlace linear.Place = 0, 1

func (m *Model) postTiming(t Task) {
	a, v, sc := &m.shop.Activities[t], &m.tasks[t], new(resource.Scope)
	sc.Add(startVar(t), 0)
	sc.Add(v.end.Var, 0)
	done, modes := sc.Add(v.done, 0), make([]linear.Place, len(a.Modes))
	var rules []string
	if a.Pauses && m.shop.Longest(t) == NoLatest {
		rules = append(rules, a.Name+" pauses during leave")
	}
	for k := range a.Modes {
		modes[k] = sc.Add(v.modes[k], 0)
		for _, need := range a.Modes[k].Needs {
			if r := &m.shop.Resources[need.Resource]; r.Time != nil && m.options.Label != nil && !slices.Contains(rules, r.Rule()) {
				rules = append(rules, r.Rule())
			}
		}
	}
	label := "the length of " + a.Name
	if len(rules) > 0 {
		label = m.label(rules...)
	}
	m.addPropagator(sc, label, func() linear.Reducer { return &timing{activity: a, done: done, modes: modes} })
}

// limits are the four bounds of a task. An upper bound is held negated, so that greater is tighter for each.
type limits [4]Time

const (
	earliestStart = iota
	earliestEnd
	latestStart // negated
	latestEnd   // negated
)

// unlimited are the limits of every task.
var unlimited = limits{0, 0, -MaxTime, -NoLatest}

func limitsIn(b *linear.Box) limits {
	return limits{Time(resource.LowerOf(b, startPlace)), Time(resource.LowerOf(b, endPlace)), -Time(resource.UpperOf(b, startPlace)), -Time(resource.UpperOf(b, endPlace))}
}

func boundOf(which int, limit Time) linear.Bound {
	if which < latestStart {
		return linear.Place(which).AtLeast(int64(limit))
	}
	return linear.Place(which - latestStart).AtMost(int64(-limit))
}

// within returns the tightest limits that hold each placing of a mode within l, or false if it has none.
func (mode *Mode) within(l limits, pauses bool) (limits, bool) {
	tl, d := mode.Time, mode.Duration
	if pauses && tl != nil { // on the clock of work, where the task has a fixed length
		first := max(tl.Worked(l[earliestStart]), tl.Worked(l[earliestEnd]-1)-d+1)
		last := min(tl.Worked(1-l[latestStart])-1, tl.Worked(-l[latestEnd])-d)
		if first > last {
			return l, false
		}
		return limits{tl.moment(first), tl.Reach(first + d), -tl.moment(last), -tl.Reach(last + d)}, true
	}
	first, last := max(l[earliestStart], l[earliestEnd]-d), min(-l[latestStart], -l[latestEnd]-d)
	if tl != nil && first <= last {
		first, last = tl.Fit(first, d), tl.fitBack(last, d)
	}
	return limits{first, first + d, -last, -last - d}, first <= last
}

// Reduce implements [linear.Reducer]. The note of a mode that is ruled out is its index.
func (t *timing) Reduce(b *linear.Box) {
	now, hull := limitsIn(b), limits{Never, Never, Never, Never}
	for k, p := range t.modes {
		if resource.UpperOf(b, p) == 0 {
			continue
		}
		l, fits := t.activity.Modes[k].within(now, t.activity.Pauses)
		switch {
		case fits:
			for i := range hull {
				hull[i] = min(hull[i], l[i])
			}
		case p == resource.Always:
			b.Fail(0)
			return
		case !b.Tighten(p.AtMost(0), linear.Note(k)):
			return
		}
	}
	if hull[earliestStart] == Never || resource.LowerOf(b, t.done) == 0 { // with no mode left, a row fails or leaves the task out
		return
	}
	for i, limit := range hull {
		if limit > max(now[i], -farOff) && !b.Tighten(boundOf(i, limit), 0) {
			return
		}
	}
}

// Explain implements [linear.Reducer]. It supposes the opposite of the claim, which leaves some modes
// no placing, and weakens each bound for as long as that stays so.
func (t *timing) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	t.reasons = t.reasons[:0]
	opposite, isAboutMode := unlimited, c.Failed || c.Bound.Place > endPlace
	switch {
	case isAboutMode:
	case c.Bound.End == linear.Lower:
		opposite[latestStart+c.Bound.Place] = 1 - Time(resource.ValueOf(c.Bound))
	default:
		opposite[c.Bound.Place] = 1 + Time(resource.ValueOf(c.Bound))
	}
	fits := func(k int, l limits) bool {
		for i := range l {
			l[i] = max(l[i], opposite[i])
		}
		_, ok := t.activity.Modes[k].within(l, t.activity.Pauses)
		return ok
	}
	l := limitsIn(b)
	var room [4]int
	refuted := room[:0]
	for k, p := range t.modes {
		switch {
		case isAboutMode && k != int(c.Note):
		case fits(k, l):
			t.reasons.Add(p.AtMost(0))
		default:
			refuted = append(refuted, k)
		}
	}
	if !isAboutMode {
		t.reasons.AddLower(b, t.done)
	}
	shortest := Never
	for _, k := range refuted {
		shortest = min(shortest, t.activity.Modes[k].Duration)
	}
	weaken := func(i int, limit Time) {
		trial := l
		trial[i] = limit
		if limit < l[i] && !slices.ContainsFunc(refuted, func(k int) bool { return fits(k, trial) }) {
			l = trial
		}
	}
	for _, i := range [...]int{earliestEnd, latestStart, latestEnd, earliestStart} {
		weaken(i, unlimited[i])
	}
	// What would just do if there were no leave: a start too late for the latest end, or an end too soon for the earliest start.
	weaken(earliestStart, max(1-max(l[latestEnd], opposite[latestEnd])-shortest, 0))
	weaken(latestEnd, max(1-max(l[earliestStart], opposite[earliestStart])-shortest, -NoLatest))
	for i, limit := range l {
		if limit > unlimited[i] {
			t.reasons.Add(boundOf(i, limit))
		}
	}
	return t.reasons
}
