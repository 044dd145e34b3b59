package proptest_test

// This is the code of "Propagators" in docs/library.md.

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

type less struct{}

func (less) Reduce(b *linear.Box) {
	one := intervals.Of(1)
	if y, ok := b.Upper(1); ok && !b.Tighten(linear.Bound{Place: 0, End: linear.Upper, Value: y.Sub(one)}, 0) {
		return // the box is empty
	}
	if x, ok := b.Lower(0); ok {
		b.Tighten(linear.Bound{Place: 1, End: linear.Lower, Value: x.Add(one)}, 0)
	}
}

func (less) Explain(b *linear.Box, _ linear.Claim) []linear.Bound { return b.Bounds() }

func Less(x, y linear.Var) linear.Propagator {
	return linear.Propagator{Name: "less", Vars: []linear.Var{x, y}, New: func() linear.Reducer { return less{} }}
}

func TestLess(t *testing.T) {
	proptest.CheckPropagator(t, proptest.Spec{
		Propagator:       Less(0, 1),
		Holds:            func(p proptest.Point) bool { return p[0].Cmp(p[1]) < 0 },
		Idempotent:       true,
		BoundsConsistent: true,
	})
}

func TestLessNearASolution(t *testing.T) {
	proptest.CheckFamily(t, func(t *rapid.T) proptest.Spec {
		x := rapid.Int64Range(-1<<62, 1<<62).Draw(t, "x")
		return proptest.Spec{
			Propagator: Less(0, 1),
			Holds:      func(p proptest.Point) bool { return p[0].Cmp(p[1]) < 0 },
			Domains:    []intervals.Interval{intervals.New(x-5, x+5), intervals.New(x-4, x+6)},
		}
	})
}
