package constraints

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A Task holds Demand of a resource from Start up to, but not including, Start + Duration, if all its Conditions hold.
// So one of no duration holds nothing. Its duration and demand cannot be negative, whatever its conditions.
type Task struct {
	Start, Duration, Demand linear.Var
	Conditions              []linear.Literal
}

// NoOverlap states that no two tasks run at the same time. It ignores their demands.
func (m *Model) NoOverlap(name string, tasks ...Task) {
	tasks = slices.Clone(tasks)
	for i := range tasks {
		tasks[i].Demand = m.Const(1)
	}
	m.Cumulative(m.label(name, "nooverlap"), m.Const(1), tasks...)
}

// Cumulative states that the tasks never hold more than a capacity together, which therefore cannot be negative.
//
// It reasons best if starts, durations and demands are declared within ±2³⁸. If one is not, there may be at most 200 tasks.
func (m *Model) Cumulative(name string, capacity linear.Var, tasks ...Task) {
	name, tasks = m.label(name, "cumulative"), slices.Clone(tasks)
	var numbers []linear.Var
	for i, t := range tasks {
		tasks[i].Conditions, numbers = slices.Clone(t.Conditions), append(numbers, t.Start, t.Duration, t.Demand)
		m.accepts(name, varsOf(t.Conditions)...)
	}
	if !m.accepts(name, append(numbers, capacity)...) {
		return
	}
	m.check(name, nil, func(at linear.Values) bool { return fitsWithin(at, capacity, tasks) })
	m.clause(name, capacity.AtLeast(0))
	var active []activeTask
	for _, t := range tasks {
		m.clause(name, t.Duration.AtLeast(0))
		m.clause(name, t.Demand.AtLeast(0))
		if runs := m.And(append(slices.Clip(t.Conditions), t.Duration.AtLeast(1))...); !m.isFalse(runs) && !m.isTrue(t.Demand.AtMost(0)) {
			active = append(active, activeTask{t, runs})
		}
	}
	wide := slices.IndexFunc(numbers, func(x linear.Var) bool { return !m.Domain(x).Within(intervals.New(-mostTime, mostTime)) })
	switch {
	case len(active) == 0 || slices.ContainsFunc(numbers, func(x linear.Var) bool { return m.Domain(x).IsEmpty() }):
	case wide < 0:
		m.shareResource(name, capacity, active)
	case len(active) > mostWideTasks:
		m.refuse(name, "with more than %d tasks, %q must be declared within ±%d", mostWideTasks, m.Name(numbers[wide]), mostTime)
	default:
		m.limitEachStart(name, capacity, active)
	}
}

// An activeTask is one that may hold something. It runs if its conditions hold and it takes some time.
type activeTask struct {
	Task
	runs linear.Literal
}

// mostWideTasks limits those of limitEachStart, whose size is quadratic.
const mostWideTasks = 200

// limitEachStart states the capacity at the start of each task. That is weak, but needs no ends.
func (m *Model) limitEachStart(name string, capacity linear.Var, tasks []activeTask) {
	for j, t := range tasks {
		load := linear.Sum(t.Demand.Times(1), capacity.Times(-1))
		for i, other := range tasks {
			if i != j {
				since := linear.Sum(t.Start.Times(1), other.Start.Times(-1))
				covers := m.And(other.runs, m.Reify(since.AtLeast(0)), m.Reify(since.Minus(linear.SumOf(other.Duration)).AtMost(-1)))
				x, scale := m.demandIf(other.Demand, covers)
				load = append(load, x.Times(scale))
			}
		}
		m.when(name, m.whole(load.AtMost(0)), t.runs)
	}
}

// demandIf returns a variable that is not negative, and a factor. Their product is the demand if that is positive and l holds, and else 0.
func (m *Model) demandIf(demand linear.Var, l linear.Literal) (x linear.Var, scale int64) {
	if lower, upper, ok := m.ends(demand); ok && lower == upper {
		return m.Flag(l), lower
	}
	if m.isTrue(l) && m.isTrue(demand.AtLeast(0)) {
		return demand, 1
	}
	domain := intervals.AtLeast(intervals.Int{})
	if upper, ok := m.Domain(demand).Upper(); ok {
		domain = domain.Intersect(intervals.AtMost(upper))
	}
	return m.sumOrZero("held", domain, linear.SumOf(demand), m.And(l, demand.AtLeast(0))), 1
}

// sumOrZero returns a variable that equals a sum if l holds, and else 0. Its domain must have all those values.
func (m *Model) sumOrZero(meaning string, domain intervals.Interval, sum linear.Expr, l linear.Literal) linear.Var {
	y := m.auxiliary(meaning, domain)
	m.when(m.Name(y), m.whole(sum.Minus(linear.SumOf(y)).Equal(0)), l)
	m.clause(m.Name(y), l, y.AtMost(0))
	return y
}

// fitsWithin reports whether a solution keeps a capacity, by going through the changes of the load in order of time.
func fitsWithin(at linear.Values, capacity linear.Var, tasks []Task) bool {
	type change struct{ time, by linear.Number }
	var changes []change
	for _, t := range tasks {
		if at[t.Duration].Sign() < 0 || at[t.Demand].Sign() < 0 {
			return false
		}
		if !slices.ContainsFunc(t.Conditions, func(l linear.Literal) bool { return !l.HoldsAt(at) }) {
			changes = append(changes, change{at[t.Start], at[t.Demand]}, change{at[t.Start].Add(at[t.Duration]), at[t.Demand].Neg()})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return a.time.Cmp(b.time) })
	var load linear.Number
	for i, c := range changes {
		load = load.Add(c.by)
		if i+1 < len(changes) && changes[i+1].time.Cmp(c.time) > 0 && load.Cmp(at[capacity]) > 0 {
			return false
		}
	}
	return at[capacity].Sign() >= 0
}
