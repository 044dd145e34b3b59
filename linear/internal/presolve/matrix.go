package presolve

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// A matrix is a problem while it is being reduced, by rows and by columns. As in a model, all its
// numbers are whole, and a real variable counts in steps of its grid.
type matrix struct {
	rows    []*row    // those that are gone stay until the next round,
	columns []*column // and so do these
	names   []string  // by the columns' ids
	nextRow int32     // the id of the next new row
	// The problem's cost is (Σ cost·x + constant)/costScale.
	constant, costScale intervals.Int
	undo                []undoStep
	isInfeasible        bool

	// tightensReals says that real variables take the bounds that rows imply. Those hide
	// that a variable is free, so they wait until the substitutions are done.
	tightensReals bool
	hasProbed     bool
	changes       int // made so far; it is also the clock by which rows are stamped

	ctx                  context.Context
	work, budget, polled int // in entries read
}

// An entry is a coefficient that is not 0.
type entry struct {
	coef            intervals.Int
	row             *row
	column          *column
	inRow, inColumn int32 // its places in their lists
}

// along returns the direction in which the variable moves the row's sum in direction d, and the other way round.
func (e *entry) along(d direction) direction {
	if e.coef.Sign() < 0 {
		return d.opposite()
	}
	return d
}

// A row keeps the sum of its entries within limits. One that is gone has neither.
type row struct {
	entries []*entry
	limits  span
	reach   [2]activity // by direction d: the most that d·sum can be in the box
	reals   int32       // entries on real variables
	id      int32
	changed int // the clock at the last change to it or to the bounds of its variables
}

// An activity is a sum of which some terms may be infinite.
type activity struct {
	finite intervals.Int
	open   int32
}

func (a activity) limit() limit { return limit{a.finite, a.open == 0} }

// A column is a variable.
type column struct {
	entries []*entry
	bounds  span
	cost    intervals.Int
	id      cuts.Var // in the problem that is being reduced
	isReal  bool
	isGone  bool
	// isRestated says that its value is no longer that of the problem's variable.
	isRestated bool
	steps      intervals.Int // of its grid; 1 for an integer
}

func (c *column) isBinary() bool {
	width, ok := c.bounds.width()
	return ok && !c.isReal && width.Equal(one)
}

// spend charges work, and reports whether the reductions may go on.
func (m *matrix) spend(work int) bool {
	const pollInterval = 1 << 16
	m.work += work
	if m.work-m.polled > pollInterval {
		m.polled = m.work
		if m.ctx.Err() != nil {
			m.budget = 0
		}
	}
	return m.work < m.budget && !m.isInfeasible
}

func (m *matrix) touch(r *row) {
	m.changes++
	r.changed = m.changes
}

// tally adds the term of e to its row's activities if sign is up, and takes it out if it is down.
func (e *entry) tally(sign direction) {
	size, count := sign.times(e.coef.Abs()), 1-2*int32(sign)
	for _, d := range directions {
		reach := &e.row.reach[d]
		if bound := e.column.bounds[e.along(d)]; !bound.closed {
			reach.open += count
		} else if !bound.value.IsZero() {
			reach.finite = reach.finite.Add(size.Mul(bound.value))
		}
	}
	if e.column.isReal {
		e.row.reals += count
	}
}

// restReach returns the most that d times the other terms of the row can be.
func (e *entry) restReach(d direction) limit {
	reach, bound := e.row.reach[d], e.column.bounds[e.along(d)]
	if !bound.closed {
		return limit{reach.finite, reach.open == 1}
	}
	if reach.open > 0 {
		return limit{}
	}
	return atMost(reach.finite.Sub(e.coef.Abs().Mul(bound.value)))
}

// room returns the limit that the row puts on |coef| times the variable in direction d.
func (e *entry) room(d direction) limit {
	side := e.along(d)
	if !e.row.limits[side].closed {
		return limit{}
	}
	rest := e.restReach(side.opposite())
	return limit{rest.value.Add(e.row.limits[side].value), rest.closed}
}

// locks reports whether moving the variable in direction d can break the row.
func (e *entry) locks(d direction) bool { return e.row.limits[e.along(d)].closed }

// impliesBound reports whether the row and the other variables' bounds keep the variable within its closed bound in direction d.
func (e *entry) impliesBound(d direction) bool {
	room, bound := e.room(d), e.column.bounds[d].value
	if !room.closed {
		return false
	}
	if e.column.isReal {
		return room.value.Cmp(e.coef.Abs().Mul(bound)) <= 0
	}
	return room.value.FloorDiv(e.coef.Abs()).Cmp(bound) <= 0
}

// isFree reports whether c has no bound in direction d, or one that some row implies.
func (m *matrix) isFree(c *column, d direction) bool {
	if !c.bounds[d].closed {
		return true
	}
	for _, e := range c.entries {
		m.work++
		if e.impliesBound(d) {
			return true
		}
	}
	return false
}

// find returns the entry of c in r, or nil.
func (m *matrix) find(r *row, c *column) *entry {
	list := r.entries
	if len(c.entries) < len(list) {
		list = c.entries
	}
	m.work += 1 + len(list)/4
	for _, e := range list {
		if e.row == r && e.column == c {
			return e
		}
	}
	return nil
}

func (r *row) terms() []cuts.Term {
	terms := make([]cuts.Term, len(r.entries))
	for i, e := range r.entries {
		terms[i] = cuts.Term{Coef: e.coef, Var: e.column.id}
	}
	return terms
}

// commonFactor returns that of the entries' coefficients, which is 0 if there are none.
func commonFactor(entries []*entry) (factor intervals.Int) {
	for _, e := range entries {
		if factor = factor.GCD(e.coef); factor.Equal(one) {
			break
		}
	}
	return factor
}
