package improve

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/improve/tabu"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A jobShop improves the makespan by tabu search, where each mode needs at most one machine, and all of it.
type jobShop struct {
	*shop.Shop
	problem tabu.Problem
	seed    uint64
	tabu    *tabu.Search
	known   *Incumbent // the last that the tabu search was given, or found
}

// newJobShop returns nil if s is not of that form, or has a rule that the tabu search does not know.
func newJobShop(s *shop.Shop, net *shop.Network, seed uint64) *jobShop {
	if !s.SeeksMakespan() || !net.IsAcyclic() || len(s.Rows)+len(s.Stocks) > 0 || s.Extension != nil || !hasOnlyReleases(s, net) {
		return nil
	}
	p := tabu.Problem{Releases: convert[int64](net.Releases), Modes: make([][]tabu.Mode, s.Tasks()), Arcs: make([]tabu.Arc, len(s.Arcs))}
	for t := range s.Activities {
		p.Modes[t] = machineModes(s, &s.Activities[t])
		if p.Modes[t] == nil {
			return nil
		}
	}
	for i, a := range s.Arcs {
		gap, ok := gapOf(s, a)
		if !ok {
			return nil
		}
		p.Arcs[i] = tabu.Arc{From: int32(a.From.Task), To: int32(a.To.Task), Gap: int64(gap)}
	}
	p.Bound = int64(s.LeastMakespan(net))
	return &jobShop{Shop: s, problem: p, seed: seed}
}

func hasOneDuration(s *shop.Shop, t shop.Task) bool { return s.Shortest(t) == s.Longest(t) }

// hasOnlyReleases reports whether the releases of net say all that the windows of s do.
func hasOnlyReleases(s *shop.Shop, net *shop.Network) bool {
	hasDeadline := slices.ContainsFunc(net.LatestStarts, func(t shop.Time) bool { return t < shop.MaxTime })
	return !hasDeadline && !slices.ContainsFunc(s.Windows, func(w shop.Window) bool {
		t := w.Event.Task
		return w.Event.IsEnd && w.Earliest > net.Releases[t]+s.Shortest(t)
	})
}

// machineModes returns the modes of a, or nil if it is optional or one needs anything but
// a machine: a resource without leave or setups, of which it holds more than half.
func machineModes(s *shop.Shop, a *shop.Activity) []tabu.Mode {
	if a.Optional {
		return nil
	}
	modes := make([]tabu.Mode, len(a.Modes))
	for k, mode := range a.Modes {
		modes[k] = tabu.Mode{Machine: -1, Duration: int64(mode.Duration)}
		for _, need := range mode.Needs {
			r := &s.Resources[need.Resource]
			if len(mode.Needs) > 1 || r.Time != nil || r.Setups != nil || 2*need.Amount <= r.Capacity {
				return nil
			}
			modes[k].Machine = int32(need.Resource)
		}
	}
	return modes
}

// gapOf returns the time that a asks for from the end of its first task to the start of its second.
// It fails if that is negative, or depends on their modes or on the day.
func gapOf(s *shop.Shop, a shop.Arc) (gap shop.Time, ok bool) {
	gap, ok = a.Lag, true
	if !a.From.IsEnd {
		gap, ok = gap-s.Shortest(a.From.Task), hasOneDuration(s, a.From.Task)
	}
	if a.To.IsEnd {
		gap, ok = gap-s.Shortest(a.To.Task), ok && hasOneDuration(s, a.To.Task)
	}
	return gap, ok && gap >= 0 && a.Elapsed == nil
}

// improve implements [heuristic].
func (j *jobShop) improve(_ context.Context, search Search, work int64) {
	best := search.Best()
	switch {
	case best == nil:
		return
	case j.tabu == nil:
		j.tabu = tabu.New(j.problem, scheduleOf(best.Solution), j.seed)
	case best != j.known:
		j.tabu.Offer(scheduleOf(best.Solution))
	}
	j.known = best
	if found := j.tabu.Run(work); shop.Time(found.Makespan) < j.Makespan(best.Solution) {
		j.known = search.Offer(j.planOf(found))
	}
}

func scheduleOf(p shop.Plan) tabu.Schedule {
	return tabu.Schedule{Starts: convert[int64](p.Starts), Modes: convert[tabu.ModeID](p.Modes)}
}

func (j *jobShop) planOf(found tabu.Schedule) shop.Plan {
	p := j.NewPlan()
	for t := range j.Tasks() {
		p.Modes[t] = shop.ModeID(found.Modes[t])
		p.Starts[t], p.Ends[t] = j.Place(t, p.Modes[t], shop.Time(found.Starts[t]))
	}
	return p
}

func convert[To, From ~int32 | ~int64](from []From) []To {
	to := make([]To, len(from))
	for i, v := range from {
		to[i] = To(v)
	}
	return to
}
