package constraints

import (
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// A State of an [Automaton] is any number.
type State int

// An Automaton reads values one by one. It accepts them if it has a transition for each, and ends in an accepting state.
// It is deterministic: a state and a value lead to at most one state.
type Automaton struct {
	Start       State
	Accepting   []State
	Transitions []Transition
}

// A Transition leads from one state to another on reading a value.
type Transition struct {
	From  State
	Value int64
	To    State
}

// Regular states that a accepts the values of vars, in order.
func (m *Model) Regular(name string, vars []linear.Var, a Automaton) {
	name, vars, a.Accepting = m.label(name, "regular"), slices.Clone(vars), slices.Clone(a.Accepting)
	type input struct {
		state State
		value int64
	}
	next, leaving := map[input]State{}, map[State][]Transition{}
	for _, t := range a.Transitions {
		if to, isKnown := next[input{t.From, t.Value}]; !isKnown {
			next[input{t.From, t.Value}], leaving[t.From] = t.To, append(leaving[t.From], t)
		} else if to != t.To {
			m.refuse(name, "the value %d leads from state %d to both %d and %d", t.Value, t.From, to, t.To)
		}
	}
	if !m.accepts(name, vars...) {
		return
	}
	if layers, ok := m.unroll(vars, a, leaving); ok {
		m.followLayers(name, vars, a.Start, layers)
	} else {
		m.clause(name)
	}
	m.check(name, nil, func(at linear.Values) bool {
		state := a.Start
		for _, x := range vars {
			value, fits := at[x].Floor().Int64()
			to, ok := next[input{state, value}]
			if !fits || !ok {
				return false
			}
			state = to
		}
		return slices.Contains(a.Accepting, state)
	})
}

// unroll returns, for each variable, the transitions that it takes on some path from the start to an accepting state. It returns false if there is no such path.
func (m *Model) unroll(vars []linear.Var, a Automaton, leaving map[State][]Transition) ([][]Transition, bool) {
	layers, states := make([][]Transition, len(vars)), []State{a.Start}
	for i, x := range vars {
		isReached := map[State]bool{}
		for _, state := range states {
			for _, t := range leaving[state] {
				if m.mayBe(x, t.Value) {
					layers[i], isReached[t.To] = append(layers[i], t), true
				}
			}
		}
		states = slices.Sorted(maps.Keys(isReached))
	}
	isLive := map[State]bool{}
	for _, state := range a.Accepting {
		isLive[state] = true
	}
	for i := range slices.Backward(layers) {
		layers[i] = slices.DeleteFunc(layers[i], func(t Transition) bool { return !isLive[t.To] })
		clear(isLive)
		for _, t := range layers[i] {
			isLive[t.From] = true
		}
	}
	return layers, isLive[a.Start]
}

// followLayers has a variable for the state between each two layers, and a table for each layer. The rows of those tables are a flow.
func (m *Model) followLayers(name string, vars []linear.Var, start State, layers [][]Transition) {
	before, numbersBefore := m.Const(0), map[State]int64{start: 0}
	for i, layer := range layers {
		numbers, tuples := map[State]int64{}, make([][]int64, len(layer))
		for k, t := range layer {
			if i == len(layers)-1 {
				t.To = start // all that is left accepts, so one state will do
			}
			if _, ok := numbers[t.To]; !ok {
				numbers[t.To] = int64(len(numbers))
			}
			tuples[k] = []int64{numbersBefore[t.From], t.Value, numbers[t.To]}
		}
		after := m.auxiliary("state", intervals.New(0, int64(len(numbers))-1))
		m.table(name, []linear.Var{before, vars[i], after}, tuples)
		before, numbersBefore = after, numbers
	}
}
