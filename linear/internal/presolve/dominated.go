package presolve

import (
	"github.com/cinch-solver/cinch/intervals"
)

// A move is a variable and a direction.
type move struct {
	*column
	toward direction
}

// A signature has a bit, shared with others, for each limit of a row that a move brings nearer, and for each that it eases.
type signature struct{ nears, eases uint64 }

// fixDominatedColumns looks for a move x that is as good as a move y for the cost and for every limit. A solution can
// then trade y for x. If no bound of x stands in the way, y can be traded away wholly, and is fixed at its far bound.
func fixDominatedColumns(m *matrix, _ int) {
	const (
		readings   = 10 // of the matrix that a pass may take
		filterGain = 4  // signatures compared for the work of one entry
	)
	if len(m.columns) == 0 {
		return
	}
	signatures, end := make([][2]signature, m.columns[len(m.columns)-1].id+1), m.work
	for _, c := range m.columns {
		signatures[c.id] = c.signatures()
		end += readings * len(c.entries)
		m.work += len(c.entries)
	}
	for _, c := range m.columns {
		for _, d := range directions {
			if m.work > end || !m.spend(1) {
				return
			}
			x := move{c, d}
			if len(c.entries) == 0 || c.bounds.isPoint() || !m.isUnhindered(x) {
				continue
			}
			own, shared := signatures[c.id][d], x.shortestRow()
			m.work += len(shared.row.entries) / filterGain
			for _, e := range shared.row.entries {
				y := move{e.column, e.along(shared.along(d))}
				other := signatures[y.id][y.toward]
				if own.nears&^other.nears == 0 && other.eases&^own.eases == 0 && m.dominates(x, y) {
					m.fixAt(y.column, y.toward.opposite())
				}
			}
		}
	}
}

func (c *column) signatures() (s [2]signature) {
	for _, e := range c.entries {
		for _, d := range directions {
			if e.locks(d) {
				bit := uint64(1) << (scatter(2*uint64(e.row.id)+uint64(e.along(d))) % 64)
				s[d].nears |= bit
				s[d.opposite()].eases |= bit
			}
		}
	}
	return s
}

// isUnhindered reports whether the bound ahead of x can be ignored, whatever the other variables do within their bounds:
// the rows imply it, or a value past it could be brought back to it at no cost.
func (m *matrix) isUnhindered(x move) bool {
	back := x.toward.opposite()
	if m.isFree(x.column, x.toward) {
		return true
	}
	if !x.likes(back) {
		return false
	}
	m.work += len(x.entries)
	safe, ok := x.safeLimit(back)
	return ok && atMost(x.bounds[x.toward].value.Neg()).implies(safe)
}

// shortestRow returns the entry of x in whose row to look for the moves that it dominates. They are all in each row that locks x.
func (x move) shortestRow() *entry {
	best := x.entries[0]
	for _, e := range x.entries[1:] {
		if locks := e.locks(x.toward); locks != best.locks(x.toward) {
			if locks {
				best = e
			}
		} else if len(e.row.entries) < len(best.row.entries) {
			best = e
		}
	}
	return best
}

// dominates reports whether x can take the place of all that y has moved from its far bound.
func (m *matrix) dominates(x, y move) bool {
	if x.column == y.column || y.isReal && !x.isReal || !y.bounds[y.toward.opposite()].closed || y.bounds.isPoint() ||
		x.toward.times(x.cost).Cmp(y.toward.times(y.cost)) > 0 {
		return false
	}
	for _, e := range x.entries {
		var other intervals.Int
		if f := m.find(e.row, y.column); f != nil {
			other = y.toward.times(f.coef)
		}
		if change := x.toward.times(e.coef).Cmp(other); change > 0 && e.row.limits[up].closed || change < 0 && e.row.limits[down].closed {
			return false
		}
	}
	for _, f := range y.entries {
		if f.locks(y.toward.opposite()) && m.find(f.row, x.column) == nil {
			return false
		}
	}
	return true
}
