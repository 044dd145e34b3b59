package cuts

import (
	"math"

	"github.com/cinch-solver/cinch/intervals"
)

// simplify takes the fixed variables out of d, and scales it down so that a coefficient of
// unit becomes as small as the violation allows. It returns nil if d is nil or stays unwieldy.
func (r *Relaxation) simplify(d *Derivation, unit intervals.Int) *Derivation {
	if d == nil {
		return nil
	}
	if d.isMixed {
		return r.shorten(d)
	}
	scale, divisor := one, one
	violation := -r.relax(d).slack
	for size := intervals.Of(60); size.Cmp(unit) < 0; size = size.Mul(intervals.Of(12)) {
		loss := 0.0
		for _, t := range d.inequality.Terms {
			if r.vars[t.Var].isInside() {
				_, cost := r.vars[t.Var].roundsUp(size.Mul(t.Coef).Mod(unit).Float64() / unit.Float64())
				loss += cost
			}
		}
		if loss*unit.Float64() <= 0.02*violation*size.Float64() {
			scale, divisor = size, unit
			break
		}
	}
	premises := []Premise{d.Times(scale)}
	for _, t := range d.inequality.Terms {
		v, coef := &r.vars[t.Var], scale.Mul(t.Coef)
		excess := coef.Mod(divisor) // to be taken off the coefficient
		if v.isFixed() {
			excess = coef
		} else if up, _ := v.roundsUp(excess.Float64() / divisor.Float64()); up && !excess.IsZero() {
			excess = excess.Sub(divisor)
		}
		if !excess.IsZero() {
			premises = append(premises, r.bound(t.Var, excess.Sign() < 0).Times(excess.Abs()))
		}
	}
	if len(premises) > 1 || !content(d.inequality.Terms).Equal(one) {
		d, _ = Combine(premises...) // fails if a bound that it needs is open
	}
	if d == nil || width(d.inequality.Terms) > maxCutBits {
		return nil
	}
	return d
}

// maxCutBits is the most bits in a coefficient of a cut. Wider ones upset the simplex.
const maxCutBits = 32

// roundsUp says whether a coefficient of v with this fractional part should be rounded up, and how
// much violation that costs. A little is given up to reach the nearest integer, which is often 0.
func (v *relaxedVar) roundsUp(fraction float64) (up bool, cost float64) {
	const little = 1e-4
	if fraction == 0 {
		return false, 0
	}
	down, upward := fraction*v.below, (1-fraction)*v.above
	if upward < down+math.Copysign(little, fraction-0.5) {
		return true, upward
	}
	return false, down
}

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
