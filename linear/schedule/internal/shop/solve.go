package shop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// Options say how [Shop.Solve] searches.
type Options struct {
	Threads   int           // at least 1 is used
	Budget    fixpoint.Work // of the exact search; 0 is unlimited
	FirstOnly bool          // any schedule will do
	Start     *Plan         // an earlier plan, which need not be valid any more
	Improved  func(Plan)    // is called by one goroutine at a time
}

// A Result is the end of a search.
type Result struct {
	Status linear.Status
	Plan   Plan // has been checked; its Starts is nil if none was found
	Bound  linear.Limit
}

// A board holds the best plan, which all threads share.
type board struct {
	*Shop
	Options
	ctx       context.Context
	stop      context.CancelCauseFunc
	least     intervals.Int // cost, if isFloored
	isFloored bool

	best atomic.Pointer[scored]
	mu   sync.Mutex
	err  error
}

type scored struct {
	Plan
	cost intervals.Int
}

func (b *board) wants(cost intervals.Int) bool {
	best := b.best.Load()
	return best == nil || cost.Cmp(best.cost) < 0
}

// offer keeps p if it is valid and the best so far. It returns the best.
func (b *board) offer(p Plan) *scored {
	b.mu.Lock()
	defer b.mu.Unlock()
	if cost := b.Cost(p); b.wants(cost) && b.Check(p) == nil {
		if b.best.Store(&scored{p, cost}); b.Improved != nil {
			b.Improved(p)
		}
	}
	return b.best.Load()
}

func (b *board) fail(err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.err = err
	b.stop(err)
}

// isSettled reports whether the best plan is known to be good enough.
func (b *board) isSettled() bool {
	best := b.best.Load()
	return best != nil && (b.FirstOnly || b.isFloored && best.cost.Cmp(b.least) <= 0)
}

func (b *board) isDone() bool { return b.isSettled() || b.ctx.Err() != nil }

// Solve searches for a best plan. Heuristics find good ones, and take turns with clause
// learning, which finds the rest and proves the result. More threads run more heuristics.
func (s *Shop) Solve(ctx context.Context, o Options) (Result, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	b, net := &board{Shop: s, Options: o, ctx: ctx, stop: stop}, s.network()
	floor := s.leastMakespan(net)
	if s.Goal.isMakespan() {
		b.least, b.isFloored = intervals.Of(int64(floor)).Mul(intervals.Of(s.Goal.Makespan)), true
	}
	if o.Start != nil {
		b.adopt(*o.Start, net)
	}
	team := s.newTeam(net, 0)
	if team.begin(b); b.isImpossibleAtAnyTime() {
		return Result{Status: linear.Infeasible}, nil
	}
	if s.mayNeedGaps() {
		b.searchEarly()
	}

	answer := &linear.Answer{}
	if !b.isDone() {
		var others sync.WaitGroup
		for seed := 1; seed < o.Threads && !o.FirstOnly; seed++ {
			others.Go(func() { s.newTeam(net, uint64(seed)).work(b) })
		}
		var err error
		if answer, err = b.learn(team, floor); err != nil {
			b.fail(err)
		}
		stop(nil)
		others.Wait()
	}
	if err := cmp.Or(b.err, b.checkVerdict(answer)); err != nil {
		return Result{}, err
	}
	return b.result(answer), nil
}

// adopt offers an earlier plan, and also the plan that keeps its order, in case it no longer holds.
func (b *board) adopt(earlier Plan, net *network) {
	if b.offer(earlier); !net.isAcyclic() {
		return
	}
	g, p, list := b.newGenerator(net), b.newPlan(), append([]Task(nil), net.order...)
	key := append([]Time(nil), earlier.Starts...)
	for _, t := range net.order {
		for _, l := range net.before[t] {
			key[t] = max(key[t], key[l.task])
		}
	}
	g.sortBy(list, key)
	g.forward(list, p)
	b.offer(p)
}

// isImpossibleAtAnyTime reports whether the lags and the resources clash by themselves.
// Over a long horizon the search would find such a clash again at each moment.
func (b *board) isImpossibleAtAnyTime() bool {
	const budget = 1 << 26
	timeless := *b.Shop
	timeless.Windows, timeless.Rows, timeless.Goal, timeless.Resources = nil, nil, Goal{}, slices.Clone(b.Resources)
	for r := range timeless.Resources {
		timeless.Resources[r].Leave = nil
	}
	if b.best.Load() != nil || b.Horizon() <= 4*timeless.Horizon() || !slices.ContainsFunc(b.Arcs, func(a Arc) bool { return a.Lag <= 0 }) {
		return false
	}
	answer, err := linear.Solve(b.ctx, timeless.Model(ModelOptions{Orders: true}).System,
		linear.WithMethod(linear.ClauseLearning), linear.WithThreads(1), linear.WithBudget(budget))
	return err == nil && answer.Status == linear.Infeasible
}

