package constraints

import (
	"math/big"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// Quotient states that q is x / y, rounded towards zero as in Go. So y is not 0.
func (m *Model) Quotient(name string, q, x, y linear.Var) {
	name = m.label(name, "quotient")
	if m.accepts(name, q, x, y) {
		m.quotient(name, q, x, y)
		m.checkDivision(name, (*big.Int).Quo, q, x, y)
	}
}

// Remainder states that r is x % y, which as in Go is 0 or has the sign of x. So y is not 0.
func (m *Model) Remainder(name string, r, x, y linear.Var) {
	name = m.label(name, "remainder")
	if !m.accepts(name, r, x, y) {
		return
	}
	q := m.auxiliary("quotient", quotients(m.Domain(x), m.Domain(y)))
	m.quotient(name, q, x, y)
	divisor, isFixed := m.Domain(y).Value()
	multiple := times(divisor, q)
	if !isFixed {
		multiple = m.auxiliary("multiple", spanning(m.Domain(x), intervals.New(0, 0))).Times(1)
		m.product(name, multiple.Var, q, y)
	}
	m.AddPart(name, linear.Sum(multiple, r.Times(1), x.Times(-1)).Equal(0))
	// These follow, but bounds alone would find them only once q is fixed.
	m.clause(name, x.AtMost(-1), r.AtLeast(0))
	m.clause(name, x.AtLeast(1), r.AtMost(0))
	for _, size := range []signed{{y, false}, {y, true}} {
		for _, rest := range []signed{{r, false}, {r, true}} {
			m.when(name, m.whole(size.sum().Minus(rest.sum()).AtLeast(1)), size.atLeast(intervals.Of(1)))
		}
	}
	m.checkDivision(name, (*big.Int).Rem, r, x, y)
}

// quotients returns an interval that is not empty, and holds every quotient of members of x and y.
func quotients(x, y intervals.Interval) intervals.Interval {
	hull := (&operation{rule: divide}).narrow(&operands{intervals.All(), x, y})
	if hull.isEmpty() {
		return intervals.New(0, 0)
	}
	return hull[0]
}

func (m *Model) checkDivision(name string, divide func(result, x, y *big.Int) *big.Int, result, x, y linear.Var) {
	m.check(name, nil, func(at linear.Values) bool {
		return at[y].Sign() != 0 && divide(new(big.Int), at[x].Floor().Big(), at[y].Floor().Big()).Cmp(at[result].Floor().Big()) == 0
	})
}

func (m *Model) quotient(name string, q, x, y linear.Var) {
	divisor, isFixed := m.Domain(y).Value()
	if !isFixed || divisor.IsZero() {
		m.AddPropagator(m.newOperation(name, divide, q, x, y))
		return
	}
	rest, most := linear.Sum(x.Times(1), times(divisor.Neg(), q)), divisor.Abs().Sub(intervals.Of(1))
	within := func(values intervals.Interval) linear.Constraint {
		limits := linear.RangeOf(values)
		return linear.Constraint{Sum: rest, Lower: limits.Lower, Upper: limits.Upper}
	}
	switch {
	case m.isTrue(x.AtLeast(0)):
		m.AddPart(name, within(intervals.Between(intervals.Int{}, most)))
	case m.isTrue(x.AtMost(0)):
		m.AddPart(name, within(intervals.Between(most.Neg(), intervals.Int{})))
	default:
		m.AddPropagator(m.newOperation(name, divide, q, x, y))
		m.AddImplied(name, within(intervals.Between(most.Neg(), most)))
	}
}

// divide is the rule of an [operation] for q = ⌊x/y⌋, which is qy ≤ x < (q + 1)y.
func divide(o operands) operands {
	one := intervals.Of(1)
	o.raise(2, one)
	if o.isEmpty() {
		return o
	}
	q, x, y := extentOf(o[0]), extentOf(o[1]), extentOf(o[2])
	o.raise(1, q.low.Mul(y.low))
	if y.isClosed {
		o.raise(0, x.low.FloorDiv(y.high))
	}
	if x.isClosed {
		o.cap(0, x.high.FloorDiv(y.low))
	}
	if x.isClosed && q.low.Sign() > 0 {
		o.cap(2, x.high.FloorDiv(q.low))
	}
	if q.isClosed {
		o.raise(2, x.low.FloorDiv(q.high.Add(one)).Add(one))
	}
	if q.isClosed && y.isClosed {
		o.cap(1, q.high.Add(one).Mul(y.high).Sub(one))
	}
	return o
}
