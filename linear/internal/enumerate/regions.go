package enumerate

import (
	"context"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// OpenSides returns the sides that have no bound. An empty box has none.
func (s *Search) OpenSides() []model.Side {
	var open []model.Side
	for side := range model.Side(len(s.model.Low)) {
		if _, closed := s.engine.Low(side); !closed && !s.engine.IsEmpty() {
			open = append(open, side)
		}
	}
	return open
}

// A fence closes an open side at some distance below its anchor, which is the variable's other end, or 0.
type fence struct {
	side   model.Side
	anchor intervals.Int
}

func (s *Search) enclose(fences []fence, radius intervals.Int) {
	for _, f := range fences {
		s.engine.Assume(f.side, f.anchor.Sub(radius))
	}
	s.Charge(fixpoint.Work(len(fences)))
}

// regions calls visit with the engine in each of a sequence of finite boxes, until it returns
// false. Each solution lies in exactly one of them.
//
// The first has every fence at radius 1. What lies outside the fences is divided by the first
// fence that it passes, and each part, out to twice the radius, is a region. The radius
// doubles until propagation refutes every part, however far out.
func (s *Search) regions(ctx context.Context, visit func() (bool, error)) error {
	var fences []fence
	for _, side := range s.OpenSides() {
		other, _ := s.engine.Low(side.Neg())
		fences = append(fences, fence{side, other.Neg()})
	}
	root := s.engine.Level()
	defer s.engine.Rollback(root)
	s.engine.Checkpoint()
	s.enclose(fences, one)
	if more, err := visit(); err != nil || !more {
		return err
	}
	for radius, refuted := one, false; !refuted; radius = radius.Mul(two) {
		refuted = true
		for i, passed := range fences {
			s.engine.Rollback(root)
			s.engine.Checkpoint()
			s.enclose(fences[:i], radius)
			s.engine.Assume(passed.side.Neg(), radius.Sub(passed.anchor).Add(one))
			if outcome, err := s.narrow(ctx); err != nil {
				return err
			} else if outcome == fixpoint.Empty {
				continue
			}
			refuted = false
			s.enclose(fences[i:], radius.Mul(two))
			if more, err := visit(); err != nil || !more {
				return err
			}
		}
	}
	return nil
}