// searchEarly looks for a first plan within growing horizons, since a search over all of time may never come back to its start.
func (b *board) searchEarly() {
	const budget = 1 << 23
	for horizon := b.gaplessHorizon() + 16; horizon < MaxTime && b.best.Load() == nil && b.ctx.Err() == nil; horizon *= 8 {
		m := b.Model(ModelOptions{Horizon: horizon, Orders: true})
		answer, err := linear.Solve(b.ctx, m.System, linear.WithMethod(linear.ClauseLearning), linear.WithThreads(1), linear.WithBudget(budget))
		if err != nil {
			b.fail(err)
		} else if answer.Solution != nil {
			b.offer(m.plan(answer.Solution))
		}
	}
}

// horizonFor returns a latest end that keeps best, which may be nil, and some best plan.
func (s *Shop) horizonFor(best *scored) Time {
	switch {
	case best == nil:
		return s.Horizon()
	case s.Goal.isMakespan():
		return s.Makespan(best.Plan)
	}
	return max(s.Horizon(), s.Makespan(best.Plan))
}

// learn runs the exact search, which gives the team a turn now and then.
func (b *board) learn(team *team, floor Time) (*linear.Answer, error) {
	known := b.best.Load()
	horizon := b.horizonFor(known)
	m := b.Model(ModelOptions{Horizon: horizon, Orders: true})
	m.System.SetDomain(m.Makespan, intervals.New(int64(floor), int64(horizon)))
	if b.FirstOnly {
		m.System.Minimize(nil)
	}
	var broken error
	opts := []linear.Option{
		linear.WithMethod(linear.ClauseLearning), linear.WithThreads(1), linear.WithBudget(b.Budget),
		linear.WithImprovements(func(values linear.Solution, _ linear.Number) {
			p := m.plan(values)
			if broken == nil {
				broken = b.Check(p)
			}
			b.offer(p)
		}),
		linear.WithHeuristic(func() linear.Solution {
			team.turn(b)
			if best := b.best.Load(); best != known && b.Makespan(best.Plan) <= horizon {
				known = best
				return m.solution(best.Plan)
			}
			return nil
		}),
	}
	if known != nil {
		opts = append(opts, linear.WithStart(m.solution(known.Plan)))
	}
	answer, err := linear.Solve(b.ctx, m.System, opts...)
	if err == nil && broken != nil {
		err = internalError(broken)
	}
	return answer, err
}

// checkVerdict returns an error if the best plan, which has been checked, contradicts what the exact search has proved.
func (b *board) checkVerdict(answer *linear.Answer) error {
	switch best := b.best.Load(); {
	case best == nil || answer == nil:
	case answer.Status == linear.Infeasible:
		return internalError(errors.New("the search has refuted a project that has a schedule"))
	case answer.Status == linear.Optimal && !b.FirstOnly && answer.Objective.Cmp(linear.Whole(best.cost)) != 0:
		return internalError(fmt.Errorf("the best schedule costs %v, but the search has proved the optimum %v", best.cost, answer.Objective))
	}
	return nil
}

func internalError(cause error) error {
	return fmt.Errorf("%w: %w, so no answer is given; this is a fault in cinch: please report it, with the input and the options", linear.ErrInternal, cause)
}

func (b *board) result(answer *linear.Answer) Result {
	r := Result{Status: answer.Status, Bound: answer.Bound}
	if bound, ok := r.Bound.Value(); b.isFloored && (!ok || bound.Cmp(linear.Whole(b.least)) < 0) {
		r.Bound = linear.Inclusive(linear.Whole(b.least))
	}
	switch best := b.best.Load(); {
	case best == nil && r.Status == linear.Infeasible:
		r.Bound = linear.Limit{}
	case best == nil:
	case b.FirstOnly:
		r = Result{Status: linear.Feasible, Plan: best.Plan}
	case b.isSettled() || r.Status == linear.Optimal:
		r = Result{linear.Optimal, best.Plan, linear.Inclusive(linear.Whole(best.cost))}
	default:
		r.Status, r.Plan = linear.Feasible, best.Plan
	}
	return r
}
