package constraints

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// valueIn returns the value of x in a point that is indexed by the places of a propagator.
func valueIn(point proptest.Point, p linear.Propagator, x linear.Var) *big.Int {
	return point[slices.Index(p.Vars, x)].Big()
}

func TestOperationsKeepTheLaws(t *testing.T) {
	isProduct := func(z, x, y *big.Int) bool { return x.Mul(x, y).Cmp(z) == 0 }
	isQuotient := func(z, x, y *big.Int) bool { return y.Sign() != 0 && x.Quo(x, y).Cmp(z) == 0 }
	for name, c := range map[string]struct {
		rule    func(operands) operands
		holds   func(z, x, y *big.Int) bool
		z, x, y linear.Var
	}{
		"z = xy": {multiply, isProduct, 0, 1, 2}, "x = xy": {multiply, isProduct, 0, 0, 1}, "z = xx": {square, isProduct, 0, 1, 1},
		"z = x div y": {divide, isQuotient, 0, 1, 2}, "y = x div y": {divide, isQuotient, 0, 1, 0}, "z = x div x": {divide, isQuotient, 0, 1, 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			proptest.CheckFamily(t, func(t *rapid.T) proptest.Spec {
				m := New()
				declared := rapid.SampledFrom([]intervals.Interval{intervals.All(), intervals.New(-9, 9), intervals.New(0, 30)}).Draw(t, "declared")
				m.Vars("x", 3, declared)
				p := m.newOperation(name, c.rule, c.z, c.x, c.y)
				return proptest.Spec{Propagator: p, Domains: slices.Repeat([]intervals.Interval{declared}, len(p.Vars)), Holds: func(at proptest.Point) bool {
					return c.holds(valueIn(at, p, c.z), valueIn(at, p, c.x), valueIn(at, p, c.y))
				}}
			})
		})
	}
}

func TestReachedKeepsTheLaws(t *testing.T) {
	t.Parallel()
	anySigned := rapid.Custom(func(t *rapid.T) signed {
		return signed{linear.Var(rapid.IntRange(0, 3).Draw(t, "x")), rapid.Bool().Draw(t, "isNegated")}
	})
	proptest.CheckFamily(t, func(t *rapid.T) proptest.Spec {
		target, candidates := anySigned.Draw(t, "target"), rapid.SliceOfN(anySigned, 1, 3).Draw(t, "candidates")
		var guards []linear.Literal
		if rapid.Bool().Draw(t, "isGuarded") {
			for range candidates {
				guards = append(guards, anySigned.Draw(t, "guard").atLeast(intervals.Of(rapid.Int64Range(0, 1).Draw(t, "least"))))
			}
		}
		p := newReached("reached", target, candidates, guards)
		return proptest.Spec{Propagator: p, Holds: func(at proptest.Point) bool {
			value := func(s signed) *big.Int {
				if s.isNegated {
					return new(big.Int).Neg(valueIn(at, p, s.x))
				}
				return valueIn(at, p, s.x)
			}
			for i, c := range candidates {
				if value(c).Cmp(value(target)) >= 0 && (guards == nil || guards[i].Interval().Contains(at[slices.Index(p.Vars, guards[i].Var)])) {
					return true
				}
			}
			return false
		}}
	})
}
