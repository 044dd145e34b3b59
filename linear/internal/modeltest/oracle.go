package modeltest

import (
	"cmp"
	"math/big"
	"slices"
)

// A Solved is a problem and all its solutions, in lexicographic order.
type Solved struct {
	Problem
	Solutions []Point
}

// Enumerate tries every value of one variable after another, for as long as each row
// can still reach its range. The box must be finite.
func (p Problem) Enumerate() Solved {
	s, box := Solved{Problem: p}, slices.Clone(p.Box)
	point := make(Point, len(box))
	var extend func(x int)
	extend = func(x int) {
		switch {
		case slices.ContainsFunc(p.Rows, func(r Row) bool { return r.misses(r.reach(box)) }):
		case x == len(box):
			s.Solutions = append(s.Solutions, slices.Clone(point))
		default:
			for v := p.Box[x].Lower; v <= p.Box[x].Upper; v++ {
				point[x], box[x] = v, Range{v, v}
				extend(x + 1)
			}
			box[x] = p.Box[x]
		}
	}
	extend(0)
	return s
}

// Best returns a solution of least cost and that cost, or nil twice if there is none.
func (s Solved) Best() (best Point, least *big.Int) {
	for _, point := range s.Solutions {
		if cost := s.CostAt(point); best == nil || cost.Cmp(least) < 0 {
			best, least = point, cost
		}
	}
	return best, least
}

// reach returns the least and the greatest sum of the row over a finite box.
func (r Row) reach(box Box) (sums Range) {
	for _, t := range r.Terms {
		a, b := t.Coef*box[t.Var].Lower, t.Coef*box[t.Var].Upper
		sums.Lower, sums.Upper = sums.Lower+min(a, b), sums.Upper+max(a, b)
	}
	return sums
}

func (r Range) misses(other Range) bool { return other.Upper < r.Lower || r.Upper < other.Lower }

// Narrow shrinks a finite box in place to the fixpoint of the bounds rule, and reports whether
// any of it is left. It needs no division: it drops one end value at a time, if some row rules it out.
// The end of a real variable moves a step only if the row rules out everything short of the next one.
func (p Problem) Narrow(box Box) bool {
	for changed := true; changed; {
		changed = false
		for _, row := range p.Rows {
			for _, t := range row.Terms {
				r := &box[t.Var]
				before := *r
				*r = Range{}
				rest := row.reach(box)
				drops := func(end, inwards int64) bool {
					// Twice the sums, so that a real can be tried up to just short of its next value.
					from, to := 2*t.Coef*end, 2*t.Coef*end
					if p.IsReal(t.Var) {
						to += inwards * (2*t.Coef - int64(cmp.Compare(t.Coef, 0)))
					}
					return Range{2 * row.Lower, 2 * row.Upper}.misses(Range{2*rest.Lower + min(from, to), 2*rest.Upper + max(from, to)})
				}
				*r = before
				if row.misses(row.reach(box)) {
					return false
				}
				for r.Lower <= r.Upper && drops(r.Lower, 1) {
					r.Lower++
				}
				if r.Lower > r.Upper {
					return false
				}
				for drops(r.Upper, -1) {
					r.Upper--
				}
				changed = changed || *r != before
			}
		}
	}
	return !slices.ContainsFunc(box, func(r Range) bool { return r.Lower > r.Upper })
}
