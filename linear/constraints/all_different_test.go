package constraints_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/constraints"
	"github.com/cinch-solver/cinch/proptest"
)

func TestAllDifferentAgreesWithEnumeration(t *testing.T) {
	checkModels(t, 80, func(c *trial) {
		for range 5 {
			c.variable(-1, 3, true)
		}
		for range 2 {
			var vars []linear.Var
			for _, i := range c.Perm(5)[:c.IntN(6)] {
				vars = append(vars, c.vars[i])
			}
			if c.IntN(8) == 0 {
				vars = append(vars, c.any())
			}
			c.AllDifferent("", vars...)
			c.means(func(p point) bool { return len(slices.Compact(slices.Sorted(slices.Values(p.of(vars))))) == len(vars) })
		}
	})
}

func TestHallIntervalsKeepTheLaws(t *testing.T) {
	for n, domain := range map[int]intervals.Interval{3: intervals.All(), 5: intervals.New(-2, 3)} {
		sys := linear.NewSystem()
		constraints.On(sys).AllDifferent("", sys.Vars("x", n, intervals.All())...)
		proptest.CheckPropagator(t, proptest.Spec{
			Propagator: sys.Propagators()[0], Domains: slices.Repeat([]intervals.Interval{domain}, n), BoundsConsistent: true,
			Holds: func(p proptest.Point) bool {
				return len(slices.CompactFunc(slices.SortedFunc(slices.Values(p), intervals.Int.Cmp), intervals.Int.Equal)) == n
			},
		})
	}
}

func TestAllDifferentTakesNumbersPast64Bits(t *testing.T) {
	far, _ := intervals.Parse("100000000000000000000")
	m := constraints.New()
	m.AllDifferent("", m.Vars("x", 3, intervals.AtLeast(far).Intersect(intervals.AtMost(far.Add(intervals.Of(3)))))...)
	count, _, err := linear.Count(t.Context(), m.System)
	require.NoError(t, err)
	assert.Equal(t, "24", count.String())
}
