// Package relax keeps the linear relaxation of an engine's rows in a simplex, and turns
// what the simplex suggests into exact bounds and cuts. Nothing that the simplex
// returns is trusted: if it is wrong, a cut or a bound is missed, and that is all.
package relax

import (
	"context"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

var one = intervals.Of(1)

// A Relaxation mirrors the rows of a model, and cuts, over the variables that were
// not fixed when it was last compacted.
type Relaxation struct {
	// Suggest, if set, may overwrite whatever numbers come from the simplex. It is for tests.
	Suggest func([]float64)

	engine *engine.Engine
	lp     *simplex.LP
	cost   []cuts.Term
	rows   []row
	vars   []cuts.Var    // by column
	colOf  []simplex.Col // by variable; noCol if it is fixed
	// origin is subtracted from each variable, so that floats can tell its values apart. It is nil if all are 0.
	origin []intervals.Int
	work   int64 // besides that of lp

	wholeCost wholeRow
	fixedCost intervals.Int // of the variables with no column
	offset    intervals.Int // fixedCost, and that of the origins
	dual      Dual
	cursor    *engine.Pos // the simplex knows of the moves before this one
	synced    []cuts.Var  // the variables of the moves that it was told of
	scratch   []float64
}

const noCol simplex.Col = -1

// A row is one of the simplex, as the exact inequalities that it stands for.
type row struct {
	upper, lower *cuts.Derivation // with opposite left sides; one may be nil
	slot         model.Side       // what the engine holds a cut under; NoSide for a row of the model
	wholeRow
	isCut bool
	idle  int // the solutions in a row for which it has been slack
}

// New returns the relaxation of m, from which e was made, for minimizing cost.
func New(e *engine.Engine, m *model.Model, cost []cuts.Term) *Relaxation {
	r := &Relaxation{engine: e, cost: cost, colOf: make([]simplex.Col, len(m.Names))}
	for id := range model.RowID(len(m.Rows)) {
		added := row{slot: engine.NoSide}
		if m.Limit(id.Upper()) != model.Open {
			added.upper = m.Given(id.Upper())
		}
		if m.Limit(id.Lower()) != model.Open {
			added.lower = m.Given(id.Lower())
		}
		r.rows = append(r.rows, added)
	}
	r.Compact()
	return r
}

// Compact builds the simplex anew, without the variables that are fixed and the rows
// that the box implies. It keeps as much of the basis as it can. No checkpoint may be open.
func (r *Relaxation) Compact() {
	old, oldCols := r.lp, slices.Clone(r.colOf)
	var basis []simplex.State
	var lower, upper []float64
	r.vars, r.origin = nil, nil
	for x := range cuts.Var(len(r.colOf)) {
		domain := r.engine.Interval(x)
		r.chooseOrigin(x, domain)
		if _, fixed := domain.Value(); fixed {
			r.colOf[x] = noCol
			continue
		}
		l, u := r.ends(x)
		r.colOf[x], r.vars, lower, upper = simplex.Col(len(r.vars)), append(r.vars, x), append(lower, l), append(upper, u)
		if old != nil {
			basis = append(basis, old.ColState(oldCols[x]))
		}
	}
	r.lp = simplex.New(r.costs(), lower, upper)
	rows := r.rows
	r.rows = nil
	for i, kept := range rows {
		if r.add(kept) && old != nil {
			basis = append(basis, old.RowState(simplex.Row(i)))
		}
	}
	if old != nil {
		r.work += old.Work()
		r.lp.SetBasis(basis)
	}
}

// chooseOrigin shifts x if all its values are far from 0.
func (r *Relaxation) chooseOrigin(x cuts.Var, domain intervals.Interval) {
	const farBits = 24
	end, closed := domain.Lower()
	if !closed || end.Sign() < 0 {
		if end, closed = domain.Upper(); end.Sign() > 0 {
			return
		}
	}
	if closed && end.BitLen() > farBits {
		if r.origin == nil {
			r.origin = make([]intervals.Int, len(r.colOf))
		}
		r.origin[x] = end
	}
}

// Origin returns the value of x that the simplex calls 0.
func (r *Relaxation) Origin(x cuts.Var) intervals.Int {
	if r.origin == nil {
		return intervals.Int{}
	}
	return r.origin[x]
}

// ends returns the bounds of x as the simplex has them.
func (r *Relaxation) ends(x cuts.Var) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if low, ok := r.engine.Low(model.Plus(x)); ok {
		lower = low.Sub(r.Origin(x)).Float64()
	}
	if low, ok := r.engine.Low(model.Minus(x)); ok {
		upper = -low.Add(r.Origin(x)).Float64()
	}
	return lower, upper
}

