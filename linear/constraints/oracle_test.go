package constraints_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/constraints"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
)

// A trial is a small model, and what its constraints mean in plain integers.
type trial struct {
	*constraints.Model
	*rand.Rand
	vars    []linear.Var
	choices [][]int64 // by variable of vars
	rules   []func(point) bool
	closing []func() // add the rows that stand in for open ends
}

// A point has a value for each variable of a trial's own.
type point map[linear.Var]int64

func (p point) of(vars []linear.Var) (values []int64) {
	for _, x := range vars {
		values = append(values, p[x])
	}
	return values
}

func (p point) holds(literals ...linear.Literal) bool {
	return !slices.ContainsFunc(literals, func(l linear.Literal) bool { return !l.Interval().Contains(intervals.Of(p[l.Var])) })
}

func (c *trial) between(least, most int64) int64 { return least + c.Int64N(most-least+1) }

// variable declares one with some of the values from least to most: at times with gaps and, if mayBeOpen, with ends that only a later row closes.
func (c *trial) variable(least, most int64, mayBeOpen bool) linear.Var {
	name, lower := fmt.Sprint("x", len(c.vars)), c.between(least, (least+most)/2)
	upper := max(most-c.between(0, most-lower)/2, lower)
	var values []int64
	hasGaps := c.IntN(4) == 0
	for v := lower; v <= upper; v++ {
		if v == lower || !hasGaps || c.IntN(3) > 0 {
			values = append(values, v)
		}
	}
	var x linear.Var
	switch {
	case hasGaps:
		x = c.VarIn(name, values...)
	case mayBeOpen && c.IntN(5) == 0:
		x = c.Var(name, []intervals.Interval{intervals.All(), intervals.AtLeast(intervals.Of(lower)), intervals.AtMost(intervals.Of(upper))}[c.IntN(3)])
		c.closing = append(c.closing, func() { c.Add("", linear.SumOf(x).Between(lower, upper)) })
	default:
		x = c.Var(name, intervals.New(lower, upper))
	}
	c.vars, c.choices = append(c.vars, x), append(c.choices, values)
	return x
}

func (c *trial) any() linear.Var { return c.vars[c.IntN(len(c.vars))] }

func (c *trial) literal() linear.Literal {
	if c.IntN(2) == 0 {
		return c.any().AtLeast(c.between(-2, 3))
	}
	return c.any().AtMost(c.between(-2, 3))
}

func (c *trial) literals(most int) (literals []linear.Literal) {
	for range c.IntN(most + 1) {
		literals = append(literals, c.literal())
	}
	return literals
}

// means records what a constraint that has been added means.
func (c *trial) means(rule func(point) bool) { c.rules = append(c.rules, rule) }

// enumerate returns each solution as text, with the value of an objective.
func (c *trial) enumerate(costs []int64) map[string]int64 {
	solutions, p := map[string]int64{}, point{}
	var try func(i int, cost int64)
	try = func(i int, cost int64) {
		if i < len(c.vars) {
			for _, p[c.vars[i]] = range c.choices[i] {
				try(i+1, cost+costs[i]*p[c.vars[i]])
			}
		} else if !slices.ContainsFunc(c.rules, func(rule func(point) bool) bool { return !rule(p) }) {
			solutions[fmt.Sprint(p.of(c.vars))] = cost
		}
	}
	try(0, 0)
	return solutions
}

// tryChecks holds the checks against the rules at drawn points, since no search ever shows them one that is wrong.
func (c *trial) tryChecks(t *testing.T) {
	checks := c.Checks()
	if len(checks) != len(c.rules) { // a clause or a plain row needs none
		return
	}
	for range 40 {
		p, values := point{}, make(linear.Values, c.NumVars())
		for x := range linear.Var(c.NumVars()) {
			constant, _ := c.Domain(x).Value()
			values[x] = linear.Whole(constant)
		}
		for i, x := range c.vars {
			p[x] = c.choices[i][c.IntN(len(c.choices[i]))]
			values[x] = linear.Int(p[x])
		}
		for i, check := range checks {
			require.Equal(t, c.rules[i](p), check.Holds(values), "%s at %v", check.Name, p)
		}
	}
}

// checkModels holds drawn models against enumeration: their solutions, their count, and their optimum by each method.
func checkModels(t *testing.T, models int, draw func(*trial)) {
	t.Parallel()
	solvable := 0
	modeltest.Each(t, models, func(random *rand.Rand) {
		c := &trial{Model: constraints.New(), Rand: random}
		draw(c)
		for _, add := range c.closing {
			add()
		}
		var costs []int64
		for range c.vars {
			costs = append(costs, c.between(-3, 3))
		}
		c.Minimize(linear.Dot(costs, c.vars))
		want, got := c.enumerate(costs), map[string]int64{}
		branching := linear.Branching{Vars: c.vars, Next: linear.VarChoice(c.IntN(5)), First: linear.ValueChoice(c.IntN(4))}
		for s, err := range linear.Distinct(t.Context(), c.System, c.vars, linear.WithBranching(branching)) {
			require.NoError(t, err)
			var values []intervals.Int
			for _, x := range c.vars {
				values = append(values, s[x])
			}
			_, isRepeat := got[fmt.Sprint(values)]
			require.False(t, isRepeat)
			got[fmt.Sprint(values)], _ = c.Objective().At(s).Num().Int64()
		}
		require.Equal(t, want, got)
		count, _, err := linear.Count(t.Context(), c.System)
		require.NoError(t, err)
		require.Equal(t, fmt.Sprint(len(want)), count.String())
		for _, opt := range []linear.Option{nil, linear.WithMethod(linear.ClauseLearning), linear.WithOnlyBranching(branching)} {
			best, err := linear.Solve(t.Context(), c.System, linear.WithThreads(1+c.IntN(2)), opt)
			require.NoError(t, err)
			require.Equal(t, map[bool]linear.Status{true: linear.Optimal, false: linear.Infeasible}[len(want) > 0], best.Status)
			for _, cost := range want {
				require.LessOrEqual(t, best.Objective.Cmp(linear.Int(cost)), 0)
			}
		}
		c.tryChecks(t)
		solvable += min(len(want), 1)
	})
	require.Greater(t, solvable, models/5, "too few models have a solution")
}
