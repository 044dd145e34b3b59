package presolve

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// findImpliedInteger makes an integer of a real variable that is whole anyway. Either an equation gives it as a whole
// combination of integers, or each of its rows and bounds stops it at a whole value, so that some best solution has one.
func findImpliedInteger(m *matrix, c *column) {
	if !c.isReal {
		return
	}
	isPinned := slices.ContainsFunc(c.entries, func(e *entry) bool { return e.row.limits.isPoint() && m.stopsAtWhole(e) })
	if !isPinned && (!c.bounds.isMultipleOf(c.steps) || slices.ContainsFunc(c.entries, func(e *entry) bool { return !m.stopsAtWhole(e) })) {
		return
	}
	steps := c.steps
	m.alter(c, func() {
		for _, e := range c.entries {
			e.coef = e.coef.Mul(steps)
		}
		c.bounds, c.cost, c.steps, c.isReal, c.isRestated = c.bounds.over(steps), c.cost.Mul(steps), one, false, true
	})
	m.undo = append(m.undo, rescaling{c.id, steps})
}

// stopsAtWhole reports whether the real variable of e is whole whenever its row is at a limit.
func (m *matrix) stopsAtWhole(e *entry) bool {
	if e.row.reals > 1 {
		return false
	}
	unit := e.coef.Mul(e.column.steps)
	m.work += len(e.row.entries)
	return e.row.limits.isMultipleOf(unit) &&
		!slices.ContainsFunc(e.row.entries, func(other *entry) bool { return other != e && !divides(unit, other.coef) })
}

func (s span) isMultipleOf(n intervals.Int) bool {
	return (!s[up].closed || divides(n, s[up].value)) && (!s[down].closed || divides(n, s[down].value))
}

// A rescaling has a variable count in units, where it counted in steps.
type rescaling struct {
	x     cuts.Var
	steps intervals.Int
}

func (r rescaling) lift(v *valuation) { v.values[r.x].num = v.values[r.x].num.Mul(r.steps) }

func (r rescaling) project(nums []intervals.Int) { nums[r.x] = nums[r.x].FloorDiv(r.steps) }
