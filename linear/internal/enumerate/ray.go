package enumerate

import (
	"iter"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Lister yields solutions of a model, as many as it finds within a budget.
type Lister func(*model.Model, fixpoint.Work) iter.Seq[[]intervals.Int]

// FindRay returns a direction other than 0 that leads from any solution to another, or nil if it finds
// none. If there is one, the solutions are none or infinitely many. It spends at most a quarter of the
// work that is left, on having list go through the recession cone.
func (s *Search) FindRay(list Lister) []intervals.Int {
	budget := min(s.left/4, 64*PropagationLimit(s.model))
	if len(s.OpenSides()) == 0 || budget <= 0 {
		return nil
	}
	s.Charge(budget)
	for direction := range list(s.recessionCone(), budget) {
		if slices.ContainsFunc(direction, func(step intervals.Int) bool { return !step.IsZero() }) {
			return direction
		}
	}
	return nil
}

// recessionCone returns the model of the directions that keep every row and bound, and move no variable of a reducer.
func (s *Search) recessionCone() *model.Model {
	isHeld := make([]bool, len(s.model.Names))
	for _, x := range slices.Concat(s.scopes...) {
		isHeld[x] = true
	}
	cone := new(model.Model)
	for x, name := range s.model.Names {
		steps := model.Recession(s.engine.Interval(cuts.Var(x)))
		if isHeld[x] {
			steps = intervals.New(0, 0)
		}
		cone.AddVar(name, steps)
	}
	for r := range model.RowID(len(s.model.Rows)) {
		cone.AddRow(s.model.AppendLeft(nil, r.Upper()), model.Recession(s.model.Limits(r)))
	}
	return cone
}
