package shop

import (
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/tabu"
)

// A jobShop improves the makespan by tabu search, where each task needs at most one machine, and all of it.
type jobShop struct {
	*Shop
	problem tabu.Problem
	seed    uint64
	search  *tabu.Search
	known   *scored // the best plan that the search has
}

// newJobShop returns nil if s is not of that form.
func (s *Shop) newJobShop(net *network, seed uint64) *jobShop {
	hasDeadline := slices.ContainsFunc(net.deadlines, func(t Time) bool { return t < MaxTime })
	hasChoice := slices.ContainsFunc(s.Choices, func(c []ResourceID) bool { return len(c) > 0 })
	if !s.Goal.isMakespan() || !net.isAcyclic() || hasDeadline || hasChoice || len(s.Rows) > 0 {
		return nil
	}
	p := tabu.Problem{Durations: convert[int64](s.Durations), Releases: convert[int64](net.releases), Machines: slices.Repeat([]int32{-1}, int(s.Tasks()))}
	for id, r := range s.Resources {
		for _, u := range s.timedUses(r.Uses) {
			if len(r.Leave) > 0 || 2*u.Amount <= r.Capacity || p.Machines[u.Task] >= 0 {
				return nil
			}
			p.Machines[u.Task] = int32(id)
		}
	}
	for _, a := range s.Arcs {
		if a.Lag < s.Durations[a.From] {
			return nil
		}
		p.Arcs = append(p.Arcs, tabu.Arc{From: int32(a.From), To: int32(a.To), Lag: int64(a.Lag)})
	}
	return &jobShop{Shop: s, problem: p, seed: seed}
}

// improve implements [improver].
func (j *jobShop) improve(b *board, work int64) {
	best := b.best.Load()
	switch {
	case best == nil:
		return
	case j.search == nil:
		j.search = tabu.New(j.problem, convert[int64](best.Starts), j.seed)
	case best != j.known:
		j.search.Offer(convert[int64](best.Starts))
	}
	j.known = best
	if starts, makespan := j.search.Run(work); Time(makespan) < j.Makespan(best.Plan) {
		j.known = b.offer(Plan{convert[Time](starts), best.Chosen})
	}
}

func convert[To, From ~int64](from []From) []To {
	to := make([]To, len(from))
	for i, v := range from {
		to[i] = To(v)
	}
	return to
}
