package improve

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A genetic is a genetic algorithm on activity lists and modes, which serial generation decodes, with double
// justification (after Hartmann, 1998 and 2001, and Valls, Ballestín and Quintanilla, 2005).
type genetic struct {
	*breeder
	population []*individual // the fittest first
	spare      *individual   // or nil; its memory is free for the next child
	size       int
	born       int // children since the last restart
	stale      int // children since the best of the population last improved
	plan       shop.Plan
	known      *Incumbent // the last that it has found or taken in
}

// A small population finds good plans soon, and a large one better plans later. On PSPLIB's j120, one of 16
// ended 3.6% above the best known after a second, and one of 128 ended 2.1% above after four.
const (
	firstSize, growth, largestSize = 16, 3, 256

	patience = 60  // generations without a gain before a restart
	likeness = 0.2 // plans are alike if their starts differ by less than this part of a duration, on average; 0.05 did worse
)

type individual struct {
	list   []shop.Task // in the order of their starts, as far as the arcs allow
	genes  []gene      // by task
	starts []shop.Time // by task
	fitness
}

// A fitness only orders individuals, so it can be rough.
type fitness struct {
	breach float64 // of the rules; 0 for a valid plan
	cost   float64
	load   float64 // the work that the modes ask of the resources
}

func (f fitness) compare(other fitness) int {
	return cmp.Or(cmp.Compare(f.breach, other.breach), cmp.Compare(f.cost, other.cost), cmp.Compare(f.load, other.load))
}

func newGenetic(s *shop.Shop, net *shop.Network, seed uint64) *genetic {
	return &genetic{breeder: newBreeder(s, net, rand.New(rand.NewPCG(seed, 7))), plan: s.NewPlan(), size: firstSize}
}

// improve implements [heuristic].
func (e *genetic) improve(ctx context.Context, search Search, work int64) {
	for until := e.work + work; e.work < until && !isDone(ctx, search); e.born++ {
		child := e.conceive(search.Best())
		e.forward(child.list, child.genes)
		e.evaluate(child, search)
		if (e.Goal.Makespan > 0 || len(e.Goal.Dues) > 0 || child.breach > 0) && !isDone(ctx, search) {
			e.tighten(child, search, byDates)
			// Where dates are missed because resources idle, it can help more to pack the plan with no regard to them.
			if hasDates := len(e.Goal.Dues)+len(e.deadlines) > 0; hasDates && e.born%8 == 0 && !isDone(ctx, search) {
				e.tighten(child, search, byMakespan)
			}
		}
		e.work += e.sortBy(child.list, child.starts)
		e.admit(child)
	}
}

// conceive returns a child to decode: another heuristic's incumbent, or a founder until the population is full, or that of two parents.
func (e *genetic) conceive(best *Incumbent) *individual {
	child := e.spare
	if n := e.Tasks(); child == nil {
		child = &individual{list: make([]shop.Task, n), genes: make([]gene, n), starts: make([]shop.Time, n)}
	}
	e.spare = nil
	switch {
	case best != e.known && e.born > 0:
		e.known = best
		child.list, child.genes = e.genomeOf(best.Solution)
	case e.born < e.size:
		e.found(child, e.born)
	default:
		e.cross(child, e.pick(), e.pick())
		e.mutate(child)
	}
	return child
}

func (e *genetic) pick() *individual { return e.population[e.random.IntN(len(e.population))] }

// tighten justifies the last plan, and gives child the result unless it is worse.
func (e *genetic) tighten(child *individual, search Search, by margin) {
	before := *child
	e.listBefore, e.startsBefore = append(e.listBefore[:0], child.list...), append(e.startsBefore[:0], child.starts...)
	e.justify(child.list, by)
	e.forward(child.list, child.genes)
	e.evaluate(child, search)
	if before.compare(child.fitness) < 0 {
		child.fitness = before.fitness
		copy(child.list, e.listBefore)
		copy(child.starts, e.startsBefore)
	}
}

// evaluate gives child the starts and the fitness of the last plan, and offers the plan if it may beat the incumbent.
func (e *genetic) evaluate(child *individual, search Search) {
	e.export(e.plan)
	copy(child.starts, e.plan.Starts)
	cost := e.Cost(e.plan)
	child.fitness = fitness{breach: e.breach(), cost: cost.Float64()}
	for _, t := range e.flexible {
		if m := e.modes[t]; m != shop.Skipped {
			child.load += e.options[t][m].load
		}
	}
	n := int64(e.Tasks())
	e.work += 200 + 6*n
	if child.breach > 0 || !search.Wants(cost) {
		return
	}
	e.known, e.work = search.Offer(e.plan.Clone()), e.work+300*n
	if search.Wants(cost) { // it breaks a row or an extension, and the test of that takes a model
		child.breach = 1
		if e.Extension != nil {
			e.work += 10000 * n
		}
	}
}

// admit adds child to the population in place of a worse one: one that is much like it, which
// keeps the population varied, or else the worst. It restarts after a long stall.
func (e *genetic) admit(child *individual) {
	e.stale++
	if len(e.population) == 0 || child.compare(e.population[0].fitness) < 0 {
		e.stale = 0
	}
	e.spare = child
	at := 0
	for at < len(e.population) && e.population[at].compare(child.fitness) < 0 {
		at++
	}
	isLike := func(other *individual) bool { return e.areAlike(child, other) }
	if at < e.size && !slices.ContainsFunc(e.population[:at], isLike) {
		out := at + slices.IndexFunc(e.population[at:], isLike)
		if out < at && len(e.population) == e.size {
			out = e.size - 1
		}
		e.spare = nil
		if out >= at {
			e.spare = e.population[out]
			e.population = slices.Delete(e.population, out, out+1)
		}
		e.population = slices.Insert(e.population, at, child)
	}
	if e.stale > patience*e.size { // it has converged, so start afresh with more variety
		const mostEntries = 1 << 21
		e.population, e.stale, e.born, e.size = nil, 0, -1, min(growth*e.size, firstSize+mostEntries/(len(child.list)+1), largestSize)
	}
}

// areAlike reports whether two plans start their tasks at much the same times.
func (e *genetic) areAlike(a, b *individual) bool {
	left, others := shop.Time(likeness*e.meanDuration*float64(min(len(a.starts), 120))), b.starts[:len(a.starts)]
	for t, start := range a.starts {
		left -= max(start-others[t], others[t]-start)
		if left < 0 {
			e.work += int64(5 + t)
			return false
		}
	}
	return true
}
