package cuts

import (
	"math"

	"github.com/cinch-solver/cinch/intervals"
)

// The size of a coefficient is its magnitude in the caller's units: times the steps of its variable.
const (
	// mixedCutSize is the greatest size in a cut with real variables, over the greatest steps among them.
	mixedCutSize = 1 << 28
	// leastRatio is the share of the greatest size below which a term only burdens the simplex.
	leastRatio = 1e-7
)

// shorten is simplify for a cut with real variables. It takes out the fixed variables and the
// tiny terms, and divides a long cut down to mixedCutSize, with bounds making up the remainders.
// It returns nil if it needs a bound that is open.
func (r *Relaxation) shorten(d *Derivation) *Derivation {
	row := r.relax(d)
	terms, largest, finest := d.inequality.Terms, 0.0, 1.0
	for k, t := range terms {
		if v := &r.vars[t.Var]; !v.isFixed() {
			largest, finest = max(largest, math.Abs(row.coefs[k])*v.steps), max(finest, v.steps)
		}
	}
	if math.IsInf(largest, 1) {
		return nil
	}
	divisor := nearest(math.Ceil(largest / (mixedCutSize * finest)))
	if divisor.IsZero() {
		divisor = one
	}
	premises := append(make([]Premise, 0, len(terms)+1), d.Times(one))
	for k, t := range terms {
		v, want := &r.vars[t.Var], t.Coef
		least := leastRatio * largest / v.steps
		fromLeast, _ := v.distances(row.coefs[k])
		switch size := math.Abs(row.coefs[k]); {
		case v.isFixed() || size < least && size*fromLeast <= -1e-3*row.slack:
			want = intervals.Int{}
		case size < 1e-2*least: // rounding error, whose bound is too far: the other bound makes it a term of fair size
			want = v.roundTo(nearest(math.Copysign(least, row.coefs[k])), divisor)
		default:
			want = v.roundTo(want, divisor)
		}
		if missing := want.Sub(t.Coef); !missing.IsZero() {
			premises = append(premises, r.bound(t.Var, missing.Sign() > 0).Times(missing.Abs()))
		}
	}
	if len(premises) == 1 && divisor.Equal(one) {
		return d
	}
	d, _ = Round(divisor, premises...)
	return d
}

// roundTo returns the multiple of divisor next to coef that the nearer bound of v can make of it.
func (v *relaxedVar) roundTo(coef, divisor intervals.Int) intervals.Int {
	if v.usesUpper(false) {
		return coef.CeilDiv(divisor).Mul(divisor)
	}
	return coef.FloorDiv(divisor).Mul(divisor)
}
