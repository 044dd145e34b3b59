package constraints

import (
	"maps"
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// AllDifferent states that no two of some variables have the same value.
func (m *Model) AllDifferent(name string, vars ...linear.Var) {
	name, vars = m.label(name, "alldifferent"), slices.Clone(vars)
	if !m.accepts(name, vars...) || len(vars) < 2 {
		return
	}
	m.check(name, nil, func(at linear.Values) bool {
		seen := map[string]bool{}
		for _, x := range vars {
			seen[at[x].String()] = true
		}
		return len(seen) == len(vars)
	})
	if hasRepeat(vars) {
		m.clause(name)
		return
	}
	// Literals pay where values are scarce: they complete a Latin square of order 28 some 30 times sooner than Hall intervals do.
	// Where values abound they cost: Hall intervals alone prove a Golomb ruler of 9 marks in a third of the time that both take.
	const alwaysFew, mostLiterals = 32, 1 << 18
	most := min(int64(max(alwaysFew, 2*len(vars))), mostLiterals/int64(len(vars)))
	var encoded [][]Value
	for _, x := range vars {
		if m.numValues(x) <= most {
			encoded = append(encoded, m.Values(x))
		}
	}
	// Beside the rows of a permutation, Hall intervals doubled the time for Latin and magic squares.
	if isPermutation := m.takeEachOnce(name, encoded); len(encoded) < len(vars) || !isPermutation && len(vars) > 2 {
		m.AddPropagator(newHall(name, vars))
	}
}

func hasRepeat(vars []linear.Var) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(vars)))) < len(vars)
}

// takeEachOnce is given all the values of some variables, and states that at most one variable has each.
// If there are no values to spare, exactly one has, and it returns true.
func (m *Model) takeEachOnce(name string, byVar [][]Value) bool {
	takers := map[int64][]linear.Literal{}
	for _, values := range byVar {
		for _, v := range values {
			takers[v.N] = append(takers[v.N], v.Is)
		}
	}
	if len(takers) < len(byVar) {
		m.clause(name)
		return true
	}
	for _, n := range slices.Sorted(maps.Keys(takers)) {
		if len(takers) == len(byVar) {
			m.AddPart(name, m.Count(takers[n]...).Equal(1))
		} else if len(takers[n]) > 1 {
			m.AddPart(name, m.Count(takers[n]...).AtMost(1))
		}
	}
	return len(takers) == len(byVar)
}
