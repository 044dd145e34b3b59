package presolve

import (
	"context"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// load returns the matrix of p, and all its columns by variable.
func load(ctx context.Context, p *Problem) (*matrix, []column) {
	from := p.Model
	m := &matrix{ctx: ctx, costScale: one, changes: 1, names: from.Names, nextRow: int32(len(from.Rows))}
	columns, rows := make([]column, p.Vars()), make([]row, len(from.Rows))
	entries, lists := make([]entry, len(from.Terms)), make([]*entry, 2*len(from.Terms))
	list := func(n int) (room []*entry) {
		room, lists = lists[:0:n], lists[n:]
		return room
	}
	lengths := make([]int, len(columns))
	for _, t := range from.Terms {
		lengths[t.Side.Var()]++
	}
	for x := range p.Vars() {
		columns[x] = column{entries: list(lengths[x]), bounds: spanOf(from.Domain(x)), id: x, isReal: from.IsReal(x), steps: from.StepsOf(x)}
		m.columns = append(m.columns, &columns[x])
		m.isInfeasible = m.isInfeasible || from.Domain(x).IsEmpty()
	}
	for _, t := range p.Cost {
		columns[t.Var].cost = t.Coef
	}
	for id := range model.RowID(len(rows)) {
		r := &rows[id]
		*r = row{entries: list(len(from.RowTerms(id))), limits: spanOf(from.Limits(id)), id: int32(id), changed: m.changes}
		m.isInfeasible = m.isInfeasible || from.Limits(id).IsEmpty()
		if r.isGone() {
			continue
		}
		m.rows = append(m.rows, r)
		for _, t := range from.RowTerms(id) {
			e := &entries[0]
			*e, entries = entry{coef: model.Signed(from.Pool.Unpack(t.Coef), t.Side).Coef, row: r, column: &columns[t.Side.Var()]}, entries[1:]
			e.link()
		}
	}
	return m, columns
}

// sweep forgets the rows and the columns that are gone.
func (m *matrix) sweep() {
	m.rows = slices.DeleteFunc(m.rows, (*row).isGone)
	m.columns = slices.DeleteFunc(m.columns, func(c *column) bool { return c.isGone })
}

// model returns the matrix, which must be swept, as a model. Its variables are the columns in order, and newVar has them by the columns' ids.
func (m *matrix) model() (to *model.Model, newVar []cuts.Var) {
	to, newVar = new(model.Model), make([]cuts.Var, len(m.names))
	for _, c := range m.columns {
		if c.isReal {
			newVar[c.id] = to.AddReal(m.names[c.id], c.bounds.interval(), c.steps)
		} else {
			newVar[c.id] = to.AddVar(m.names[c.id], c.bounds.interval())
		}
	}
	var terms []cuts.Term
	for _, r := range m.rows {
		terms = terms[:0]
		for _, e := range r.entries {
			terms = append(terms, cuts.Term{Coef: e.coef, Var: newVar[e.column.id]})
		}
		slices.SortFunc(terms, byVariable)
		to.AddRow(terms, r.limits.interval())
	}
	return to, newVar
}

// problem returns what is left of p, which was loaded with these columns.
func (m *matrix) problem(p *Problem, columns []column) *Problem {
	back := &postsolve{fixing{values: make([]intervals.Int, len(columns))}, m.undo}
	if m.isInfeasible {
		to := new(model.Model)
		to.AddRow(nil, intervals.AtLeast(one))
		return p.Derive(to, nil, new(big.Rat), Rat(one), back.fixing)
	}
	m.sweep()
	to, newVar := m.model()
	var cost []cuts.Term
	for x := range columns {
		if c := &columns[x]; c.isGone {
			back.values[x] = c.bounds[up].value // or else an undo step sets it
		} else {
			back.kept, cost = append(back.kept, c.id), append(cost, cuts.Term{Coef: c.cost, Var: newVar[x]})
		}
	}
	unit := new(big.Rat).Inv(Rat(m.costScale))
	next := p.Derive(to, cost, new(big.Rat).Mul(Rat(m.constant), unit), unit, back)
	for _, cut := range p.Cuts {
		if q, ok := carry(cut.Inequality(), columns, newVar); ok {
			next.Cuts = append(next.Cuts, proof.Lemma(to.Reals, q, 0))
		}
	}
	return next
}

func byVariable(a, b cuts.Term) int { return int(a.Var - b.Var) }

// carry returns a cut over the new variables, or false if one of its own has been restated or none is left.
// It still holds, since a solution lifts to one with the same values of the others.
func carry(cut cuts.Inequality, columns []column, newVar []cuts.Var) (q cuts.Inequality, ok bool) {
	q.Upper = cut.Upper
	for _, t := range cut.Terms {
		switch c := &columns[t.Var]; {
		case c.isRestated:
			return q, false
		case c.isGone:
			q.Upper = q.Upper.Sub(t.Coef.Mul(c.bounds[up].value))
		default:
			q.Terms = append(q.Terms, cuts.Term{Coef: t.Coef, Var: newVar[t.Var]})
		}
	}
	return q, len(q.Terms) > 0
}
