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

// An artificialBound closes an open side at some radius from its anchor, which is the variable's other end, or 0.
type artificialBound struct {
	side   model.Side
	anchor intervals.Int
}

func (s *Search) enclose(bounds []artificialBound, radius intervals.Int) {
	for _, b := range bounds {
		s.engine.Assume(b.side, b.anchor.Sub(radius))
	}
	s.Charge(fixpoint.Work(len(bounds)))
}

// regions calls visit with the engine in each of a sequence of finite boxes, until it returns
// false. Each solution lies in exactly one of them.
//
// The first has every artificial bound at radius 1. The points outside a box are grouped by the first
// of these bounds that they violate, and each group, out to twice the radius, is a region. The radius
// doubles until propagation refutes every group, however far out.
func (s *Search) regions(ctx context.Context, visit func() (bool, error)) error {
	var bounds []artificialBound
	for _, side := range s.OpenSides() {
		other, _ := s.engine.Low(side.Neg())
		bounds = append(bounds, artificialBound{side, other.Neg()})
	}
	root := s.engine.Level()
	defer s.engine.Rollback(root)
	s.engine.Checkpoint()
	s.enclose(bounds, one)
	if more, err := visit(); err != nil || !more {
		return err
	}
	for radius, refuted := one, false; !refuted; radius = radius.Mul(two) {
		refuted = true
		for i, violated := range bounds {
			s.engine.Rollback(root)
			s.engine.Checkpoint()
			s.enclose(bounds[:i], radius)
			s.engine.Assume(violated.side.Neg(), radius.Sub(violated.anchor).Add(one))
			if outcome, err := s.narrow(ctx); err != nil {
				return err
			} else if outcome == fixpoint.Empty {
				continue
			}
			refuted = false
			s.enclose(bounds[i:], radius.Mul(two))
			if more, err := visit(); err != nil || !more {
				return err
			}
		}
	}
	return nil
}
