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

// tasks draws some, of which a few have a duration or a demand that varies, a condition, or a variable that another has too.
func (c *trial) tasks(mayBeOpen bool) (tasks []constraints.Task, capacity linear.Var) {
	spare := []linear.Var{c.variable(-1, 2, mayBeOpen), c.variable(0, 2, false)}
	number := func(least, most int64) linear.Var {
		if c.IntN(5) == 0 {
			return spare[c.IntN(2)]
		}
		n := c.between(least, most)
		if !slices.Contains(c.vars, c.Const(n)) {
			c.vars, c.choices = append(c.vars, c.Const(n)), append(c.choices, []int64{n})
		}
		return c.Const(n)
	}
	for range min(c.between(0, 8), 4) {
		t := constraints.Task{Start: number(-1, 2), Duration: number(c.between(0, 1), 3), Demand: number(c.between(0, 1), 2)}
		if c.IntN(6) > 0 {
			t.Start = c.variable(-1, 2, mayBeOpen)
		}
		if c.IntN(4) == 0 {
			t.Conditions = c.literals(2)
		}
		tasks = append(tasks, t)
	}
	if c.IntN(3) == 0 {
		return tasks, c.variable(c.between(-1, 2), 4, true)
	}
	return tasks, number(2, 3)
}

func keepsCapacity(p point, tasks []constraints.Task, capacity int64, demand func(constraints.Task) int64) bool {
	for now := int64(-3); now < 8; now++ {
		load := int64(0)
		for _, t := range tasks {
			if p[t.Duration] < 0 || demand(t) < 0 {
				return false
			}
			if p.holds(t.Conditions...) && p[t.Start] <= now && now < p[t.Start]+p[t.Duration] {
				load += demand(t)
			}
		}
		if load > capacity {
			return false
		}
	}
	return true
}

func TestResourcesAgreeWithEnumeration(t *testing.T) {
	checkModels(t, 150, func(c *trial) {
		tasks, capacity := c.tasks(c.IntN(3) == 0)
		kind := c.IntN(4)
		if kind > 0 {
			c.Cumulative("", capacity, tasks...)
			c.means(func(p point) bool {
				return keepsCapacity(p, tasks, p[capacity], func(t constraints.Task) int64 { return p[t.Demand] })
			})
		}
		if kind < 2 {
			var some []constraints.Task
			for _, i := range c.Perm(len(tasks))[:min(len(tasks), 4-2*kind)] {
				some = append(some, tasks[i])
			}
			c.NoOverlap("", some...)
			c.means(func(p point) bool { return keepsCapacity(p, some, 1, func(constraints.Task) int64 { return 1 }) })
		}
	})
}

func unitTasks(m *constraints.Model, n int, starts intervals.Interval) (tasks []constraints.Task) {
	for _, x := range m.Vars("start", n, starts) {
		tasks = append(tasks, constraints.Task{Start: x, Duration: m.Const(1), Demand: m.Const(1)})
	}
	return tasks
}

func TestResourcesTakeTimesOfAnySize(t *testing.T) {
	for _, text := range []string{"-274877906944", "274877906942", "274877906943", "100000000000000000000"} {
		from, _ := intervals.Parse(text)
		m := constraints.New()
		m.Cumulative("", m.Const(2), unitTasks(m, 3, intervals.AtLeast(from).Intersect(intervals.AtMost(from.Add(intervals.Of(2)))))...)
		count, _, err := linear.Count(t.Context(), m.System)
		require.NoError(t, err)
		assert.Equal(t, "24", count.String(), text)
	}
}

func TestManyTasksNeedEnds(t *testing.T) {
	m := constraints.New()
	m.NoOverlap("press", unitTasks(m, 201, intervals.All())...)
	assert.ErrorContains(t, m.Err(), "constraint press: with more than 200 tasks")
}

func TestTooManyTasksForOrdersStayApart(t *testing.T) {
	m := constraints.New()
	m.NoOverlap("press", unitTasks(m, 300, intervals.New(0, 400))...)
	assert.Less(t, m.NumVars(), 400)
	answer, err := linear.Solve(t.Context(), m.System, linear.WithThreads(1))
	require.NoError(t, err)
	assert.Len(t, slices.CompactFunc(slices.SortedFunc(slices.Values(answer.Solution[:300]), intervals.Int.Cmp), intervals.Int.Equal), 300)
}

func TestExplainNamesTheResource(t *testing.T) {
	m := constraints.New()
	tasks := unitTasks(m, 3, intervals.New(0, 1))
	m.Cumulative("crew", m.Const(2), tasks...)
	m.NoOverlap("bench", tasks[:2]...)
	m.NoOverlap("press", tasks...)
	clash, err := m.Explain(t.Context())
	require.NoError(t, err)
	assert.Equal(t, []string{"press"}, clash.Names)
}

func TestResourcesShareAnOrderWhicheverTaskTheyListFirst(t *testing.T) {
	m := constraints.New()
	tasks := unitTasks(m, 2, intervals.New(0, 2))
	m.NoOverlap("press", tasks[0], tasks[1])
	vars := m.NumVars()
	m.NoOverlap("crew", tasks[1], tasks[0])
	assert.Equal(t, vars, m.NumVars())
	count, _, err := linear.Count(t.Context(), m.System)
	require.NoError(t, err)
	assert.Equal(t, "6", count.String())
}
