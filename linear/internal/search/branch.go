package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/prooflog"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// Reliability branching (Achterberg, Koch and Martin, 2005): a variable is scored by what
// branching on it has gained before, and is tried out until there is enough of that to go by.

const (
	reliable    = 3  // observations in each direction
	mostTrials  = 24 // at one node
	lookahead   = 5  // candidates in a row that are no better
	trialPivots = 60 // for one child
	// Trials may take half as much work as the tree itself, and this much more.
	trialAllowance = 20e6
	// bareAllowance replaces all that under [Task.Bare].
	bareAllowance = 1e3
	// closedRise is the most that a closed child counts for, as a multiple of the rise expected.
	closedRise = 10
	// upFrom is the fractional part past which the upper child comes first: raising a variable decides more, in most models.
	upFrom = 0.3
)

// A branching is a split and the side to take first.
type branching struct {
	split
	first    direction
	distance [2]float64 // from the simplex's solution; 0 if that played no part
}

// branch chooses how to split the present box. It returns false if instead it has found a
// solution or a bound, so that the box should be evaluated again. Only mayInfer allows a bound.
func (c *climber) branch(mayInfer bool) (branching, bool) {
	if c.status != simplex.Optimal {
		return c.bisect()
	}
	fractions := c.findFractions(nearlyWhole)
	if len(fractions) == 0 {
		// Large coefficients can make a tiny fraction matter.
		if fractions = c.findFractions(0); len(fractions) == 0 {
			return c.bisect()
		}
		return c.branchOn(slices.MaxFunc(fractions, func(a, b fraction) int { return cmp.Compare(min(a.part, 1-a.part), min(b.part, 1-b.part)) })), true
	}
	for i, f := range fractions {
		fractions[i].score = c.score(f, c.expected(f))
	}
	slices.SortFunc(fractions, func(a, b fraction) int { return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.col, b.col)) })
	best, inferred := c.tryOut(fractions, mayInfer)
	if inferred {
		return branching{}, false
	}
	return c.branchOn(best), true
}

func (c *climber) branchOn(f fraction) branching {
	b := branching{split: c.splitAt(f), distance: f.distances()}
	if f.part > upFrom {
		b.first = up
	}
	return b
}

// tryOut returns the best of the fractions, which come best first, after solving both
// children of those that are not reliable yet. If a child is closed, it infers the other instead.
func (c *climber) tryOut(fractions []fraction, mayInfer bool) (best fraction, inferred bool) {
	start := c.work()
	allowance := (start-c.trialWork-c.heuristicWork)/2 + trialAllowance
	if c.Bare {
		allowance = bareAllowance
	} else if c.isNeighbourhood {
		allowance /= nearDiscount
	}
	best, best.score = fractions[0], -1
	status, value, exact, saved := c.status, c.value, c.bound, false
	for trials, idle, i := 0, 0, 0; i < len(fractions) && idle < lookahead && !inferred; i++ {
		f := fractions[i]
		isReliable := min(c.gains[model.Plus(f.x)].count, c.gains[model.Minus(f.x)].count) >= reliable
		if !isReliable && trials < mostTrials && c.trialWork+c.work()-start < allowance && c.ctx.Err() == nil && len(fractions) > 1 {
			if trials++; !saved {
				c.lp.LP().Save(c.snapshot)
				saved = true
			}
			var rises [2]float64
			rises, inferred = c.tryChildren(f, value, mayInfer)
			f.score = c.score(f, rises)
		}
		if idle++; f.score > best.score {
			best, idle = f, 0
		}
	}
	c.trialWork += c.work() - start
	c.status, c.value, c.bound, c.dual = status, value, exact, nil
	return best, inferred
}

// tryChildren returns how much each side of a fraction's split raises the simplex's objective from value.
func (c *climber) tryChildren(f fraction, value float64, mayInfer bool) (rises [2]float64, inferred bool) {
	s, level := c.splitAt(f), c.engine.Level()
	for _, d := range [2]direction{up, down} {
		tried, other := step{Fixing: s.side(d)}, step{Fixing: s.side(d.opposite())}
		if c.log != nil {
			tried.line = c.log.Assume(inequality(tried.Fixing))
		}
		c.engine.Checkpoint()
		c.assume(tried.Side, tried.Low, tried.line)
		isClosed := c.evaluate(trialPivots, true)
		rises[d] = max(c.value-value, 0)
		c.engine.Rollback(level)
		c.lp.Sync()
		c.lp.LP().Restore(c.snapshot)
		if isClosed || !isFinite(rises[d]) {
			rises[d] = min(c.gap(value), closedRise*c.expected(f)[d])
		}
		c.observe(tried.Side, f.distances()[d], rises[d])
		if isClosed && mayInfer {
			if q := inequality(other.Fixing); c.log != nil {
				rest := c.log.Assume(q)
				other.line = c.log.Split(q, prooflog.Case{Assumption: tried.line, Conclusion: c.closing}, prooflog.Case{Assumption: rest, Conclusion: rest})
			}
			c.assume(other.Side, other.Low, other.line)
			c.steps = append(c.steps, other)
			return rises, true
		}
	}
	return rises, false
}

// bisect is for a box on which the simplex gives no advice. It halves the narrowest interval, or
// else splits an open one at a growing distance. If the box is a point, it submits it and returns false.
func (c *climber) bisect() (branching, bool) {
	var b branching
	two, narrowest, found := intervals.Of(2), math.Inf(1), false
	for x := range c.vars() {
		if c.isFixed(x) {
			continue
		}
		lower, hasLower := c.engine.Interval(x).Lower()
		upper, hasUpper := c.engine.Interval(x).Upper()
		next, width := branching{split: split{x: x}}, math.Inf(1)
		switch {
		case hasLower && hasUpper:
			next.at, width = lower.Add(upper).FloorDiv(two), min(upper.Sub(lower).Float64(), math.MaxFloat64)
		case hasLower:
			next.at = lower.Add(lower.Abs()).Add(two)
		case hasUpper:
			next.at, next.first = upper.Sub(upper.Abs()).Sub(two), up
		}
		if !found || width < narrowest {
			b, narrowest, found = next, width, true
		}
	}
	if !found && c.engine.Run(context.WithoutCancel(c.ctx), fixpoint.Unlimited) == fixpoint.Stable {
		c.submit()
	}
	return b, found
}
