package primal

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/learn"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/worker"
	"github.com/cinch-solver/cinch/linear/internal/worker/workertest"
)

const testBudget = 1e6

// tryOnce runs a heuristic, and checks that it leaves the worker as it was. The worker's board checks what it submits.
func tryOnce(t *testing.T, w *worker.Worker, h heuristic) bool {
	t.Helper()
	box, values, level := slices.Clone(w.Engine.Words()), slices.Clone(w.LP.Values()), w.Engine.Level()
	o := new(Scheduler).run(w, h, testBudget)
	require.Equal(t, box, w.Engine.Words())
	require.Equal(t, level, w.Engine.Level())
	require.InDeltaSlice(t, values, w.LP.Values(), 1e-9)
	return o.improved
}

func byLearning(job worker.Job, budget fixpoint.Work) (fixpoint.Work, bool) {
	l := worker.NewLearner(job, learn.Advice{})
	return l.Advance(budget), l.IsOver()
}

func offer(w *worker.Worker, solution modeltest.Point) {
	point := presolve.Whole(solution.Values())
	w.Board.Offer(point, w.Problem.CostAt(point))
}

func TestEachHeuristicFindsFirstSolutions(t *testing.T) {
	for name, c := range map[string]struct {
		build func(locks, *rand.Rand) heuristic
		share float64 // of the solvable problems, at least
	}{
		"rounding":  {func(l locks, _ *rand.Rand) heuristic { return &rounding{locks: l} }, 0.5},
		"propagate": {func(l locks, _ *rand.Rand) heuristic { return fixAndPropagate{l, new(lazyMatrix)} }, 0.95},
		"jump":      {func(_ locks, r *rand.Rand) heuristic { return feasibilityJump{new(lazyMatrix), r} }, 0.5},
		"pump":      {func(_ locks, r *rand.Rand) heuristic { return pump{new(lazyMatrix), r} }, 0.75},
	} {
		t.Run(name, func(t *testing.T) {
			var solvable, solved float64
			modeltest.Each(t, 60, func(random *rand.Rand) {
				p := modeltest.Small(random)
				if w, isOpen := workertest.Start(t, p.Problem); isOpen && len(p.Solutions) > 0 {
					solvable++
					if tryOnce(t, w, c.build(locksOf(w.Problem.Model), random)) {
						solved++
					}
				}
			})
			require.Greater(t, solved, c.share*solvable)
		})
	}
}

func TestEachNeighbourhoodImprovesTheWorstSolution(t *testing.T) {
	for name, build := range map[string]func(*rand.Rand, *worker.Incumbent) neighbourhood{
		"RENS":     func(r *rand.Rand, _ *worker.Incumbent) neighbourhood { return relaxationEnforced{r} },
		"RINS":     func(r *rand.Rand, _ *worker.Incumbent) neighbourhood { return relaxationInduced{r} },
		"mutation": func(r *rand.Rand, _ *worker.Incumbent) neighbourhood { return mutation{new(lazyMatrix), r} },
		"crossover": func(r *rand.Rand, old *worker.Incumbent) neighbourhood {
			return &crossover{r, []*worker.Incumbent{old}}
		},
	} {
		t.Run(name, func(t *testing.T) {
			var tried, improved int
			modeltest.Each(t, 40, func(random *rand.Rand) {
				p := modeltest.Small(random)
				w, isOpen := workertest.Start(t, p.Problem)
				if !isOpen || len(p.Solutions) < 10 {
					return
				}
				p.Solutions = p.Solutions[:10]
				slices.SortFunc(p.Solutions, func(a, b modeltest.Point) int { return p.CostAt(b).Cmp(p.CostAt(a)) })
				offer(w, p.Solutions[0])
				worst := w.Board.Best()
				offer(w, p.Solutions[2])
				tried++
				if tryOnce(t, w, (&searcher{search: byLearning}).around(build(random, worst))) {
					improved++
				}
			})
			require.Greater(t, improved, tried/2)
		})
	}
}

