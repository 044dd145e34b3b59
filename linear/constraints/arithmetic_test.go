package constraints_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/constraints"
)

// operand draws one of the trial's variables, or at times a constant.
func (c *trial) operand() linear.Var {
	if c.IntN(5) > 0 {
		return c.any()
	}
	return c.constant()
}

func (c *trial) constant() linear.Var {
	n := c.between(-3, 3)
	x := c.Const(n)
	if !slices.Contains(c.vars, x) {
		c.vars, c.choices = append(c.vars, x), append(c.choices, []int64{n})
	}
	return x
}

func (c *trial) operands(most int) (vars []linear.Var) {
	for range c.IntN(most + 1) {
		vars = append(vars, c.operand())
	}
	return vars
}

// declareMixed declares variables of either sign, of one sign, and within 0..1.
func (c *trial) declareMixed(n int) {
	for range n {
		ends := [][2]int64{{-5, 6}, {-3, 3}, {0, 6}, {-6, 0}, {0, 1}}[c.IntN(5)]
		c.variable(ends[0], ends[1], true)
	}
}

func TestExtremaAgreeWithEnumeration(t *testing.T) {
	checkModels(t, 200, func(c *trial) {
		c.declareMixed(4)
		z, x, of := c.operand(), c.operand(), c.operands(4)
		switch c.IntN(3) {
		case 0:
			c.Max("", z, of...)
			c.means(func(p point) bool { return len(of) > 0 && p[z] == slices.Max(p.of(of)) })
		case 1:
			c.Min("", z, of...)
			c.means(func(p point) bool { return len(of) > 0 && p[z] == slices.Min(p.of(of)) })
		default:
			c.Abs("", z, x)
			c.means(func(p point) bool { return p[z] == max(p[x], -p[x]) })
		}
	})
}

func TestProductsAndDivisionsAgreeWithEnumeration(t *testing.T) {
	checkModels(t, 450, func(c *trial) {
		c.declareMixed(4)
		for range c.between(1, 2) {
			z, x, y := c.operand(), c.operand(), c.operand()
			switch c.IntN(3) {
			case 0:
				c.Product("", z, x, y)
				c.means(func(p point) bool { return p[z] == p[x]*p[y] })
			case 1:
				c.Quotient("", z, x, y)
				c.means(func(p point) bool { return p[y] != 0 && p[z] == p[x]/p[y] })
			default:
				c.Remainder("", z, x, y)
				c.means(func(p point) bool { return p[y] != 0 && p[z] == p[x]%p[y] })
			}
		}
	})
}

func TestArithmeticIsExactPast64Bits(t *testing.T) {
	type (
		model = *constraints.Model
		v     = linear.Var
	)
	large, err := intervals.Parse("-100000000000000000003")
	require.NoError(t, err)
	for want, state := range map[string]func(m model, z, x, y v){
		"-700000000000000000021":                    func(m model, z, x, y v) { m.Product("", z, x, y) },
		"10000000000000000000600000000000000000009": func(m model, z, x, _ v) { m.Product("", z, x, x) },
		"-14285714285714285714":                     func(m model, z, x, y v) { m.Quotient("", z, x, y) },
		"-5":                                        func(m model, z, x, y v) { m.Remainder("", z, x, y) },
		"100000000000000000003":                     func(m model, z, x, _ v) { m.Abs("", z, x) },
		"7":                                         func(m model, z, x, y v) { m.Max("", z, x, y) },
		"-100000000000000000003":                    func(m model, z, x, y v) { m.Element("", z, y, append(slices.Repeat([]v{y}, 7), x)) },
	} {
		for _, declared := range []intervals.Interval{intervals.All(), intervals.Between(large, large.Neg()), intervals.Between(large, large)} {
			m := constraints.New()
			z, x, y := m.Var("z", intervals.All()), m.Var("x", declared), m.Var("y", intervals.All())
			state(m, z, x, y)
			m.Add("", linear.Constraint{Sum: linear.SumOf(x), Lower: linear.Inclusive(linear.Whole(large)), Upper: linear.Inclusive(linear.Whole(large))})
			m.Add("", linear.SumOf(y).Equal(7))
			answer, err := linear.Solve(t.Context(), m.System)
			require.NoError(t, err)
			require.NotNil(t, answer.Solution, want)
			assert.Equal(t, want, answer.Solution[z].String())
		}
	}
}

