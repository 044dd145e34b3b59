package constraints

import (
	"github.com/cinch-solver/cinch/linear"
)

// Abs states that size is |x|.
func (m *Model) Abs(name string, size, x linear.Var) {
	name = m.label(name, "abs")
	if !m.accepts(name, size, x) {
		return
	}
	result, plus, minus := signed{size, false}, signed{x, false}, signed{x, true}
	switch {
	case m.isTrue(x.AtLeast(0)):
		m.maximum(name, result, []signed{plus})
	case m.isTrue(x.AtMost(0)):
		m.maximum(name, result, []signed{minus})
	default:
		m.clause(name, size.AtLeast(0))
		m.maximum(name, result, []signed{plus, minus})
		lower, hasLower := m.Domain(x).Lower()
		if upper, hasUpper := m.Domain(x).Upper(); hasLower && hasUpper { // the chord: (u − l)·size ≤ (u + l)·x − 2ul
			chord := linear.Sum(times(upper.Add(lower), x), times(lower.Sub(upper), size))
			m.AddImplied(name, notBelow(chord, upper.Add(upper).Mul(lower)))
		}
	}
	m.check(name, nil, func(at linear.Values) bool { return at[size].Floor().Equal(at[x].Floor().Abs()) })
}
