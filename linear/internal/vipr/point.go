package vipr

import "math/big"

// A point is a solution or a ray: a value for each variable, over one denominator. That may have
// thousands of digits, so a row is checked by products and sums alone, without a gcd.
type point struct {
	nums []*big.Int // by variable
	den  *big.Int
}

// pointOf spreads v over so many variables. Those without a term are 0.
func pointOf(v vector, vars int) point {
	p := point{make([]*big.Int, vars), v.den}
	for x := range p.nums {
		p.nums[x] = zero.num
	}
	for _, t := range v.terms {
		p.nums[t.x] = t.num
	}
	return p
}

func (p point) value(x Var) number { return number{p.nums[x], p.den} }

// fractional returns the first integer variable whose value is not whole, if there is one.
func (p point) fractional(vars []Variable) (Var, bool) {
	for x, v := range vars {
		if !v.Real && !p.value(Var(x)).whole() {
			return Var(x), true
		}
	}
	return 0, false
}

// at returns the value of v at a point.
func (v vector) at(p point) number {
	var sum, product big.Int
	for _, t := range v.terms {
		sum.Add(&sum, product.Mul(t.num, p.nums[t.x]))
	}
	return number{&sum, times(v.den, p.den)}
}
