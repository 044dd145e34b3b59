package improve

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A genetic is a genetic algorithm on activity lists, which serial generation decodes: two-point crossover,
// a few random moves, and double justification (after Hartmann, 1998, and Valls, Ballestín and Quintanilla, 2005).
type genetic struct {
	*generator
	random     *rand.Rand
	urgency    []shop.Time // by task: its latest start, which never decreases along an arc
	population []individual
	size       int
	stale      int // children since the best of the population last improved
	plan       shop.Plan
	place      []int32 // scratch, by task
	born       int     // children since the last restart
}

type individual struct {
	list []shop.Task
	fitness
}

// A fitness only orders individuals, so it can be rough.
type fitness struct {
	overrun float64 // of deadlines and maximum lags
	cost    float64
	starts  shop.Time // their sum, to recognise duplicates
}

func (f fitness) compare(other fitness) int {
	return cmp.Or(cmp.Compare(f.overrun, other.overrun), cmp.Compare(f.cost, other.cost))
}

func newGenetic(s *shop.Shop, net *shop.Network, seed uint64) *genetic {
	e := &genetic{generator: newGenerator(s, net), random: rand.New(rand.NewPCG(seed, 7)), plan: s.NewPlan(), size: 16}
	e.place, e.urgency = make([]int32, s.Tasks()), slices.Clone(net.LatestStarts)
	end := s.LeastMakespan(net)
	for _, due := range s.Goal.Dues {
		e.urgency[due.Task] = min(e.urgency[due.Task], due.Time-s.Durations[due.Task])
	}
	for _, t := range slices.Backward(net.Order) {
		if e.urgency[t] == shop.MaxTime {
			e.urgency[t] = end - s.Durations[t]
		}
		for _, l := range net.After[t] {
			e.urgency[t] = min(e.urgency[t], e.urgency[l.Task]-l.Lag)
		}
	}
	return e
}

// improve implements [heuristic].
func (e *genetic) improve(ctx context.Context, search Search, work int64) {
	for until := e.work + work; e.work < until && !isDone(ctx, search); e.born++ {
		child := individual{list: e.breed()}
		e.forward(child.list, e.plan)
		child.fitness = e.evaluate(search)
		if e.Goal.Makespan > 0 {
			list := slices.Clone(child.list)
			e.justify(list, e.plan)
			if f := e.evaluate(search); f.compare(child.fitness) <= 0 {
				child = individual{list, f}
			}
		}
		e.admit(child)
	}
}

// evaluate returns the fitness of e.plan, and offers the plan if it may beat the incumbent.
func (e *genetic) evaluate(search Search) (f fitness) {
	starts := e.plan.Starts
	for t, start := range starts {
		f.overrun, f.starts = f.overrun+float64(max(start-e.net.LatestStarts[t], 0)), f.starts+start
	}
	for i := range e.Arcs {
		a := &e.Arcs[i]
		f.overrun += float64(max(starts[a.From]+a.Lag-starts[a.To], 0))
	}
	cost := e.Cost(e.plan)
	f.cost = cost.Float64()
	if f.overrun == 0 && search.Wants(cost) {
		search.Offer(shop.Plan{Starts: slices.Clone(starts), Chosen: slices.Clone(e.plan.Chosen)})
	}
	e.work += int64(200 + 4*len(e.Arcs))
	return f
}

// admit adds child to the population, unless it is a duplicate or the worst, and restarts after a long stall.
func (e *genetic) admit(child individual) {
	e.stale++
	if !slices.ContainsFunc(e.population, func(other individual) bool { return other.fitness == child.fitness }) {
		at, _ := slices.BinarySearchFunc(e.population, child, func(a, b individual) int { return a.compare(b.fitness) })
		if at == 0 && (len(e.population) == 0 || child.compare(e.population[0].fitness) < 0) {
			e.stale = 0
		}
		e.population = slices.Insert(e.population, at, child)
		e.population = e.population[:min(len(e.population), e.size)]
	}
	if e.stale > 40*e.size { // it has converged, so start afresh with more variety
		const mostEntries = 1 << 22
		e.population, e.stale, e.born, e.size = nil, 0, 0, min(2*e.size, 16+mostEntries/(len(e.place)+1), 256)
	}
}

// breed returns a new list: by urgency, with ever more noise, until the population is full, and then from two parents.
func (e *genetic) breed() []shop.Task {
	n := len(e.place)
	if e.born < e.size || n < 2 {
		key, noise := slices.Clone(e.urgency), shop.Time(0)
		for _, d := range e.Durations {
			noise += d
		}
		noise = noise / shop.Time(n+1) * shop.Time(min(e.born, 12))
		for _, t := range e.net.Order {
			key[t] += e.Durations[t] + shop.Time(e.random.Int64N(int64(noise)+1))
			for _, l := range e.net.Before[t] {
				key[t] = max(key[t], key[l.Task])
			}
		}
		list := slices.Clone(e.net.Order)
		e.sortBy(list, key)
		return list
	}
	father, mother := e.population[e.random.IntN(len(e.population))].list, e.population[e.random.IntN(len(e.population))].list
	a, b := e.random.IntN(n), e.random.IntN(n)
	list := make([]shop.Task, 0, n)
	clear(e.place)
	take := func(parent []shop.Task, until int) {
		for i := 0; len(list) < until; i++ {
			if t := parent[i]; e.place[t] == 0 {
				list, e.place[t] = append(list, t), 1
			}
		}
	}
	take(father, min(a, b))
	take(mother, max(a, b))
	take(father, n)
	for range 1 + e.random.IntN(4) {
		e.move(list, e.random.IntN(n))
	}
	return list
}

// move takes the task at index i to a random place between those that it must follow and precede.
func (e *genetic) move(list []shop.Task, i int) {
	for k, t := range list {
		e.place[t] = int32(k)
	}
	t, first, last := list[i], 0, len(list)-1
	for _, l := range e.net.Before[t] {
		first = max(first, int(e.place[l.Task])+1)
	}
	for _, l := range e.net.After[t] {
		last = min(last, int(e.place[l.Task])-1)
	}
	_ = slices.Insert(slices.Delete(list, i, i+1), first+e.random.IntN(last-first+1), t) // in place
}
