package shop

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// An evolution breeds lists of tasks for serial generation: two-point crossover, a few
// random moves, and justification (after Hartmann, 1998, and Valls, Ballestín and Quintanilla, 2005).
type evolution struct {
	*generator
	random     *rand.Rand
	urgency    []Time // by task: its latest start, which no arc makes fall
	population []individual
	size       int
	stale      int // children since one was the best
	plan       Plan
	place      []int32 // scratch, by task
	born       int
}

type individual struct {
	list []Task
	fitness
}

// A fitness only orders individuals, so it can be rough.
type fitness struct {
	overrun float64 // of deadlines and maximum lags
	cost    float64
	starts  Time // their sum, which tells plans apart
}

func (f fitness) compare(other fitness) int {
	return cmp.Or(cmp.Compare(f.overrun, other.overrun), cmp.Compare(f.cost, other.cost))
}

func (s *Shop) newEvolution(net *network, seed uint64) *evolution {
	e := &evolution{generator: s.newGenerator(net), random: rand.New(rand.NewPCG(seed, 7)), plan: s.newPlan(), size: 16}
	e.place, e.urgency = make([]int32, s.Tasks()), slices.Clone(net.deadlines)
	end := s.leastMakespan(net)
	for _, due := range s.Goal.Dues {
		e.urgency[due.Task] = min(e.urgency[due.Task], due.Time-s.Durations[due.Task])
	}
	for _, t := range slices.Backward(net.order) {
		if e.urgency[t] == MaxTime {
			e.urgency[t] = end - s.Durations[t]
		}
		for _, l := range net.after[t] {
			e.urgency[t] = min(e.urgency[t], e.urgency[l.task]-l.lag)
		}
	}
	return e
}

// improve implements [improver].
func (e *evolution) improve(b *board, work int64) {
	for until := e.work + work; e.work < until && !b.isDone(); e.born++ {
		child := individual{list: e.breed()}
		e.forward(child.list, e.plan)
		child.fitness = e.judge(b)
		if e.Goal.Makespan > 0 {
			list := slices.Clone(child.list)
			e.justify(list, e.plan)
			if f := e.judge(b); f.compare(child.fitness) <= 0 {
				child = individual{list, f}
			}
		}
		e.admit(child)
	}
}

// judge returns the fitness of e.plan, and offers it to the board if it may be the best.
func (e *evolution) judge(b *board) (f fitness) {
	starts := e.plan.Starts
	for t, start := range starts {
		f.overrun, f.starts = f.overrun+float64(max(start-e.net.deadlines[t], 0)), f.starts+start
	}
	for i := range e.Arcs {
		a := &e.Arcs[i]
		f.overrun += float64(max(starts[a.From]+a.Lag-starts[a.To], 0))
	}
	cost := e.Cost(e.plan)
	if f.cost = cost.Float64(); f.overrun == 0 && b.wants(cost) {
		b.offer(Plan{slices.Clone(starts), slices.Clone(e.plan.Chosen)})
	}
	e.work += int64(200 + 4*len(e.Arcs))
	return f
}

func (e *evolution) admit(child individual) {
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
func (e *evolution) breed() []Task {
	n := len(e.place)
	if e.born < e.size || n < 2 {
		key, noise := slices.Clone(e.urgency), Time(0)
		for _, d := range e.Durations {
			noise += d
		}
		noise = noise / Time(n+1) * Time(min(e.born, 12))
		for _, t := range e.net.order {
			key[t] += e.Durations[t] + Time(e.random.Int64N(int64(noise)+1))
			for _, l := range e.net.before[t] {
				key[t] = max(key[t], key[l.task])
			}
		}
		list := slices.Clone(e.net.order)
		e.sortBy(list, key)
		return list
	}
	father, mother := e.population[e.random.IntN(len(e.population))].list, e.population[e.random.IntN(len(e.population))].list
	a, b := e.random.IntN(n), e.random.IntN(n)
	list := make([]Task, 0, n)
	clear(e.place)
	take := func(parent []Task, until int) {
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
func (e *evolution) move(list []Task, i int) {
	for k, t := range list {
		e.place[t] = int32(k)
	}
	t, first, last := list[i], 0, len(list)-1
	for _, l := range e.net.before[t] {
		first = max(first, int(e.place[l.task])+1)
	}
	for _, l := range e.net.after[t] {
		last = min(last, int(e.place[l.task])-1)
	}
	_ = slices.Insert(slices.Delete(list, i, i+1), first+e.random.IntN(last-first+1), t) // in place
}
