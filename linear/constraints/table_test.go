package constraints_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/constraints"
)

func TestElementAgreesWithEnumeration(t *testing.T) {
	checkModels(t, 200, func(c *trial) {
		c.variable(-1, 5, true)
		c.declareMixed(3)
		value, index, array := c.operand(), c.vars[c.IntN(2)*c.IntN(4)], c.operands(6)
		for i := range array[:len(array)*c.IntN(2)] {
			array[i] = c.constant()
		}
		c.Element("", value, index, array)
		c.means(func(p point) bool {
			return 0 <= p[index] && p[index] < int64(len(array)) && p[value] == p[array[p[index]]]
		})
	})
}

func TestTableAgreesWithEnumeration(t *testing.T) {
	checkModels(t, 200, func(c *trial) {
		for range 4 {
			c.variable(-1, 2, true)
		}
		vars := c.operands(4)
		if c.IntN(2) == 0 {
			vars = c.vars[:c.between(2, 4)]
		}
		tuples := make([][]int64, c.IntN(1+6*len(vars)*len(vars)+1))
		for i := range tuples {
			for range vars {
				tuples[i] = append(tuples[i], c.between(-1, 2))
			}
		}
		c.Table("", vars, tuples)
		c.means(func(p point) bool {
			return slices.ContainsFunc(tuples, func(tuple []int64) bool { return slices.Equal(tuple, p.of(vars)) })
		})
	})
}

// One column is a literal of another, so a tuple's literal may be a value's own, or its opposite.
func TestATableMayHoldAVariableAndItsFlag(t *testing.T) {
	checkModels(t, 150, func(c *trial) {
		x, z := c.Var("x", intervals.New(0, 2)), c.Var("z", intervals.New(0, 2))
		flag := c.Flag(x.AtLeast(2))
		c.vars, c.choices = []linear.Var{x, flag, z}, [][]int64{{0, 1, 2}, {0, 1}, {0, 1, 2}}
		var tuples [][]int64
		for range c.between(2, 6) {
			tuples = append(tuples, []int64{c.between(0, 2), c.between(0, 1), c.between(0, 2)})
		}
		c.Table("", c.vars, tuples)
		c.means(func(p point) bool { return p[flag] == p[x]/2 })
		c.means(func(p point) bool {
			return slices.ContainsFunc(tuples, func(tuple []int64) bool { return slices.Equal(tuple, p.of(c.vars)) })
		})
	})
}

func TestRegularAgreesWithEnumeration(t *testing.T) {
	checkModels(t, 150, func(c *trial) {
		for range 5 {
			c.variable(-1, 2, true)
		}
		vars := append(slices.Clone(c.vars[:c.IntN(6)]), c.operands(2)...)
		state := func() constraints.State { return constraints.State(c.between(-1, 2)) }
		a := constraints.Automaton{Start: state(), Accepting: []constraints.State{state(), state(), state()}[c.IntN(4)/3*c.IntN(4):]}
		for i := range 16 {
			if c.IntN(4) > 0 {
				a.Transitions = append(a.Transitions, constraints.Transition{From: constraints.State(i/4 - 1), Value: int64(i%4 - 1), To: state()})
			}
		}
		a.Transitions = append(a.Transitions, a.Transitions[0])
		c.Regular("", vars, a)
		c.means(func(p point) bool {
			at := a.Start
			for _, x := range vars {
				i := slices.IndexFunc(a.Transitions, func(t constraints.Transition) bool { return t.From == at && t.Value == p[x] })
				if i < 0 {
					return false
				}
				at = a.Transitions[i].To
			}
			return slices.Contains(a.Accepting, at)
		})
	})
}

func TestTableIsDomainConsistent(t *testing.T) {
	for seed := range uint64(200) {
		c := &trial{Model: constraints.New(), Rand: rand.New(rand.NewPCG(seed, 18))}
		vars, tuples := c.Vars("x", int(c.between(2, 4)), intervals.New(0, 4)), make([][]int64, c.between(3, 14))
		for i := range tuples {
			for range vars {
				tuples[i] = append(tuples[i], c.between(0, 4))
			}
		}
		c.Table("", vars, tuples)
		for range 3 {
			j, v := c.IntN(len(vars)), c.between(0, 4)
			c.Clause("", c.Equal(vars[j], v).Not())
			tuples = slices.DeleteFunc(tuples, func(tuple []int64) bool { return tuple[j] == v })
		}
		result, err := linear.Propagate(t.Context(), c.System, linear.WithCuts(linear.NoCuts))
		require.NoError(t, err)
		require.Equal(t, len(tuples) == 0, result.Status() == linear.Infeasible, "seed %d", seed)
		for j := 0; j < len(vars) && len(tuples) > 0; j++ {
			for _, value := range c.Values(vars[j]) {
				isLeft := !result.Interval(value.Is.Var).Intersect(value.Is.Interval()).IsEmpty()
				require.Equal(t, slices.ContainsFunc(tuples, func(tuple []int64) bool { return tuple[j] == value.N }), isLeft, "seed %d", seed)
			}
		}
	}
}

func TestTableTakesTheWidestValues(t *testing.T) {
	m := constraints.New()
	x := m.Vars("x", 3, intervals.All())
	m.Table("", x, [][]int64{{math.MinInt64, 0, math.MaxInt64}, {math.MaxInt64, 0, math.MinInt64}, {math.MaxInt64, 5, math.MaxInt64}})
	m.Maximize(linear.SumOf(x...))
	answer, err := linear.Solve(t.Context(), m.System)
	require.NoError(t, err)
	assert.Equal(t, "18446744073709551619", answer.Objective.String())
}

func TestBadTablesAndAutomataAreRefused(t *testing.T) {
	m := constraints.New()
	m.Table("pairs", m.Vars("x", 2, intervals.All()), [][]int64{{1, 2}, {3}})
	require.EqualError(t, m.Err(), "constraint pairs: tuple 1 has 1 values for 2 variables")
	m = constraints.New()
	m.Regular("rule", nil, constraints.Automaton{Transitions: []constraints.Transition{{From: 0, Value: 7, To: 1}, {From: 0, Value: 7, To: 2}}})
	require.EqualError(t, m.Err(), "constraint rule: the value 7 leads from state 0 to both 1 and 2")
}
