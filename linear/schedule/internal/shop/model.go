package shop

import (
	"slices"
	"strconv"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// ModelOptions say how a shop becomes a system.
type ModelOptions struct {
	// Horizon is the latest that a task may end. 0 picks one that loses no best schedule.
	Horizon Time
	// Orders adds, for each two tasks that cannot overlap, a variable that says which comes first.
	Orders bool
}

// A Model is a shop as a system. The start of task t is its variable t. Each arc, window and row
// is one row, labelled with its rule, and each resource is a propagator with its name.
type Model struct {
	System   *linear.System
	Makespan linear.Var

	shop     *Shop
	choices  [][]linear.Var // by task, as in shop.Choices
	lateness []linear.Var   // as in shop.Goal.Dues
	orders   []order
}

// An order is a variable that is 1 if first ends before second starts, and 0 if the reverse.
type order struct {
	x             linear.Var
	first, second Task
}

func startOf(t Task) linear.Var { return linear.Var(t) }

// lag returns the constraint to ≥ from + by.
func lag(from, to linear.Var, by Time) linear.Constraint {
	return linear.Sum(to.Times(1), from.Times(-1)).AtLeast(int64(by))
}

// Model returns s as a system.
func (s *Shop) Model(o ModelOptions) *Model {
	if o.Horizon == 0 {
		o.Horizon = s.Horizon()
	}
	m := &Model{System: linear.NewSystem(), shop: s, choices: make([][]linear.Var, s.Tasks())}
	for _, d := range s.Durations {
		m.newVar(min(o.Horizon-d, MaxTime))
	}
	for _, a := range s.Arcs {
		m.System.Add(a.Rule, lag(startOf(a.From), startOf(a.To), a.Lag))
	}
	for _, w := range s.Windows {
		m.System.Add(w.Rule, linear.Sum(startOf(w.Task).Times(1)).Between(int64(w.Earliest), int64(w.Latest)))
	}
	for _, row := range s.Rows {
		c := linear.Constraint{Sum: exprOf(row.Terms)}
		if lower, ok := row.Limits.Lower(); ok {
			c.Lower = linear.Inclusive(linear.Whole(lower))
		}
		if upper, ok := row.Limits.Upper(); ok {
			c.Upper = linear.Inclusive(linear.Whole(upper))
		}
		m.System.Add(row.Rule, c)
	}
	m.addResources(o.Orders)
	m.addGoal(o.Horizon)
	return m
}

func (m *Model) newVar(upper Time) linear.Var {
	return m.System.Var(strconv.Itoa(m.System.NumVars()), intervals.New(0, int64(upper)))
}

func exprOf(terms []Term) (sum linear.Expr) {
	for _, t := range terms {
		sum = append(sum, startOf(t.Task).Times(t.Coef))
	}
	return sum
}

func (m *Model) addGoal(horizon Time) {
	s := m.shop
	m.Makespan = m.newVar(horizon)
	isCovered := make([]bool, s.Tasks()) // another task ends later, or as late and has a greater index
	for _, a := range s.Arcs {
		if later := a.Lag + s.Durations[a.To] - s.Durations[a.From]; later > 0 || later == 0 && a.To > a.From {
			isCovered[a.From] = true
		}
	}
	for t, d := range s.Durations {
		if !isCovered[t] {
			m.System.Add("", lag(startOf(Task(t)), m.Makespan, d))
		}
	}
	cost := append(exprOf(s.Goal.Starts), m.Makespan.Times(s.Goal.Makespan))
	for _, due := range s.Goal.Dues {
		late := m.newVar(max(horizon-due.Time, due.Least))
		if due.Least > 0 {
			m.System.Add("", linear.Sum(late.Times(1)).AtLeast(int64(due.Least)))
		}
		m.System.Add("", lag(startOf(due.Task), late, s.Durations[due.Task]-due.Time))
		m.lateness, cost = append(m.lateness, late), append(cost, late.Times(due.Weight))
	}
	m.System.Minimize(cost)
}

func (m *Model) addResources(withOrders bool) {
	s := m.shop
	type option struct {
		task    Task
		present linear.Var
	}
	options := make([][]option, len(s.Resources))
	for t, choices := range s.Choices {
		var sum linear.Expr
		for _, r := range choices {
			x := m.newVar(1)
			m.choices[t], sum = append(m.choices[t], x), append(sum, x.Times(1))
			if s.Durations[t] > 0 {
				options[r] = append(options[r], option{Task(t), x})
			}
		}
		if len(sum) > 0 {
			m.System.Add("", sum.Equal(1))
		}
	}
	withOrders = withOrders && m.addOrders()
	for id, r := range s.Resources {
		uses := s.TimedUses(r.Uses)
		if withOrders && len(options[id]) == 0 && len(r.Leave) == 0 && len(s.exclusive(uses, r.Capacity)) == len(uses) {
			continue // no two of its tasks can overlap, which the order variables enforce
		}
		var vars, presence []linear.Var
		var holders []holder
		for _, u := range uses {
			vars, holders = append(vars, startOf(u.Task)), append(holders, holder{s.Durations[u.Task], u.Amount, always})
		}
		for k, o := range options[id] {
			vars, presence = append(vars, startOf(o.task)), append(presence, o.present)
			holders = append(holders, holder{s.Durations[o.task], 1, linear.Place(len(uses) + len(options[id]) + k)})
		}
		m.System.AddPropagator(linear.Propagator{Name: r.Name, Vars: append(vars, presence...), New: func() linear.Reducer {
			return &timetable{capacity: r.Capacity, holders: holders, leave: r.Leave}
		}})
	}
}

// TimedUses returns a copy of uses without the tasks of no duration.
func (s *Shop) TimedUses(uses []Use) []Use {
	return slices.DeleteFunc(slices.Clone(uses), func(u Use) bool { return s.Durations[u.Task] == 0 })
}

// exclusive returns the uses of more than half the capacity, no two of which can overlap.
func (s *Shop) exclusive(uses []Use, capacity int64) []Use {
	return slices.DeleteFunc(slices.Clone(uses), func(u Use) bool { return 2*u.Amount <= capacity })
}

// addOrders adds the order variables, unless there would be too many, and reports whether it did.
func (m *Model) addOrders() bool {
	const mostTasks, mostOrders = 2000, 40_000
	s := m.shop
	if s.Tasks() > mostTasks {
		return false
	}
	var pairs [][2]Task
	isSettled := s.precedences()
	for _, r := range s.Resources {
		uses := s.TimedUses(r.Uses)
		for i, u := range uses {
			for _, v := range uses[:i] {
				if u.Amount+v.Amount > r.Capacity && !isSettled.has(u.Task, v.Task) && !isSettled.has(v.Task, u.Task) {
					pairs = append(pairs, [2]Task{v.Task, u.Task})
					isSettled.set(u.Task, v.Task)
				}
			}
			if len(pairs) > mostOrders {
				return false
			}
		}
	}
	for _, pair := range pairs {
		o := order{m.newVar(1), pair[0], pair[1]}
		m.System.Add("", lag(startOf(o.first), startOf(o.second), s.Durations[o.first]).OnlyIf(o.x))
		m.System.Add("", lag(startOf(o.second), startOf(o.first), s.Durations[o.second]).Unless(o.x))
		m.orders = append(m.orders, o)
	}
	return true
}

// Solution returns a valid plan as a solution of the system.
func (m *Model) Solution(p Plan) linear.Solution {
	s, values := m.shop, make(linear.Solution, m.System.NumVars())
	for t, start := range p.Starts {
		values[t] = intervals.Of(int64(start))
		if len(s.Choices[t]) > 0 {
			values[m.choices[t][slices.Index(s.Choices[t], p.Chosen[t])]] = intervals.Of(1)
		}
	}
	for _, o := range m.orders {
		if p.Starts[o.first] < p.Starts[o.second] {
			values[o.x] = intervals.Of(1)
		}
	}
	for k, due := range s.Goal.Dues {
		values[m.lateness[k]] = intervals.Of(int64(s.lateness(due, p)))
	}
	values[m.Makespan] = intervals.Of(int64(s.Makespan(p)))
	return values
}

// Plan is the inverse of [Model.Solution].
func (m *Model) Plan(values linear.Solution) Plan {
	p := m.shop.NewPlan()
	for t := range p.Starts {
		start, _ := values[t].Int64()
		p.Starts[t] = Time(start)
		for k, x := range m.choices[t] {
			if !values[x].IsZero() {
				p.Chosen[t] = m.shop.Choices[t][k]
			}
		}
	}
	return p
}

// NewPlan returns a plan that starts every task at 0 and has made no choice.
func (s *Shop) NewPlan() Plan {
	return Plan{make([]Time, s.Tasks()), slices.Repeat([]ResourceID{NoResource}, int(s.Tasks()))}
}