// costs works out the cost over the columns, and returns it for the simplex.
func (r *Relaxation) costs() []float64 {
	var (
		costs         = make([]float64, len(r.vars))
		terms         []cuts.Term
		cols          []simplex.Col
		fixed, origin intervals.Sum
	)
	for _, t := range r.cost {
		if c := r.colOf[t.Var]; c != noCol {
			costs[c], terms, cols = t.Coef.Float64(), append(terms, t), append(cols, c)
			origin.AddProduct(t.Coef, r.Origin(t.Var))
		} else {
			value, _ := r.engine.Low(model.Plus(t.Var))
			fixed.AddProduct(t.Coef, value)
		}
	}
	r.wholeCost, r.fixedCost, r.offset = wholeRowOf(terms, 1, cols), fixed.Int(), fixed.Int().Add(origin.Int())
	return costs
}

// SetCost replaces what is minimized.
func (r *Relaxation) SetCost(cost []cuts.Term) {
	r.cost = cost
	r.lp.SetCosts(r.costs())
	r.work += int64(len(r.vars))
}

// add puts a row into the simplex, and reports whether anything was left of it.
func (r *Relaxation) add(added row) bool {
	added.upper, added.lower = r.reduce(added.upper), r.reduce(added.lower)
	if added.upper == nil && added.lower == nil {
		return false
	}
	lower, upper := math.Inf(-1), math.Inf(1)
	if added.upper != nil {
		upper = r.shifted(added.upper.Inequality()).Float64()
	}
	if added.lower != nil {
		lower = -r.shifted(added.lower.Inequality()).Float64()
	}
	terms, sign := added.terms()
	cols, coefs := make([]simplex.Col, len(terms)), make([]float64, len(terms))
	for i, t := range terms {
		cols[i], coefs[i] = r.colOf[t.Var], float64(sign)*t.Coef.Float64()
	}
	r.lp.AddRow(cols, coefs, lower, upper)
	added.wholeRow = wholeRowOf(terms, sign, cols)
	r.rows = append(r.rows, added)
	r.work += 10 * int64(len(terms))
	return true
}

// terms returns the left side of the row, which is these terms times sign.
func (w *row) terms() (terms []cuts.Term, sign int64) {
	if w.upper != nil {
		return w.upper.Inequality().Terms, 1
	}
	return w.lower.Inequality().Terms, -1
}

// reduce puts the values of the variables that have no column into d.
// It returns nil if the box implies d, or if a float cannot hold a coefficient.
func (r *Relaxation) reduce(d *cuts.Derivation) *cuts.Derivation {
	const floatBits = 900
	if d == nil || r.engine.Implies(d.Inequality()) {
		return nil
	}
	premises := []cuts.Premise{d.Times(one)}
	for _, t := range d.Inequality().Terms {
		if r.colOf[t.Var] == noCol {
			premises = append(premises, r.engine.Given(model.SideOf(t)).Times(t.Coef.Abs()))
		} else if t.Coef.BitLen() > floatBits {
			return nil
		}
	}
	if len(premises) > 1 {
		d, _ = cuts.Combine(premises...)
	}
	return d
}

// shifted returns the right side of q once its variables are measured from their origins.
func (r *Relaxation) shifted(q cuts.Inequality) intervals.Int {
	for i := 0; r.origin != nil && i < len(q.Terms); i++ {
		q.Upper = q.Upper.Sub(q.Terms[i].Coef.Mul(r.origin[q.Terms[i].Var]))
	}
	return q.Upper
}

// Refresh copies the engine's box to the simplex, and compacts it if that has become worthwhile.
func (r *Relaxation) Refresh() {
	fixed := 0
	for c, x := range r.vars {
		lower, upper := r.ends(x)
		if r.lp.SetBounds(simplex.Col(c), lower, upper); lower == upper {
			fixed++
		}
	}
	if r.work += 10 * int64(len(r.vars)); 5*fixed > len(r.vars) {
		r.Compact()
	}
}

// Solve runs the simplex until Work has reached until.
func (r *Relaxation) Solve(ctx context.Context, until int64) simplex.Status {
	if r.Work() >= until {
		return simplex.Stopped
	}
	return r.lp.Solve(ctx, simplex.Limits{Work: until - r.Work()})
}

// Work returns the effort so far, in about a nanosecond's units. It does not depend on the engine's order.
func (r *Relaxation) Work() int64 { return r.work + r.lp.Work() }

// suggested returns numbers from the simplex as the caller is to see them.
func (r *Relaxation) suggested(numbers []float64) []float64 {
	if r.Suggest != nil {
		numbers = slices.Clone(numbers)
		r.Suggest(numbers)
	}
	return numbers
}

// point returns the simplex's solution over all variables.
func (r *Relaxation) point() cuts.Point {
	offset := make([]float64, len(r.colOf))
	values := r.suggested(r.lp.Values())
	for x, c := range r.colOf {
		if c == noCol {
			offset[x], _ = r.ends(cuts.Var(x))
		} else {
			offset[x] = values[c]
		}
	}
	return cuts.Point{Offset: offset, Origin: r.origin}
}

// Cuts returns the slots of the cuts that are still in the simplex.
func (r *Relaxation) Cuts() []model.Side {
	var slots []model.Side
	for _, w := range r.rows {
		if w.isCut {
			slots = append(slots, w.slot)
		}
	}
	return slots
}
