package proptest_test

import (
	"fmt"
	"testing"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// differ is x ≠ y: once one is fixed, its value is shaved off the ends of the other.
type differ struct{}

func (differ) Reduce(b *linear.Box) {
	one := intervals.Of(1)
	for p := range b.Len() {
		v, fixed := b.Interval(1 - p).Value()
		if lower, ok := b.Lower(p); fixed && ok && lower.Equal(v) {
			if !b.Tighten(linear.Bound{Place: p, End: linear.Lower, Value: v.Add(one)}, 0) {
				return
			}
		}
		if upper, ok := b.Upper(p); fixed && ok && upper.Equal(v) {
			if !b.Tighten(linear.Bound{Place: p, End: linear.Upper, Value: v.Sub(one)}, 0) {
				return
			}
		}
	}
}

func (differ) Explain(b *linear.Box, _ linear.Claim) []linear.Bound { return b.Bounds() }

func notEqual(name string, x, y linear.Var) linear.Propagator {
	return linear.Propagator{Name: name, Vars: []linear.Var{x, y}, New: func() linear.Reducer { return differ{} }}
}

func TestNotEqual(t *testing.T) {
	proptest.CheckPropagator(t, proptest.Spec{
		Propagator:       notEqual("x != y", 0, 1),
		Holds:            func(p proptest.Point) bool { return !p[0].Equal(p[1]) },
		Idempotent:       true,
		BoundsConsistent: true,
	})
}

func ExampleSpec() {
	// A test passes this to CheckPropagator.
	spec := proptest.Spec{
		Propagator: notEqual("x != y", 0, 1),
		Holds:      func(p proptest.Point) bool { return !p[0].Equal(p[1]) },
	}
	narrowed, _, err := spec.Propagator.Narrow([]intervals.Interval{intervals.New(3, 3), intervals.New(3, 9)})
	fmt.Println(narrowed[1], err, spec.Holds(proptest.Point{intervals.Of(3), intervals.Of(3)}))
	// Output: 4..9 <nil> false
}
