package constraints

import (
	"slices"
	"strconv"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// The engine knows only the two ends of an interval. A value in between is ruled out
// through a literal x = v, which is made when a constraint first needs it.

// True returns a literal that always holds.
func (m *Model) True() linear.Literal { return m.Const(1).IsTrue() }

// False returns a literal that never holds.
func (m *Model) False() linear.Literal { return m.True().Not() }

// isTrue reports whether the declared interval makes l true.
func (m *Model) isTrue(l linear.Literal) bool { return m.Domain(l.Var).Within(l.Interval()) }

func (m *Model) isFalse(l linear.Literal) bool { return m.isTrue(l.Not()) }

func (m *Model) isBool(x linear.Var) bool { return m.Domain(x).Within(intervals.New(0, 1)) }

// VarIn declares a variable that has one of some values.
func (m *Model) VarIn(name string, values ...int64) linear.Var {
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	if len(values) == 0 {
		return m.Var(name, intervals.New(1, 0))
	}
	x := m.Var(name, intervals.New(values[0], values[len(values)-1]))
	if m.accepts(name, x) {
		m.in("~the values of "+name, x, values, nil)
		m.allowed[x] = values
	}
	return x
}

// In keeps x among some values, if all the conditions hold.
func (m *Model) In(name string, x linear.Var, values []int64, conditions ...linear.Literal) {
	name, values, conditions = m.label(name, "in"), slices.Compact(slices.Sorted(slices.Values(values))), slices.Clone(conditions)
	if !m.accepts(name, append(varsOf(conditions), x)...) {
		return
	}
	m.in(name, x, values, conditions)
	m.check(name, conditions, func(at linear.Values) bool {
		n, fits := at[x].Floor().Int64()
		_, found := slices.BinarySearch(values, n)
		return fits && found
	})
}

// in takes values that are in order.
func (m *Model) in(name string, x linear.Var, values []int64, conditions []linear.Literal) {
	if len(values) == 0 {
		m.implies(name, conditions)
		return
	}
	m.implies(name, conditions, x.AtLeast(values[0]))
	m.implies(name, conditions, x.AtMost(values[len(values)-1]))
	for i, v := range values[1:] {
		if values[i]+1 < v {
			m.implies(name, conditions, x.AtMost(values[i]), x.AtLeast(v))
		}
	}
}

// mayBe reports whether x is declared with the value v.
func (m *Model) mayBe(x linear.Var, v int64) bool {
	_, found := slices.BinarySearch(m.allowed[x], v)
	return m.Domain(x).Contains(intervals.Of(v)) && (found || m.allowed[x] == nil)
}

// Equal returns the literal x = v. Its variable is within 0..1.
func (m *Model) Equal(x linear.Var, v int64) linear.Literal {
	if l, ok := m.equals[assignment{x, v}]; ok {
		return l
	}
	if !m.accepts("equal", x) || !m.mayBe(x, v) {
		return m.False()
	}
	var l linear.Literal
	switch atLeast, atMost := x.AtLeast(v), x.AtMost(v); {
	case m.isTrue(atLeast):
		l = m.asFlag(atMost)
	case m.isTrue(atMost):
		l = m.asFlag(atLeast)
	default:
		meaning := m.Name(x) + "=" + strconv.FormatInt(v, 10)
		l = m.auxiliary(meaning, intervals.New(0, 1)).IsTrue()
		m.clause(m.Name(l.Var), l.Not(), atLeast)
		m.clause(m.Name(l.Var), l.Not(), atMost)
		m.clause(m.Name(l.Var), l, atLeast.Not(), atMost.Not())
	}
	m.equals[assignment{x, v}] = l
	return l
}

// asFlag returns a literal that is equal to l, and is IsTrue or IsFalse of a variable within 0..1.
func (m *Model) asFlag(l linear.Literal) linear.Literal {
	switch {
	case m.isTrue(l):
		return m.True()
	case m.isFalse(l):
		return m.False()
	case m.isBool(l.Var):
		return l
	case l.End == linear.Upper:
		return m.asFlag(l.Not()).Not()
	}
	value, fits := l.Value.Int64()
	if flag, ok := m.flags[assignment{l.Var, value}]; ok && fits {
		return flag.IsTrue()
	}
	meaning := m.Name(l.Var) + ">=" + l.Value.String()
	flag := m.auxiliary(meaning, intervals.New(0, 1))
	m.clause(m.Name(flag), flag.IsFalse(), l)
	m.clause(m.Name(flag), flag.IsTrue(), l.Not())
	if fits {
		m.flags[assignment{l.Var, value}] = flag
	}
	return flag.IsTrue()
}

// Flag returns a variable that is 1 if l holds, and else 0.
func (m *Model) Flag(l linear.Literal) linear.Var {
	if !m.accepts("flag", l.Var) {
		return 0
	}
	if l = m.asFlag(l); l.End == linear.Lower {
		return l.Var
	}
	flag, ok := m.negations[l.Var]
	if !ok {
		flag = m.auxiliary("not "+m.Name(l.Var), intervals.New(0, 1))
		m.AddPart(m.Name(flag), linear.SumOf(flag, l.Var).Equal(1))
		m.negations[l.Var] = flag
	}
	return flag
}

// Count returns the number of some literals that hold, as a sum.
func (m *Model) Count(literals ...linear.Literal) linear.Expr {
	weights := slices.Repeat([]int64{1}, len(literals))
	return m.weighted(weights, literals)
}

// weighted returns the sum of the weights of the literals that hold.
func (m *Model) weighted(weights []int64, literals []linear.Literal) (sum linear.Expr) {
	if !m.accepts("count", varsOf(literals)...) {
		return nil
	}
	var constant linear.Number
	for i, l := range literals {
		weight := linear.Int(weights[i])
		if l = m.asFlag(l); l.End == linear.Upper {
			constant, weight = constant.Add(weight), weight.Neg()
		}
		sum = append(sum, linear.Term{Coef: weight, Var: l.Var})
	}
	if constant.Sign() != 0 {
		sum = append(sum, linear.Term{Coef: constant, Var: m.Const(1)})
	}
	return slices.Clip(sum)
}

// A Value is one that a variable may have, with the literal that it has it.
type Value struct {
	N  int64
	Is linear.Literal
}

// mostValues limits those of a variable that gets a literal for each.
const mostValues = 1 << 16

// numValues returns how many values x is declared with, or more than mostValues if they are more than that.
func (m *Model) numValues(x linear.Var) int64 {
	if values, ok := m.allowed[x]; ok {
		return int64(len(values))
	}
	if lower, upper, ok := m.ends(x); ok && upper-lower < mostValues {
		return max(upper-lower+1, 0)
	}
	return mostValues + 1
}

// Values returns those of x in order, each with its literal. It is a mistake if there are more than 65,536. The slice must not be changed.
func (m *Model) Values(x linear.Var) []Value {
	if values, ok := m.encoded[x]; ok || !m.accepts("values", x) {
		return values
	}
	if m.numValues(x) > mostValues {
		m.refuse("values", "%q has more than %d values", m.Name(x), mostValues)
		return nil
	}
	numbers := m.allowed[x]
	if lower, upper, _ := m.ends(x); numbers == nil {
		for v := lower; v <= upper; v++ {
			numbers = append(numbers, v)
		}
	}
	values, literals := make([]Value, len(numbers)), make([]linear.Literal, len(numbers))
	for i, v := range numbers {
		literals[i] = m.Equal(x, v)
		values[i] = Value{v, literals[i]}
	}
	if name := "~the value of " + m.Name(x); len(values) > 2 {
		m.AddImplied(name, m.Count(literals...).Equal(1))
		m.AddImplied(name, m.weighted(numbers, literals).Minus(linear.SumOf(x)).Equal(0))
	}
	m.encoded[x] = values
	return values
}

func varsOf(literals []linear.Literal) []linear.Var {
	vars := make([]linear.Var, len(literals))
	for i, l := range literals {
		vars[i] = l.Var
	}
	return vars
}
