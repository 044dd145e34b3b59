package shop

import "slices"

// Horizon returns a time by which some best schedule has ended, if there is any.
func (s *Shop) Horizon() Time {
	if s.MayNeedGaps() {
		return 2 * MaxTime
	}
	return s.GaplessHorizon()
}

// HorizonWith returns a latest end that keeps the plan p, and some best plan.
func (s *Shop) HorizonWith(p Plan) Time {
	if s.Goal.IsMakespan() {
		return s.Makespan(p)
	}
	return max(s.Horizon(), s.Makespan(p))
}

// MayNeedGaps reports whether a row, or a reward for starting late, may forbid closing up a gap in a schedule.
func (s *Shop) MayNeedGaps() bool {
	return len(s.Rows) > 0 || slices.ContainsFunc(s.Goal.Starts, func(t Term) bool { return t.Coef < 0 })
}

// GaplessHorizon bounds the end of a schedule in which, after the last fixed date, some task or lag spans every moment.
func (s *Shop) GaplessHorizon() Time {
	reach, last := slices.Clone(s.Durations), Time(0)
	for _, a := range s.Arcs {
		reach[a.From] = max(reach[a.From], a.Lag)
	}
	for _, w := range s.Windows {
		last = max(last, w.Earliest)
	}
	for _, r := range s.Resources {
		if len(r.Leave) > 0 {
			last = max(last, r.Leave[len(r.Leave)-1].End)
		}
	}
	for _, r := range reach {
		last = min(last+r, 2*MaxTime)
	}
	return last
}
