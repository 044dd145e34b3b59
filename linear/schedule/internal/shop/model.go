package shop

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/resource"
)

// ModelOptions say how a shop becomes a system.
type ModelOptions struct {
	// Horizon is the latest that a task may end. 0 picks one that loses no best schedule.
	Horizon Time
	// Orders adds, for each two tasks that cannot overlap, a variable that says which comes first, and edge finding.
	Orders bool
	// Label, if set, returns a name for a row or a propagator that stands for these rules.
	// One that only defines a variable has no rule, and no label.
	Label func(rules ...string) string
}

// A Model is a shop as a system. The start of task t is its variable t.
type Model struct {
	System   *linear.System
	Makespan linear.Var // at least the last end

	shop     *Shop
	options  ModelOptions
	horizon  Time
	tasks    []taskVars
	values   []func(*reading) int64 // by variable: its value in a plan
	extra    linear.Var             // the first variable of an extension, whose values are not in that list
	cost     linear.Expr
	constant intervals.Int // of the cost
	users    [][]Task      // by resource
	held     [][]holder    // by resource, once they are made
}

// taskVars are the variables of a task besides its start.
type taskVars struct {
	end   resource.Instant
	done  linear.Var   // a flag
	modes []linear.Var // flags, by mode
}

// A flag is a variable within 0..1, or certain, which stands for a 1 that needs no variable.
const certain = resource.Certain

func startVar(t Task) linear.Var { return linear.Var(t) }

func (m *Model) at(e Event) resource.Instant {
	if e.IsEnd {
		return m.tasks[e.Task].end
	}
	return resource.Instant{Var: startVar(e.Task)}
}

// Model returns s as a system.
func (s *Shop) Model(o ModelOptions) *Model {
	m := &Model{System: linear.NewSystem(), shop: s, options: o, horizon: o.Horizon, users: s.users(), held: make([][]holder, len(s.Resources))}
	if m.horizon == 0 {
		m.horizon = s.Horizon()
	}
	for _, k := range kinds {
		k.post(m)
	}
	m.System.SetObjective(linear.Objective{Sum: m.cost, Constant: linear.Whole(m.constant)})
	return m
}

// Start returns the variable for the start of t.
func (m *Model) Start(t Task) linear.Var { return startVar(t) }

// Done returns the variable that is 1 if t is done, or false if t must be.
func (m *Model) Done(t Task) (linear.Var, bool) { return m.tasks[t].done, m.tasks[t].done != certain }

// End returns the variable for the end of t, or false if it has none of its own.
func (m *Model) End(t Task) (linear.Var, bool) {
	return m.tasks[t].end.Var, m.tasks[t].end.Var != startVar(t)
}

// Choices returns the flag of each mode of t, if it has several.
func (m *Model) Choices(t Task) []linear.Var {
	if len(m.tasks[t].modes) == 1 {
		return nil
	}
	return m.tasks[t].modes
}

// KeepMode leaves t only this mode, which may be Skipped if t is optional.
func (m *Model) KeepMode(t Task, mode ModeID) {
	if mode == Skipped {
		m.System.SetDomain(m.tasks[t].done, intervals.New(0, 0))
	} else if x := m.tasks[t].modes[mode]; x != certain {
		m.System.SetDomain(x, intervals.New(1, 1))
	}
}

func (m *Model) label(rules ...string) string {
	switch {
	case len(rules) == 1 && rules[0] == "":
		return ""
	case m.options.Label != nil:
		return m.options.Label(rules...)
	}
	return strings.Join(rules, "; ")
}

// newVar declares a variable, and how its value follows from a plan.
func (m *Model) newVar(lower, upper int64, value func(*reading) int64) linear.Var {
	m.values = append(m.values, value)
	return m.System.Var("#"+strconv.Itoa(m.System.NumVars()), intervals.New(lower, upper))
}

func (m *Model) newFlag(isSet func(*reading) bool) linear.Var {
	return m.newVar(0, 1, func(p *reading) int64 { return oneIf(isSet(p)) })
}

