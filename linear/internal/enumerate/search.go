// Package enumerate lists and counts the solutions of a system, by depth-first search on the engine.
//
// Both searches need a finite box, so a box with open ends is cut into finite regions
// (regions.go). Both keep their own stack, whose depth does not grow with the number of solutions.
package enumerate

import (
	"context"
	"errors"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// ErrBudget ends a search that has done all the work that it may.
var ErrBudget = errors.New("the work budget is spent")

var one, two = intervals.Of(1), intervals.Of(2)

// A Search is an engine, and what it may spend. After an error it must not be used again.
type Search struct {
	engine *engine.Engine
	model  *model.Model // without the engine's cuts and their hidden variables
	scopes [][]cuts.Var // by reducer
	left   fixpoint.Work
}

// New returns a search of the box of e, whose constraints are the rows of m and a reducer over each scope.
func New(e *engine.Engine, m *model.Model, scopes [][]cuts.Var, budget fixpoint.Work) *Search {
	return &Search{engine: e, model: m, scopes: scopes, left: budget}
}

// PropagationLimit returns the work after which it is better to split a box of m than to go on
// shrinking it, since bounds can creep across a wide interval one step at a time.
func PropagationLimit(m *model.Model) fixpoint.Work {
	return 1<<16 + 1000*fixpoint.Work(len(m.Names)+len(m.Terms))
}

// Left returns the work that the search may still do.
func (s *Search) Left() fixpoint.Work { return s.left }

// Charge counts work that was done outside the engine.
func (s *Search) Charge(work fixpoint.Work) { s.left -= work }

// nodeWork is the charge for a checkpoint, a choice and a rollback.
const nodeWork = 32

// narrow runs the engine for a while. The outcome Stopped means only that it may not have finished.
func (s *Search) narrow(ctx context.Context) (fixpoint.Outcome, error) {
	if ctx.Err() != nil {
		return fixpoint.Stopped, context.Cause(ctx)
	}
	if s.left <= 0 {
		return fixpoint.Stopped, ErrBudget
	}
	before := s.engine.Spent()
	outcome := s.engine.Run(ctx, min(s.left, PropagationLimit(s.model)))
	s.Charge(nodeWork + s.engine.Spent() - before)
	return outcome, s.engine.Fault()
}

// settle runs the engine to its fixpoint, and reports whether any value is left.
func (s *Search) settle(ctx context.Context) (bool, error) {
	for {
		if outcome, err := s.narrow(ctx); err != nil || outcome != fixpoint.Stopped {
			return outcome == fixpoint.Stable, err
		}
	}
}

// try returns to level, and opens the next one with x in lower..upper.
func (s *Search) try(level engine.Level, x cuts.Var, lower, upper intervals.Int) {
	s.engine.Rollback(level)
	s.engine.Checkpoint()
	s.engine.Assume(model.Plus(x), lower)
	s.engine.Assume(model.Minus(x), upper.Neg())
}

// ends returns the bounds of x, which must have both.
func (s *Search) ends(x cuts.Var) (lower, upper intervals.Int) {
	lower, _ = s.engine.Low(model.Plus(x))
	upper, _ = s.engine.Low(model.Minus(x))
	return lower, upper.Neg()
}

// width returns the number of values of x, which must have both bounds.
func (s *Search) width(x cuts.Var) intervals.Int {
	lower, upper := s.ends(x)
	return upper.Sub(lower).Add(one)
}

func (s *Search) isFixed(x cuts.Var) bool { return s.width(x).Equal(one) }

func (s *Search) vars() []cuts.Var {
	vars := make([]cuts.Var, len(s.model.Names))
	for x := range vars {
		vars[x] = cuts.Var(x)
	}
	return vars
}

// A constraint is a row of the model or, past those, a reducer.
type constraint int32

// constraintsByVar returns the constraints on each variable.
func (s *Search) constraintsByVar() [][]constraint {
	on := make([][]constraint, len(s.model.Names))
	var scope []cuts.Var
	for c := range constraint(len(s.model.Rows) + len(s.scopes)) {
		scope = s.appendScope(scope[:0], c)
		for _, x := range scope {
			on[x] = append(on[x], c)
		}
	}
	return on
}

func (s *Search) appendScope(vars []cuts.Var, c constraint) []cuts.Var {
	if reducer := int(c) - len(s.model.Rows); reducer >= 0 {
		return append(vars, s.scopes[reducer]...)
	}
	terms := s.model.RowTerms(model.RowID(c))
	vars = slices.Grow(vars, len(terms))
	for _, t := range terms {
		vars = append(vars, t.Side.Var())
	}
	return vars
}
