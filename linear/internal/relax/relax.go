// Package relax is the linear relaxation of an engine's rows, as one more reduction function of its loop.
//
// The simplex works in floats, and nothing that it returns is trusted. Its multipliers are made
// whole, and the rows are added up exactly (dual.go). That one sum bounds the cost, empties the
// box or fixes variables (reduce.go), and is the reason and the proof of each (reason.go). If the
// floats are wrong, a bound is missed, and that is all.
package relax

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

var one = intervals.Of(1)

// A Relaxation mirrors in a simplex the rows of a model, and cuts, over the variables
// that were not fixed when it was last compacted.
type Relaxation struct {
	// Suggest, if set, may overwrite whatever numbers come from the simplex. It is for tests.
	Suggest func([]float64)

	engine  *engine.Engine
	lp      *simplex.LP
	rows    []row
	omitted []row // those with a coefficient that a float cannot hold, which only exact solves see
	columns
	cost
	work fixpoint.Work // besides that of lp
	exactSolves

	sum     rowSum
	reducer reducer
}

// A cost is what the relaxation minimizes.
type cost struct {
	costTerms  []cuts.Term
	costWords  words         // of the variables that have a column
	fixedCost  intervals.Int // of the others
	isIntegral bool          // only whole costs count, so a bound is rounded up
	offset     intervals.Int // by which the cost exceeds the simplex's objective
}

// New returns the relaxation of m, from which e was made, for minimizing cost. A seed other
// than 0 shuffles the rows, which changes how the simplex breaks ties and so which optimum it finds.
func New(e *engine.Engine, m *model.Model, cost []cuts.Term, seed uint64) *Relaxation {
	r := &Relaxation{engine: e}
	r.costTerms, r.isIntegral, r.colOf, r.reals = cost, !m.HasReal(cost), make([]simplex.Col, len(m.Names)), m.Reals
	for _, steps := range m.Steps {
		r.steps = append(r.steps, steps.Float64())
	}
	for id := range model.RowID(len(m.Rows)) {
		added := row{slot: engine.NoSide}
		for h := range m.Halves(id) {
			added.halves[h.Flip()] = &half{Derivation: m.Given(h)}
		}
		r.rows = append(r.rows, added)
	}
	if seed != 0 {
		rand.New(rand.NewPCG(seed, 0)).Shuffle(len(r.rows), func(i, j int) { r.rows[i], r.rows[j] = r.rows[j], r.rows[i] })
	}
	r.compact()
	return r
}

// Clone returns a relaxation like r for e, which has the same variables and no wider a box.
func (r *Relaxation) Clone(e *engine.Engine) *Relaxation {
	for _, w := range slices.Concat(r.rows, r.omitted) {
		for _, h := range w.halves {
			if h != nil {
				r.lineOf(h) // only this engine can prove it
			}
		}
	}
	c := &Relaxation{Suggest: r.Suggest, engine: e, lp: r.lp.Clone(), rows: slices.Clone(r.rows), omitted: r.omitted, columns: r.columns, cost: r.cost}
	c.cursor, c.synced, c.scratch = nil, nil, nil
	c.copyBox()
	return c
}

// compact builds the simplex anew, without the variables that are fixed and the rows
// that the box implies. It keeps as much of the basis as it can. No checkpoint may be open.
func (r *Relaxation) compact() {
	old, oldCols, rows, omitted := r.lp, r.colOf, r.rows, r.omitted
	lower, upper := r.chooseColumns()
	r.lp, r.rows, r.omitted = simplex.New(r.columnCosts(), lower, upper), nil, nil
	var basis []simplex.State
	for i := 0; old != nil && i < len(r.vars); i++ {
		basis = append(basis, old.ColState(oldCols[r.vars[i]]))
	}
	for i, kept := range rows {
		if r.add(kept) && old != nil {
			basis = append(basis, old.RowState(simplex.Row(i)))
		}
	}
	for _, kept := range omitted {
		r.add(kept)
	}
	if old != nil {
		r.work += fixpoint.Work(old.Work())
		r.lp.SetBasis(basis)
	}
}

// Refresh copies the engine's box to the simplex, and compacts it if that has become worthwhile. No checkpoint may be open.
func (r *Relaxation) Refresh() {
	const fixedParts = 5 // one column in this many must be fixed
	if fixedParts*r.copyBox() > len(r.vars) {
		r.compact()
	}
}

// columnCosts works out the cost over the columns, and returns it for the simplex.
func (r *Relaxation) columnCosts() []float64 {
	var (
		costs         = make([]float64, len(r.vars))
		terms         []cuts.Term
		fixed, origin intervals.Sum
	)
	for _, t := range r.costTerms {
		if c := r.colOf[t.Var]; c != noCol {
			costs[c], terms = t.Coef.Float64()*r.unit(t.Var), append(terms, t)
			origin.AddProduct(t.Coef, r.Origin(t.Var))
		} else {
			value, _ := r.engine.Low(model.Plus(t.Var))
			fixed.AddProduct(t.Coef, value)
		}
	}
	r.costWords, r.fixedCost, r.offset = r.wordsOf(terms), fixed.Int(), fixed.Int().Add(origin.Int())
	return costs
}

// SetCost replaces what is minimized. It is for a relaxation that has not joined the loop.
func (r *Relaxation) SetCost(cost []cuts.Term) {
	r.costTerms, r.isIntegral = cost, !r.engine.Model().HasReal(cost)
	r.lp.SetCosts(r.columnCosts())
	r.work += fixpoint.Work(len(r.vars))
}

// Solve runs the simplex, outside the loop, until Work has reached until.
func (r *Relaxation) Solve(ctx context.Context, until fixpoint.Work) simplex.Status {
	if r.Work() >= until {
		return simplex.Stopped
	}
	return r.lp.Solve(ctx, simplex.Limits{Work: int64(until - r.Work())})
}

// Work returns the effort so far, in units of about a nanosecond. It does not depend on the engine's order.
func (r *Relaxation) Work() fixpoint.Work { return r.work + fixpoint.Work(r.lp.Work()) }

// Charge counts work that was done on the relaxation's behalf.
func (r *Relaxation) Charge(work fixpoint.Work) { r.work += work }

// LP returns the simplex, whose bounds and rows must be left to the relaxation.
func (r *Relaxation) LP() *simplex.LP { return r.lp }

// Objective returns the cost of the simplex's solution, roughly.
func (r *Relaxation) Objective() float64 { return r.lp.Objective() + r.offset.Float64() }

// Save records the state of the simplex for the present box.
func (r *Relaxation) Save(s *simplex.Snapshot) {
	r.sync()
	r.lp.Save(s)
}

// Restore returns to a state that Save recorded, once the engine has been rolled back to that box.
func (r *Relaxation) Restore(s *simplex.Snapshot) {
	r.sync()
	r.lp.Restore(s)
}

// suggested returns numbers from the simplex as the caller is to see them.
func (r *Relaxation) suggested(numbers []float64) []float64 {
	if r.Suggest != nil {
		numbers = slices.Clone(numbers)
		r.Suggest(numbers)
	}
	return numbers
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
