package constraints_test

import (
	"context"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/constraints"
)

// row draws one whose numbers are halves, and returns what it means.
func (c *trial) row() (linear.Constraint, func(point) bool) {
	half, _ := linear.Decimal("0.5")
	var vars []linear.Var
	var coefs []int64
	for range c.between(0, 3) + c.between(0, 1) {
		vars, coefs = append(vars, c.any()), append(coefs, []int64{2, -2, 2, -2, 1, 4, -3, 0}[c.IntN(8)])
	}
	lower := c.between(-5, 5)
	upper, row := lower+[]int64{0, 0, 0, 3, 6, -1}[c.IntN(6)], linear.Constraint{Sum: linear.Dot(coefs, vars).Times(half)}
	row.Lower, row.Upper = linear.Inclusive(linear.Int(lower).Mul(half)), linear.Inclusive(linear.Int(upper).Mul(half))
	switch c.IntN(7) {
	case 0:
		row.Lower, lower = linear.Limit{}, -999
	case 1:
		row.Upper, upper = linear.Limit{}, 999
	case 2:
		row.Lower, row.Upper, lower, upper = linear.Strict(linear.Int(lower).Mul(half)), linear.Limit{}, lower+1, 999
	case 3:
		row.Upper, upper = linear.Strict(linear.Int(upper).Mul(half)), upper-1
	}
	return row, func(p point) bool {
		var sum int64
		for i, x := range vars {
			sum += coefs[i] * p[x]
		}
		return lower <= sum && sum <= upper
	}
}

func TestLogicAndRowsAgreeWithEnumeration(t *testing.T) {
	checkModels(t, 300, func(c *trial) {
		c.variable(0, 1, false)
		for range 3 {
			c.variable(-2, 3, true)
		}
		for range 2 {
			row, keeps := c.row()
			l, some, x, v := c.literal(), c.literals(3), c.any(), c.between(-2, 3)
			holdsOne := func(p point) bool {
				return slices.ContainsFunc(some, func(l linear.Literal) bool { return p.holds(l) })
			}
			switch c.IntN(8) {
			case 0:
				c.Clause("", append(some, c.Equal(x, v))...)
				c.means(func(p point) bool { return holdsOne(p) || p[x] == v })
			case 1:
				c.When("", row, some...)
				c.means(func(p point) bool { return !p.holds(some...) || keeps(p) })
			case 2:
				c.Forbid("", row, some...)
				c.means(func(p point) bool { return !p.holds(some...) || !keeps(p) })
			case 3:
				c.Iff("", l, row)
				c.means(func(p point) bool { return p.holds(l) == keeps(p) })
			case 4:
				c.Add("", linear.SumOf(c.Flag(c.Reify(row)), c.Flag(c.Or(some...))).Equal(1))
				c.means(func(p point) bool { return keeps(p) != holdsOne(p) })
			case 5:
				c.Add("", c.Count(l, c.And(some...), c.Equal(x, v).Not()).Equal(2))
				c.means(func(p point) bool {
					return len(slices.DeleteFunc([]bool{p.holds(l), p.holds(some...), p[x] != v}, func(b bool) bool { return !b })) == 2
				})
			case 6:
				values := []int64{v, c.between(-2, 3), c.between(-2, 3)}[:c.IntN(4)]
				c.In("", x, values, some...)
				c.means(func(p point) bool { return !p.holds(some...) || slices.Contains(values, p[x]) })
			default:
				y := c.any()
				c.Forbid("", linear.Sum(x.Times(1), y.Times(-1)).Equal(v))
				c.means(func(p point) bool { return p[x]-p[y] != v })
			}
		}
	})
}

func TestExplainNamesWholeConstraints(t *testing.T) {
	m := constraints.New()
	x := m.Vars("x", 3, intervals.New(1, 4))
	differ := func(name string, a, b linear.Var) { m.Forbid(name, linear.Sum(a.Times(1), b.Times(-1)).Equal(0)) }
	m.Add("spare", linear.SumOf(x...).AtLeast(4))
	differ("apart", x[0], x[1])
	differ("apart", x[1], x[2])
	differ("ends", x[0], x[2])
	for _, each := range x {
		m.In("even", each, []int64{2, 4})
	}
	clash, err := m.Explain(t.Context())
	require.NoError(t, err)
	assert.True(t, clash.Minimal)
	assert.ElementsMatch(t, []string{"apart", "ends", "even"}, clash.Names)
}

