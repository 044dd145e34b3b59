package reals_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals/reals"
)

func point(x float64) reals.Interval { return reals.New(x, x) }

func TestEdgeCases(t *testing.T) {
	all := reals.New(-inf, inf)
	for name, c := range map[string]struct {
		got  reals.Interval
		want string
	}{
		"zero value":          {reals.Interval{}, "[0, 0]"},
		"NaN is no bound":     {point(math.NaN()), "[-Inf, +Inf]"},
		"infinity is no real": {point(inf), "empty"},
		"negative zero":       {point(0).Mul(point(-1)), "[0, 0]"},
		"exact sum":           {point(0.5).Add(point(0.25)), "[0.75, 0.75]"},
		"absorbed term":       {point(1).Add(point(tiny)), "[1, 1.0000000000000002]"},
		"overflow":            {point(huge).Add(point(huge)), "[1.7976931348623157e+308, +Inf]"},
		"underflow":           {point(-tiny).Mul(point(tiny)), "[-5e-324, 0]"},
		"subnormal":           {point(3 * tiny).Div(point(2)), "[5e-324, 1e-323]"},
		"zero times all":      {point(0).Mul(all), "[0, 0]"},
		"all less all":        {all.Sub(all), "[-Inf, +Inf]"},
		"ray over ray":        {reals.New(1, inf).Div(reals.New(1, inf)), "[0, +Inf]"},
		"over zero":           {all.Div(point(0)), "empty"},
		"zero over all":       {point(0).Div(all), "[0, 0]"},
		"up to zero":          {point(1).Div(reals.New(-2, 0)), "[-Inf, -0.5]"},
		"across zero":         {point(1).Div(reals.New(-1, 1)), "[-Inf, +Inf]"},
		"disjoint":            {point(1).Intersect(point(2)), "empty"},
	} {
		assert.Equal(t, c.want, c.got.String(), name)
	}
}

func TestArithmeticGivesTheSmallestInterval(t *testing.T) {
	for name, op := range map[string]struct {
		rounded func(v, w reals.Interval) reals.Interval
		exact   func(a, b *big.Rat) *big.Rat
	}{
		"add": {reals.Interval.Add, add},
		"sub": {reals.Interval.Sub, sub},
		"mul": {reals.Interval.Mul, mul},
		"div": {reals.Interval.Div, quo},
	} {
		draw := newSource()
		for range 1000 {
			v, w := draw.interval(), draw.interval()
			var results []*big.Rat
			for _, a := range landmarks(v) {
				for _, b := range landmarks(w) {
					if name != "div" || b.Sign() != 0 {
						results = append(results, op.exact(a, b))
					}
				}
			}
			require.Equal(t, hull(results...), op.rounded(v, w), "%s %v %v", name, v, w)
			require.Equal(t, none, op.rounded(v, none))
			require.Equal(t, none, op.rounded(none, w))
		}
	}
}
