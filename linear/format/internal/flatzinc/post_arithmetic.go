package flatzinc

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func (c *compiler) requireThat(s sum, r relation) { r.toZero(s).require(c, c.always) }

func (c *compiler) plus(args []argument) {
	s := c.difference(args[0].one(), args[2].one())
	c.add(&s, linear.Int(1), args[1].one())
	c.requireThat(s, equal)
}

func (c *compiler) between(args []argument) {
	c.requireThat(c.difference(args[0].one(), args[1].one()), atLeast)
	c.requireThat(c.difference(args[0].one(), args[2].one()), atMost)
}

func hasConstantFactor(args []argument) error {
	if args[0].one().isVar && args[1].one().isVar {
		return errors.New("of two variables is not supported: floats must be linear")
	}
	return nil
}

func hasConstantDivisor(args []argument) error {
	if args[1].one().isVar {
		return errors.New("by a variable is not supported: floats must be linear")
	}
	return nil
}

func (c *compiler) times(args []argument) {
	x, y, product := args[0].one(), args[1].one(), args[2].one()
	if x.isVar && y.isVar {
		c.Product(c.name, c.variable(product), c.variable(x), c.variable(y))
		return
	}
	if x.isVar {
		x, y = y, x
	}
	var s sum
	c.add(&s, c.number(x), y)
	c.add(&s, linear.Int(-1), product)
	c.requireThat(s, equal)
}

func (c *compiler) ratio(args []argument) {
	c.clause(c.truth(c.number(args[1].one()).Sign() != 0))
	c.times([]argument{args[2], args[1], args[0]})
}

func (c *compiler) quotient(args []argument) {
	c.Quotient(c.name, c.variable(args[2].one()), c.variable(args[0].one()), c.variable(args[1].one()))
}

func (c *compiler) remainder(args []argument) {
	c.Remainder(c.name, c.variable(args[2].one()), c.variable(args[0].one()), c.variable(args[1].one()))
}

func (c *compiler) abs(args []argument) {
	c.Abs(c.name, c.variable(args[1].one()), c.variable(args[0].one()))
}

// resultFirst turns the arguments of int_max into those of array_int_maximum.
func resultFirst(args []argument) []argument {
	return []argument{args[2], {atoms: []atom{args[0].one(), args[1].one()}}}
}

func (c *compiler) min(args []argument) { c.extremum(c.Min, args) }
func (c *compiler) max(args []argument) { c.extremum(c.Max, args) }

func (c *compiler) extremum(post func(string, linear.Var, ...linear.Var), args []argument) {
	if len(args[1].atoms) == 0 {
		c.clause()
		return
	}
	post(c.name, c.variable(args[0].one()), c.variables(args[1])...)
}

// requireIndex keeps a view within 1..n, and reports whether any value is left.
func (c *compiler) requireIndex(index view, n int) bool {
	c.clause(c.atLeast(index, one))
	c.clause(c.atMost(index, intervals.Of(int64(n))))
	if n == 0 {
		c.clause()
	}
	return n > 0
}

// mostPadding limits the entries that an array gains so that an index can stay as it is.
const mostPadding = 1 << 10

// element lays the array out by the values of the index's own variable if it can, so that the literals of those are shared.
func (c *compiler) element(args []argument) {
	index, array := c.view(args[0].one()), c.variables(args[1])
	if !c.requireIndex(index, len(array)) {
		return
	}
	value := c.variable(args[2].one())
	if index.isConstant() || !c.Domain(index.x).Within(intervals.New(0, int64(len(array)+mostPadding))) {
		c.Element(c.name, value, c.variableFor(index.plus(one.Neg())), array)
		return
	}
	upper, _ := c.Domain(index.x).Upper()
	last, _ := upper.Int64()
	laidOut := slices.Repeat(array[:1], int(last+1)) // the index rules out the places that keep this entry
	for x := range laidOut {
		if place, ok := placeIn(array, index.at(intervals.Of(int64(x)))); ok {
			laidOut[x] = array[place]
		}
	}
	c.Element(c.name, value, index.x, laidOut)
}

// placeIn returns where an index that counts from 1 points.
func placeIn(array []linear.Var, index intervals.Int) (int64, bool) {
	n, fits := index.Int64()
	return n - 1, fits && 1 <= n && n <= int64(len(array))
}

