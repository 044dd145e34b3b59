package linear

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// scaled multiplies c by the least number that makes it whole, and appends its terms
// to buf. Between integers, a strict limit is the inclusive one next to it.
func (c Constraint) scaled(buf []cuts.Term) (terms []cuts.Term, limits intervals.Interval, scale intervals.Int) {
	scale = c.Lower.value.widen(c.Upper.value.widen(one))
	for _, t := range c.Sum {
		scale = t.Coef.widen(scale)
	}
	for _, t := range c.Sum {
		buf = append(buf, cuts.Term{Coef: t.Coef.times(scale), Var: cuts.Var(t.Var)})
	}
	if c.Lower.set {
		limits = intervals.AtLeast(c.Lower.value.times(scale).Add(c.Lower.gap()))
	}
	if c.Upper.set {
		limits = limits.Intersect(intervals.AtMost(c.Upper.value.times(scale).Sub(c.Upper.gap())))
	}
	return buf, limits, scale
}

// gap returns how far a whole sum must stay from the whole limit l.
func (l Limit) gap() intervals.Int {
	if l.strict {
		return one
	}
	return intervals.Int{}
}

// merge returns e with one term for each variable and none that is zero.
// The result may be e itself, and is valid until the next call.
func (s *System) merge(e Expr) (Expr, error) {
	if err := s.checkVars(e); err != nil {
		return nil, err
	}
	if s.isMerged(e) {
		return e, nil
	}
	s.growPlace()
	s.merged = s.merged[:0]
	for _, t := range e {
		if at := s.place[t.Var]; at > 0 {
			s.merged[at-1].Coef = s.merged[at-1].Coef.Add(t.Coef)
			continue
		}
		s.merged = append(s.merged, t)
		s.place[t.Var] = int32(len(s.merged))
	}
	for _, t := range s.merged {
		s.place[t.Var] = 0
	}
	return slices.DeleteFunc(s.merged, isZero), nil
}

// isMerged reports whether e has one term for each variable and none that is zero.
func (s *System) isMerged(e Expr) bool {
	const few = 8 // terms, whose pairs cost less to compare than one cache miss in place
	if slices.ContainsFunc(e, isZero) {
		return false
	}
	if len(e) <= few {
		for i := range e {
			for j := range i {
				if e[i].Var == e[j].Var {
					return false
				}
			}
		}
		return true
	}
	s.growPlace()
	distinct := 0
	for ; distinct < len(e) && s.place[e[distinct].Var] == 0; distinct++ {
		s.place[e[distinct].Var] = 1
	}
	for _, t := range e[:distinct] {
		s.place[t.Var] = 0
	}
	return distinct == len(e)
}

func isZero(t Term) bool { return t.Coef.num.IsZero() }

func (s *System) growPlace() {
	s.place = append(s.place, make([]int32, max(s.NumVars()-len(s.place), 0))...)
}
