package tree

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// Reliability branching (Achterberg, Koch and Martin, 2005): a variable is scored by its pseudocosts,
// and both its children are tried (strong branching) until there are enough observations to go by.

const (
	reliable    = 3  // observations in each direction
	mostTrials  = 24 // at one node
	lookahead   = 5  // candidates in a row that are no better
	trialPivots = 60 // for one child
	// closedRise is the most that a closed child counts for, as a multiple of the rise expected.
	closedRise = 10
	// upFrom is the fractional part past which the upper child comes first: raising a variable decides more, in most models.
	upFrom = 0.3
)

// brancher is what a thread keeps for strong branching.
type brancher struct {
	work     fixpoint.Work
	snapshot simplex.Snapshot
}

// A branching is a split and the side to take first.
type branching struct {
	worker.Split
	first    worker.Direction
	distance [2]float64 // from the relaxation's solution; 0 if that played no part
}

// branch chooses how to split the present box. It returns false if instead it has found a
// solution or a bound, so that the box should be evaluated again. Only mayInfer allows a bound.
func (th *thread) branch(mayInfer bool) (branching, bool) {
	if split, ok := th.ExactSplit(); ok && th.divides(split) {
		return branching{Split: split}, true
	}
	if !th.IsOptimal() {
		return th.bisect()
	}
	fractions := th.Fractions(worker.NearlyWhole)
	if len(fractions) == 0 {
		fractions = th.Fractions(0) // large coefficients can make a tiny fraction matter
		if len(fractions) == 0 {
			return th.bisect()
		}
		distance := func(f worker.Fraction) float64 { return min(f.Part, 1-f.Part) }
		return th.branchOn(slices.MaxFunc(fractions, func(a, b worker.Fraction) int { return cmp.Compare(distance(a), distance(b)) })), true
	}
	th.Pseudocosts.Exchange()
	for i, f := range fractions {
		fractions[i].Score = th.Pseudocosts.Score(f, th.Pseudocosts.Expected(f))
	}
	slices.SortFunc(fractions, func(a, b worker.Fraction) int {
		return cmp.Or(cmp.Compare(b.Score, a.Score), cmp.Compare(a.Var, b.Var))
	})
	best, inferred := th.strongBranch(fractions, mayInfer)
	if inferred {
		return branching{}, false
	}
	return th.branchOn(best), true
}

// divides reports whether both sides of a split are smaller than the box.
func (th *thread) divides(s worker.Split) bool {
	domain := th.Engine.Interval(s.Var)
	return domain.Contains(s.At) && domain.Contains(s.At.Add(intervals.Of(1)))
}

func (th *thread) branchOn(f worker.Fraction) branching {
	b := branching{Split: th.SplitAt(f), distance: f.Distances()}
	if f.Part > upFrom {
		b.first = worker.Up
	}
	return b
}

// strongBranch returns the best of the fractions, which come best first, after solving both
// children of those that are not reliable yet. If a child is closed, it infers the other instead.
func (th *thread) strongBranch(fractions []worker.Fraction, mayInfer bool) (best worker.Fraction, inferred bool) {
	allowance := th.tree.TrialWork + fixpoint.Work(th.tree.TrialShare*float64(th.Work()-th.SideWork))
	best = fractions[0]
	best.Score = -1
	for trials, idle, i := 0, 0, 0; i < len(fractions) && idle < lookahead && !inferred; i++ {
		f := fractions[i]
		if th.Pseudocosts.Observations(f.Var) < reliable && trials < mostTrials && th.brancher.work < allowance && th.Ctx.Err() == nil && len(fractions) > 1 {
			if trials == 0 {
				th.LP.Save(&th.brancher.snapshot)
			}
			trials++
			var rises [2]float64
			rises, inferred = th.tryChildren(f, mayInfer)
			f.Score = th.Pseudocosts.Score(f, rises)
		}
		idle++
		if f.Score > best.Score {
			best, idle = f, 0
		}
	}
	return best, inferred
}

// tryChildren returns how much each side of a fraction's split raises the relaxation's objective.
func (th *thread) tryChildren(f worker.Fraction, mayInfer bool) (rises [2]float64, inferred bool) {
	split, value := th.SplitAt(f), th.Relaxed.Value
	for _, d := range [2]worker.Direction{worker.Up, worker.Down} {
		tried, other := split.Side(d), step{Decision: split.Side(d.Opposite())}
		var isOpen bool
		th.brancher.work += th.Explore(func() {
			th.Engine.Assume(tried.Side, tried.Low)
			isOpen = th.Evaluate(relax.Request{Pivots: trialPivots})
			rises[d] = max(th.Relaxed.Value-value, 0)
			// A certificate can deny only what leads to a contradiction, and not what merely ties with the incumbent.
			prover := th.Engine.Prover()
			inferred = !isOpen && mayInfer && (prover == nil || th.Engine.IsEmpty())
			if inferred {
				other.line = prover.Otherwise(tried.Side, tried.Low, prover.Refutation())
			}
		})
		th.LP.Restore(&th.brancher.snapshot)
		if !isOpen || !(rises[d] <= math.MaxFloat64) {
			rises[d] = min(th.LP.Gap(value), closedRise*th.Pseudocosts.Expected(f)[d])
		}
		th.Pseudocosts.Observe(tried.Side, f.Distances()[d], rises[d])
		if inferred {
			th.replay(other)
			return rises, true
		}
	}
	return rises, false
}

// bisect is for a box on which the relaxation gives no advice. It halves the narrowest interval, or
// else splits an open one at a growing distance. If every integer is fixed it returns false, and submits the box if that is a point.
func (th *thread) bisect() (branching, bool) {
	var b branching
	two, narrowest, found := intervals.Of(2), math.Inf(1), false
	for x := range th.Integers {
		lower, hasLower := th.Engine.Interval(x).Lower()
		upper, hasUpper := th.Engine.Interval(x).Upper()
		next, width := branching{Split: worker.Split{Var: x}}, math.Inf(1)
		switch {
		case hasLower && hasUpper:
			next.At, width = lower.Add(upper).FloorDiv(two), min(upper.Sub(lower).Float64(), math.MaxFloat64)
		case hasLower:
			next.At = lower.Add(lower.Abs()).Add(two)
		case hasUpper:
			next.At, next.first = upper.Sub(upper.Abs()).Sub(two), worker.Up
		}
		if !found || width < narrowest {
			b, narrowest, found = next, width, true
		}
	}
	if !found && !th.HasOnlyRealsLeft() && th.Engine.Run(context.WithoutCancel(th.Ctx), fixpoint.Unlimited) == fixpoint.Stable {
		th.Submit()
	}
	return b, found
}