// The parts that clash first may include the row, but the gaps of the declarations leave it spare.
func TestExplainKeepsTheDefinitionsWhileItDropsConstraints(t *testing.T) {
	m := constraints.New()
	x, y, z := m.VarIn("x", 1, 30, 60), m.VarIn("y", 1, 30, 60), m.VarIn("z", 1, 60)
	m.Add("spare", linear.SumOf(x).AtMost(50))
	m.Max("most", z, x, y)
	m.In("middle", z, []int64{20, 30, 40})
	clash, err := m.Explain(t.Context())
	require.NoError(t, err)
	assert.Equal(t, []string{"middle"}, clash.Names)
}

func TestExplainStopsWithItsContext(t *testing.T) {
	m := constraints.New()
	x := m.Vars("x", 3000, intervals.New(1, 2999))
	for i := range x[1:] {
		name := "step" + strconv.Itoa(i)
		m.Add(name, linear.SumOf(x[i+1]).Minus(linear.SumOf(x[i])).AtLeast(1))
		m.Add(name, linear.SumOf(x[i+1]).Minus(linear.SumOf(x[i])).AtMost(9))
	}
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	start := time.Now()
	clash, err := m.Explain(ctx)
	require.NoError(t, err)
	assert.False(t, clash.Minimal)
	assert.Less(t, time.Since(start), 10*time.Second)
}

func TestAConditionalRowBoundsAnOpenEnd(t *testing.T) {
	m := constraints.New()
	x, y, on := m.Var("x", intervals.All()), m.Var("y", intervals.New(0, 4)), m.Bool("on")
	m.When("", linear.Sum(x.Times(2), y.Times(1)).Between(9, 20), on.IsTrue())
	assert.Equal(t, "3..10", intervalAfter(t, m, linear.SumOf(on).Equal(1), x))
}

func TestAConditionalRowMayHaveAReal(t *testing.T) {
	for switched, want := range []string{"9", "0.5"} {
		m := constraints.New()
		r, on := m.Real("r", linear.RangeOf(intervals.New(0, 9))), m.Bool("on")
		m.When("", linear.Sum(r.Times(2)).AtMost(1), on.IsTrue())
		m.Add("", linear.SumOf(on).Equal(int64(switched)))
		m.Maximize(linear.SumOf(r))
		answer, err := linear.Solve(t.Context(), m.System)
		require.NoError(t, err)
		assert.Equal(t, want, answer.Objective.String())
	}
}

func TestFlagsSurviveTheNarrowingOfAVariable(t *testing.T) {
	m := constraints.New()
	x := m.Var("x", intervals.New(-3, 5))
	m.Flag(x.AtLeast(0))
	m.SetDomain(x, intervals.New(0, 1))
	m.Add("not zero", linear.SumOf(m.Flag(x.IsFalse())).Equal(0))
	answer, err := linear.Solve(t.Context(), m.System)
	require.NoError(t, err)
	require.NotNil(t, answer.Values)
	assert.Equal(t, "1", answer.Values[x].String())
}

func TestValuesAreListedOnlyBetweenSmallEnds(t *testing.T) {
	m := constraints.New()
	values := m.Values(m.Var("few", intervals.New(-1, 1)))
	require.Len(t, values, 3)
	assert.EqualValues(t, -1, values[0].N)

	huge := intervals.Of(1 << 62).Mul(intervals.Of(4))
	for _, domain := range []intervals.Interval{intervals.Between(huge.Neg(), intervals.Of(1)), intervals.Between(intervals.Of(-1), huge)} {
		m := constraints.New()
		m.Values(m.Var("many", domain))
		assert.ErrorContains(t, m.Err(), "more than 65536 values")
	}
}

