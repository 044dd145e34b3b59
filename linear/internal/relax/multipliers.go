package relax

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/exact"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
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

// program returns the relaxation of the present box for the exact solver, and the simplex's basis for it.
func (r *Relaxation) program() (*exact.Program, []simplex.State) {
	p := &exact.Program{Box: r.Box(), Rows: make([]exact.Row, len(r.rows)), Cost: r.costTerms}
	basis := make([]simplex.State, len(p.Box), len(p.Box)+len(p.Rows))
	for x, c := range r.colOf {
		basis[x] = simplex.AtLower
		if c != noCol {
			basis[x] = r.lp.ColState(c)
		}
	}
	for i, w := range r.rows {
		first, sign := w.left()
		limits, state := intervals.AtMost(first.Inequality().Upper), r.lp.RowState(simplex.Row(i))
		if sign > 0 && w.halves[lower] != nil {
			limits = limits.Intersect(intervals.AtLeast(w.halves[lower].Inequality().Upper.Neg()))
		} else if sign < 0 && state == simplex.AtLower { // the row is turned round
			state = simplex.AtUpper
		}
		p.Rows[i], basis = exact.Row{Terms: first.Inequality().Terms, Limits: limits}, append(basis, state)
	}
	return p, basis
}

// solveExactly solves the relaxation from the simplex's basis. It returns the optimal dual or a Farkas ray, or nil.
func (r *Relaxation) solveExactly(ctx context.Context) *dual {
	const leastBudget, budgetFactor = 1 << 28, 4 // times the work of the simplex so far
	p, basis := r.program()
	result := exact.Solve(ctx, p, basis, leastBudget+budgetFactor*r.lp.Work())
	r.work, r.exactWork = r.work+fixpoint.Work(result.Work), r.exactWork+fixpoint.Work(result.Work)
	var scale factor
	switch result.Status {
	case simplex.Optimal:
		scale.mantissa = result.Duals.Den
	case simplex.Infeasible:
	default:
		return nil
	}
	var multipliers []multiplier
	for i, y := range result.Duals.Nums {
		h, _ := r.rows[i].left()
		if y.Sign() > 0 {
			h = r.rows[i].halves[lower]
		}
		if !y.IsZero() {
			multipliers = append(multipliers, multiplier{factor{mantissa: y.Abs()}, h})
		}
	}
	return r.evaluate(multipliers, scale)
}

// isRay reports whether d leaves out the cost.
func (d *dual) isRay() bool { return d.scale.mantissa.IsZero() }

// isInfeasible reports whether d, which may be nil, shows that the rows have no solution in the box.
func (d *dual) isInfeasible() bool { return d != nil && d.isRay() && d.least.Sign() > 0 }

// stronger returns the better of two duals, either of which may be nil, and a if they are as good.
func stronger(a, b *dual) *dual {
	switch {
	case b == nil || a.isInfeasible() || b.isRay() && !b.isInfeasible():
		return a
	case a == nil || a.isRay() || b.isRay() || b.bound().Cmp(a.bound()) > 0:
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
	if d := r.solveExactly(ctx); d.isInfeasible() {
		return d
	}
	return nil
}

// shortened returns d, the guess at the scale 2ᵏ, unless a certificate is being written. Most of its text
// is multipliers, so it then looks for the least scale that is good enough, which may lose so much of least/2ᵏ.
func (r *Relaxation) shortened(d *dual, g guess, k int, loss float64, isEnough func(*dual) bool) *dual {
	if r.engine.Prover() == nil || !(loss > 0) {
		return d
	}
	// The loss halves with each bit. By how much the bits exceed −log₂ loss is learnt from the last time.
	const step, decay = 3, 0.25
	spare := &r.reducer.spareBits[int(g.cost)]
	for *spare -= decay; ; *spare += step {
		coarse := max(int(*spare-math.Log2(loss)), 0)
		if coarse >= k {
			*spare = min(*spare, 40)
			return d
		}
		if short := r.rounded(g, coarse); short != nil && isEnough(short) {
			*spare = max(*spare, -20)
			return short
		}
	}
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
