package relations_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/fixpoint/relations"
)

func reduce(t *rapid.T, p Problem, rule relations.Rule, loop fixpoint.Loop) (Problem, fixpoint.Outcome) {
	q, outcome, err := p.Reduce(t.Context(), rule, loop)
	require.NoError(t, err)
	require.Equal(t, solutions(p), solutions(q), "the solutions changed")
	return q, outcome
}

// check holds a rule to a notion of consistency: the result has the same solutions,
// meets the demands, is the greatest below start that does, and is the same for every
// algorithm and agenda, and after an interruption.
func check(t *rapid.T, p Problem, rule relations.Rule, start network, notion func(network) []demand) Problem {
	q, outcome := reduce(t, p, rule, fixpoint.Loop{})
	if start.greatest(notion(start)) {
		require.Equal(t, fixpoint.Stable, outcome)
		got := networkOf(q)
		require.False(t, got.prune(notion(got)), "not consistent")
		require.Equal(t, start.domains, got.domains)
		require.Equal(t, start.constraints, got.constraints)
	} else {
		require.Equal(t, fixpoint.Empty, outcome)
		require.Empty(t, slices.Concat(q.Domains...))
	}
	for _, a := range []fixpoint.Algorithm{fixpoint.CI, fixpoint.CII, fixpoint.CIQ, fixpoint.CIIQ} {
		loop := fixpoint.Loop{Algorithm: a, Agenda: fixpoint.Random(a, rapid.Uint64().Draw(t, "agenda"))}
		other, otherOutcome := reduce(t, p, rule, loop)
		require.Equal(t, outcome, otherOutcome, a)
		require.Equal(t, q, other, a)
	}
	partial, _ := reduce(t, p, rule, fixpoint.Loop{Budget: fixpoint.Work(rapid.IntRange(1, 20).Draw(t, "budget"))})
	resumed, _ := reduce(t, partial, rule, fixpoint.Loop{})
	require.Equal(t, q, resumed)
	return q
}

// arcs demands support in a constraint for the values of those variables that it applies to.
func arcs(applies func(x Var, scheme []Var) bool) func(network) []demand {
	return func(n network) (demands []demand) {
		for _, c := range n.constraints {
			others := []table{c}
			for _, x := range c.vars {
				others = append(others, n.domains[x])
			}
			for _, x := range c.vars {
				if applies(x, c.vars) {
					demands = append(demands, demand{n.domains[x], others})
				}
			}
		}
		return demands
	}
}

// paths demands that the tuples of each constraint extend to the variables that it applies to.
func paths(applies func(z Var, scheme []Var) bool) func(network) []demand {
	return func(n network) (demands []demand) {
		for _, c := range n.constraints {
			for _, z := range variables(len(n.domains)) {
				if !slices.Contains(c.vars, z) && applies(z, c.vars) {
					demands = append(demands, demand{c, slices.Concat(n.on(c.vars[0], z), n.on(z, c.vars[1]))})
				}
			}
		}
		return demands
	}
}

func always(Var, []Var) bool { return true }

func isLast(order []Var, z Var, scheme []Var) bool {
	return !slices.ContainsFunc(scheme, func(x Var) bool { return slices.Index(order, x) > slices.Index(order, z) })
}

func TestRelaxation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := problems(1, 3).Draw(t, "problem")
		groups := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, len(p.Constraints)-1), 1, 4), 1, 5).Draw(t, "groups")
		check(t, p, relations.Relaxation(groups...), networkOf(p), func(n network) (demands []demand) {
			for _, g := range groups {
				d := demand{of: n.constraints[g[0]]}
				for _, c := range g {
					d.others = append(d.others, n.constraints[c])
				}
				demands = append(demands, d)
			}
			return demands
		})
	})
}

func TestArc(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := problems(1, 4).Draw(t, "problem")
		check(t, p, relations.Arc(), networkOf(p), arcs(always))
	})
}

func TestBinaryArc(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := problems(2, 2).Draw(t, "problem")
		check(t, p, relations.BinaryArc(), networkOf(p), arcs(always))
	})
}

