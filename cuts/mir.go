package cuts

import (
	"math"

	"github.com/cinch-solver/cinch/intervals"
)

// Mixed-integer rounding, as one split.
//
// Rows and bounds alike are premises aₖ·x ≤ bₖ, whose slacks sₖ are integers ≥ 0. Take
// multipliers λₖ of either sign for which Σ λₖaₖ is whole. Let f be the fractional part of
// Σ λₖbₖ, and gₖ ≡ λₖ (mod 1) with f − 1 < gₖ ≤ f. Then T = Σ gₖaₖ is whole too. Split on
// T·x ≤ ⌊Σ gₖbₖ⌋. Both
//
//	(1 − f)·(that side) + Σ |gₖ|·(premise k) over gₖ < 0,    and
//	f·(the other side)  + Σ  gₖ ·(premise k) over gₖ > 0
//
// are the same inequality, which is the cut. For a row of the simplex tableau it is
// Gomory's mixed-integer cut.
//
// The slack of a premise with a real variable is not whole. Its gₖ is λₖ itself, of any size,
// and the real variables must cancel exactly in Σ λₖaₖ, so that the split is on integers.

// A Weight is the multiplier of one of the rows of a [Relaxation].
type Weight struct {
	Row   int32
	Value float64
}

// An aggregate is a sum of rows in floats, and the bound at which each of its variables is measured.
// To measure x at a bound is bound substitution: x becomes l + y or u − y, for a slack y ≥ 0.
type aggregate struct {
	r       *Relaxation
	weights []Weight
	sum     sparseVector
	flipped []bool // by variable: it is measured at its farther bound
	cut     sparseVector
}

func (r *Relaxation) newAggregate() *aggregate {
	n := len(r.vars)
	return &aggregate{r: r, sum: newSparseVector(n), flipped: make([]bool, n), cut: newSparseVector(n)}
}

// A sparseVector is dense, and lists where it may not be 0.
type sparseVector struct {
	values []float64
	listed []bool
	vars   []Var
}

func newSparseVector(n int) sparseVector {
	return sparseVector{values: make([]float64, n), listed: make([]bool, n)}
}

func (v *sparseVector) add(x Var, value float64) {
	if !v.listed[x] {
		v.listed[x], v.vars = true, append(v.vars, x)
	}
	v.values[x] += value
}

func (v *sparseVector) addRow(row *relaxedRow, weight float64) {
	for i, t := range row.inequality.Terms {
		v.add(t.Var, weight*row.coefs[i])
	}
}

func (v *sparseVector) reset() {
	for _, x := range v.vars {
		v.values[x], v.listed[x] = 0, false
	}
	v.vars = v.vars[:0]
}

func (a *aggregate) reset() {
	for _, x := range a.sum.vars {
		a.flipped[x] = false
	}
	a.sum.reset()
	a.weights = a.weights[:0]
}

func (a *aggregate) add(w Weight) {
	a.weights = append(a.weights, w)
	a.sum.addRow(&a.r.rows[w.Row], w.Value)
	a.r.work += effort(len(a.r.rows[w.Row].coefs))
}

// usesUpper reports whether v is measured at its upper bound.
func (v *relaxedVar) usesUpper(flipped bool) bool { return (v.above < v.below) != flipped }

// boundOf returns the multiplier and the slack of the bound that cancels x in the sum.
// A free variable has no bound, and its multiplier must come out whole.
func (a *aggregate) boundOf(x Var) (multiplier, slack float64) {
	v, coef := &a.r.vars[x], a.sum.values[x]
	switch {
	case math.IsInf(min(v.below, v.above), 1):
		return coef, a.r.point.Offset[x]
	case v.usesUpper(a.flipped[x]):
		return -coef, v.above
	}
	return coef, v.below
}

// minFraction keeps f away from 0 and 1, where rounding error would decide the cut.
const minFraction = 0.005

func fractionalPart(v float64) float64 { return v - math.Floor(v) }

// share returns h ≥ 0 such that the cut, divided by 1 − f, is Σ hₖsₖ ≥ f.
func share(multiplier, f float64) float64 {
	g := fractionalPart(multiplier)
	switch {
	case g < 1e-9 || g > 1-1e-9:
		return 0
	case g <= f:
		return g
	}
	return (1 - g) * f / (1 - f)
}

// violation returns by how much the point violates the rounding of the sum over divisor, and the f
// of that rounding. Only the variables that are not at their bounds matter, and inside lists them.
func (a *aggregate) violation(divisor float64, inside []Var) (violation, f float64) {
	for _, w := range a.weights {
		f += w.Value * a.r.rows[w.Row].slack
	}
	for _, x := range inside {
		multiplier, slack := a.boundOf(x)
		f += multiplier * slack
	}
	f = fractionalPart(f / divisor)
	if f < minFraction || f > 1-minFraction {
		return 0, f
	}
	violation = f
	for _, w := range a.weights {
		violation -= share(w.Value/divisor, f) * a.r.rows[w.Row].slack
	}
	for _, x := range inside {
		multiplier, slack := a.boundOf(x)
		violation -= share(multiplier/divisor, f) * slack
	}
	a.r.work += effort(4 * (len(inside) + len(a.weights)))
	return violation, f
}

