package improve

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A neighbourhoodSearch is large neighbourhood search: it frees a few tasks of the incumbent and solves for them.
// The others may still move in time, but keep their modes and the order in which they pass their resources on.
type neighbourhoodSearch struct {
	*shop.Shop
	random *rand.Rand
	size   float64 // tasks freed; it adapts to what can be solved
	credit int64   // work that it may still do
	misses int64   // neighbourhoods since the last that held a better plan
}

// improve implements [heuristic].
func (n *neighbourhoodSearch) improve(ctx context.Context, search Search, work int64) {
	budget := 4e6 + 2000*int64(n.Tasks())
	// The larger the shop, the more its model costs and the less a few tasks matter. At 10,000 tasks
	// a model took 0.4 s and 150 MB, so the fee is paid in advance.
	fee := 20 * int64(n.Tasks()) * int64(n.Tasks())
	for n.credit += work; n.credit > fee && search.Best() != nil && !isDone(ctx, search); {
		best := search.Best()
		near, isFree := *n.Shop, n.free(best.Solution)
		near.Arcs = append(slices.Clip(n.Arcs), resourceFlow(n.Shop, best.Solution, isFree)...)
		m := near.Model(shop.ModelOptions{Horizon: n.HorizonWith(best.Solution)})
		for t, mode := range best.Solution.Modes {
			if !isFree[t] {
				m.KeepMode(shop.Task(t), mode)
			}
		}
		answer, err := linear.Solve(ctx, m.System,
			linear.WithMethod(linear.ClauseLearning), linear.WithThreads(1), linear.WithStart(m.Solution(best.Solution)), linear.WithBudget(fixpoint.Work(budget)))
		if err != nil {
			search.Fail(err)
			return
		}
		n.misses++
		if answer.Solution != nil && search.Offer(m.Plan(answer.Solution)) != best {
			n.misses = 0
		}
		spent := fee + 3000*int64(len(near.Arcs))
		if answer.Status == linear.Optimal {
			n.size, spent = min(1.1*n.size, float64(n.Tasks())), spent+budget/2
		} else {
			n.size, spent = max(n.size/1.1, 4), spent+2*budget
		}
		// While it fails, it leaves ever more of its time to the others. On PSPLIB's j120
		// it took two thirds of the heuristics' time, and gained less than the genetic algorithm.
		n.credit -= spent * min(1+n.misses/4, 16)
	}
}

// free marks tasks that start about the same time, or else tasks at random.
func (n *neighbourhoodSearch) free(p shop.Plan) []bool {
	tasks := byStart(n.Shop, p)
	if n.random.IntN(4) == 0 {
		n.random.Shuffle(len(tasks), func(i, j int) { tasks[i], tasks[j] = tasks[j], tasks[i] })
	}
	isFree, size := make([]bool, len(tasks)), min(int(n.size), len(tasks))
	for _, t := range tasks[n.random.IntN(len(tasks)-size+1):][:size] {
		isFree[t] = true
	}
	return isFree
}

func byStart(s *shop.Shop, p shop.Plan) []shop.Task {
	tasks := make([]shop.Task, s.Tasks())
	for t := range tasks {
		tasks[t] = shop.Task(t)
	}
	slices.SortStableFunc(tasks, func(a, b shop.Task) int { return cmp.Compare(p.Starts[a], p.Starts[b]) })
	return tasks
}

// resourceFlow returns arcs that keep the tasks that are not free within the capacities. Each takes its share of
// a resource from those that have ended, the latest first, which leaves the most room.
func resourceFlow(s *shop.Shop, p shop.Plan, isFree []bool) (arcs []shop.Arc) {
	const nobody shop.Task = -1
	end := func(u shop.Use) shop.Time {
		if u.Task == nobody {
			return 0
		}
		return p.Ends[u.Task]
	}
	for r, uses := range s.UsesIn(p) {
		uses = slices.DeleteFunc(uses, func(u shop.Use) bool { return isFree[u.Task] })
		slices.SortFunc(uses, func(a, b shop.Use) int { return cmp.Compare(p.Starts[a.Task], p.Starts[b.Task]) })
		held := []shop.Use{{Task: nobody, Amount: s.Resources[r].Capacity}} // by end
		endedBy := func(t shop.Time) int {
			i, _ := slices.BinarySearchFunc(held, t+1, func(u shop.Use, t shop.Time) int { return cmp.Compare(end(u), t) })
			return i
		}
		for _, u := range uses {
			for i, wanted := endedBy(p.Starts[u.Task])-1, u.Amount; wanted > 0; i-- {
				giver, given := held[i].Task, min(held[i].Amount, wanted)
				if giver != nobody {
					arcs = append(arcs, shop.Arc{From: shop.EndOf(giver), To: shop.StartOf(u.Task)})
				}
				wanted, held[i].Amount = wanted-given, held[i].Amount-given
				if held[i].Amount == 0 {
					held = slices.Delete(held, i, i+1)
				}
			}
			held = slices.Insert(held, endedBy(end(u)), u)
		}
	}
	return arcs
}
