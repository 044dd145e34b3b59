package shop

import "github.com/cinch-solver/cinch/linear"

// Decisions returns the variables of the starts, the modes and the ends, which are the first ones.
func (m *Model) Decisions() (vars []linear.Var) {
	last := startVar(m.shop.Tasks() - 1)
	for _, v := range m.tasks {
		last = max(last, v.end.Var, v.done, v.modes[len(v.modes)-1])
	}
	for x := range last + 1 {
		vars = append(vars, x)
	}
	return vars
}
