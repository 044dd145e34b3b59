package search

import (
	"context"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/schedule/internal/improve"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// learn runs clause learning on one thread.
func learn(ctx context.Context, m *shop.Model, budget fixpoint.Work, opts ...linear.Option) (*linear.Answer, error) {
	return linear.Solve(ctx, m.System, append(opts, linear.WithMethod(linear.ClauseLearning), linear.WithThreads(1), linear.WithBudget(budget))...)
}

// refuteWithoutDates tries to prove that the lags and capacities of s clash by themselves, and returns
// whether it did. Dropping windows, rows and leave shortens the horizon. Over the full horizon,
// clause learning would have to find such a clash again at each moment.
func refuteWithoutDates(ctx context.Context, s *shop.Shop) bool {
	if !slices.ContainsFunc(s.Arcs, func(a shop.Arc) bool { return s.LeastLag(&a) <= 0 }) {
		return false
	}
	undated, ok := s.Undated()
	return ok && s.Horizon() > 4*undated.Horizon() && refute(ctx, undated)
}

// refuteDeadlock tries to prove that tasks wait for each other in a circle, where the full horizon is too far off to push them to.
func refuteDeadlock(ctx context.Context, s *shop.Shop) bool {
	return s.MayNeedGaps() && s.MayDeadlock() && refute(ctx, s.Gapless())
}

// refute reports whether a short search proves that s has no plan.
func refute(ctx context.Context, s *shop.Shop) bool {
	const budget = 1 << 26
	m := s.Model(shop.ModelOptions{Orders: true})
	m.System.Minimize(nil)
	answer, err := learn(ctx, m, budget)
	return err == nil && answer.Status == linear.Infeasible
}

// tryShortHorizons looks for a first plan within growing horizons. With no limit on the horizon,
// the search can spend all its time on late starts and miss a plan that is early.
func (r *run) tryShortHorizons(ctx context.Context) {
	const budget = 1 << 23
	for horizon := r.shop.GaplessHorizon() + 16; horizon < shop.MaxTime && r.Best() == nil && ctx.Err() == nil; horizon *= 8 {
		m := r.shop.Model(shop.ModelOptions{Horizon: horizon, Orders: true})
		answer, err := learn(ctx, m, budget)
		if err != nil {
			r.Fail(err)
		} else if answer.Solution != nil {
			r.Offer(m.Plan(answer.Solution))
		}
	}
}

// solveExactly runs clause learning on the whole model. At intervals that lets the worker
// run a round of heuristics, and takes over any new incumbent.
func (r *run) solveExactly(ctx context.Context, worker *improve.Worker, leastMakespan shop.Time) (*linear.Answer, error) {
	s, known := r.shop, r.Best()
	horizon := s.Horizon()
	if known != nil {
		horizon = s.HorizonWith(known.Solution)
	}
	m := s.Model(shop.ModelOptions{Horizon: horizon, Orders: true})
	m.System.SetDomain(m.Makespan, intervals.New(int64(leastMakespan), int64(horizon)))
	if r.options.FirstOnly {
		m.System.Minimize(nil)
	}
	var broken error // the first rule that a solution of the model breaks
	opts := []linear.Option{
		linear.WithImprovements(func(values linear.Solution, _ linear.Number) {
			p := m.Plan(values)
			if broken == nil {
				broken = s.Check(p)
			}
			r.Offer(p)
		}),
		linear.WithHeuristic(func() linear.Solution {
			worker.Step(ctx)
			if best := r.Best(); best != known && s.Makespan(best.Solution) <= horizon {
				known = best
				return m.Solution(best.Solution)
			}
			return nil
		}),
	}
	if known != nil {
		opts = append(opts, linear.WithStart(m.Solution(known.Solution)))
	}
	answer, err := learn(ctx, m, r.options.Budget, opts...)
	if err == nil && broken != nil {
		err = InternalError(broken)
	}
	return answer, err
}
