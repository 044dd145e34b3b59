package modeltest

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOracleOnAProblemSolvedByHand(t *testing.T) {
	p := Problem{
		Box:  Box{{0, 9}, {-1, 9}},
		Rows: []Row{{[]Term{{2, 0}, {3, 1}}, Range{12, 12}}, {[]Term{{1, 0}, {-1, 1}}, Range{-3, Far}}},
		Cost: []*big.Int{big.NewInt(1), big.NewInt(2)},
	}
	s := p.Enumerate()
	require.Equal(t, []Point{{3, 2}, {6, 0}}, s.Solutions)
	best, least := s.Best()
	require.Equal(t, Point{6, 0}, best)
	require.Equal(t, "6", least.String())
	require.True(t, p.Holds(best))
	require.False(t, p.Holds(Point{0, 4}), "it breaks the second row")
	require.False(t, p.Holds(Point{9, -2}), "it is outside the box")

	box := Box{{1, 9}, {-1, 9}}
	require.True(t, p.Narrow(box))
	require.Equal(t, Box{{3, 6}, {0, 2}}, box)
	require.False(t, p.Narrow(Box{{4, 5}, {-1, 9}}))
}
