package reduce

import (
	"math"

	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

const (
	// stablePivot is the least size of a pivot relative to its row.
	stablePivot = 0.01
	// maxFill is how many entries a substitution may add beyond those it removes.
	maxFill = 4
	// cancelled is the share of a number below which what is left of it is noise.
	cancelled = 1e-12
)

// reduceColumn removes column j if it is fixed, is best at one bound, is the
// slack of an equation or, when substituting, has bounds that its rows imply.
func (p *Program) reduceColumn(j int32, substituting bool) {
	c := &p.cols[j]
	canFall, canRise := true, true
	for _, k := range p.live(c) {
		e := p.entries[k]
		lower, upper := scaled(e.value, p.rows[e.row].lower, p.rows[e.row].upper)
		canFall, canRise = canFall && !finite(lower), canRise && !finite(upper)
	}
	switch {
	case finite(c.lower) && (c.lower == c.upper || canFall && p.cost[j] >= 0):
		p.fix(j, simplex.AtLower)
	case finite(c.upper) && canRise && p.cost[j] <= 0:
		p.fix(j, simplex.AtUpper)
	case substituting && !p.eliminateFree(j) && c.size == 1:
		p.absorbSlack(p.entries[p.live(c)[0]])
	}
}

// fix removes column j at one of its bounds.
func (p *Program) fix(j int32, side simplex.State) {
	c := &p.cols[j]
	value := c.lower
	if side == simplex.AtUpper {
		value = c.upper
	}
	entries := p.remove(c)
	for _, e := range entries {
		p.rows[e.row].shift(-e.value * value)
	}
	p.steps = append(p.steps, fixedColumn{column{j, p.cost[j], entries}, side, c.lower == c.upper})
}

func (l *line) shift(by float64) { l.lower, l.upper = plus(l.lower, by), plus(l.upper, by) }

// plus returns a + b, or 0 if they cancel up to rounding errors.
func plus(a, b float64) float64 {
	if math.Abs(a+b) < cancelled*math.Abs(b) {
		return 0
	}
	return a + b
}

// eliminateFree substitutes for column j if its rows imply its bounds, and one of
// them is a stable pivot row that causes little fill. It reports whether it did.
func (p *Program) eliminateFree(j int32) bool {
	c := &p.cols[j]
	pivot, shortest := entry{}, math.MaxInt
	for _, k := range p.live(c) {
		e := p.entries[k]
		r := &p.rows[e.row]
		if (r.lower == r.upper || c.size == 1) && r.size < shortest && (r.size-2)*(c.size-2)-2 <= maxFill &&
			math.Abs(e.value) >= stablePivot*p.activity(e.row).top {
			pivot, shortest = e, r.size
		}
	}
	if pivot.value == 0 || !p.impliedFree(c) {
		return false
	}
	if r := &p.rows[pivot.row]; r.lower != r.upper {
		// The row's dual must be cost/value, whose sign says which limit holds.
		side, limit := simplex.AtLower, r.lower
		if dual := p.cost[j] / pivot.value; dual < 0 || dual == 0 && !finite(limit) {
			side, limit = simplex.AtUpper, r.upper
		}
		if !finite(limit) {
			return false
		}
		r.lower, r.upper = limit, limit
		p.steps = append(p.steps, heldRow{pivot.row, side})
	}
	p.substitute(pivot)
	return true
}

// impliedFree reports whether the rows of c and the bounds of their other
// columns keep c within its bounds.
func (p *Program) impliedFree(c *line) bool {
	needsLower, needsUpper := finite(c.lower), finite(c.upper)
	for _, k := range p.live(c) {
		e := p.entries[k]
		r, a := &p.rows[e.row], p.activity(e.row)
		least, most := scaled(e.value, c.lower, c.upper)
		lower, upper := scaled(1/e.value,
			r.lower-a.most.without(most, math.Inf(1)), r.upper-a.least.without(least, math.Inf(-1)))
		needsLower, needsUpper = needsLower && !atMost(c.lower, lower), needsUpper && !atMost(upper, c.upper)
	}
	return !needsLower && !needsUpper
}

// absorbSlack removes a column whose only entry is e, if that is in an equation.
// The column's bounds become the row's limits.
func (p *Program) absorbSlack(e entry) {
	r, c := &p.rows[e.row], &p.cols[e.col]
	if r.lower != r.upper {
		return
	}
	dual := p.cost[e.col] / e.value
	if dual != 0 && math.Abs(e.value) < stablePivot*p.activity(e.row).top {
		return
	}
	p.remove(c)
	for _, k := range p.live(r) {
		other := p.entries[k]
		p.cost[other.col], p.cols[other.col].unchanged = plus(p.cost[other.col], -dual*other.value), false
	}
	least, most := scaled(e.value, c.lower, c.upper)
	r.lower, r.upper = plus(r.lower, -most), plus(r.upper, -least)
	p.steps = append(p.steps, slackColumn{e, dual})
}

// substitute removes the row and column of pivot, by subtracting multiples of
// that equation from the costs and the other rows. The column's bounds are lost.
func (p *Program) substitute(pivot entry) {
	entries, cost := p.remove(&p.cols[pivot.col]), p.cost[pivot.col]
	equation := p.remove(&p.rows[pivot.row])
	for _, e := range equation {
		p.cost[e.col] = plus(p.cost[e.col], -cost/pivot.value*e.value)
	}
	for _, e := range entries {
		if e.row != pivot.row {
			factor := -e.value / pivot.value
			p.addToRow(e.row, equation, factor)
			p.rows[e.row].shift(factor * p.rows[pivot.row].lower)
		}
	}
	p.steps = append(p.steps, substitution{column{pivot.col, cost, entries}, pivot})
}

// addToRow adds factor times the terms to row i.
func (p *Program) addToRow(i int32, terms []entry, factor float64) {
	r := &p.rows[i]
	old := p.live(r)
	for _, k := range old {
		p.slot[p.entries[k].col] = k + 1
	}
	for _, t := range terms {
		change := factor * t.value
		if k := p.slot[t.col] - 1; k >= 0 {
			if p.entries[k].value = plus(p.entries[k].value, change); p.entries[k].value == 0 {
				p.deleteEntry(k)
			}
		} else if change != 0 {
			for _, l := range [...]*line{r, &p.cols[t.col]} {
				l.entries = append(l.entries, int32(len(p.entries)))
				l.size++
			}
			p.entries = append(p.entries, entry{i, t.col, change})
		}
	}
	for _, k := range old {
		p.slot[p.entries[k].col] = 0
	}
	p.work += 50 * int64(len(terms))
}
