package presolve

import (
	"github.com/cinch-solver/cinch/intervals"
)

// tightenBounds gives the variables of a row the bounds that it implies, rounded inwards for an
// integer and outwards for a real. That makes a singleton row redundant, unless its limit is off the grid.
func tightenBounds(m *matrix, r *row) {
	isSingleton := len(r.entries) == 1
	for _, side := range directions {
		if !r.limits[side].closed || r.reach[side.opposite()].open > 1 {
			continue
		}
		for _, e := range r.entries {
			c, d := e.column, e.along(side)
			if c.isReal && !m.tightensReals && !isSingleton {
				continue
			}
			room := e.room(d)
			if !room.closed {
				continue
			}
			bound := room.value.FloorDiv(e.coef.Abs())
			if c.isReal {
				bound = room.value.CeilDiv(e.coef.Abs())
			}
			if isSingleton || c.gainsBy(d, bound) {
				m.tighten(c, d, bound)
			}
			if m.isInfeasible {
				return
			}
		}
	}
}

// gainsBy reports whether the bound d·c ≤ value is worth having: it is not huge, and it is no small step of a creep.
func (c *column) gainsBy(d direction, value intervals.Int) bool {
	const (
		longestBound = 40   // bits
		narrow       = 1000 // an integer with so few values takes every step
		parts        = 20   // any other must lose one such part of its width
	)
	old := c.bounds[d]
	if !old.closed {
		return value.BitLen() <= longestBound
	}
	gain := old.value.Sub(value)
	if gain.Sign() <= 0 {
		return false
	}
	width, isFinite := c.bounds.width()
	if !isFinite {
		if value.BitLen() > longestBound {
			return false
		}
		width = old.value.Abs()
	}
	return !c.isReal && width.Cmp(intervals.Of(narrow)) <= 0 || gain.Mul(intervals.Of(parts)).Cmp(width) >= 0
}
