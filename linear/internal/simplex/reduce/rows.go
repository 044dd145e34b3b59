package reduce

import (
	"math"

	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// An activity is the range of a row's sum over the bounds.
type activity struct {
	least, most extreme
	top         float64 // the size of the largest coefficient
	known       bool
}

// An extreme is a sum whose infinite terms are counted apart.
type extreme struct {
	sum  float64
	open int
}

func (x *extreme) add(v float64) {
	if finite(v) {
		x.sum += v
	} else {
		x.open++
	}
}

// without returns the sum without its term v, or infinity if another is infinite.
func (x extreme) without(v, infinity float64) float64 {
	switch {
	case x.open == 0:
		return x.sum - v
	case x.open == 1 && !finite(v):
		return x.sum
	}
	return infinity
}

func (p *Program) activity(i int32) *activity {
	a := &p.activities[i]
	if !a.known {
		*a = activity{known: true}
		for _, k := range p.live(&p.rows[i]) {
			e := p.entries[k]
			least, most := scaled(e.value, p.cols[e.col].lower, p.cols[e.col].upper)
			a.least.add(least)
			a.most.add(most)
			a.top = max(a.top, math.Abs(e.value))
		}
		p.work += 10 * int64(p.rows[i].size)
	}
	return a
}

// reduceRow removes row i if it always holds, is a bound, forces its columns or
// is an equation of two columns.
func (p *Program) reduceRow(i int32) {
	r, a := &p.rows[i], p.activity(i)
	least, most := a.least.without(0, math.Inf(-1)), a.most.without(0, math.Inf(1))
	switch {
	case atMost(r.lower, least) && atMost(most, r.upper):
		p.remove(r)
		p.steps = append(p.steps, droppedRow{})
	case !atMost(least, r.upper) || !atMost(r.lower, most):
	case r.size == 1:
		e := p.entries[p.live(r)[0]]
		lower, upper := scaled(1/e.value, r.lower, r.upper)
		p.remove(r)
		p.steps = append(p.steps, p.tighten(e, lower, upper))
	case atMost(r.upper, least):
		p.force(r, simplex.AtUpper)
	case atMost(most, r.lower):
		p.force(r, simplex.AtLower)
	case r.size == 2 && r.lower == r.upper:
		p.eliminateDoubleton(r)
	}
}

// tighten gives the column of e the bounds that its row implies, where those
// are better. The row is about to go.
func (p *Program) tighten(e entry, lower, upper float64) boundRow {
	c := &p.cols[e.col]
	s := boundRow{entry: e, gaveLower: !atMost(lower, c.lower), gaveUpper: !atMost(c.upper, upper)}
	if s.gaveLower {
		c.lower = min(lower, c.upper)
	}
	if s.gaveUpper {
		c.upper = max(upper, c.lower)
	}
	if s.gaveLower || s.gaveUpper {
		c.unchanged = false
		for _, k := range p.live(c) {
			p.touchRow(p.entries[k].row)
		}
	}
	return s
}

// force fixes the columns of a row that can only just reach the given limit.
func (p *Program) force(r *line, limit simplex.State) {
	entries := p.remove(r)
	p.steps = append(p.steps, forcingRow{entries, limit})
	for _, e := range entries {
		p.fix(e.col, turned(limit, e.value > 0))
	}
}

// eliminateDoubleton substitutes for x by ax + by = c, and gives its bounds to y.
func (p *Program) eliminateDoubleton(r *line) {
	entries := p.live(r)
	x, y := p.entries[entries[0]], p.entries[entries[1]]
	if p.cols[y.col].size < p.cols[x.col].size {
		x, y = y, x
	}
	if math.Abs(x.value) < stablePivot*math.Abs(y.value) {
		x, y = y, x
	}
	least, most := scaled(x.value, p.cols[x.col].lower, p.cols[x.col].upper)
	lower, upper := scaled(1/y.value, r.lower-most, r.lower-least)
	p.steps = append(p.steps, doubleton{p.tighten(y, lower, upper), x})
	p.substitute(x)
}
