package relax

import (
	"context"
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
)

// A relaxation that has not joined the loop gives its results as derivations, which can be added as cuts.

// DeriveBound derives −cost·x ≤ −L from the simplex's duals, or returns nil.
func (r *Relaxation) DeriveBound(ctx context.Context) *cuts.Derivation {
	const tolerance, floatRange = 1e-6, 1e12 // past that range floats cannot tell how good a bound is
	value := r.Objective()
	isTight := func(d *dual) bool {
		return d != nil && math.Abs(value) < floatRange && d.bound(true).Float64() >= value-tolerance
	}
	g := r.dualGuess()
	d := r.asFractions(g) // first, since its numbers are short
	if !isTight(d) {
		d = r.stronger(d, r.rounded(g, r.finestScale(g)))
	}
	if !isTight(d) && r.canAffordExact() {
		d = r.stronger(d, r.exactDual(ctx))
	}
	if d == nil || d.isRay() {
		return nil
	}
	return r.derive(d)
}

// DeriveRefutation derives a contradiction from the ray of an infeasible simplex, or returns nil.
func (r *Relaxation) DeriveRefutation(ctx context.Context) *cuts.Derivation {
	g := r.rayGuess()
	d := r.asFractions(g)
	if !d.isInfeasible() {
		d = r.rounded(g, r.finestScale(g))
	}
	if !d.isInfeasible() {
		d = r.exactDual(ctx)
	}
	if !d.isInfeasible() {
		return nil
	}
	return r.derive(d)
}

// derive puts each variable of the dual row at its bound, and divides by the scale.
func (r *Relaxation) derive(d *dual) *cuts.Derivation {
	var premises []cuts.Premise
	for _, m := range d.multipliers {
		premises = append(premises, m.half.Times(m.exact()))
		r.work += 20 * fixpoint.Work(len(m.half.cols))
	}
	for _, t := range r.terms(d) {
		premises = append(premises, r.engine.Given(t.Side).Times(t.Coef))
	}
	r.work += 200 * fixpoint.Work(len(premises))
	divisor := one
	if !d.isRay() {
		divisor = d.scale.exact()
	}
	derivation, _ := cuts.Round(divisor, premises...)
	return derivation
}
