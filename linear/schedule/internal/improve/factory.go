package improve

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/linear/schedule/internal/improve/sequence"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// A factory anneals the machines' sequences, where each mode needs at most one machine, and all of it. It leaves some rounds
// to the general heuristics, which did better on job shops of 150 and 300 tasks with due dates or leave.
type factory struct {
	sequences *sequence.Search
	known     *Incumbent // the last that the annealing was given, or found

	general      []heuristic
	period       int // one round in so many is theirs, or every second one while the annealing has stalled
	rounds, lent int // all, and theirs
	lastGain     int // the last round in which the annealing found the incumbent
}

// newFactory returns nil if s is not of that form, or has a rule or a goal that the annealing does not know.
func newFactory(s *shop.Shop, seed uint64, general []heuristic) *factory {
	sequences := sequence.New(s, seed)
	if sequences == nil {
		return nil
	}
	return &factory{sequences: sequences, general: general, period: max(2, int(s.Tasks())/50)}
}

// improve implements [heuristic].
func (f *factory) improve(ctx context.Context, search Search, work int64) {
	f.rounds++
	if f.rounds%f.period == 0 || f.rounds%2 == 0 && hasStalled(f.rounds, f.lastGain) {
		f.general[f.lent%len(f.general)].improve(ctx, search, work)
		f.lent++
		return
	}
	for ; work > 0 && !isDone(ctx, search); work -= roundWork {
		f.anneal(search, min(work, roundWork))
	}
}

func (f *factory) anneal(search Search, work int64) {
	if best := search.Best(); best != f.known {
		f.known = best
		f.sequences.Offer(best.Solution)
	}
	if plan, found := f.sequences.Run(work); found {
		if best := search.Offer(plan); best != nil && slices.Equal(best.Solution.Starts, plan.Starts) {
			f.known, f.lastGain = best, f.rounds
		}
	}
}
