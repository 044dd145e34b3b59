package shop

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
)

func TestCheckAgreesWithCountingEachMoment(t *testing.T) {
	eachShop(t, 100, func(s *Shop, _ []Plan, random *rand.Rand) {
		for range 200 {
			p, inWindows := s.newPlan(), true
			for task, w := range s.Windows {
				options := optionsOf(s, Task(task))
				p.Starts[task] = max(w.Earliest-1, 0) + Time(random.Int64N(int64(w.Latest-w.Earliest+3)))
				p.Chosen[task] = options[random.IntN(len(options))]
				inWindows = inWindows && w.Earliest <= p.Starts[task] && p.Starts[task] <= w.Latest
			}
			require.Equal(t, inWindows && fits(s, p, s.Tasks()), s.Check(p) == nil, p)
		}
	})
}

// The heuristics find most optima of small shops, so the model is also solved without them.
func TestTheSearchAndTheModelAloneFindTheBestPlan(t *testing.T) {
	eachShop(t, 150, func(s *Shop, all []Plan, random *rand.Rand) {
		result, err := s.Solve(t.Context(), Options{Threads: 1, Improved: func(p Plan) { require.True(t, fits(s, p, s.Tasks())) }})
		require.NoError(t, err)
		m := s.Model(ModelOptions{Orders: random.IntN(2) == 0})
		answer, err := linear.Solve(t.Context(), m.System, linear.WithMethod(linear.ClauseLearning))
		require.NoError(t, err)
		if len(all) == 0 {
			require.Equal(t, []linear.Status{linear.Infeasible, linear.Infeasible}, []linear.Status{result.Status, answer.Status})
			return
		}
		best := s.Cost(slices.MinFunc(all, func(p, q Plan) int { return s.Cost(p).Cmp(s.Cost(q)) }))
		require.Equal(t, linear.Optimal, result.Status)
		require.Equal(t, best, s.Cost(result.Plan))
		require.Equal(t, linear.Whole(best), answer.Objective)
		floor := s.leastMakespan(s.network())
		require.False(t, slices.ContainsFunc(all, func(p Plan) bool { return s.Makespan(p) < floor }))
	})
}

func TestNoPlanOrVerdictLeavesUnchecked(t *testing.T) {
	s := &Shop{
		Names: []string{"a", "b"}, Durations: []Time{2, 3}, Choices: make([][]ResourceID, 2), Goal: Goal{Makespan: 1},
		Resources: []Resource{{Name: "press", Capacity: 1, Uses: []Use{{0, 1}, {1, 1}}}},
	}
	var reported [][]Time
	b := &board{Shop: s, Options: Options{Improved: func(p Plan) { reported = append(reported, p.Starts) }}}
	for _, starts := range [][]Time{{0, 1}, {0, 2}, {0, 0}} {
		b.offer(Plan{starts, []ResourceID{NoResource, NoResource}})
	}
	assert.Equal(t, [][]Time{{0, 2}}, reported)

	assert.NoError(t, b.checkVerdict(&linear.Answer{Status: linear.Optimal, Objective: linear.Int(5)}))
	for _, wrong := range []linear.Answer{
		{Status: linear.Infeasible}, {Status: linear.Optimal, Objective: linear.Int(4)}, {Status: linear.Optimal, Objective: linear.Int(6)},
	} {
		assert.ErrorIs(t, b.checkVerdict(&wrong), linear.ErrInternal)
	}
}