// efficacy returns how far the rounding of the sum over divisor passes the point, or 0 if it has too many terms.
func (a *aggregate) efficacy(divisor float64, inside []Var) float64 {
	violation, f := a.violation(divisor, inside)
	if violation < minEfficacy {
		return 0
	}
	a.cut.reset()
	for _, w := range a.weights {
		row := &a.r.rows[w.Row]
		h := share(w.Value/divisor, f)
		if row.twin >= 0 {
			h = math.Copysign(share(math.Abs(w.Value)/divisor, 1), w.Value)
		}
		if h != 0 {
			a.cut.addRow(row, h)
			a.r.work += effort(len(row.coefs))
		}
	}
	for _, x := range a.sum.vars {
		multiplier, _ := a.boundOf(x)
		if h := share(multiplier/divisor, f); a.r.vars[x].usesUpper(a.flipped[x]) {
			a.cut.add(x, h)
		} else {
			a.cut.add(x, -h)
		}
	}
	a.r.work += effort(3 * len(a.sum.vars))
	terms, squares := 0, 0.0
	for _, x := range a.cut.vars {
		if c := a.cut.values[x]; math.Abs(c) > 1e-7 && a.r.vars[x].below+a.r.vars[x].above > 0 {
			terms, squares = terms+1, squares+c*c
		}
	}
	if terms > a.r.quota.Terms {
		return 0
	}
	return violation / math.Sqrt(max(squares, 1e-12))
}

// inside appends the variables of the sum that the point has at neither bound.
func (a *aggregate) inside(buf []Var) []Var {
	for _, x := range a.sum.vars {
		if a.r.vars[x].isInside() && math.Abs(a.sum.values[x]) > 1e-9 {
			buf = append(buf, x)
		}
	}
	return buf
}

// A rowMultiple is a whole multiplier, of either sign, for one of the rows.
type rowMultiple struct {
	row        int32
	multiplier intervals.Int
}

// roundMixed derives the mixed-integer rounding of Σ multiples / divisor, measuring each
// variable at its nearer bound unless flipped has it. It returns nil if there is no cut.
func (r *Relaxation) roundMixed(multiples []rowMultiple, divisor intervals.Int, flipped map[Var]bool) *Derivation {
	premises, isWhole := r.splitPremises(multiples, divisor, flipped)
	f := sumUppers(premises).Mod(divisor)
	if f.IsZero() {
		return nil
	}
	down, up := make([]Premise, 1, len(premises)+1), make([]Premise, 1, len(premises)+1)
	for k, p := range premises {
		if isWhole[k] && p.Multiplier.Cmp(f) > 0 {
			premises[k].Multiplier = p.Multiplier.Sub(divisor)
		}
		if g := premises[k].Multiplier; g.Sign() > 0 {
			up = append(up, p)
		} else {
			down = append(down, p.From.Times(g.Neg()))
		}
	}
	if len(down) == 1 { // the split is a plain rounding
		d, _ := Round(divisor, premises...)
		return r.simplify(d, one)
	}
	split := Inequality{Terms: sumTerms(premises), Upper: sumUppers(premises)}
	holds, fails := Assume(divide(split, divisor, nil).inequality)
	unit := divisor.Sub(f)
	down[0], up[0] = holds.Times(unit), fails.Times(f)
	a, b := combined(down...), combined(up...)
	d, _ := Split(Case{holds, a}, Case{fails, b})
	return r.simplify(d, unit.CeilDiv(a.divisor))
}

// splitPremises returns the rows, and the bounds that make their sum a multiple of the divisor with no real
// variable. If isWhole says so of a premise, its multiplier is taken modulo the divisor and may go
// below 0. That of an equality stays positive, where its slack costs nothing. There are none if a bound is open.
func (r *Relaxation) splitPremises(multiples []rowMultiple, divisor intervals.Int, flipped map[Var]bool) (premises []Premise, isWhole []bool) {
	for _, m := range multiples {
		row, g := &r.rows[m.row], m.multiplier
		if row.twin >= 0 && g.Sign() < 0 {
			row, g = &r.rows[row.twin], g.Neg()
		}
		if row.IsIntegral() && (row.twin < 0 || !r.isMixed) { // a mixedSum has foreseen its equalities in full
			g = g.Mod(divisor)
		}
		if !g.IsZero() {
			premises, isWhole = append(premises, row.Times(g)), append(isWhole, row.IsIntegral() && row.twin < 0)
		}
	}
	for _, t := range sumTerms(premises) {
		v, g := &r.vars[t.Var], t.Coef
		upper := v.usesUpper(flipped[t.Var])
		if upper {
			g = g.Neg()
		}
		if !v.isReal {
			g = g.Mod(divisor)
		}
		if g.IsZero() {
			continue
		}
		bound := r.bound(t.Var, upper)
		if bound == nil {
			return nil, nil
		}
		premises, isWhole = append(premises, bound.Times(g)), append(isWhole, !v.isReal)
	}
	return premises, isWhole
}