func TestACycleOfProductsStopsGrowing(t *testing.T) {
	m := constraints.New()
	x, z := m.Var("x", intervals.AtLeast(intervals.Of(2))), m.Var("z", intervals.All())
	m.Product("", z, x, x)
	only := linear.NewSystem() // without the envelope, which would refute it
	for each := range linear.Var(m.NumVars()) {
		only.Var(m.Name(each), m.Domain(each))
	}
	only.AddPropagator(m.Propagators()[0])
	only.Add("", linear.SumOf(x).Minus(linear.SumOf(z)).AtLeast(0))
	result, err := linear.Propagate(t.Context(), only)
	require.NoError(t, err)
	lower, _ := result.Interval(x).Lower()
	assert.Equal(t, 4097, lower.BitLen())
}

func TestReasonsOfAProductLeaveOutWhatIsSpare(t *testing.T) {
	m := constraints.New()
	x := m.Vars("x", 3, intervals.New(0, 100))
	m.Product("", x[0], x[1], x[2])
	box, reasons, err := m.Propagators()[0].Narrow([]intervals.Interval{intervals.New(1, 99), intervals.New(2, 5), intervals.New(3, 7)})
	require.NoError(t, err)
	assert.Equal(t, "6..35", box[0].String())
	require.Len(t, reasons, 2)
	z, a, b := linear.Place(0), linear.Place(1), linear.Place(2)
	assert.ElementsMatch(t, []linear.Bound{z.AtLeast(0), z.AtMost(100), a.AtLeast(2), a.AtMost(100), b.AtLeast(3), b.AtMost(100)}, reasons[0].Because)
}

// intervalAfter returns that of x, once a row is added to a model that has settled.
func intervalAfter(t *testing.T, m *constraints.Model, row linear.Constraint, x linear.Var) string {
	store, err := linear.NewStore(t.Context(), m.System)
	require.NoError(t, err)
	_, err = store.Assume(t.Context(), "later", row)
	require.NoError(t, err)
	return store.Interval(x).String()
}

func TestAQuotientBoundsItsDividend(t *testing.T) {
	m := constraints.New()
	q, x := m.Var("q", intervals.All()), m.Var("x", intervals.All())
	m.Quotient("", q, x, m.Var("y", intervals.New(2, 5)))
	assert.Equal(t, "6..24", intervalAfter(t, m, linear.SumOf(q).Between(3, 4), x))
}

func TestASquareBoundsItsRoot(t *testing.T) {
	m := constraints.New()
	z, x := m.Var("z", intervals.All()), m.Var("x", intervals.New(0, 9))
	m.Product("", z, x, x)
	assert.Equal(t, "3..5", intervalAfter(t, m, linear.SumOf(z).Between(5, 35), x))
}

// An open end leaves no chord.
func TestASizeIsFoundWhereOneEndIsOpen(t *testing.T) {
	for value, domain := range map[int64]intervals.Interval{-7: intervals.AtMost(intervals.Of(3)), 7: intervals.AtLeast(intervals.Of(-3))} {
		m := constraints.New()
		size, x := m.Var("size", intervals.All()), m.Var("x", domain)
		m.Abs("", size, x)
		assert.Equal(t, "7..7", intervalAfter(t, m, linear.SumOf(x).Equal(value), size))
	}
}

func TestAnElementKeepsToTheEntriesThatAreLeft(t *testing.T) {
	m := constraints.New()
	value, index := m.Var("value", intervals.New(0, 99)), m.Var("index", intervals.New(0, 2))
	m.Element("", value, index, []linear.Var{m.Var("a", intervals.New(2, 5)), m.Var("b", intervals.New(4, 8)), m.Var("c", intervals.All())})
	assert.Equal(t, "2..8", intervalAfter(t, m, linear.SumOf(index).AtMost(1), value))
}
