package linear

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/explain"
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

func TestASearchNamesOnlyTheRowsThatItsProofCites(t *testing.T) {
	// Three pigeons share two holes. Beside each row is a spare one, and one limit is the second half of a conditional row.
	sys := NewSystem()
	var in [3][2]Var
	var needed []explain.Member
	idle, on := sys.Var("idle", intervals.New(0, 9)), sys.Var("on", intervals.New(0, 1))
	add := func(c Constraint) {
		sys.Add("", Sum(idle.Times(1), on.Times(1)).AtMost(7))
		needed = append(needed, explain.Member(sys.Add("", c)))
	}
	add(Sum(on.Times(1)).AtLeast(1))
	for pigeon := range in {
		for hole := range in[pigeon] {
			in[pigeon][hole] = sys.Var("in"+strconv.Itoa(sys.NumVars()), intervals.New(0, 1))
			for other := range pigeon {
				add(Sum(in[pigeon][hole].Times(1), in[other][hole].Times(1)).AtMost(1))
			}
		}
		add(Sum(in[pigeon][0].Times(1), in[pigeon][1].Times(1)).Between(1, 2).OnlyIf(on))
	}
	for _, method := range []Method{BranchAndCut, ClauseLearning} {
		found, err := sys.explainable(settings{method: method}).Oracle.Solve(t.Context())
		require.NoError(t, err)
		require.Equal(t, explain.Infeasible, found.Verdict)
		require.ElementsMatch(t, needed, found.Used)
	}
}
