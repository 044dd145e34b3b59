package cuts

import (
	"context"
	"math"

	"github.com/cinch-solver/cinch/intervals"
)

// TightenCoefficients returns the rows that the point violates once their large coefficients
// are reduced. Let yⱼ ≥ 0 be how far xⱼ is from the bound at which its term is greatest. A row
// whose greatest activity exceeds its limit by e says Σ |aⱼ|yⱼ ≥ e, and so Σ min(|aⱼ|, e)·yⱼ ≥ e.
// Only integers have their coefficients reduced. In a row with real variables, that shrinks a big-M.
func (r *Relaxation) TightenCoefficients(ctx context.Context) []*Derivation {
	var candidates []candidate
	for i := range r.rows {
		if ctx.Err() != nil {
			break
		}
		row := &r.rows[i]
		if efficacy := r.tightenedEfficacy(row); efficacy > 0 {
			candidates = append(candidates, candidate{efficacy, func() *Derivation { return r.tighten(row.Derivation) }})
		}
	}
	return r.deriveBest(ctx, candidates)
}

// tightenedEfficacy returns how far the tightened row passes the point.
func (r *Relaxation) tightenedEfficacy(row *relaxedRow) float64 {
	terms, excess := row.inequality.Terms, -row.slack
	for k, a := range row.coefs {
		_, y := r.vars[terms[k].Var].distances(a)
		r.work++
		excess += math.Abs(a) * y
		if excess >= row.norm { // no coefficient is that large
			return 0
		}
	}
	violation, squares := excess, 0.0
	for k, a := range row.coefs {
		if v := &r.vars[terms[k].Var]; v.below+v.above > 0 {
			_, y := v.distances(a)
			a = math.Abs(a)
			if !v.isReal {
				a = min(a, excess)
			}
			violation, squares = violation-a*y, squares+a*a*v.steps*v.steps
		}
	}
	if excess < 0.5 {
		return 0
	}
	return violation / math.Sqrt(squares)
}

// tighten reduces all the large coefficients of a row by one split: either their yⱼ are
// all 0, and their coefficients do not matter, or those yⱼ add up to at least 1.
func (r *Relaxation) tighten(row *Derivation) *Derivation {
	q := row.inequality
	activity, ok := r.greatest(q.Terms)
	excess := activity.Sub(q.Upper)
	if !ok || excess.Sign() <= 0 {
		return nil
	}
	var (
		want, large []Term
		reduction   intervals.Int // the greatest
	)
	for _, t := range q.Terms {
		if over := t.Coef.Abs().Sub(excess); over.Sign() >= 0 && !r.vars[t.Var].isFixed() && !r.vars[t.Var].isReal {
			sign := intervals.Of(int64(t.Coef.Sign()))
			large, t.Coef = append(large, Term{sign, t.Var}), sign.Mul(excess)
			if over.Cmp(reduction) > 0 {
				reduction = over
			}
		}
		want = append(want, t)
	}
	if reduction.IsZero() {
		return nil
	}
	top, _ := r.greatest(large)
	some, none := Assume(Inequality{Terms: large, Upper: top.Sub(one)})
	d, _ := Split(
		Case{some, r.reshape(want, one, some.Times(excess))},
		Case{none, r.reshape(want, one, row.Times(one), none.Times(reduction))},
	)
	return r.simplify(d, one)
}
