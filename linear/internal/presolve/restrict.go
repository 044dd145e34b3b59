package presolve

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// Within returns the problem within a box of the caller's choice, with the cuts known for p. It has no frame, since nothing proves that box.
func (p *Problem) Within(box func(cuts.Var) intervals.Interval, known []*cuts.Derivation) *Problem {
	return p.restricted(p.Model.Restrict(box, !p.CanShrink()), known, nil)
}

// Shrink returns the problem within the box of e, an engine over p at level 0, without the variables that are fixed there.
func (p *Problem) Shrink(e *engine.Engine, known []*cuts.Derivation) *Problem {
	return p.restricted(p.Model.Restrict(e.Interval, !p.CanShrink()), known, e.Prover())
}

// Copy is [Problem.Shrink] for another thread: it keeps every variable under its number.
func (p *Problem) Copy(e *engine.Engine) *Problem {
	return p.restricted(p.Model.Restrict(e.Interval, true), nil, e.Prover())
}

func (p *Problem) restricted(r *model.Restriction, known []*cuts.Derivation, prover *engine.Prover) *Problem {
	next := &Problem{Model: r.Model, propagators: p.propagators, template: p.Lift(Whole(r.Values)).Nums, outer: make([]cuts.Var, len(r.Kept))}
	for x, old := range r.Kept {
		next.outer[x] = old
		if p.template != nil {
			next.outer[x] = p.outer[old]
		}
	}

	var constant, factor intervals.Int
	next.Cost, constant = r.Substitute(nil, p.Cost)
	for _, t := range next.Cost {
		factor = factor.GCD(t.Coef)
	}
	if factor.IsZero() {
		factor = one
	}
	for i, t := range next.Cost {
		next.Cost[i].Coef = t.Coef.FloorDiv(factor)
	}
	next.offset, next.step = p.offset.Add(p.step.Mul(constant)), p.step.Mul(factor)
	next.Frame = prover.Restrict(r, next.Cost, factor)
	// A certificate's cutoff is strict only if the original cost is whole.
	next.IsCostIntegral = p.IsCostIntegral || next.Frame == nil && !next.Model.HasReal(next.Cost)

	for _, cut := range known {
		terms, constant := r.Substitute(nil, cut.Inequality().Terms)
		next.Cuts = append(next.Cuts, proof.Lemma(r.Reals, cuts.Inequality{Terms: terms, Upper: cut.Inequality().Upper.Sub(constant)}, prover.Carry(cut, r)))
	}
	return next
}