// floatElement is one row if the entries are constants, and else a conditional row for each.
func (c *compiler) floatElement(args []argument) {
	index, entries, value := c.view(args[0].one()), args[1].atoms, args[2].one()
	c.requireIndex(index, len(entries))
	hasVars := slices.ContainsFunc(entries, func(a atom) bool { return a.isVar })
	var s sum
	for i, entry := range entries {
		isChosen := c.equals(index, intervals.Of(int64(i+1)))
		if hasVars {
			equal.toZero(c.difference(entry, value)).require(c, isChosen)
		} else {
			s.terms = append(s.terms, c.Count(isChosen).Times(c.number(entry))...)
		}
	}
	if !hasVars {
		c.add(&s, linear.Int(-1), value)
		c.requireThat(s, equal)
	}
}

// highestExponent limits the powers that are built by multiplication.
const highestExponent = 256

// power posts z = xʸ, which for a negative y is 1 div x⁻ʸ. It multiplies out each exponent that a base
// of size 2 or more can have. For the others, the base and the parity of the exponent settle the result.
func (c *compiler) power(args []argument) {
	x, y, z := c.view(args[0].one()), c.view(args[1].one()), c.view(args[2].one())
	highest, ok := c.highestExponent(x, y, z)
	if !ok {
		c.Fail(fmt.Errorf("int_pow needs bounds on its result, or an exponent of at most %d", highestExponent))
		return
	}
	is := func(v view, n int64) linear.Literal { return c.equals(v, intervals.Of(n)) }
	base, power := c.variableFor(x), c.Const(1)
	for k := range highest + 1 {
		if k == 1 {
			power = base
		} else if k > 1 {
			power = c.product(power, base)
		}
		s := sum{terms: linear.Expr{power.Times(-1)}}
		s.addView(linear.Int(1), z)
		equal.toZero(s).require(c, is(y, k))
	}
	isNegative, isHigh := c.atMost(y, one.Neg()), c.atLeast(y, intervals.Of(highest+1))
	if c.isTrue(isNegative.Not()) && c.isTrue(isHigh.Not()) {
		return
	}
	rest := c.auxiliary("parity", intervals.New(-1, 1))
	c.Remainder(c.name, rest, c.variableFor(y), c.Const(2))
	c.clause(is(x, 1).Not(), is(z, 1))
	c.clause(is(x, -1).Not(), c.Equal(rest, 0).Not(), is(z, 1))
	c.clause(is(x, -1).Not(), c.Equal(rest, 0), is(z, -1))
	c.clause(isNegative.Not(), is(x, 0).Not())
	for _, isBeyond := range [...]linear.Literal{isNegative, isHigh} {
		c.clause(isBeyond.Not(), is(x, 1), is(x, -1), is(z, 0))
	}
	c.clause(isHigh.Not(), is(x, 1), is(x, -1), is(x, 0))
}

// highestExponent returns one past which a base of size 2 or more has no power among the values of z.
func (c *compiler) highestExponent(x, y, z view) (int64, bool) {
	if c.domain(x).Within(intervals.New(-1, 1)) {
		return 0, true
	}
	highest := intervals.Of(highestExponent + 1)
	if size, ok := largestSize(c.domain(z)); ok {
		highest = intervals.Of(int64(size.BitLen()))
	}
	if upper, ok := c.domain(y).Upper(); ok && upper.Cmp(highest) < 0 {
		highest = upper
	}
	if highest.Sign() < 0 {
		return 0, true
	}
	n, _ := highest.Int64()
	return n, n <= highestExponent
}

func largestSize(domain intervals.Interval) (intervals.Int, bool) {
	lower, hasLower := domain.Lower()
	upper, hasUpper := domain.Upper()
	return slices.MaxFunc([]intervals.Int{lower.Abs(), upper.Abs()}, intervals.Int.Cmp), hasLower && hasUpper
}

// product returns a new variable that is x·y.
func (c *compiler) product(x, y linear.Var) linear.Var {
	domain := intervals.All()
	xSize, isXClosed := largestSize(c.Domain(x))
	ySize, isYClosed := largestSize(c.Domain(y))
	if isXClosed && isYClosed {
		domain = intervals.Between(xSize.Mul(ySize).Neg(), xSize.Mul(ySize))
	}
	product := c.auxiliary("power", domain)
	c.Product(c.name, product, x, y)
	return product
}
