package linear

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
)

func TestTheOraclesSolutionIsOnTheGridOfItsModel(t *testing.T) {
	sys := NewSystem()
	n := sys.Var("n", intervals.New(2, 2))
	x := sys.Real("x", Range{Lower: Inclusive(fraction(one, intervals.Of(5)))})
	sys.Add("", Sum(n.Times(1), x.Times(-3)).Equal(0))
	found, err := sys.explainable(settings{}).Oracle.Solve(t.Context())
	require.NoError(t, err)
	require.Equal(t, "{[6 10] 3}", fmt.Sprint(found.Solution)) // x is 2/3, in fifths
}
