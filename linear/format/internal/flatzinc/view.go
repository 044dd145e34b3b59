package flatzinc

import (
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A view is scale·x + offset, for an integer variable x. With a scale of 0 it is a constant.
// It lets a variable of the file share the bounds and the literals x = v of another.
type view struct {
	x             linear.Var
	scale, offset intervals.Int
}

var one = intervals.Of(1)

func whole(x linear.Var) view { return view{x: x, scale: one} }

func (v view) isConstant() bool { return v.scale.IsZero() }

func (v view) isWhole() bool { return v.scale.Equal(one) && v.offset.IsZero() }

func (v view) times(a intervals.Int) view { return view{v.x, v.scale.Mul(a), v.offset.Mul(a)} }

func (v view) plus(b intervals.Int) view { return view{v.x, v.scale, v.offset.Add(b)} }

func (v view) at(x intervals.Int) intervals.Int { return v.scale.Mul(x).Add(v.offset) }

// preimage returns the x at which v is n, or false if there is none. The view must not be constant.
func (v view) preimage(n intervals.Int) (intervals.Int, bool) {
	x := n.Sub(v.offset).FloorDiv(v.scale)
	return x, v.at(x).Equal(n)
}

// A binding is what stands for a variable of the file: a view, or a literal that counts as 1 if it holds and else as 0.
// For a float, it is the whole of a real variable.
type binding struct {
	view
	literal   linear.Literal
	isLiteral bool
}

func (b binding) valueAt(values linear.Values) linear.Number {
	switch {
	case b.isLiteral && b.literal.HoldsAt(values):
		return linear.Int(1)
	case b.isLiteral:
		return linear.Int(0)
	case b.isConstant():
		return linear.Whole(b.offset)
	case b.isWhole():
		return values[b.x]
	}
	return linear.Whole(b.at(values[b.x].Floor()))
}

// view returns an integer or a Boolean as a view.
func (c *compiler) view(a atom) view {
	if !a.isVar {
		return view{offset: intervals.Of(a.n)}
	}
	switch b := &c.bindings[a.id()]; {
	case !b.isLiteral:
		return b.view
	case b.literal.End == linear.Lower:
		return whole(c.Flag(b.literal))
	default:
		return view{c.Flag(b.literal.Not()), one.Neg(), one}
	}
}

// literal returns a Boolean as a literal.
func (c *compiler) literal(a atom) linear.Literal {
	if a.isVar && c.bindings[a.id()].isLiteral {
		return c.bindings[a.id()].literal
	}
	return c.atLeast(c.view(a), one)
}

func (c *compiler) truth(holds bool) linear.Literal {
	if holds {
		return c.always
	}
	return c.always.Not()
}

func (c *compiler) isTrue(l linear.Literal) bool { return c.Domain(l.Var).Within(l.Interval()) }

// atLeast returns the literal v ≥ n.
func (c *compiler) atLeast(v view, n intervals.Int) linear.Literal {
	switch n = n.Sub(v.offset); v.scale.Sign() {
	case 0:
		return c.truth(n.Sign() <= 0)
	case 1:
		return linear.Literal{Var: v.x, End: linear.Lower, Value: n.CeilDiv(v.scale)}
	}
	return linear.Literal{Var: v.x, End: linear.Upper, Value: n.FloorDiv(v.scale)}
}

// atMost returns the literal v ≤ n.
func (c *compiler) atMost(v view, n intervals.Int) linear.Literal {
	return c.atLeast(v, n.Add(one)).Not()
}

// equals returns the literal v = n.
func (c *compiler) equals(v view, n intervals.Int) linear.Literal {
	if v.isConstant() {
		return c.truth(v.offset.Equal(n))
	}
	x, ok := v.preimage(n)
	if value, fits := x.Int64(); ok && fits {
		return c.Equal(v.x, value)
	} else if ok {
		return c.And(c.atLeast(v, n), c.atMost(v, n))
	}
	return c.truth(false)
}

// domain returns the least interval that holds the values of v.
func (c *compiler) domain(v view) intervals.Interval {
	if v.isConstant() {
		return intervals.Between(v.offset, v.offset)
	}
	lower, hasLower := c.Domain(v.x).Lower()
	upper, hasUpper := c.Domain(v.x).Upper()
	if v.scale.Sign() < 0 {
		lower, hasLower, upper, hasUpper = upper, hasUpper, lower, hasLower
	}
	domain := intervals.All()
	if hasLower {
		domain = intervals.AtLeast(v.at(lower))
	}
	if hasUpper {
		domain = domain.Intersect(intervals.AtMost(v.at(upper)))
	}
	return domain
}

// size returns how many values lie between the ends of v's variable, or false if they are more than most.
func (c *compiler) size(v view, most int64) (int64, bool) {
	if v.isConstant() {
		return 1, true
	}
	lower, hasLower := c.Domain(v.x).Lower()
	upper, hasUpper := c.Domain(v.x).Upper()
	size, fits := upper.Sub(lower).Add(one).Int64()
	return size, hasLower && hasUpper && fits && size <= most && max(lower.BitLen(), upper.BitLen()) <= 62
}

// A choice is a value of a view, with the literal that it has it.
type choice struct {
	n  intervals.Int
	is linear.Literal
}

// choices lists the values of a view of a modest size.
func (c *compiler) choices(v view) (all []choice) {
	if v.isConstant() {
		return []choice{{v.offset, c.always}}
	}
	for _, value := range c.Values(v.x) {
		all = append(all, choice{v.at(intervals.Of(value.N)), value.Is})
	}
	return all
}

// A viewKey is a view in a form that maps can take.
type viewKey struct {
	x             linear.Var
	scale, offset string
}

// variableFor returns a variable that is equal to v, for a constraint that takes no views.
func (c *compiler) variableFor(v view) linear.Var {
	if n, fits := v.offset.Int64(); fits && v.isConstant() {
		return c.Const(n)
	}
	if v.isWhole() {
		return v.x
	}
	key := viewKey{v.x, v.scale.String(), v.offset.String()}
	y, ok := c.copies[key]
	if !ok {
		y = c.auxiliary("copy", c.domain(v))
		var difference sum
		difference.addView(linear.Int(1), v)
		difference.addView(linear.Int(-1), whole(y))
		c.AddPart(c.Name(y), difference.compared(equal))
		c.copies[key] = y
	}
	return y
}

func (c *compiler) variable(a atom) linear.Var { return c.variableFor(c.view(a)) }

func (c *compiler) variables(array argument) []linear.Var {
	vars := make([]linear.Var, len(array.atoms))
	for i, a := range array.atoms {
		vars[i] = c.variable(a)
	}
	return vars
}
