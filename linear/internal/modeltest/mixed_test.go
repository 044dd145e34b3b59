package modeltest

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheMixedOracleOnAProblemSolvedByHand(t *testing.T) {
	// Maximize x + y − n, with 2x + y ≤ 1 + 2n and x + 3y ≤ 3. For n = 0 that is 1, and for n = 1 it is 4/5.
	p := Problem{
		Box:   Box{{0, 5}, {0, 5}, {0, 1}},
		Rows:  []Row{{[]Term{{2, 0}, {1, 1}, {-2, 2}}, Range{-Far, 1}}, {[]Term{{1, 0}, {3, 1}}, Range{-Far, 3}}},
		Cost:  []*big.Int{big.NewInt(-1), big.NewInt(-1), big.NewInt(1)},
		Steps: []int64{1, 1, 0},
	}
	_, least := p.SolveMixed().Best()
	require.Equal(t, "-1", least.RatString())

	p.Box[2].Lower = 1
	best, least := p.SolveMixed().Best()
	require.Equal(t, "-4/5", least.RatString())
	values, den := best.Values()
	require.Equal(t, Point{6, 3, 5, 5}, PointOf(append(values, den)))

	p.Rows[1].Range = Range{2, 2} // x = 2 − 3y, and so y lies in 1/5..2/3
	require.True(t, p.Narrow(p.Box))
	require.Equal(t, Box{{0, 2}, {0, 1}, {1, 1}}, p.Box)
}