// Example 11: x = y and x ≠ y.
func TestArcConsistentWithoutSolution(t *testing.T) {
	equal := must(relations.New([]Var{0, 1}, []int{1, 1}, []int{2, 2}))
	p := Problem{Domains: [][]int{{1, 2}, {1, 2}}, Constraints: []Relation{equal, differ(0, 1)}}
	q, outcome, err := p.Reduce(t.Context(), relations.Arc(), fixpoint.Loop{})
	require.NoError(t, err)
	require.Equal(t, fixpoint.Stable, outcome)
	require.Equal(t, p, q)
	require.Empty(t, solutions(p).points)
}

// Section 4.3: π of Example 8 is π₁ and π₂ of Example 7 composed, so the limits coincide.
func TestBinaryArcEqualsArc(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := problems(2, 2).Draw(t, "problem")
		loop := fixpoint.Loop{Algorithm: fixpoint.CII}
		whole, outcome := reduce(t, p, relations.Arc(), loop)
		halves, halvesOutcome := reduce(t, p, relations.BinaryArc(), loop)
		require.Equal(t, outcome, halvesOutcome)
		require.Equal(t, whole, halves)

		// On one constraint, Arc is π and each direction is one of π₁ and π₂.
		p.Constraints = p.Constraints[:1]
		order := slices.Clone(variables(len(p.Domains)))
		whole, _ = reduce(t, p, relations.Arc(), loop)
		halves, _ = reduce(t, p, relations.DirectionalArc(order...), loop)
		slices.Reverse(order)
		halves, _ = reduce(t, halves, relations.DirectionalArc(order...), loop)
		require.Equal(t, whole, halves)
	})
}

func TestPath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := problems(2, 2).Draw(t, "problem")
		check(t, p, relations.Path(), networkOf(p).standard(2, 2), paths(always))
	})
}

// checkOnePass requires that under CIQ only a function's first application changes anything.
func checkOnePass(t *rapid.T, p Problem, rule relations.Rule) {
	applied := map[fixpoint.Func]bool{}
	reduce(t, p, rule, fixpoint.Loop{Algorithm: fixpoint.CIQ, Trace: func(g fixpoint.Func, e fixpoint.Effect) {
		if applied[g] {
			require.Empty(t, e.Wake)
		}
		applied[g] = true
	}})
}

func TestDirectionalArc(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := problems(2, 2).Draw(t, "problem")
		order := rapid.Permutation(variables(len(p.Domains))).Draw(t, "order")
		rule := relations.DirectionalArc(order...)
		check(t, p, rule, networkOf(p), arcs(func(x Var, scheme []Var) bool { return !isLast(order, x, scheme) }))
		checkOnePass(t, p, rule)
	})
}

func TestDirectionalPath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := problems(2, 2).Draw(t, "problem")
		order := rapid.Permutation(variables(len(p.Domains))).Draw(t, "order")
		rule := relations.DirectionalPath(order...)
		check(t, p, rule, networkOf(p).standard(2, 2), paths(func(z Var, scheme []Var) bool { return isLast(order, z, scheme) }))
		checkOnePass(t, p, rule)
	})
}

// extensions calls visit for every m constraints and every set of their variables.
func extensions(n network, m int, visit func(group []table, vars []Var)) {
	m = min(m, len(n.constraints))
	for _, group := range subsets(n.constraints, m, m) {
		var union []Var
		for _, c := range group {
			union = append(union, c.vars...)
		}
		slices.Sort(union)
		for _, vars := range subsets(slices.Compact(union), 1, len(union)) {
			visit(group, vars)
		}
	}
}

func TestRelational(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := problems(1, 3).Draw(t, "problem")
		n := len(p.Domains)
		m := rapid.IntRange(1, map[int]int{2: 4, 3: 3, 4: 1}[n]).Draw(t, "m") // what is quick to enumerate
		q := check(t, p, relations.Relational(m), networkOf(p).standard(1, n), func(n network) (demands []demand) {
			extensions(n, m, func(group []table, vars []Var) { demands = append(demands, demand{n.on(vars...)[0], group}) })
			return demands
		})

		// The definition itself, which is weaker than being a fixpoint.
		got := networkOf(q)
		extensions(got, m, func(group []table, vars []Var) {
			inside := slices.DeleteFunc(slices.Clone(got.constraints), func(c table) bool { return !isSubset(c.vars, vars) })
			extensible := shadow(got.points, vars, group...)
			for consistent := range shadow(got.points, vars, inside...).points {
				require.True(t, extensible.holds(consistent))
			}
		})
	})
}
