package linear

import "github.com/cinch-solver/cinch/intervals"

// Values holds the value of each variable at its number. Unlike a [Solution], it may have fractions.
type Values []Number

// Values returns s as numbers, or nil if s is nil.
func (s Solution) Values() Values {
	if s == nil {
		return nil
	}
	values := make(Values, len(s))
	for x, n := range s {
		values[x] = Whole(n)
	}
	return values
}

// At returns the value of the sum. There must be a value for each of its variables.
func (e Expr) At(values Solution) Number { return pointOf(values).sum(e).reduce() }

// At returns the value of the objective, with its constant. There must be a value for each of its variables.
func (o Objective) At(values Solution) Number { return o.Sum.At(values).Add(o.Constant) }

// ValueAt is [Expr.At] for values that may be fractions.
func (e Expr) ValueAt(v Values) Number {
	own, sum := make(Values, len(e)), make(Expr, len(e)) // renumbered, so that the time does not depend on len(v)
	for i, t := range e {
		own[i], sum[i] = v[t.Var], Term{Coef: t.Coef, Var: Var(i)}
	}
	return own.point().sum(sum).reduce()
}

// ValueAt is [Objective.At] for values that may be fractions.
func (o Objective) ValueAt(v Values) Number { return o.Sum.ValueAt(v).Add(o.Constant) }

// A point gives the value of each variable, in a form that is quick to sum over.
//
// The values at a vertex share one denominator, which may have thousands of digits. Adding them as
// fractions would take a gcd of that length for each term. So a point brings its fractions to one
// denominator, once, and a sum is then taken in integers.
type point struct {
	value func(Var) Number
	den   intervals.Int
	nums  []intervals.Int // by variable: value·den, or 0 for one that is summed as a Number; nil if all are
}

func pointOf(values Solution) point {
	return point{value: func(x Var) Number { return Whole(values[x]) }}
}

func (v Values) point() point {
	p := point{value: func(x Var) Number { return v[x] }, den: one}
	for _, a := range v {
		if a.den.Cmp(p.den) > 0 {
			p.den = a.den
		}
	}
	if p.den.Equal(one) {
		return p
	}
	// Many unrelated denominators would make every numerator as long as all of them together.
	const spareBits = 1024
	maxBits := 2*p.den.BitLen() + spareBits
	var shared []Var
	for x, a := range v {
		if a.IsWhole() {
			continue
		}
		if !p.den.Mod(a.den).IsZero() {
			if p.den.BitLen() > maxBits {
				continue
			}
			p.den = a.widen(p.den)
		}
		shared = append(shared, Var(x))
	}
	p.nums = make([]intervals.Int, len(v))
	for _, x := range shared {
		p.nums[x] = v[x].times(p.den)
	}
	return p
}

func (p point) isShared(x Var) bool { return p.nums != nil && !p.nums[x].IsZero() }

// sum returns the value of e.
func (p point) sum(e Expr) unreduced {
	var rest Number
	scale, anyShared := one, false
	for _, t := range e {
		if p.isShared(t.Var) {
			scale, anyShared = t.Coef.widen(scale), true
		} else if value := p.value(t.Var); value.Sign() != 0 {
			rest = rest.Add(t.Coef.Mul(value))
		}
	}
	if !anyShared {
		return unreduced(rest)
	}
	var num intervals.Int
	for _, t := range e {
		if p.isShared(t.Var) {
			num = num.Add(t.Coef.times(scale).Mul(p.nums[t.Var]))
		}
	}
	den := scale.Mul(p.den)
	return unreduced{num: num.Mul(rest.Den()).Add(rest.num.Mul(den)), den: den.Mul(rest.Den())}
}

// An unreduced is a number that need not be in lowest terms: comparing it takes no gcd.
type unreduced Number

func (u unreduced) cmp(a Number) int { return Number(u).Cmp(a) }

func (u unreduced) sign() int { return u.num.Sign() }

func (u unreduced) reduce() Number { return fraction(u.num, Number(u).Den()) }
