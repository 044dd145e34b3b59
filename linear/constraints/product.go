package constraints

import (
	"math/big"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// Product states that product is x·y.
func (m *Model) Product(name string, product, x, y linear.Var) {
	name = m.label(name, "product")
	if m.accepts(name, product, x, y) {
		m.product(name, product, x, y)
		m.check(name, nil, func(at linear.Values) bool { return at[product].Cmp(at[x].Mul(at[y])) == 0 })
	}
}

func (m *Model) product(name string, z, x, y linear.Var) {
	_, xIsFixed := m.Domain(x).Value()
	if _, yIsFixed := m.Domain(y).Value(); yIsFixed || m.isBool(y) && !xIsFixed {
		x, y = y, x
	}
	factor, isFixed := m.Domain(x).Value()
	_, _, isClosed := m.ends(y)
	switch {
	case isFixed:
		m.AddPart(name, linear.Sum(times(factor, y), z.Times(-1)).Equal(0))
	case m.isBool(x) && isClosed: // the envelope is exact
		for _, row := range m.envelope(z, x, y) {
			m.AddPart(name, row)
		}
		if !m.isBool(y) { // and these need no big-M
			m.when(name, m.whole(linear.SumOf(z).Minus(linear.SumOf(y)).Equal(0)), x.IsTrue())
			m.in(name, z, []int64{0}, []linear.Literal{x.IsFalse()})
		}
	default:
		rule := multiply
		if x == y {
			rule = square
		}
		m.AddPropagator(m.newOperation(name, rule, z, x, y))
		for _, row := range m.envelope(z, x, y) {
			m.AddImplied(name, row)
		}
	}
}

// envelope returns McCormick's rows for z = xy. If a is an end of x and b one of y, the sign of (x − a)(y − b) = z − bx − ay + ab is known.
func (m *Model) envelope(z, x, y linear.Var) (rows []linear.Constraint) {
	for _, xIsNegated := range [2]bool{false, true} {
		for _, yIsNegated := range [2]bool{false, true} {
			a, hasA := mirrored(m.Domain(x), xIsNegated).Lower()
			b, hasB := mirrored(m.Domain(y), yIsNegated).Lower()
			if hasA && hasB {
				others := signed{x, xIsNegated}.sum().Times(linear.Whole(b)).Plus(signed{y, yIsNegated}.sum().Times(linear.Whole(a)))
				rows = append(rows, notBelow(signed{z, xIsNegated != yIsNegated}.sum().Minus(others), a.Mul(b).Neg()))
			}
		}
	}
	return rows
}

// multiply is the rule of an [operation] for z = xy.
func multiply(o operands) operands {
	z, x, y := extentOf(o[0]), extentOf(o[1]), extentOf(o[2])
	o.raise(0, x.low.Mul(y.low))
	if x.isClosed && (y.isClosed || x.high.IsZero()) || y.isClosed && y.high.IsZero() {
		o.cap(0, x.high.Mul(y.high))
	}
	for i, other := range [2]extent{y, x} {
		if other.isClosed && other.high.Sign() > 0 {
			o.raise(i+1, z.low.CeilDiv(other.high))
		} else if z.low.Sign() > 0 {
			o.raise(i+1, intervals.Of(1))
		}
		if z.isClosed && other.low.Sign() > 0 {
			o.cap(i+1, z.high.FloorDiv(other.low))
		}
	}
	return o
}

// square is the rule of an [operation] for z = x².
func square(o operands) operands {
	z, x := extentOf(o[0]), extentOf(o[1].Intersect(o[2]))
	if z.low.Cmp(x.low.Mul(x.low)) > 0 {
		x.low = floorRoot(z.low.Sub(intervals.Of(1))).Add(intervals.Of(1))
	}
	if z.isClosed && (!x.isClosed || z.high.Cmp(x.high.Mul(x.high)) < 0) {
		x.high, x.isClosed = floorRoot(z.high), true
	}
	o.raise(0, x.low.Mul(x.low))
	o.raise(1, x.low)
	if x.isClosed {
		o.cap(0, x.high.Mul(x.high))
		o.cap(1, x.high)
	}
	o[2] = o[1]
	return o
}

// floorRoot returns ⌊√n⌋ for n ≥ 0.
func floorRoot(n intervals.Int) intervals.Int { return intervals.FromBig(new(big.Int).Sqrt(n.Big())) }
