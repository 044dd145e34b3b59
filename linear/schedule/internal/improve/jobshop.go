package improve

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/improve/tabu"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A jobShop improves the makespan by tabu search, where each task needs at most one machine, and all of it.
type jobShop struct {
	*shop.Shop
	problem tabu.Problem
	seed    uint64
	tabu    *tabu.Search
	known   *Incumbent // the last that the tabu search was given, or found
}

// newJobShop returns nil if s is not of that form.
func newJobShop(s *shop.Shop, net *shop.Network, seed uint64) *jobShop {
	hasDeadline := slices.ContainsFunc(net.LatestStarts, func(t shop.Time) bool { return t < shop.MaxTime })
	hasChoice := slices.ContainsFunc(s.Choices, func(c []shop.ResourceID) bool { return len(c) > 0 })
	if !s.Goal.IsMakespan() || !net.IsAcyclic() || hasDeadline || hasChoice || len(s.Rows) > 0 {
		return nil
	}
	p := tabu.Problem{Durations: convert[int64](s.Durations), Releases: convert[int64](net.Releases), Machines: slices.Repeat([]int32{-1}, int(s.Tasks()))}
	for id, r := range s.Resources {
		for _, u := range s.TimedUses(r.Uses) {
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

// improve implements [heuristic].
func (j *jobShop) improve(_ context.Context, search Search, work int64) {
	best := search.Best()
	switch {
	case best == nil:
		return
	case j.tabu == nil:
		j.tabu = tabu.New(j.problem, convert[int64](best.Solution.Starts), j.seed)
	case best != j.known:
		j.tabu.Offer(convert[int64](best.Solution.Starts))
	}
	j.known = best
	if starts, makespan := j.tabu.Run(work); shop.Time(makespan) < j.Makespan(best.Solution) {
		j.known = search.Offer(shop.Plan{Starts: convert[shop.Time](starts), Chosen: best.Solution.Chosen})
	}
}

func convert[To, From ~int64](from []From) []To {
	to := make([]To, len(from))
	for i, v := range from {
		to[i] = To(v)
	}
	return to
}
