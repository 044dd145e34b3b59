package presolve

import (
	"github.com/cinch-solver/cinch/intervals"
)

// Every change to a matrix goes through this file, which keeps the activities and the stamps right.

func (e *entry) link() {
	r, c := e.row, e.column
	e.inRow, e.inColumn = int32(len(r.entries)), int32(len(c.entries))
	r.entries, c.entries = append(r.entries, e), append(c.entries, e)
	e.tally(up)
}

// remove takes e out. The last entries of its row and its column take its places.
func (m *matrix) remove(e *entry) {
	r, c := e.row, e.column
	e.tally(down)
	last := r.entries[len(r.entries)-1]
	r.entries[e.inRow], last.inRow = last, e.inRow
	r.entries = r.entries[:len(r.entries)-1]
	last = c.entries[len(c.entries)-1]
	c.entries[e.inColumn], last.inColumn = last, e.inColumn
	c.entries = c.entries[:len(c.entries)-1]
	m.touch(r)
}

// addRow adds a row with no entries yet.
func (m *matrix) addRow(limits span) *row {
	r := &row{limits: limits, id: m.nextRow}
	m.rows, m.nextRow = append(m.rows, r), m.nextRow+1
	return r
}

func (m *matrix) setCoef(e *entry, coef intervals.Int) {
	if coef.IsZero() {
		m.remove(e)
		return
	}
	e.tally(down)
	e.coef = coef
	e.tally(up)
	m.touch(e.row)
}

// addTerm adds coef·c to the sum of r. coef is not 0.
func (m *matrix) addTerm(r *row, c *column, coef intervals.Int) {
	if e := m.find(r, c); e != nil {
		m.setCoef(e, e.coef.Add(coef))
		return
	}
	(&entry{coef: coef, row: r, column: c}).link()
	m.touch(r)
}

// setLimits gives r new limits, and drops it if they are both open.
func (m *matrix) setLimits(r *row, limits span) {
	r.limits = limits
	m.isInfeasible = m.isInfeasible || limits.isEmpty()
	for r.isGone() && len(r.entries) > 0 {
		m.remove(r.entries[len(r.entries)-1])
	}
	m.touch(r)
}

func (r *row) isGone() bool { return !r.limits[up].closed && !r.limits[down].closed }

func (m *matrix) setLimit(r *row, d direction, l limit) {
	limits := r.limits
	limits[d] = l
	m.setLimits(r, limits)
}

// multiply multiplies r by a positive factor.
func (m *matrix) multiply(r *row, factor intervals.Int) {
	if factor.Equal(one) {
		return
	}
	m.work += len(r.entries)
	for _, e := range r.entries {
		m.setCoef(e, e.coef.Mul(factor))
	}
	m.setLimits(r, r.limits.times(factor))
}

// alter calls change, which may set the bounds, the kind and the coefficients of c.
func (m *matrix) alter(c *column, change func()) {
	m.work += len(c.entries)
	m.changes++
	for _, e := range c.entries {
		e.tally(down)
	}
	change()
	for _, e := range c.entries {
		e.tally(up)
		e.row.changed = m.changes
	}
	m.isInfeasible = m.isInfeasible || c.bounds.isEmpty()
}

// tighten adds the bound d·c ≤ value. A column that this fixes stays in its rows until [fixedColumns] takes it out.
func (m *matrix) tighten(c *column, d direction, value intervals.Int) {
	if !c.bounds[d].implies(atMost(value)) {
		m.alter(c, func() { c.bounds[d] = atMost(value) })
	}
}

// fixAt fixes c at its bound in direction d, which must be closed.
func (m *matrix) fixAt(c *column, d direction) { m.tighten(c, d.opposite(), c.bounds[d].value.Neg()) }

// discard takes c out of its rows and the cost as if it were 0. back gives it its value again.
func (m *matrix) discard(c *column, back undoStep) {
	m.work += len(c.entries)
	for len(c.entries) > 0 {
		m.remove(c.entries[len(c.entries)-1])
	}
	c.isGone, c.cost = true, intervals.Int{}
	m.changes++
	if back != nil {
		m.undo, c.isRestated = append(m.undo, back), true
	}
}
