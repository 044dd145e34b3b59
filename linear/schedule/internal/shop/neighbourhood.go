package shop

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear"
)

// A neighbourhoodSearch frees a few tasks of the best plan and solves for them. The others
// may still slide, but keep the order in which they hand their resources on.
type neighbourhoodSearch struct {
	*Shop
	random *rand.Rand
	size   float64 // tasks freed; it adapts to what can be solved
	credit int64   // work that it may still do
}

// improve implements [improver].
func (n *neighbourhoodSearch) improve(b *board, work int64) {
	budget := 4e6 + 2000*int64(n.Tasks())
	for n.credit += work; n.credit > 0 && b.best.Load() != nil && !b.isDone(); {
		best := b.best.Load()
		near := *n.Shop
		near.Arcs = append(slices.Clip(n.Arcs), n.handOvers(best.Plan, n.free(best.Plan))...)
		m := near.Model(ModelOptions{Horizon: n.horizonFor(best)})
		answer, err := linear.Solve(b.ctx, m.System,
			linear.WithMethod(linear.ClauseLearning), linear.WithThreads(1), linear.WithStart(m.solution(best.Plan)), linear.WithBudget(fixpoint.Work(budget)))
		if err != nil {
			b.fail(err)
			return
		}
		b.offer(m.plan(answer.Solution))
		if n.credit -= 3000 * int64(len(near.Arcs)); answer.Status == linear.Optimal {
			n.size, n.credit = min(1.1*n.size, float64(n.Tasks())), n.credit-budget/2
		} else {
			n.size, n.credit = max(n.size/1.1, 4), n.credit-2*budget
		}
	}
}

// free marks tasks that start about the same time, or else tasks at random.
func (n *neighbourhoodSearch) free(p Plan) []bool {
	tasks := n.byStart(p)
	if n.random.IntN(4) == 0 {
		n.random.Shuffle(len(tasks), func(i, j int) { tasks[i], tasks[j] = tasks[j], tasks[i] })
	}
	isFree, size := make([]bool, len(tasks)), min(int(n.size), len(tasks))
	for _, t := range tasks[n.random.IntN(len(tasks)-size+1):][:size] {
		isFree[t] = true
	}
	return isFree
}

func (s *Shop) byStart(p Plan) []Task {
	tasks := make([]Task, s.Tasks())
	for t := range tasks {
		tasks[t] = Task(t)
	}
	slices.SortStableFunc(tasks, func(a, b Task) int { return cmp.Compare(p.Starts[a], p.Starts[b]) })
	return tasks
}

// handOvers returns arcs between the tasks that are not free. Each takes its share of
// a resource from those that have ended, the latest first, which leaves the most room.
func (s *Shop) handOvers(p Plan, isFree []bool) (arcs []Arc) {
	const nobody Task = -1
	end := func(u Use) Time {
		if u.Task == nobody {
			return 0
		}
		return p.Starts[u.Task] + s.Durations[u.Task]
	}
	for r, uses := range s.UsesIn(p) {
		uses = slices.DeleteFunc(s.timedUses(uses), func(u Use) bool { return isFree[u.Task] })
		slices.SortFunc(uses, func(a, b Use) int { return cmp.Compare(p.Starts[a.Task], p.Starts[b.Task]) })
		held := []Use{{nobody, s.Resources[r].Capacity}} // by end
		endedBy := func(t Time) int {
			i, _ := slices.BinarySearchFunc(held, t+1, func(u Use, t Time) int { return cmp.Compare(end(u), t) })
			return i
		}
		for _, u := range uses {
			for i, wanted := endedBy(p.Starts[u.Task])-1, u.Amount; wanted > 0; i-- {
				giver, given := held[i].Task, min(held[i].Amount, wanted)
				if giver != nobody {
					arcs = append(arcs, Arc{From: giver, To: u.Task, Lag: s.Durations[giver]})
				}
				if wanted, held[i].Amount = wanted-given, held[i].Amount-given; held[i].Amount == 0 {
					held = slices.Delete(held, i, i+1)
				}
			}
			held = slices.Insert(held, endedBy(end(u)), u)
		}
	}
	return arcs
}
