package flatzinc

import (
	"errors"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/constraints"
)

func (c *compiler) allDifferent(args []argument) {
	views := make([]view, len(args[0].atoms))
	for i, a := range args[0].atoms {
		views[i] = c.view(a)
	}
	c.differ(views)
}

// mostShared limits the values of a view that is stated through the literals of its variable, and not through a copy.
const mostShared = 1 << 10

// differ posts that no two views are equal.
func (c *compiler) differ(views []view) {
	if len(views) < 2 {
		return
	}
	// A shift of all changes nothing, and often leaves the variables themselves.
	if i := slices.IndexFunc(views, func(v view) bool { return !v.isConstant() }); i >= 0 {
		shift := views[i].offset.Neg()
		for j := range views {
			views[j] = views[j].plus(shift)
		}
	}
	needsCopy := func(v view) bool { return !v.isWhole() && !v.isConstant() }
	isWide := func(v view) bool { _, ok := c.size(v, mostShared); return !ok }
	if slices.ContainsFunc(views, needsCopy) && !slices.ContainsFunc(views, isWide) {
		c.differByValue(views)
		return
	}
	vars := make([]linear.Var, len(views))
	for i, v := range views {
		vars[i] = c.variableFor(v)
	}
	c.AllDifferent(c.name, vars...)
}

// differByValue lets at most one view have each value, and exactly one if there is none to spare.
func (c *compiler) differByValue(views []view) {
	var all []choice
	for _, v := range views {
		all = append(all, c.choices(v)...)
	}
	slices.SortStableFunc(all, func(a, b choice) int { return a.n.Cmp(b.n) })
	var takers [][]linear.Literal // by value
	for i, value := range all {
		if i == 0 || !value.n.Equal(all[i-1].n) {
			takers = append(takers, nil)
		}
		takers[len(takers)-1] = append(takers[len(takers)-1], value.is)
	}
	if len(takers) < len(views) {
		c.clause()
	}
	for _, literals := range takers {
		if len(takers) == len(views) {
			c.AddPart(c.name, c.Count(literals...).Equal(1))
		} else if len(literals) > 1 {
			c.AddPart(c.name, c.Count(literals...).AtMost(1))
		}
	}
}

func isTable(args []argument) error {
	if width := len(args[0].atoms); width == 0 || len(args[1].atoms)%width != 0 {
		return errors.New("needs a variable, and tuples with a value for each variable")
	}
	return nil
}

// table restates the tuples for the variables behind the views.
func (c *compiler) table(args []argument) {
	var views []view
	var vars []linear.Var
	for _, a := range args[0].atoms {
		v := c.view(a)
		if v.isConstant() || !c.Domain(v.x).Within(intervals.New(-1<<62, 1<<62)) {
			v = whole(c.variableFor(v))
		}
		views, vars = append(views, v), append(vars, v.x)
	}
	var tuples [][]int64
	for tuple := range slices.Chunk(args[1].ints(), len(vars)) {
		isPossible := true
		for i, v := range views {
			x, ok := v.preimage(intervals.Of(tuple[i]))
			n, fits := x.Int64()
			tuple[i], isPossible = n, isPossible && ok && fits
		}
		if isPossible {
			tuples = append(tuples, tuple)
		}
	}
	c.Table(c.name, vars, tuples)
}

func isAutomaton(args []argument) error {
	alphabet, next, start := args[1].ints(), args[2].ints(), args[3].one().n
	if len(alphabet) == 0 || len(next)%len(alphabet) != 0 || len(slices.Compact(slices.Sorted(slices.Values(alphabet)))) < len(alphabet) {
		return errors.New("needs distinct symbols, and a transition for each state and symbol")
	}
	states := int64(len(next) / len(alphabet))
	if start < 1 || start > states || slices.ContainsFunc(append(next, args[4].ints()...), func(q int64) bool { return q < 0 || q > states }) {
		return errors.New("names a state that it does not have")
	}
	return nil
}

func (c *compiler) regular(args []argument) {
	alphabet := args[1].ints()
	automaton := constraints.Automaton{Start: constraints.State(args[3].one().n)}
	for i, to := range args[2].ints() {
		if to != 0 {
			from := constraints.State(i/len(alphabet) + 1)
			automaton.Transitions = append(automaton.Transitions, constraints.Transition{From: from, Value: alphabet[i%len(alphabet)], To: constraints.State(to)})
		}
	}
	for _, state := range args[4].ints() {
		automaton.Accepting = append(automaton.Accepting, constraints.State(state))
	}
	c.Regular(c.name, c.variables(args[0]), automaton)
}

// successors returns those of a circuit, counting from 0.
func (c *compiler) successors(args []argument) (next []linear.Var) {
	for _, a := range args[0].atoms {
		next = append(next, c.variableFor(c.view(a).plus(intervals.Of(args[1].one().n).Neg())))
	}
	return next
}

// circuit follows MiniZinc, in which no node is its own successor, even if it is alone.
func (c *compiler) circuit(args []argument) {
	if len(args[0].atoms) == 1 {
		c.clause()
	} else if len(args[0].atoms) > 1 {
		c.Circuit(c.name, c.successors(args))
	}
}

func (c *compiler) subcircuit(args []argument) { c.Subcircuit(c.name, c.successors(args)) }

// tasks takes the starts, the durations, and which tasks are present.
func (c *compiler) tasks(args []argument) []constraints.Task {
	tasks := make([]constraints.Task, len(args[0].atoms))
	for i := range tasks {
		tasks[i] = constraints.Task{Start: c.variable(args[0].atoms[i]), Duration: c.variable(args[1].atoms[i])}
		if isPresent := c.literal(args[2].atoms[i]); !c.isTrue(isPresent) {
			tasks[i].Conditions = []linear.Literal{isPresent}
		}
	}
	return tasks
}

func (c *compiler) disjunctive(args []argument) { c.NoOverlap(c.name, c.tasks(args)...) }

func (c *compiler) cumulative(args []argument) {
	tasks := c.tasks(args)
	for i := range tasks {
		tasks[i].Demand = c.variable(args[3].atoms[i])
	}
	c.Cumulative(c.name, c.variable(args[4].one()), tasks...)
}
