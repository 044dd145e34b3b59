package explain

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A linearized is an oracle that has only a linear form.
type linearized struct {
	Oracle
	rows   *model.Model
	owners []model.RowID
}

func (l linearized) Linearized() (*model.Model, []model.RowID, error) { return l.rows, l.owners, nil }

func integers(values ...int64) (all []intervals.Int) {
	for _, n := range values {
		all = append(all, intervals.Of(n))
	}
	return all
}

// mixed has an integer n in 0..9, a real x in 1..2, and the rows a·n + b·x within limits, each given as {a, b, lower, upper}.
func mixed(rows ...[4]int64) *System {
	m := new(model.Model)
	n, x := m.AddVar("n", intervals.New(0, 9)), m.AddReal("x", intervals.New(1, 2), one)
	for _, r := range rows {
		m.AddRow([]cuts.Term{{Coef: intervals.Of(r[0]), Var: n}, {Coef: intervals.Of(r[1]), Var: x}}, intervals.New(r[2], r[3]))
	}
	return &System{Model: m, Oracle: linearized{rows: m}}
}

func TestAVertexIsASolutionOnlyIfItsIntegersAreWhole(t *testing.T) {
	require.Equal(t, Unknown, mixed([4]int64{4, 1, 7, 7}).decideByRelaxation(t.Context()).Verdict)

	found := mixed([4]int64{1, 2, 4, 4}, [4]int64{1, -2, -2, -2}).decideByRelaxation(t.Context())
	require.Equal(t, Finding{Verdict: Feasible, Solution: Point{integers(2, 3), intervals.Of(2)}}, found)
}

func TestAFarkasRayNamesTheOwnerOfASecondHalf(t *testing.T) {
	spare, low, high := [4]int64{1, -1, -99, 99}, [4]int64{1, 1, 6, 99}, [4]int64{1, 1, -99, 5}
	sys := mixed(spare, spare, low)
	sys.Oracle = linearized{rows: mixed(spare, spare, low, high).Model, owners: []model.RowID{1}}
	require.ElementsMatch(t, []Member{1, 2}, sys.decideByRelaxation(t.Context()).Used)
}

func TestAWitnessKeepsToItsBoundsAndItsIntegers(t *testing.T) {
	sys := mixed([4]int64{3, 3, 4, 99})
	w := newWitness(sys, sys.Members())
	w.moveTo([]cuts.Var{0}, Point{integers(0), intervals.Of(6)})
	require.Equal(t, integers(0, 6), w.point)
	// The row is short by 1, which takes a whole step of n or a third of x.
	require.Equal(t, []assignment{{0, intervals.Of(6)}, {1, intervals.Of(8)}}, w.repairs(0))
}
