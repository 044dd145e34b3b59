// Package search finds a best plan for a shop. It runs clause learning on the exact model of
// package shop and the heuristics of package improve, which share an incumbent through package portfolio.
package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/internal/portfolio"
	"github.com/cinch-solver/cinch/linear/schedule/internal/improve"
	"github.com/cinch-solver/cinch/linear/schedule/internal/shop"
)

// Options say how [Solve] searches.
type Options struct {
	Threads   int             // at least 1 is used
	Budget    fixpoint.Work   // of the exact search; 0 is unlimited
	FirstOnly bool            // any schedule will do
	Start     *shop.Plan      // an earlier plan, which need not be valid any more
	Improved  func(shop.Plan) // is called by one goroutine at a time
}

// A Result is the end of a search.
type Result struct {
	Status linear.Status
	Plan   shop.Plan    // has passed [shop.Shop.Check]; its Starts is nil if none was found
	Bound  linear.Limit // on [shop.Shop.Cost]
}

// Solve searches for a best plan. One thread alternates between the heuristics, which find good plans,
// and clause learning, which finds the rest and proves the result. Further threads run only heuristics.
func Solve(ctx context.Context, s *shop.Shop, o Options) (Result, error) {
	r, ctx := newRun(ctx, s, o)
	defer r.shared.Stop()
	net := s.Network()
	leastMakespan := s.LeastMakespan(net)
	if s.Goal.Makespan > 0 && !s.Goal.RewardsWaiting() { // no other part of the cost is negative
		r.shared.Raise(ratOf(intervals.Of(int64(leastMakespan)).Mul(s.MakespanPrice())))
	}
	if o.Start != nil {
		r.Offer(*o.Start)
		if net.IsAcyclic() {
			r.Offer(improve.Repair(s, net, *o.Start))
		}
	}
	worker := improve.NewWorker(r, s, net, 0)
	worker.Start(ctx)
	if r.Best() == nil && (s.MissesDeadlines(net) || refuteWithoutDates(ctx, s) || refuteDeadlock(ctx, s)) {
		return Result{Status: linear.Infeasible}, nil
	}
	if s.MayNeedGaps() {
		r.tryShortHorizons(ctx)
	}

	answer := &linear.Answer{}
	if !r.IsSettled() && ctx.Err() == nil {
		var others sync.WaitGroup
		for seed := 1; seed < o.Threads && !o.FirstOnly; seed++ {
			others.Go(func() { improve.NewWorker(r, s, net, uint64(seed)).Run(ctx) })
		}
		var err error
		answer, err = r.solveExactly(ctx, worker, leastMakespan)
		r.Fail(err)
		r.shared.Stop()
		others.Wait()
	}
	if err := cmp.Or(r.shared.Err(), r.checkVerdict(answer)); err != nil {
		return Result{}, err
	}
	return r.result(answer), nil
}

// A run is one search. It implements [improve.Search].
type run struct {
	shop    *shop.Shop
	options Options
	shared  *portfolio.Board[shop.Plan]
	judge   *judge // nil without an extension
}

// newRun also returns a context that ends when the run fails or is stopped.
func newRun(ctx context.Context, s *shop.Shop, o Options) (*run, context.Context) {
	var callbacks portfolio.Options[shop.Plan]
	if o.Improved != nil {
		callbacks.Improved = func(best *improve.Incumbent) { o.Improved(best.Solution) }
	}
	shared, ctx := portfolio.New(ctx, callbacks)
	return &run{s, o, shared, newJudge(ctx, s.Extension, shared.Fail)}, ctx
}

func (r *run) Best() *improve.Incumbent { return r.shared.Best() }

func (r *run) Wants(cost intervals.Int) bool { return r.shared.Wants(ratOf(cost)) }

func (r *run) Offer(p shop.Plan) *improve.Incumbent {
	if cost := ratOf(r.shop.Cost(p)); r.shared.Wants(cost) && r.judge.complete(&p) && r.shop.Check(p) == nil {
		r.shared.Offer(p, cost)
	}
	return r.Best()
}

func (r *run) IsSettled() bool { return r.options.FirstOnly && r.Best() != nil || r.shared.IsSettled() }

func (r *run) Fail(err error) { r.shared.Fail(err) }

func ratOf(cost intervals.Int) *big.Rat {
	if small, ok := cost.Int64(); ok {
		return new(big.Rat).SetInt64(small)
	}
	return new(big.Rat).SetInt(cost.Big())
}

// numberOf converts a cost or a bound, each of which is whole.
func numberOf(cost *big.Rat) linear.Number { return linear.Whole(intervals.FromBig(cost.Num())) }

// checkVerdict returns an error if the incumbent, which is valid, contradicts what the exact search has proved.
func (r *run) checkVerdict(answer *linear.Answer) error {
	switch best := r.Best(); {
	case best == nil || answer == nil:
	case answer.Status == linear.Infeasible:
		return InternalError(errors.New("the search has refuted a project that has a schedule"))
	case answer.Status == linear.Optimal && !r.options.FirstOnly && answer.Objective.Cmp(numberOf(best.Cost)) != 0:
		return InternalError(fmt.Errorf("the best schedule costs %v, but the search has proved the optimum %v", numberOf(best.Cost), answer.Objective))
	}
	return nil
}

// InternalError reports a failed check of an answer as a [linear.ErrInternal].
func InternalError(cause error) error {
	return fmt.Errorf("%w: %w, so no answer is given; this is a fault in cinch: please report it, with the input and the options", linear.ErrInternal, cause)
}

// result joins the incumbent and the shop's own bound with the answer of the exact search.
func (r *run) result(answer *linear.Answer) Result {
	result, known := Result{Status: answer.Status, Bound: answer.Bound}, r.shared.Report()
	if bound, ok := result.Bound.Value(); known.Bound != nil && (!ok || bound.Cmp(numberOf(known.Bound)) < 0) {
		result.Bound = linear.Inclusive(numberOf(known.Bound))
	}
	switch best := known.Best; {
	case best == nil && result.Status == linear.Infeasible:
		result.Bound = linear.Limit{}
	case best == nil:
	case r.options.FirstOnly:
		result = Result{Status: linear.Feasible, Plan: best.Solution}
	case r.IsSettled() || result.Status == linear.Optimal:
		result = Result{linear.Optimal, best.Solution, linear.Inclusive(numberOf(best.Cost))}
	default:
		result.Status, result.Plan = linear.Feasible, best.Solution
	}
	return result
}
