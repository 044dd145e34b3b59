package proptest_test

import (
	"testing"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

func TestAClauseKeepsTheLaws(t *testing.T) {
	x, y := linear.Var(0), linear.Var(1)
	proptest.CheckPropagator(t, proptest.Spec{
		Propagator: linear.Clause("gap", x.AtMost(-3), y.AtLeast(2), x.AtLeast(1), x.AtMost(-1), y.AtLeast(3)),
		Holds:      func(p proptest.Point) bool { return !p[0].IsZero() || p[1].Cmp(intervals.Of(2)) >= 0 },
		Idempotent: true,
	})
}
