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

// Propagators are the constraints of a problem that are not rows.
type Propagators struct {
	// Host adds them to an engine over the original variables.
	Host func(*engine.Engine)
	// Vars lists the variables that they read.
	Vars []cuts.Var
}

// A Problem is a model and a cost to be made least: the original, or the end of a chain of mappings from it. It never changes.
type Problem struct {
	Model *model.Model
	Cost  []cuts.Term        // in order of variable, with no common factor
	Cuts  []*cuts.Derivation // lemmas that are known to hold
	Frame *proof.Frame       // nil unless a certificate is being written
	// IsCostIntegral says that the cost of every solution is whole, so that a better one costs at least 1 less.
	IsCostIntegral bool

	propagators *Propagators // or nil
	// The original cost is offset + step·Cost.
	offset, step *big.Rat
	chain        *link // nil in the original
}

// New returns the original problem. propagators and frame may be nil.
func New(m *model.Model, cost []cuts.Term, propagators *Propagators, frame *proof.Frame) *Problem {
	return &Problem{Model: m, Cost: cost, Frame: frame, IsCostIntegral: !m.HasReal(cost), propagators: propagators, offset: new(big.Rat), step: Rat(one)}
}

// Vars returns the number of variables.
func (p *Problem) Vars() cuts.Var { return cuts.Var(len(p.Model.Names)) }

// HasReals reports whether some variable is continuous.
func (p *Problem) HasReals() bool { return slices.Contains(p.Model.Reals, true) }

// HasPropagators reports whether it has constraints besides its rows.
func (p *Problem) HasPropagators() bool { return p.propagators != nil }

// CanShrink reports whether variables can be taken out, which propagators forbid.
func (p *Problem) CanShrink() bool { return p.propagators == nil }

// NewEngine returns an engine over the problem that keeps its history, and the side −Cost in it, which is NoSide if there is no cost.
func (p *Problem) NewEngine() (*engine.Engine, model.Side) {
	e := engine.New(p.Model, engine.Config{History: true, LeastGain: true, Proof: p.Frame})
	if p.propagators != nil {
		p.propagators.Host(e)
	}
	return e, e.Slot(p.Cost)
}

// OriginalCost returns the original cost for one of this problem.
func (p *Problem) OriginalCost(cost *big.Rat) *big.Rat {
	original := new(big.Rat).Mul(cost, p.step)
	return original.Add(original, p.offset)
}

// OwnCost is the inverse of [Problem.OriginalCost].
func (p *Problem) OwnCost(original *big.Rat) *big.Rat {
	own := new(big.Rat).Sub(original, p.offset)
	return own.Quo(own, p.step)
}

// CostAt returns the original cost of a point of this problem.
func (p *Problem) CostAt(point Point) *big.Rat { return p.OriginalCost(point.Cost(p.Cost)) }

// Rat returns n as a fraction.
func Rat(n intervals.Int) *big.Rat { return new(big.Rat).SetInt(n.Big()) }
