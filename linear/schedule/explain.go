package schedule

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/search"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// An Explanation is the result of [Explain].
type Explanation struct {
	// Status is [linear.Infeasible], [linear.Feasible], or [linear.Stopped] if the search ended before
	// it knew which. The other fields are set only if it is Infeasible.
	Status linear.Status
	// Rules names precedences, releases, deadlines, pins, rows, stocks, setups and resources that no schedule
	// keeps together, whatever modes it chooses and whichever optional tasks it leaves out.
	// A resource stands for its capacity and its leave, and its setups are named only along with it.
	Rules []string
	// Minimal says that none of them is spare: without any one, the rest have a schedule.
	// It is false only if a search was stopped.
	Minimal bool
}

// Explain says why p has no schedule, with a set of its rules that clash and of which none is spare.
// There may be many such sets, and this need not be the smallest. The goal plays no part.
// The options that apply are [WithExtension], and [WithThreads] and [WithBudget], which hold for each of its searches.
func Explain(ctx context.Context, p *Project, opts ...Option) (*Explanation, error) {
	s, o, err := prepare(p, opts)
	if err != nil {
		return nil, err
	}
	return explain(ctx, s.Keeping, o)
}

func explain(ctx context.Context, keeping relaxation, o search.Options) (*Explanation, error) {
	result, err := anySchedule(ctx, keeping(everyRule), o)
	if err != nil {
		return nil, err
	}
	ex := &Explanation{Status: result.Status}
	if ex.Status == linear.Infeasible {
		ex.Rules, ex.Minimal, err = irreducible(ctx, keeping, o)
		if err != nil {
			return nil, err
		}
	}
	return ex, nil
}

// anySchedule decides whether s has a schedule. The status is Feasible, Infeasible or Stopped.
func anySchedule(ctx context.Context, s *shop.Shop, o search.Options) (search.Result, error) {
	c := *s
	c.Goal = shop.Goal{Makespan: 1}
	result, err := search.Solve(ctx, &c, search.Options{Threads: o.Threads, Budget: o.Budget, FirstOnly: true})
	if result.Status == linear.Optimal {
		result.Status = linear.Feasible
	}
	return result, err
}

// A relaxation returns a shop with only the rules that pass a test, and asks about every rule, as [shop.Shop.Keeping] does.
type relaxation func(keep func(rule string) bool) *shop.Shop

// irreducible returns rules of a shop that has no schedule, which are enough to leave it without one.
// Constraints with no rule always hold. It tries to drop runs of rules, and halves a run that
// is needed, so k rules out of n take about 2k·log₂(n/k) searches.
//
// Each trial is a shop of its own and not part of one system, as it would be for [linear.Explain],
// because one rule may be several rows, and fewer rules may need a later horizon.
func irreducible(ctx context.Context, keeping relaxation, o search.Options) (rules []string, minimal bool, err error) {
	// keeping asks about every rule, so a test that records its argument lists them.
	kept := map[string]bool{"": true}
	keeping(func(rule string) bool {
		if !kept[rule] {
			rules, kept[rule] = append(rules, rule), true
		}
		return true
	})
	mark := func(run []string, keep bool) {
		for _, rule := range run {
			kept[rule] = keep
		}
	}
	minimal = true
	for runs := [][]string{rules}; len(runs) > 0 && len(rules) > 0; {
		run := runs[len(runs)-1]
		runs = runs[:len(runs)-1]
		if ctx.Err() != nil {
			minimal = false
			break
		}
		mark(run, false)
		result, err := anySchedule(ctx, keeping(func(rule string) bool { return kept[rule] }), o)
		if err != nil {
			return nil, false, err
		}
		if result.Status == linear.Infeasible {
			continue
		}
		mark(run, true)
		if half := len(run) / 2; half > 0 {
			runs = append(runs, run[:half], run[half:])
		} else if result.Status == linear.Stopped {
			minimal = false
		}
	}
	return slices.DeleteFunc(rules, func(rule string) bool { return !kept[rule] }), minimal, nil
}

// blame is [irreducible] for a planner, whose caller has its answer and waits only for the reasons. A shop with rows has no horizon
// once its deadlines are dropped, and its search may never end. So each of those searches gets a budget, and a rule may then be spare.
func blame(ctx context.Context, keeping relaxation, o search.Options) ([]string, error) {
	const openBudget = 1e8
	if o.Budget == 0 && keeping(everyRule).MayNeedGaps() {
		o.Budget = openBudget
	}
	rules, _, err := irreducible(ctx, keeping, o)
	return rules, err
}
