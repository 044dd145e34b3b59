package relax

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
)

// There are three ways from the simplex's floats to whole multipliers, each slower than the one before:
// scale them by a power of two and round; take them for small fractions; solve for them exactly.
// Rounding leaves a tiny coefficient where one should cancel. A bound absorbs that, but an open end
// cannot, and a very wide interval spoils the result. That is what the other two are for.

// A guess is the simplex's duals or its Farkas ray, over the halves that their signs pick.
type guess struct {
	halves  []*half
	weights []float64 // positive and finite
	cost    float64   // the weight of the cost: 1, or 0 for a ray
}

func (r *Relaxation) dualGuess() guess { return r.guessOf(r.lp.Duals(), 1) }

// rayGuess scales the largest weight to 1, since a ray has no scale of its own.
func (r *Relaxation) rayGuess() guess {
	g, largest := r.guessOf(r.lp.Ray(), 0), 0.0
	for _, w := range g.weights {
		largest = max(largest, w)
	}
	for i := range g.weights {
		g.weights[i] /= largest
	}
	return g
}

// guessOf returns a guess that lasts until the next one.
func (r *Relaxation) guessOf(y []float64, cost float64) guess {
	g := guess{r.reducer.guess.halves[:0], r.reducer.guess.weights[:0], cost}
	for i, weight := range r.suggested(y) {
		if weight == 0 || !isFinite(weight) {
			continue
		}
		if h := r.rows[i].pick(weight > 0); h != nil {
			g.halves, g.weights = append(g.halves, h), append(g.weights, math.Abs(weight))
		}
	}
	r.reducer.guess = g
	return g
}

// finestScale returns the exponent of the greatest scale at which the guess can be added up in two
// words. If the coefficients are too large for that, it is one that keeps the precision of the floats.
func (r *Relaxation) finestScale(g guess) int {
	const floatBits = 64
	top, topBits := math.MinInt32, 0 // the greatest size of a term, and of a coefficient
	if g.cost != 0 {
		top, topBits = r.costWords.bits, r.costWords.bits
	}
	for i, h := range g.halves {
		top, topBits = max(top, math.Ilogb(g.weights[i])+1+h.bits), max(topBits, h.bits)
	}
	if topBits > 62 {
		return max(floatBits+topBits-top, floatBits)
	}
	return max(sumBits-2-bits.Len(uint(len(g.halves)))-max(top, -800), 0)
}

// rounded returns the dual that the guess gives at the scale 2ᵏ, or nil.
func (r *Relaxation) rounded(g guess, k int) *dual {
	multipliers, scale := make([]multiplier, 0, len(g.halves)), math.Ldexp(1, min(k, 1000))
	for i, h := range g.halves {
		if v := g.weights[i] * scale; v >= 0.5 && isFinite(v) {
			multipliers = append(multipliers, multiplier{factorOf(v), h})
		}
	}
	return r.evaluate(multipliers, factorOf(g.cost*scale))
}

// asFractions returns the dual that the guess gives if its weights are taken for small fractions, or nil.
func (r *Relaxation) asFractions(g guess) *dual {
	const tolerance = 1e-9
	numerators, denominator := cuts.Rationalize(g.weights, tolerance)
	r.work += 100 * fixpoint.Work(len(numerators))
	var multipliers []multiplier
	for i, n := range numerators {
		if n.Sign() > 0 {
			multipliers = append(multipliers, multiplier{factor{mantissa: n}, g.halves[i]})
		}
	}
	if g.cost == 0 {
		denominator = intervals.Int{}
	}
	return r.evaluate(multipliers, factor{mantissa: denominator})
}

// isRay reports whether d leaves out the cost.
func (d *dual) isRay() bool { return d.scale.mantissa.IsZero() }

// isInfeasible reports whether d, which may be nil, shows that the rows have no solution in the box.
func (d *dual) isInfeasible() bool { return d != nil && d.isRay() && d.least.Sign() > 0 }

// stronger returns the better of two duals, either of which may be nil, and a if they are as good.
func (r *Relaxation) stronger(a, b *dual) *dual {
	switch {
	case b == nil || a.isInfeasible() || b.isRay() && !b.isInfeasible():
		return a
	case a == nil || a.isRay() || b.isRay():
		return b
	case r.isIntegral && b.bound(true).Cmp(a.bound(true)) > 0:
		return b
	case !r.isIntegral && b.least.Mul(a.scale.exact()).Cmp(a.least.Mul(b.scale.exact())) > 0:
		return b
	}
	return a
}

// farkas returns a ray that shows that the box is infeasible, as the simplex has found it, or nil.
func (r *Relaxation) farkas(ctx context.Context) *dual {
	g := r.rayGuess()
	k := r.finestScale(g)
	if d := r.rounded(g, k); d.isInfeasible() {
		return r.shortened(d, g, k, quotient(d.least, powerOfTwo(uint(k)))/2, (*dual).isInfeasible)
	}
	if d := r.asFractions(g); d.isInfeasible() {
		return d
	}
	if !r.canAffordExact() {
		return nil
	}
	if d := r.exactDual(ctx); d.isInfeasible() {
		return d
	}
	return nil
}

// shortened returns d, the guess at the scale 2ᵏ, unless a certificate is being written. Most of its text
// is multipliers, so it then looks for the least scale that is good enough, which may lose so much of least/2ᵏ.
func (r *Relaxation) shortened(d *dual, g guess, k int, loss float64, isEnough func(*dual) bool) *dual {
	if r.engine.Prover() == nil || loss <= 0 || !isFinite(loss) {
		return d
	}
	// The loss halves with each bit. By how much the bits exceed −log₂ loss is learnt from the last time.
	const step, decay, fewest, most = 3, 0.25, -20, 60
	extra := &r.reducer.extraBits[int(g.cost)]
	*extra = min(max(*extra-decay, fewest), most)
	for coarse := max(int(*extra-math.Log2(loss)), 0); coarse < k; coarse, *extra = coarse+step, *extra+step {
		if short := r.rounded(g, coarse); short != nil && isEnough(short) {
			return short
		}
	}
	return d
}

// quotient returns about a/b for b > 0.
func quotient(a, b intervals.Int) float64 {
	if max(a.BitLen(), b.BitLen()) < 1000 {
		return a.Float64() / b.Float64()
	}
	q, _ := new(big.Float).Quo(new(big.Float).SetInt(a.Big()), new(big.Float).SetInt(b.Big())).Float64()
	return q
}

// value returns about the bound of d, before it is rounded. It is not for a ray.
func (d *dual) value() float64 { return quotient(d.least, d.scale.exact()) }