func oneIf(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// addIf adds a constraint that must hold if a flag is set.
func (m *Model) addIf(flag linear.Var, label string, c linear.Constraint) {
	if flag != certain {
		c = c.OnlyIf(flag)
	}
	m.System.Add(label, c)
}

// both returns a flag that is set if two are.
func (m *Model) both(a, b linear.Var) linear.Var {
	switch {
	case a == certain || a == b:
		return b
	case b == certain:
		return a
	}
	x := m.newFlag(func(p *reading) bool { return m.values[a](p)+m.values[b](p) == 2 })
	m.System.Add("", linear.Sum(a.Times(1), b.Times(1), x.Times(-1)).AtMost(1))
	return x
}

// quantity returns a size that depends on the mode of t, and is 0 if t is left out. No size is negative.
// Where all sizes but 0 are equal, the variable is a flag.
func (m *Model) quantity(t Task, size func(*Mode) int64) resource.Quantity {
	a, v := &m.shop.Activities[t], &m.tasks[t]
	sizes, positive, most := make([]int64, len(a.Modes)), 0, int64(0)
	for k := range a.Modes {
		sizes[k] = size(&a.Modes[k])
		positive, most = positive+int(oneIf(sizes[k] > 0)), max(most, sizes[k])
	}
	least, scale := slices.Min(sizes), most
	switch {
	case least == most:
		return resource.Quantity{Var: v.done, Scale: most}
	case positive == 1:
		return resource.Quantity{Var: v.modes[slices.Index(sizes, most)], Scale: most}
	case slices.ContainsFunc(sizes, func(n int64) bool { return n != 0 && n != most }):
		scale = 1
	}
	if a.Optional {
		least = 0
	}
	x := m.newVar(least/scale, most/scale, func(p *reading) int64 {
		if !p.Does(t) {
			return 0
		}
		return sizes[p.Modes[t]] / scale
	})
	sum := linear.Sum(x.Times(1))
	for k, n := range sizes {
		sum = append(sum, v.modes[k].Times((least-n)/scale))
	}
	m.System.Add("", sum.Equal(least/scale))
	return resource.Quantity{Var: x, Scale: scale}
}

// A reading is a plan whose variables are being worked out.
type reading struct {
	Plan
	shop   *Shop
	setups map[setupPlace]Time // made when first needed
}

type setupPlace struct {
	resource ResourceID
	before   Task
}

func (p *reading) setupBefore(r ResourceID, t Task) Time {
	if p.setups == nil {
		p.setups = map[setupPlace]Time{}
		for _, h := range p.shop.HandoversIn(p.Plan) {
			p.setups[setupPlace{h.Resource, h.Second}] = h.Setup
		}
	}
	return p.setups[setupPlace{r, t}]
}

// Solution returns a valid plan as a solution of the system. With an extension, the plan must have its Extra.
func (m *Model) Solution(p Plan) linear.Solution {
	r, values := &reading{Plan: p, shop: m.shop}, make(linear.Solution, len(m.values), m.System.NumVars())
	for x := range values {
		values[x] = intervals.Of(m.values[x](r))
	}
	if m.shop.Extension == nil {
		return values
	}
	return append(values, p.Extra...)
}

// Plan is the inverse of [Model.Solution].
func (m *Model) Plan(values linear.Solution) Plan {
	p := m.shop.NewPlan()
	timeOf := func(at resource.Instant) Time {
		n, _ := values[at.Var].Int64()
		return Time(n) + at.Offset
	}
	for t := range m.shop.Tasks() {
		p.Modes[t] = ModeID(slices.IndexFunc(m.tasks[t].modes, func(x linear.Var) bool { return x == certain || !values[x].IsZero() }))
		if p.Does(t) { // Skipped is also the index of none
			p.Starts[t], p.Ends[t] = timeOf(m.at(StartOf(t))), timeOf(m.at(EndOf(t)))
		}
	}
	if m.shop.Extension != nil {
		p.Extra = append(linear.Solution{}, values[m.extra:]...)
	}
	return p
}

func (m *Model) addPropagator(sc *resource.Scope, label string, reducer func() linear.Reducer) {
	if len(sc.Vars) > 0 {
		m.System.AddPropagator(linear.Propagator{Name: label, Vars: sc.Vars, New: reducer})
	}
}