func TestFirstSolutionsWithRealsAreExact(t *testing.T) {
	solved := map[string]int{}
	modeltest.Each(t, 40, func(random *rand.Rand) {
		p := modeltest.SmallMixed(random)
		problem, a := presolve.New(p.Model(), p.CostTerms(), nil, nil), new(lazyMatrix)
		for name, h := range map[string]heuristic{
			"bounds": atBounds{}, "propagate": fixAndPropagate{locksOf(problem.Model), a},
			"jump": feasibilityJump{a, rand.New(rand.NewPCG(1, 1))}, "pump": pump{a, rand.New(rand.NewPCG(1, 1))},
		} {
			board, ctx := portfolio.New(t.Context(), portfolio.Options[presolve.Point]{})
			t.Cleanup(board.Stop)
			w := worker.New(worker.Job{Ctx: ctx, Board: board, Problem: problem})
			w.Relax(nil)
			if !w.Evaluate(relax.Request{}) || !tryOnce(t, w, h) {
				continue
			}
			solved[name]++
			for _, row := range problem.Model.Givens() {
				q := row.Inequality()
				require.LessOrEqual(t, board.Best().Solution.Cost(q.Terms).Cmp(presolve.Rat(q.Upper)), 0, name)
			}
		}
	})
	require.Len(t, solved, 4)
}

func TestOnlyASlowSearchPaysForTheStarters(t *testing.T) {
	p := knapsack([]int64{2, 9, 5}, []int64{2, 7, 4}, 3, 20)
	for _, isSlow := range []bool{false, true} {
		w, _ := workertest.Start(t, p)
		if isSlow {
			w.Borrow(patience)
		}
		All(w, byLearning, 0).start(w)
		require.Equal(t, isSlow, w.Board.Best() != nil)
	}
}

// knapsack returns the problem of taking the most value within a capacity, with each item up to so many times.
func knapsack(values, weights []int64, most, capacity int64) (p modeltest.Problem) {
	row := modeltest.Row{Range: modeltest.Range{Upper: capacity}}
	for x, weight := range weights {
		p.Box, p.Cost = append(p.Box, modeltest.Range{Upper: most}), append(p.Cost, big.NewInt(-values[x]))
		row.Terms = append(row.Terms, modeltest.Term{Coef: weight, Var: cuts.Var(x)})
	}
	p.Rows = []modeltest.Row{row}
	return p
}

func TestOneOptFillsTheEmptyKnapsackThatTheBoundsGive(t *testing.T) {
	w, _ := workertest.Start(t, knapsack([]int64{2, 9, 5}, []int64{2, 7, 4}, 3, 20))
	require.True(t, tryOnce(t, w, atBounds{}))
	require.Equal(t, modeltest.Point{0, 0, 0}, modeltest.PointOf(w.Board.Best().Solution.Nums))
	require.True(t, tryOnce(t, w, &oneOpt{matrix: new(lazyMatrix)}))
	require.Equal(t, modeltest.Point{1, 2, 1}, modeltest.PointOf(w.Board.Best().Solution.Nums))
}

func TestFixingUnderATightCostIsNotQuadratic(t *testing.T) {
	const items = 5000
	ones := slices.Repeat([]int64{1}, items)
	// Each item that is left out lowers the upper bound that the cost puts on one wide variable.
	p := knapsack(ones, ones, 1, items-1)
	p.Box, p.Cost = append(p.Box, modeltest.Range{Upper: 3 * items}), append(p.Cost, big.NewInt(1))
	w, _ := workertest.Start(t, p)
	offer(w, append(make(modeltest.Point, items), items))
	w.Settle()
	list := make([]fixing, items)
	for x := range list {
		list[x] = fixing{cuts.Var(x), intervals.Int{}}
	}
	work := w.Explore(func() { require.True(t, fixerOf(w, 1e9).fixAll(list, 0)) })
	require.Less(t, work, fixpoint.Work(100*items))
}

// A stub is a heuristic that only has a name.
type stub string

func (stub) try(*worker.Worker, fixpoint.Work) bool { return true }

func TestTheRotaFavoursSuccessForTheWorkSpent(t *testing.T) {
	outcomes := map[stub]outcome{"good": {true, true, 10}, "slow": {true, true, 100}, "failing": {true, false, 10}, "idle": {}}
	var r rota
	for _, name := range []stub{"idle", "failing", "slow", "good"} {
		r.add(1, name)
	}
	turns := map[heuristic]int{}
	for range 1000 {
		require.True(t, r.next(func(h heuristic) outcome {
			turns[h]++
			return outcomes[h.(stub)]
		}).applied)
	}
	require.Greater(t, turns[stub("good")], 5*turns[stub("slow")])
	require.Greater(t, turns[stub("slow")], 2*turns[stub("failing")])
	require.Greater(t, turns[stub("failing")], 2)
}
