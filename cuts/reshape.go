package cuts

import "github.com/cinch-solver/cinch/intervals"

// reshape derives an inequality whose left side is the tidy terms want. It adds bounds to the
// premises until their sum is divisor times want, and rounds. It returns nil if a premise
// is nil or a bound that it needs is open.
func (r *Relaxation) reshape(want []Term, divisor intervals.Int, premises ...Premise) *Derivation {
	total, err := sum(premises)
	if err != nil {
		return nil
	}
	missing := merge(want, divisor, total.Terms, one.Neg())
	all := append(make([]Premise, 0, len(premises)+len(missing)), premises...)
	for _, t := range missing {
		all = append(all, r.bound(t.Var, t.Coef.Sign() > 0).Times(t.Coef.Abs()))
	}
	r.work += premiseEffort * effort(len(missing)+len(want))
	d, _ := Round(divisor, all...)
	return d
}

// premiseEffort is the cost of a bound or a term in one exact step.
const premiseEffort = 20

// roundPlain derives the Gomory–Chvátal cut of Σ premises / divisor. The coefficient of a variable
// is rounded up if the variable is measured at its upper bound, and down otherwise.
func (r *Relaxation) roundPlain(divisor intervals.Int, usesUpper func(Var) bool, premises ...Premise) *Derivation {
	var want []Term
	for _, t := range sumTerms(premises) {
		coef := t.Coef.FloorDiv(divisor)
		if usesUpper(t.Var) {
			coef = t.Coef.CeilDiv(divisor)
		}
		if !coef.IsZero() {
			want = append(want, Term{coef, t.Var})
		}
	}
	return r.simplify(r.reshape(want, divisor, premises...), one)
}

// greatest returns the greatest value of Σ terms in the box, if it has one.
func (r *Relaxation) greatest(terms []Term) (total intervals.Int, ok bool) {
	for _, t := range terms {
		end, closed := r.vars[t.Var].domain.Upper()
		if t.Coef.Sign() < 0 {
			end, closed = r.vars[t.Var].domain.Lower()
		}
		if !closed {
			return total, false
		}
		total = total.Add(t.Coef.Mul(end))
	}
	return total, true
}

// distances returns how far the point is from the bound at which coef times v is
// least, and from that at which it is greatest.
func (v *relaxedVar) distances(coef float64) (fromLeast, fromGreatest float64) {
	if coef > 0 {
		return v.below, v.above
	}
	return v.above, v.below
}

// binaries says of each variable whether it has exactly two values.
func (r *Relaxation) binaries() []bool {
	isBinary := make([]bool, len(r.vars))
	for x := range r.vars {
		isBinary[x] = r.vars[x].isBinary()
	}
	r.work += effort(len(r.vars))
	return isBinary
}
