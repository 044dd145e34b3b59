package primal

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
)

// A rota shares work among heuristics in proportion to their recent success, so one that keeps failing runs ever more rarely.
type rota []*record

// A record is how a heuristic has fared.
type record struct {
	heuristic
	weight float64
	due    float64 // the sum of its work, each part divided by the weight at that time; the least goes next
}

// A failure multiplies a weight by fadingWeight, and a success adds successWeight.
const leastWeight, fadingWeight, successWeight = 0.1, 0.8, 2

func (r *rota) add(weight float64, h heuristic) {
	*r = append(*r, &record{heuristic: h, weight: weight})
}

// next offers a turn to each heuristic, in the order in which they are due, until one applies.
func (r rota) next(run func(heuristic) outcome) outcome {
	slices.SortStableFunc(r, func(a, b *record) int { return cmp.Compare(a.due, b.due) })
	for i, h := range r {
		o := run(h.heuristic)
		if !o.applied {
			continue
		}
		for _, idle := range r[:i] { // they save nothing up while they do not apply
			idle.due = h.due
		}
		h.weight = max(leastWeight, fadingWeight*h.weight)
		if o.improved {
			h.weight += successWeight
		}
		h.due += float64(1+o.work) / h.weight
		return o
	}
	return outcome{}
}

// An outcome is what came of giving a heuristic a turn.
type outcome struct {
	applied, improved bool
	work              fixpoint.Work
}
