package enumerate

import (
	"cmp"
	"context"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
)

// Count returns the number of solutions or, with an error, a number that there are at least.
func (s *Search) Count(ctx context.Context) (intervals.Int, error) { return s.total(ctx, false) }

// Exists reports whether there is a solution.
func (s *Search) Exists(ctx context.Context) (bool, error) {
	some, err := s.total(ctx, true)
	return !some.IsZero(), err
}

// total adds up the regions. With firstOnly, it ends as soon as the sum is positive.
func (s *Search) total(ctx context.Context, firstOnly bool) (intervals.Int, error) {
	c := counter{Search: s, splitter: newSplitter(s)}
	vars := s.vars()
	var sum intervals.Int
	err := s.regions(ctx, func() (bool, error) {
		// A first pass finds one solution of every independent part. If some part has none, the others need
		// not be counted. If all have one, a count that is stopped can take each part not yet begun for 1.
		n, err := c.count(ctx, vars, true)
		if err == nil && !firstOnly && !n.IsZero() {
			var all intervals.Int
			all, err = c.count(ctx, vars, false)
			if all.Cmp(n) > 0 {
				n = all
			}
		}
		sum = sum.Add(n)
		return !firstOnly || sum.IsZero(), err
	})
	return sum, err
}

// A counter works out a tree of sums and products: the count of a box is the product of
// those of its independent parts, and the count of a part is the sum over its two halves.
type counter struct {
	*Search
	splitter *splitter
	stack    []node
}

// A node is a box whose count is under way.
type node struct {
	level   engine.Level
	factors []intervals.Int // the counts of the parts that are done
	parts   [][]cuts.Var    // the others, of which the first is being counted
	halves  int             // how many of its halves have been entered
	pivot   cuts.Var        // the variable that divides them
	sum     intervals.Int   // over those that are done
}

// count counts the values of vars in a finite box, and leaves the engine at its level.
// With firstOnly, it skips the second half of each part whose first half has a solution.
func (c *counter) count(ctx context.Context, vars []cuts.Var, firstOnly bool) (intervals.Int, error) {
	defer c.engine.Rollback(c.engine.Level())
	c.stack = c.stack[:0]
	err := c.enter(ctx, vars)
	for err == nil {
		switch n := &c.stack[len(c.stack)-1]; {
		case len(n.parts) == 0:
			count := product(n.factors)
			c.stack = c.stack[:len(c.stack)-1]
			if len(c.stack) == 0 {
				return count, nil
			}
			parent := &c.stack[len(c.stack)-1]
			parent.sum = parent.sum.Add(count)
		case n.halves == 2 && n.sum.IsZero():
			*n = node{factors: []intervals.Int{{}}}
		case n.halves == 2 || firstOnly && !n.sum.IsZero():
			*n = node{level: n.level, factors: append(n.factors, n.sum), parts: n.parts[1:]}
		default:
			c.halve(n)
			err = c.enter(ctx, n.parts[0])
		}
	}
	return c.atLeast(!firstOnly), err
}

// halve takes the engine to the next half of the first part of n.
func (c *counter) halve(n *node) {
	c.engine.Rollback(n.level)
	n.halves++
	if n.halves == 1 {
		n.pivot = c.choose(n.parts[0])
	}
	lower, upper := c.ends(n.pivot)
	if middle := lower.Add(upper).FloorDiv(two); n.halves == 1 {
		c.try(n.level, n.pivot, lower, middle)
	} else {
		c.try(n.level, n.pivot, middle.Add(one), upper)
	}
}

// choose returns the narrowest variable that is not fixed, since wide ones may yet come free and
// be counted at once. Of equals it takes the most constrained, which is likeliest to split the part.
func (c *counter) choose(part []cuts.Var) cuts.Var {
	best, least := part[0], intervals.Int{}
	for _, x := range part {
		width := c.width(x)
		if !width.Equal(one) && (least.IsZero() || cmp.Or(width.Cmp(least), len(c.splitter.on[best])-len(c.splitter.on[x])) < 0) {
			best, least = x, width
		}
	}
	return best
}

// enter propagates, and pushes the node for the values of vars.
func (c *counter) enter(ctx context.Context, vars []cuts.Var) error {
	outcome, err := c.narrow(ctx)
	if err != nil {
		return err
	}
	n := node{level: c.engine.Level()}
	switch {
	case outcome == fixpoint.Empty:
		n.factors = []intervals.Int{{}}
	case outcome == fixpoint.Stable:
		n.factors, n.parts = c.splitter.split(vars)
	case slices.ContainsFunc(vars, func(x cuts.Var) bool { return !c.isFixed(x) }):
		n.parts = [][]cuts.Var{vars} // short of a fixpoint, a constraint on fixed variables may yet fail
	default:
		if holds, err := c.settle(ctx); err != nil {
			return err
		} else if !holds {
			n.factors = []intervals.Int{{}}
		}
	}
	c.stack = append(c.stack, n)
	return nil
}

// atLeast returns a lower bound on a count that is under way. A part that has not been begun may have
// no solution, unless it belongs to the root and the box is known to be solvable.
func (c *counter) atLeast(solvable bool) intervals.Int {
	var least intervals.Int
	for depth, n := range slices.Backward(c.stack) {
		least = least.Add(n.sum)
		if known := solvable && depth == 0; known && least.IsZero() {
			least = one
		} else if !known && len(n.parts) > 1 {
			least = intervals.Int{}
		}
		least = least.Mul(product(n.factors))
	}
	return least
}

// product multiplies in a balanced tree, since one factor at a time takes quadratic time in the digits.
func product(factors []intervals.Int) intervals.Int {
	switch len(factors) {
	case 0:
		return one
	case 1:
		return factors[0]
	}
	return product(factors[:len(factors)/2]).Mul(product(factors[len(factors)/2:]))
}
