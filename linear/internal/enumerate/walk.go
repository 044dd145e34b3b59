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

// Walk calls visit once for each solution, with the engine's box at that point, until it returns false.
func (s *Search) Walk(ctx context.Context, visit func() bool) error {
	on, order := s.constraintsByVar(), s.vars()
	return s.regions(ctx, func() (bool, error) {
		if outcome, err := s.narrow(ctx); err != nil || outcome == fixpoint.Empty {
			return true, err
		}
		// A dead end is met again for each value of the variables before it. So
		// narrow variables go first, and those with no constraint last.
		slices.SortStableFunc(order, func(x, y cuts.Var) int {
			return cmp.Or(min(len(on[y]), 1)-min(len(on[x]), 1), s.width(x).Cmp(s.width(y)))
		})
		return s.walk(ctx, order, visit)
	})
}

// A sweep takes one variable through its values, on a single level of the engine.
type sweep struct {
	place      int // of the variable in the order
	level      engine.Level
	next, last intervals.Int
}

// walk is Walk on a finite box that is not empty. It reports whether visit wants more.
func (s *Search) walk(ctx context.Context, order []cuts.Var, visit func() bool) (bool, error) {
	var stack []sweep
	for place := 0; ; place = stack[len(stack)-1].place {
		for place < len(order) && s.isFixed(order[place]) {
			place++
		}
		if place < len(order) {
			lower, upper := s.ends(order[place])
			stack = append(stack, sweep{place, s.engine.Level(), lower, upper})
		} else if holds, err := s.settle(ctx); err != nil || holds && !visit() {
			return false, err
		} else {
			s.Charge(fixpoint.Work(len(order)))
		}
		for ; ; stack = stack[:len(stack)-1] {
			if len(stack) == 0 {
				return true, nil
			}
			top := &stack[len(stack)-1]
			if found, err := s.advance(ctx, order[top.place], top); err != nil {
				return false, err
			} else if found {
				break
			}
		}
	}
}

// advance fixes x at its next value that propagation does not refute, or returns false. It tries a
// stretch of values, which doubles when it is refuted and halves when it is not, so a gap costs its logarithm.
func (s *Search) advance(ctx context.Context, x cuts.Var, w *sweep) (bool, error) {
	for length := one; w.next.Cmp(w.last) <= 0; {
		beyond := w.next.Add(length)
		s.try(w.level, x, w.next, beyond.Sub(one))
		switch outcome, err := s.narrow(ctx); {
		case err != nil:
			return false, err
		case outcome == fixpoint.Empty:
			w.next, length = beyond, length.Mul(two)
		case s.isFixed(x):
			w.next = beyond
			return true, nil
		default:
			w.next, _ = s.ends(x)
			length = s.width(x).FloorDiv(two)
		}
	}
	return false, nil
}
