package engine

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Variables, rows and reducers can be added between runs. A rollback removes those
// added since its checkpoint, which are always the last of their lists.

// AddVar adds an integer variable.
func (e *Engine) AddVar(name string, domain intervals.Interval) cuts.Var {
	x := e.model.AddVar(name, domain)
	e.admitVars()
	return x
}

// AddRow adds the row "Σ terms lies within limits". No variable may repeat in terms.
func (e *Engine) AddRow(terms []cuts.Term, limits intervals.Interval) model.RowID {
	r := e.model.AddRow(terms, limits)
	e.admitRow(r)
	return r
}

// An extent is how much an engine holds.
type extent struct{ vars, rows, funcs, size int }

func (e *Engine) extent() extent {
	return extent{len(e.model.Names), len(e.model.Rows), len(e.funcs), e.size}
}

// shrink removes what has been added since the engine had this extent.
func (e *Engine) shrink(to extent) {
	if to == e.extent() {
		return
	}
	for r := model.RowID(to.rows); int(r) < len(e.model.Rows); r++ {
		e.unlist(r)
	}
	for _, f := range e.funcs[to.funcs:] {
		switch f.kind {
		case fanFunction:
			e.sides[f.index].fan, e.fans[f.index].coefs = noFunc, 0
		case packedFunction:
			e.packed = e.packed[:len(e.packed)-1]
		case rowFunction:
			if e.rows[len(e.rows)-1].mixed > 0 {
				e.mixedRows = e.mixedRows[:len(e.mixedRows)-1]
			}
			e.rows, e.slacks = e.rows[:len(e.rows)-1], e.slacks[:len(e.slacks)-2]
		case reducerFunction:
			last := len(e.reducers) - 1
			for _, s := range e.reducers[last].watched {
				e.sides[s].watches.count--
			}
			e.reducers = e.reducers[:last]
		case cutFunction: // are added only while no checkpoint is open
		}
	}
	if m := e.model; to.rows < len(m.Rows) {
		m.Terms, m.Rows = m.Terms[:m.Rows[to.rows].Start], m.Rows[:to.rows]
	}
	n := 2 * to.vars
	e.model.TruncateVars(cuts.Var(to.vars))
	e.realSides = e.realSides[:min(n, len(e.realSides))]
	e.low, e.sides, e.last = e.low[:n], e.sides[:n], e.last[:n]
	e.fans, e.cycles.counts, e.tiesOf = e.fans[:n], e.cycles.counts[:n], e.tiesOf[:to.vars]
	e.watches.truncate(n)
	e.arcs.truncate(n)
	e.ties.truncate(to.vars)
	e.funcs, e.size = e.funcs[:to.funcs], to.size
}

// unlist takes an entry off each list that row r is on.
func (e *Engine) unlist(r model.RowID) {
	kind := e.kindFor(r)
	for h := range e.model.Halves(r) {
		for _, t := range e.model.RowTerms(r) {
			switch s := t.Side ^ h.Flip(); {
			case kind == fanFunction:
				e.fans[s].arcs.count--
			case kind == rowFunction:
				e.sides[s].watches.count--
			case h == r.Upper():
				e.tiesOf[s.Var()].count--
			}
		}
	}
}
