package linear

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/search"
)

// A searchModel is a system as the search has it, and the way between the two.
type searchModel struct {
	sys     *System
	model   *model.Model
	cost    cost
	owners  []model.RowID   // as [System.gridModel] returns them,
	factors []intervals.Int // and these too
}

func newSearchModel(sys *System) (*searchModel, error) {
	// A real variable's grid holds its declared bounds exactly. Beyond that it only serves propagation, which a
	// linear program does not need, and a coarse one keeps the coefficients short.
	const leastSteps = 1000
	m := &searchModel{sys: sys}
	var err error
	m.model, m.owners, m.factors, err = sys.gridModel(func(x Var) intervals.Int {
		steps := sys.Range(x).widen(one)
		for sys.NumReals() < sys.NumVars() && steps.Cmp(intervals.Of(leastSteps)) < 0 {
			steps = steps.Mul(intervals.Of(10))
		}
		return steps
	})
	if err != nil {
		return nil, err
	}
	m.cost = costOf(sys.objective, m.model, model.Renumbering{})
	return m, nil
}

// values returns the system's values at a point of the model.
func (m *searchModel) values(p search.Point) Values {
	values := make(Values, len(p.Nums))
	for x, n := range p.Nums {
		if !n.IsZero() {
			values[x] = fraction(n, p.Den.Mul(m.model.StepsOf(cuts.Var(x))))
		}
	}
	return values
}

// point is the inverse of values.
func (m *searchModel) point(values Values) search.Point {
	p := search.Point{Nums: make([]intervals.Int, len(values)), Den: one}
	for _, v := range values {
		p.Den = v.widen(p.Den)
	}
	for x, v := range values {
		p.Nums[x] = v.times(p.Den).Mul(m.model.StepsOf(cuts.Var(x)))
	}
	return p
}

// solutionOf returns values as integers, or nil if s has real variables.
func (s *System) solutionOf(values Values) Solution {
	if s.NumReals() > 0 {
		return nil
	}
	whole := make(Solution, len(values))
	for x, v := range values {
		whole[x] = v.num
	}
	return whole
}

// answer returns what the result of a search says of the system.
func (m *searchModel) answer(result search.Result) *Answer {
	a := &Answer{Bound: m.cost.limitAt(result.Bound), Nodes: result.Nodes}
	if result.Best != nil {
		a.Values, a.Objective = m.values(result.Best.Solution), m.cost.at(result.Best.Cost)
		a.Solution = m.sys.solutionOf(a.Values)
	}
	switch {
	case result.Ray != nil:
		a.Status = Unbounded
	case result.Complete && result.Best != nil:
		a.Status = Optimal
	case result.Complete:
		a.Status = Infeasible
	case result.Best != nil:
		a.Status = Feasible
	}
	return a
}

// progress returns what a report says of the system.
func (m *searchModel) progress(r search.Report) Progress {
	now := Progress{Phase: phaseOf[r.Phase], Nodes: r.Nodes, Bound: m.cost.limitAt(r.Bound)}
	if r.Best != nil {
		now.Best = m.cost.limitAt(r.Best.Cost)
	}
	return now
}

// addDuals sets the duals and reduced costs of an answer that has a solution, unless ctx ends first.
func (m *searchModel) addDuals(ctx context.Context, a *Answer, result search.Result, task search.Task) {
	duals, ok := result.Duals(ctx, task)
	if !ok {
		return
	}
	// The objective is unit times the cost, and a row or a variable of the model is the caller's times its factor or its steps.
	inUnits := func(n, factor intervals.Int) Number {
		if n.IsZero() {
			return Number{}
		}
		return fraction(n.Mul(factor).Mul(m.cost.unit.Num()), duals.Den.Mul(m.cost.unit.Den()))
	}
	a.Duals, a.Reduced = make([]Number, m.sys.NumRows()), make([]Number, m.sys.NumVars())
	for r, y := range duals.Rows {
		switch extra := r - m.sys.NumRows(); {
		case m.factors == nil:
			a.Duals[r] = inUnits(y, m.sys.scaleOf(Row(r)))
		case extra < 0:
			a.Duals[r] = inUnits(y, m.factors[r])
		default:
			a.Duals[m.owners[extra]] = a.Duals[m.owners[extra]].Add(inUnits(y, m.factors[r]))
		}
	}
	for x, d := range duals.Reduced {
		a.Reduced[x] = inUnits(d, m.model.StepsOf(cuts.Var(x)))
	}
}
