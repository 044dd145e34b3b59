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
	cost, constant := r.Substitute(nil, p.Cost)
	next, factor := p.followedBy(r.Model, cost, Rat(constant), Rat(one), fixing{r.Kept, r.Values})
	next.Frame = prover.Restrict(r, next.Cost, factor)
	// A certificate's cutoff is strict only if the original cost is whole.
	next.IsCostIntegral = p.IsCostIntegral || next.Frame == nil && !next.Model.HasReal(next.Cost)

	for _, cut := range known {
		terms, constant := r.Substitute(nil, cut.Inequality().Terms)
		next.Cuts = append(next.Cuts, proof.Lemma(r.Reals, cuts.Inequality{Terms: terms, Upper: cut.Inequality().Upper.Sub(constant)}, prover.Carry(cut, r)))
	}
	return next
}

// A fixing is the mapping that takes out fixed variables.
type fixing struct {
	kept   []cuts.Var      // by new variable: the old one
	values []intervals.Int // by old variable: its value if it was taken out
}

func (f fixing) Lift(point Point) Point {
	nums := make([]intervals.Int, len(f.values))
	for x, value := range f.values {
		nums[x] = value.Mul(point.Den)
	}
	for x, old := range f.kept {
		nums[old] = point.Nums[x]
	}
	return Point{nums, point.Den}
}

func (f fixing) Project(point Point) Point {
	nums := make([]intervals.Int, len(f.kept))
	for x, old := range f.kept {
		nums[x] = point.Nums[old]
	}
	return Point{nums, point.Den}
}
