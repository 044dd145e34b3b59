package linear

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/enumerate"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// cone returns the system of the directions that lead from any solution to another: those that keep
// every row and bound, and move no variable of a propagator. It has the variables of the run's model.
func (e *enumeration) cone() *System {
	cone := NewSystem()
	for x, name := range e.model.Names {
		cone.Var(name, model.Recession(e.engine.Interval(cuts.Var(x))))
	}
	for _, p := range e.sys.propagators {
		for _, x := range p.Vars {
			cone.SetDomain(Var(e.numbers.NewVar(cuts.Var(x))), intervals.New(0, 0))
		}
	}
	for r := range model.RowID(len(e.model.Rows)) {
		var c Constraint
		for _, t := range e.model.AppendLeft(nil, r.Upper()) {
			c.Sum = append(c.Sum, Term{Coef: Whole(t.Coef), Var: Var(t.Var)})
		}
		c.Lower, c.Upper = limitsOf(model.Recession(e.model.Limits(r)))
		cone.Add("", c)
	}
	return cone
}

// findRay returns a direction of the cone that is not 0, over the system's variables, or nil if it finds none.
func (e *enumeration) findRay(ctx context.Context) Solution {
	budget := min(e.search.Left()/4, 64*enumerate.PropagationLimit(e.model))
	if len(e.search.OpenSides()) == 0 || budget <= 0 {
		return nil
	}
	e.search.Charge(budget)
	for direction, err := range Solutions(ctx, e.cone(), WithBudget(budget)) {
		if err == nil && slices.ContainsFunc(direction, func(step intervals.Int) bool { return !step.IsZero() }) {
			ray := make(Solution, len(direction))
			for x := range ray {
				ray[x] = direction[e.numbers.NewVar(cuts.Var(x))]
			}
			return ray
		}
	}
	return nil
}
