// Package presolve makes a smaller problem of a larger one, and leads its solutions,
// costs and proofs back to the problem that the caller stated.
package presolve

import (
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

var one = intervals.Of(1)

// A Point is a value for each variable.
type Point []intervals.Int

// Cost returns the value of a sum at p.
func (p Point) Cost(terms []cuts.Term) *big.Rat {
	var sum intervals.Sum
	for _, t := range terms {
		sum.AddProduct(t.Coef, p[t.Var])
	}
	return new(big.Rat).SetInt(sum.Int().Big())
}

// Propagators are the constraints of a problem that are not rows.
type Propagators struct {
	// Host adds them to an engine over the original variables.
	Host func(*engine.Engine)
	// Vars lists the variables that they read.
	Vars []cuts.Var
}

// A Problem is a model and a cost to be made least: the original, or what is left of it within a box. It never changes.
type Problem struct {
	Model *model.Model
	Cost  []cuts.Term        // in order of variable, with no common factor
	Cuts  []*cuts.Derivation // lemmas that are known to hold
	Frame *proof.Frame       // nil unless a certificate is being written

	propagators *Propagators // or nil
	// The original cost is offset + step·Cost.
	offset, step intervals.Int
	// An original point is template, with this problem's values at the variables in outer. Both are nil in the original.
	outer    []cuts.Var
	template Point
}

// New returns the original problem. propagators and frame may be nil.
func New(m *model.Model, cost []cuts.Term, propagators *Propagators, frame *proof.Frame) *Problem {
	return &Problem{Model: m, Cost: cost, Frame: frame, propagators: propagators, step: one}
}

// Vars returns the number of variables.
func (p *Problem) Vars() cuts.Var { return cuts.Var(len(p.Model.Names)) }

// CanShrink reports whether variables can be taken out, which propagators forbid.
func (p *Problem) CanShrink() bool { return p.propagators == nil }

// NewEngine returns an engine over the problem that keeps its history, and the side −Cost in it, which is NoSide if there is no cost.
func (p *Problem) NewEngine() (*engine.Engine, model.Side) {
	e := engine.New(p.Model, engine.Config{History: true, Proof: p.Frame})
	if p.propagators != nil {
		p.propagators.Host(e)
	}
	return e, e.Slot(p.Cost)
}

// Lift returns the original point for one of this problem.
func (p *Problem) Lift(point Point) Point {
	if p.template == nil {
		return point
	}
	whole := slices.Clone(p.template)
	for x, value := range point {
		whole[p.outer[x]] = value
	}
	return whole
}

// ValueIn returns the value that an original point gives a variable of this problem.
func (p *Problem) ValueIn(original Point, x cuts.Var) intervals.Int {
	if p.template != nil {
		x = p.outer[x]
	}
	return original[x]
}

// OriginalCost returns the original cost for one of this problem.
func (p *Problem) OriginalCost(cost intervals.Int) *big.Rat {
	return new(big.Rat).SetInt(p.offset.Add(p.step.Mul(cost)).Big())
}

// CostAt returns the original cost of a point of this problem.
func (p *Problem) CostAt(point Point) *big.Rat {
	return p.OriginalCost(intervals.FromBig(point.Cost(p.Cost).Num()))
}

// Cutoff returns the most that a point of this problem may cost to be better than an original cost.
func (p *Problem) Cutoff(best *big.Rat) intervals.Int {
	return intervals.FromBig(best.Num()).Sub(one).Sub(p.offset).FloorDiv(p.step)
}
