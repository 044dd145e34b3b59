package vipr

import (
	"math/big"
	"slices"
)

// A part is a constraint times a weight.
type part struct {
	*constraint
	weight number
}

// A combination adds up parts over one denominator, so that a term costs a product and
// a sum of integers. It keeps its storage from one step to the next.
type combination struct {
	parts []part

	coefs   []big.Int // by variable
	touched []bool    // by variable: whether it is in vars
	vars    []Var
	terms   []term

	rhs, share, factor, product big.Int
}

// total returns both sides of the sum of the parts, which are valid until the next
// call. If stop reports true, the result is of no use.
func (s *combination) total(stop func() bool) constraint {
	for _, x := range s.vars {
		s.coefs[x].SetInt64(0)
		s.touched[x] = false
	}
	s.vars, s.terms = s.vars[:0], s.terms[:0]
	s.rhs.SetInt64(0)

	den := one
	for _, p := range s.parts {
		if stop() {
			break
		}
		den = lcm(den, times(p.weight.den, lcm(p.den, p.rhs.den)))
	}
	for _, p := range s.parts {
		if stop() {
			break
		}
		s.share.Mul(quotient(&s.factor, den, p.weight.den), p.weight.num) // the weight times den
		s.rhs.Add(&s.rhs, s.product.Mul(quotient(&s.factor, &s.share, p.rhs.den), p.rhs.num))
		factor := quotient(&s.factor, &s.share, p.den)
		for _, t := range p.terms {
			if !s.touched[t.x] {
				s.vars, s.touched[t.x] = append(s.vars, t.x), true
			}
			s.coefs[t.x].Add(&s.coefs[t.x], s.product.Mul(factor, t.num))
		}
	}
	slices.Sort(s.vars)
	for _, x := range s.vars {
		if s.coefs[x].Sign() != 0 {
			s.terms = append(s.terms, term{x, &s.coefs[x]})
		}
	}
	return constraint{vector: vector{s.terms, den}, rhs: number{&s.rhs, den}}
}

// quotient returns a/d for a d that divides a. The result is z or a itself.
func quotient(z, a, d *big.Int) *big.Int {
	if d == one {
		return a
	}
	return z.Quo(a, d)
}
