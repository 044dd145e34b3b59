package shop_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop/shoptest"
)

// holdsAt reports whether a bound on one of vars is true of a solution.
func holdsAt(b linear.Bound, vars []linear.Var, values linear.Solution) bool {
	order := values[vars[b.Place]].Cmp(b.Value)
	return order == 0 || order > 0 == (b.End == linear.Lower)
}

// requireSound fails if some solution satisfies a reason and breaks its claim.
func requireSound(t *testing.T, r linear.Reason, vars []linear.Var, solutions []linear.Solution) {
	for _, values := range solutions {
		applies := !slices.ContainsFunc(r.Because, func(b linear.Bound) bool { return !holdsAt(b, vars, values) })
		if applies && (r.Claim.Failed || !holdsAt(r.Claim.Bound, vars, values)) {
			t.Fatalf("%+v over %v is false at %v", r, vars, values)
		}
	}
}

func solutionsOf(m *shop.Model, plans []shop.Plan) (solutions []linear.Solution) {
	for _, p := range plans {
		solutions = append(solutions, m.Solution(p))
	}
	return solutions
}

func TestEachStepOfAPropagatorHoldsAtEverySchedule(t *testing.T) {
	steps := 0
	shoptest.EachShop(t, 300, func(s *shop.Shop, all []shop.Plan, random *rand.Rand) {
		m := s.Model(shop.ModelOptions{Horizon: shoptest.LastEnd, Orders: random.IntN(2) == 0})
		solutions := solutionsOf(m, all)
		for range 20 {
			var box []intervals.Interval
			for x := range linear.Var(m.System.NumVars()) {
				upper, _ := m.System.Domain(x).Upper()
				most, _ := upper.Int64()
				most = max(most, 0)
				lower := random.Int64N(most + 1)
				box = append(box, intervals.New(lower, lower+random.Int64N(most-lower+1)>>random.IntN(3)))
			}
			for _, p := range m.System.Propagators() {
				_, reasons, err := p.Narrow(box)
				require.NoError(t, err)
				for _, r := range reasons {
					steps++
					requireSound(t, r, p.Vars, solutions)
				}
			}
		}
	})
	assert.Greater(t, steps, 2000)
}

// An audited is a reducer whose reasons are shown to a test.
type audited struct {
	linear.Reducer
	audit func(*linear.Box, linear.Reason)
}

func (a audited) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	because := a.Reducer.Explain(b, c)
	a.audit(b, linear.Reason{Claim: c, Because: because})
	return because
}

// A collector notes each point that a search reaches, and rejects it so that the search goes on.
type collector map[string]bool

func (c collector) Reduce(b *linear.Box) {
	var values linear.Solution
	for p := range b.Len() {
		value, fixed := b.Interval(p).Value()
		if !fixed {
			return
		}
		values = append(values, value)
	}
	c[fmt.Sprint(values)] = true
	b.Fail(0)
}

func (collector) Explain(b *linear.Box, _ linear.Claim) []linear.Bound { return b.Bounds() }

// withoutPropagators returns the variables and rows of sys.
func withoutPropagators(sys *linear.System) *linear.System {
	rows := linear.NewSystem()
	for x := range linear.Var(sys.NumVars()) {
		rows.Var(sys.Name(x), sys.Domain(x))
	}
	for r := range linear.Row(sys.NumRows()) {
		rows.Add("", sys.Constraint(r))
	}
	return rows
}

// Clause learning is made to exhaust each shop. A clause that is false at a schedule not yet
// reached would hide it for good. The reasons asked for on the way are for weakened claims, in boxes of the past.
func TestReasonsAndLearntClausesLoseNoSchedule(t *testing.T) {
	const mostPlans = 1500
	asked := 0
	shoptest.EachShop(t, 400, func(s *shop.Shop, all []shop.Plan, random *rand.Rand) {
		if len(all) > mostPlans {
			return
		}
		m := s.Model(shop.ModelOptions{Horizon: shoptest.LastEnd, Orders: random.IntN(3) == 0})
		sys, solutions := withoutPropagators(m.System), solutionsOf(m, all)
		for _, p := range m.System.Propagators() {
			audit := func(b *linear.Box, r linear.Reason) {
				asked++
				requireSound(t, r, p.Vars, solutions)
				require.True(t, slices.Equal(p.New().Explain(b, r.Claim), r.Because), "the reason rests on scratch")
			}
			sys.AddPropagator(linear.Propagator{Name: p.Name, Vars: p.Vars, New: func() linear.Reducer { return audited{p.New(), audit} }})
		}
		decisions := m.Decisions()
		reached := collector{}
		sys.AddPropagator(linear.Propagator{Name: "collector", Vars: decisions, New: func() linear.Reducer { return reached }})
		answer, err := linear.Solve(t.Context(), sys, linear.WithMethod(linear.ClauseLearning), linear.WithThreads(1))
		require.NoError(t, err)
		require.Equal(t, linear.Infeasible, answer.Status)
		for _, values := range solutions {
			var decided linear.Solution
			for _, x := range decisions {
				decided = append(decided, values[x])
			}
			if !reached[fmt.Sprint(decided)] {
				t.Fatalf("the schedule %v was lost", values)
			}
		}
	})
	assert.Greater(t, asked, 1000)
}
