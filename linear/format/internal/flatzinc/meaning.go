package flatzinc

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// This file says what each built-in means. It shares nothing with the code that posts them.

// A point is a value for each variable of a program.
type point struct {
	*program
	values []linear.Number // by varID
}

// isSolution reports whether p keeps every domain and every call.
func (p point) isSolution() bool {
	for id, v := range p.vars {
		value := p.values[id]
		if !v.limits.Contains(value) || v.kind != floatKind && !value.IsWhole() || v.values != nil && !v.values.has(value) {
			return false
		}
	}
	for i := range p.calls {
		c := &p.calls[i]
		mustHold := c.reification == plain || p.isTrue(c.control)
		if (mustHold || c.reification == reified) && c.holds(p, c.args) != mustHold {
			return false
		}
	}
	return true
}

func (s set) has(value linear.Number) bool {
	n, fits := value.Floor().Int64()
	return fits && slices.ContainsFunc(s, func(s span) bool { return s.first <= n && n <= s.last })
}

func (p point) at(a atom) linear.Number {
	if a.isVar {
		return p.values[a.id()]
	}
	return p.number(a)
}

func (p point) of(a argument) linear.Number    { return p.at(a.one()) }
func (p point) intOf(a argument) intervals.Int { return p.of(a).Floor() }
func (p point) isTrue(a atom) bool             { return p.at(a).Sign() != 0 }
func (p point) isFalse(a atom) bool            { return p.at(a).Sign() == 0 }

func (r relation) holds(a, b linear.Number) bool {
	return r&[...]relation{below, equal, above}[a.Cmp(b)+1] != 0
}

func (r relation) holdsOfPair(p point, args []argument) bool {
	return r.holds(p.of(args[0]), p.of(args[1]))
}

func (r relation) holdsOfSum(p point, args []argument) bool {
	var sum linear.Number
	for i, coef := range args[0].atoms {
		sum = sum.Add(p.at(coef).Mul(p.at(args[1].atoms[i])))
	}
	return r.holds(sum, p.of(args[2]))
}

// picks reports whether result is one of the candidates, and stands in r to all.
func (r relation) picks(p point, result linear.Number, candidates ...atom) bool {
	return slices.ContainsFunc(candidates, func(a atom) bool { return equal.holds(result, p.at(a)) }) &&
		!slices.ContainsFunc(candidates, func(a atom) bool { return !r.holds(result, p.at(a)) })
}

func (r relation) picksOfPair(p point, args []argument) bool {
	return r.picks(p, p.of(args[2]), args[0].one(), args[1].one())
}

func (r relation) picksOfArray(p point, args []argument) bool {
	return r.picks(p, p.of(args[0]), args[1].atoms...)
}

func (p point) isMember(args []argument) bool { return args[1].set().has(p.of(args[0])) }

func (p point) hasTrue(args []argument) bool {
	return slices.ContainsFunc(args, func(a argument) bool { return slices.ContainsFunc(a.atoms, p.isTrue) })
}

func (p point) hasNoFalse(args []argument) bool {
	return !slices.ContainsFunc(args, func(a argument) bool { return slices.ContainsFunc(a.atoms, p.isFalse) })
}

func (p point) keepsClause(args []argument) bool {
	return p.hasTrue(args[:1]) || !p.hasNoFalse(args[1:])
}

func (p point) isOdd(args []argument) (isOdd bool) {
	for _, a := range args[0].atoms {
		isOdd = isOdd != p.isTrue(a)
	}
	return isOdd
}

func (p point) isSum(args []argument) bool {
	return equal.holds(p.of(args[0]).Add(p.of(args[1])), p.of(args[2]))
}

func (p point) isProduct(args []argument) bool {
	return equal.holds(p.of(args[0]).Mul(p.of(args[1])), p.of(args[2]))
}

func (p point) isRatio(args []argument) bool {
	return p.of(args[1]).Sign() != 0 && equal.holds(p.of(args[0]), p.of(args[1]).Mul(p.of(args[2])))
}

func (p point) isBetween(args []argument) bool {
	return atLeast.holds(p.of(args[0]), p.of(args[1])) && atMost.holds(p.of(args[0]), p.of(args[2]))
}

func (p point) isAbs(args []argument) bool { return p.intOf(args[0]).Abs().Equal(p.intOf(args[1])) }

// isQuotient rounds towards zero.
func (p point) isQuotient(args []argument) bool {
	x, y := p.intOf(args[0]).Big(), p.intOf(args[1]).Big()
	return y.Sign() != 0 && x.Quo(x, y).Cmp(p.intOf(args[2]).Big()) == 0
}

func (p point) isRemainder(args []argument) bool {
	x, y := p.intOf(args[0]).Big(), p.intOf(args[1]).Big()
	return y.Sign() != 0 && x.Rem(x, y).Cmp(p.intOf(args[2]).Big()) == 0
}

// isPower takes x to a negative power y for 1 div x⁻ʸ.
func (p point) isPower(args []argument) bool {
	x, y, z := p.intOf(args[0]), p.intOf(args[1]), p.intOf(args[2])
	switch {
	case x.IsZero() && y.Sign() < 0:
		return false
	case x.Abs().BitLen() > 1 && y.Sign() < 0:
		return z.IsZero()
	case x.Abs().BitLen() > 1 && y.Cmp(intervals.Of(int64(z.BitLen()))) > 0:
		return false // the power is too large, perhaps even to compute
	}
	power := x.Big()
	return power.Exp(power, y.Abs().Big(), nil).Cmp(z.Big()) == 0
}

// placeOf returns where a value points among n elements, of which the first has the given index.
func placeOf(value linear.Number, first int64, n int) (int, bool) {
	place, fits := value.Sub(linear.Int(first)).Floor().Int64()
	return int(place), fits && 0 <= place && place < int64(n)
}

func (p point) isElement(args []argument) bool {
	place, ok := placeOf(p.of(args[0]), 1, len(args[1].atoms))
	return ok && equal.holds(p.at(args[1].atoms[place]), p.of(args[2]))
}
