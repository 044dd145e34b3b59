package constraints

import (
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// Circuit states that going from each node i to next[i] makes one round through all the nodes, which count from 0.
// If there is only one, it is its own successor.
func (m *Model) Circuit(name string, next []linear.Var) {
	m.circuit(m.label(name, "circuit"), slices.Clone(next), len(next) == 1)
}

// Subcircuit is like [Model.Circuit], but next[i] = i leaves node i out of the round. All may be left out.
func (m *Model) Subcircuit(name string, next []linear.Var) {
	m.circuit(m.label(name, "subcircuit"), slices.Clone(next), true)
}

func (m *Model) circuit(name string, next []linear.Var, maySkip bool) {
	if !m.accepts(name, next...) || len(next) == 0 {
		return
	}
	m.check(name, nil, func(at linear.Values) bool { return isRound(at, next, maySkip) })
	if hasRepeat(next) {
		m.clause(name)
		return
	}
	nodes, arcs := int64(len(next)), make([][]Value, len(next))
	for i, x := range next {
		m.clause(name, x.AtLeast(0))
		m.clause(name, x.AtMost(nodes-1))
		if m.numValues(x) <= nodes {
			m.Values(x) // for the rows that it gives the relaxation
		}
		for j := range nodes {
			switch arc := m.Equal(x, j); {
			case j == int64(i) && !maySkip:
				m.clause(name, arc.Not())
			case !m.isFalse(arc):
				arcs[i] = append(arcs[i], Value{j, arc})
			}
		}
	}
	m.takeEachOnce(name, arcs)
	m.AddPropagator(newSubtours(name, arcs))
}

// isRound reports whether the walk from the first node that is not left out comes back after meeting all such nodes.
func isRound(at linear.Values, next []linear.Var, maySkip bool) bool {
	var successors, visited []int64
	for i, x := range next {
		j, fits := at[x].Floor().Int64()
		if !fits || j < 0 || j >= int64(len(next)) {
			return false
		}
		if j != int64(i) || !maySkip {
			visited = append(visited, int64(i))
		}
		successors = append(successors, j)
	}
	if len(visited) == 0 {
		return true
	}
	node := visited[0]
	for step := range visited {
		node = successors[node]
		if (node == visited[0]) != (step == len(visited)-1) {
			return false
		}
	}
	return true
}
