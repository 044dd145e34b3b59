package presolve

import (
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Mapping leads between the points of a problem and those of the problem that it was made from.
// Its methods may be called by several goroutines at once, and must not change their arguments.
type Mapping interface {
	// Lift turns a solution of the new problem into one of the problem before it, of the same original cost.
	Lift(Point) Point
	// Project goes the other way, as well as it can. It only guides heuristics, and need not give a solution.
	Project(Point) Point
}

// A link is one mapping of the chain that leads from a problem back to the original. It keeps no model alive.
type link struct {
	Mapping
	before *link // nil if the mapping leads to the original
	last   atomic.Pointer[projection]
}

// A projection is an original point, and what it becomes at the end of some link.
type projection struct{ original, own Point }

// Derive returns the problem with this model, whose cost is (p's cost − constant)/unit, for a positive unit.
// It puts the cost in order and takes out its common factor. The problem has no frame and no cuts, so p must be [Problem.CanDerive].
func (p *Problem) Derive(m *model.Model, cost []cuts.Term, constant, unit *big.Rat, back Mapping) *Problem {
	cost = slices.DeleteFunc(slices.Clone(cost), func(t cuts.Term) bool { return t.Coef.IsZero() })
	slices.SortFunc(cost, byVariable)
	next, _ := p.followedBy(m, cost, constant, unit, back)
	return next
}

// CanDerive reports whether the problem may be restated at will: no proof has to follow, and it has only rows.
func (p *Problem) CanDerive() bool { return p.Frame == nil && p.CanShrink() }

// followedBy returns the next problem of the chain, and the common factor by which it has divided cost in place.
func (p *Problem) followedBy(m *model.Model, cost []cuts.Term, constant, unit *big.Rat, back Mapping) (next *Problem, factor intervals.Int) {
	for _, t := range cost {
		factor = factor.GCD(t.Coef)
	}
	if factor.IsZero() {
		factor = one
	}
	for i, t := range cost {
		cost[i].Coef = t.Coef.FloorDiv(factor)
	}
	step := new(big.Rat).Mul(p.step, unit)
	return &Problem{
		Model: m, Cost: cost, IsCostIntegral: !m.HasReal(cost), propagators: p.propagators,
		offset: p.OriginalCost(constant), step: step.Mul(step, Rat(factor)), chain: &link{Mapping: back, before: p.chain},
	}, factor
}

// Lift returns the original point for one of this problem.
func (p *Problem) Lift(point Point) Point {
	for l := p.chain; l != nil; l = l.before {
		point = l.Lift(point)
	}
	return point
}

// Project returns the point of this problem that is most like an original one. It need not be a solution, nor lie in the box.
func (p *Problem) Project(original Point) Point { return p.chain.project(original) }

// ValueIn returns the value that [Problem.Project] gives an integer variable. It is quick if the point is that of the last call.
func (p *Problem) ValueIn(original Point, x cuts.Var) intervals.Int {
	return p.Project(original).Floor(x)
}

func (l *link) project(original Point) Point {
	if l == nil {
		return original
	}
	last := l.last.Load()
	if last == nil || !last.original.is(original) {
		last = &projection{original, l.Project(l.before.project(original))}
		l.last.Store(last)
	}
	return last.own
}
