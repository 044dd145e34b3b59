package relax

import (
	"context"
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Bound derives −cost·x ≤ −L from the simplex's duals, or returns nil.
func (r *Relaxation) Bound(ctx context.Context) *cuts.Derivation {
	return r.certify(ctx, r.suggested(r.lp.Duals()), r.cost)
}

// Refutation derives a contradiction from the ray of an infeasible simplex, or returns nil.
func (r *Relaxation) Refutation(ctx context.Context) *cuts.Derivation {
	if d := r.certify(ctx, r.suggested(r.lp.Ray()), nil); d != nil && d.Inequality().IsContradiction() {
		return d
	}
	return nil
}

// A support is the rows with a multiplier, each as the half that its sign picks.
type support struct {
	halves  []*cuts.Derivation
	weights []float64 // positive
}

func (r *Relaxation) supportOf(y []float64) (s support) {
	for i, weight := range y {
		half := r.rows[i].lower
		if weight < 0 {
			half, weight = r.rows[i].upper, -weight
		}
		if half != nil && weight > 0 && !math.IsInf(weight, 0) {
			s.halves, s.weights = append(s.halves, half), append(s.weights, weight)
		}
	}
	return s
}

// certify makes whole multipliers of y, in up to three ways, and returns the best bound on cost that they give.
func (r *Relaxation) certify(ctx context.Context, y []float64, cost []cuts.Term) *cuts.Derivation {
	s := r.supportOf(y)
	largest, leverage := 0.0, 1.0 // leverage bounds how far a multiplier's error moves the result
	for i, half := range s.halves {
		largest = max(largest, s.weights[i])
		for _, t := range half.Inequality().Terms {
			lower, upper := r.ends(t.Var)
			leverage += math.Abs(t.Coef.Float64()) * min(upper-lower, 1e12)
		}
	}
	if cost == nil { // a ray has no scale of its own
		for i := range s.weights {
			s.weights[i] /= largest
		}
	}
	var best *cuts.Derivation
	try := func(multipliers []intervals.Int, divisor intervals.Int) {
		d := r.absorb(s.halves, multipliers, divisor, cost)
		if d != nil && (best == nil || d.Inequality().Upper.Cmp(best.Inequality().Upper) < 0) {
			best = d
		}
	}
	isEnough := func() bool { return cost == nil && best != nil && best.Inequality().IsContradiction() }
	if try(cuts.Rationalize(s.weights, 1e-9)); !isEnough() && leverage > 1e3 {
		try(cuts.Rationalize(s.weights, 1e-6/leverage))
	}
	if !isEnough() && (best == nil || cost == nil || leverage*largest > 1e12) {
		try(r.repair(ctx, s, cost))
	}
	return best
}

// absorb derives a bound on cost from Σ multipliers·halves / divisor, cancelling what is
// left of each coefficient with a bound of its variable. It is nil if that bound is open.
func (r *Relaxation) absorb(halves []*cuts.Derivation, multipliers []intervals.Int, divisor intervals.Int, cost []cuts.Term) *cuts.Derivation {
	premises := make([]cuts.Premise, 0, len(multipliers)+1)
	for i, m := range multipliers {
		if m.Sign() > 0 {
			premises = append(premises, halves[i].Times(m))
			r.work += 20 * int64(len(halves[i].Inequality().Terms))
		}
	}
	residual, err := cuts.Round(one, append(premises, cuts.Given(cuts.Inequality{Terms: cost}, cuts.Slot{}).Times(divisor))...)
	if err != nil {
		return nil
	}
	for _, t := range residual.Inequality().Terms {
		bound := r.engine.Given(model.SideOf(t))
		if bound == nil {
			return nil
		}
		premises = append(premises, bound.Times(t.Coef.Abs()))
	}
	r.work += 200 * int64(len(premises))
	d, _ := cuts.Round(divisor, premises...)
	return d
}