func TestMistakesAreKept(t *testing.T) {
	for want, spoil := range map[string]func(*constraints.Model){
		"variable 7 is not in the system": func(m *constraints.Model) { m.Clause("c", linear.Var(7).IsTrue()) },
		`"r" is real`:                     func(m *constraints.Model) { m.Reify(linear.SumOf(m.Real("r", linear.Range{})).AtMost(1)) },
		"more than 65536 values":          func(m *constraints.Model) { m.Values(m.Var("x", intervals.All())) },
		"a condition already":             func(m *constraints.Model) { m.When("c", linear.Sum().AtMost(1).OnlyIf(m.Bool("b"))) },
		"not as many coefficients":        func(m *constraints.Model) { m.Add("", linear.Dot([]int64{1}, nil).AtMost(1)) },
	} {
		m := constraints.New()
		spoil(m)
		assert.ErrorContains(t, m.Err(), want)
	}
}

func TestEveryConstraintRefusesAVariableThatIsNotThere(t *testing.T) {
	const x, none = linear.Var(0), linear.Var(2)
	for _, pair := range [][]linear.Var{{x, none}, {none, x}} {
		a, b := pair[0], pair[1]
		task := constraints.Task{Start: a, Duration: b, Demand: x}
		for i, state := range []func(*constraints.Model){
			func(m *constraints.Model) { m.Abs("", a, b) },
			func(m *constraints.Model) { m.Max("", a, b) },
			func(m *constraints.Model) { m.Product("", a, b, x) },
			func(m *constraints.Model) { m.Quotient("", a, b, x) },
			func(m *constraints.Model) { m.Remainder("", a, b, x) },
			func(m *constraints.Model) { m.Element("", a, x, []linear.Var{b}) },
			func(m *constraints.Model) { m.AllDifferent("", pair...) },
			func(m *constraints.Model) { m.Circuit("", pair) },
			func(m *constraints.Model) { m.Table("", pair, [][]int64{{0, 0}}) },
			func(m *constraints.Model) { m.NoOverlap("", task) },
			func(m *constraints.Model) { m.Cumulative("", x, task) },
			func(m *constraints.Model) { m.And(a.IsTrue(), b.IsTrue()) },
			func(m *constraints.Model) { m.Count(a.IsTrue(), b.IsTrue()) },
			func(m *constraints.Model) { m.In("", a, []int64{0}, b.IsTrue()) },
			func(m *constraints.Model) { m.When("", linear.SumOf(a).AtMost(0), b.IsTrue()) },
			func(m *constraints.Model) { m.Forbid("", linear.SumOf(a).AtMost(0), b.IsTrue()) },
			func(m *constraints.Model) { m.Iff("", a.IsTrue(), linear.SumOf(b).AtMost(0)) },
		} {
			m := constraints.New()
			m.Bool("x")
			m.Const(1)
			state(m)
			assert.ErrorContains(t, m.Err(), "variable 2 is not in the system", i)
		}
	}
}

func TestAnIntervalMayBeNarrowedAndRestoredButNotWidened(t *testing.T) {
	m := constraints.New()
	x := m.Var("x", intervals.New(0, 1))
	m.In("small", x, []int64{0, 1}) // which needs no row
	m.SetDomain(x, intervals.New(1, 1))
	m.SetDomain(x, intervals.New(0, 1))
	require.NoError(t, m.Err())
	clone := m.Clone()
	clone.SetDomain(x, intervals.New(0, 5))
	assert.EqualError(t, clone.Err(), `"x" cannot be widened to 0..5, since a constraint was stated for 0..1`)
}

// Each constraint would be cheaper to break than the row is to move, and so would the bounds.
func TestARepairKeepsTheConstraints(t *testing.T) {
	m := constraints.New()
	x := m.Vars("x", 3, intervals.New(1, 4))
	m.AllDifferent("distinct", x...)
	m.Clause("late", x[0].AtLeast(4), x[1].AtLeast(4))
	budget := m.Add("budget", linear.Dot([]int64{10, 10, 10}, x).AtMost(30))
	for _, leeway := range []linear.Leeway{{}, {MoveBounds: true}} {
		repair, err := linear.RepairLimits(t.Context(), m.System, leeway)
		require.NoError(t, err)
		require.Len(t, repair.Rows, 1)
		assert.Equal(t, budget, repair.Rows[0].Row)
		assert.Equal(t, "40", repair.Total.String())
		repair.System.SetDomain(x[2], intervals.New(0, 4))
		assert.ErrorContains(t, repair.System.Err(), "cannot be widened")
	}
}
