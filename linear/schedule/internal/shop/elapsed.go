package shop

import (
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// An Elapsed is a lag on the wall clock. Nights and days off count towards it, so the working time
// that it takes depends on when it begins: at least the Lag of its arc, and at most Longest.
type Elapsed struct {
	// Ready returns the first time that the lag allows if it begins at a time. It never decreases.
	Ready   func(from Time) Time
	Longest Time
	// From the time Settled on, the lag takes as long if it begins a Period later.
	Settled, Period Time
}

// An elapsedArc is the reducer of an arc with such a lag.
type elapsedArc struct {
	*Elapsed
	shortest Time
	from, to resource.TimeAt
	applies  linear.Place
	reasons  resource.Reasons
}

// postElapsed adds the propagator of an arc that applies if a flag is set.
func (m *Model) postElapsed(a Arc, applies linear.Var) {
	sc := new(resource.Scope)
	arc := elapsedArc{Elapsed: a.Elapsed, shortest: a.Lag, from: sc.AddInstant(m.at(a.From), 0), to: sc.AddInstant(m.at(a.To), 0), applies: sc.Add(applies, 0)}
	m.addPropagator(sc, m.label(a.Rule), func() linear.Reducer { return new(arc) })
}

// latest returns the last time at which the lag can begin and be over by a time.
func (e *elapsedArc) latest(by Time) Time {
	fits, misses := by-e.Longest, by-e.shortest+1
	for fits+1 < misses {
		if middle := fits + (misses-fits)/2; e.Ready(middle) <= by {
			fits = middle
		} else {
			misses = middle
		}
	}
	return fits
}

// The notes say which bound has moved. If the arc cannot apply, that follows from both.
const (
	pushedLater linear.Note = iota
	pulledSooner
	ruledOut
)

// Reduce implements [linear.Reducer].
func (e *elapsedArc) Reduce(b *linear.Box) {
	if resource.UpperOf(b, e.applies) == 0 {
		return
	}
	ready, by := e.Ready(e.from.Lower(b)), e.to.Upper(b)
	switch {
	case resource.LowerOf(b, e.applies) == 0 && ready > by:
		b.Tighten(e.applies.AtMost(0), ruledOut)
	case resource.LowerOf(b, e.applies) == 0:
	case b.Tighten(e.to.AtLeast(ready), pushedLater) && by < farOff:
		b.Tighten(e.from.AtMost(e.latest(by)), pulledSooner)
	}
}

// Explain implements [linear.Reducer].
func (e *elapsedArc) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	e.reasons = e.reasons[:0]
	if c.Note != pulledSooner {
		e.reasons.Add(e.from.AtLeast(e.from.Lower(b)))
	}
	if c.Note != pushedLater {
		e.reasons.Add(e.to.AtMost(e.to.Upper(b)))
	}
	if c.Note != ruledOut {
		e.reasons.AddLower(b, e.applies)
	}
	return e.reasons
}
