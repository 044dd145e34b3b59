package explain

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
)

// A bruteForce is an oracle that tries every point. It takes an open end to lie at ±horizon.
type bruteForce struct {
	modeltest.Problem
	propagates bool // whether Refute runs the engine, or gives up at once
	searches   *int
	failure    error
}

const horizon = 6

func (b bruteForce) system() *System { return &System{Model: b.Model(), Oracle: b} }

func (b bruteForce) Refute(ctx context.Context) (Finding, error) {
	e := engine.New(b.Model(), engine.Config{History: true})
	if !b.propagates || e.Run(ctx, 10_000) != fixpoint.Empty {
		return Finding{}, nil
	}
	return Finding{Verdict: Infeasible, Used: ConflictMembers(e, model.Renumbering{}, len(b.Rows), model.RowID(len(b.Rows)))}, nil
}

func (b bruteForce) Solve(ctx context.Context) (Finding, error) {
	if b.searches != nil {
		*b.searches++
	}
	if b.failure != nil || ctx.Err() != nil {
		return Finding{}, b.failure
	}
	point := make(modeltest.Point, len(b.Box))
	if b.complete(point, 0) {
		return Finding{Verdict: Feasible, Solution: Point{point.Values(), one}}, nil
	}
	return Finding{Verdict: Infeasible, Used: b.system().Members()}, nil
}

// complete gives the variables from x on values that make point a solution, if it can.
func (b bruteForce) complete(point modeltest.Point, x int) bool {
	if x == len(point) {
		return b.Holds(point)
	}
	for point[x] = max(b.Box[x].Lower, -horizon); point[x] <= min(b.Box[x].Upper, horizon); point[x]++ {
		if b.complete(point, x+1) {
			return true
		}
	}
	return false
}

func (bruteForce) Accepts(Member, Point) (bool, error) {
	return false, errors.New("there are no propagators")
}

func (b bruteForce) Linearized() (*model.Model, []model.RowID, error) { return b.Model(), nil, nil }

func (b bruteForce) Restrict(members []Member, vars []cuts.Var) *System {
	var part modeltest.Problem
	for _, x := range vars {
		part.Box = append(part.Box, b.Box[x])
	}
	for _, m := range members {
		row := modeltest.Row{Range: b.Rows[m].Range}
		for _, t := range b.Rows[m].Terms {
			row.Terms = append(row.Terms, modeltest.Term{Coef: t.Coef, Var: cuts.Var(slices.Index(vars, t.Var))})
		}
		part.Rows = append(part.Rows, row)
	}
	b.Problem = part
	return b.system()
}

func (b bruteForce) Lift(bounds []model.Side) *System {
	b.Box, b.Rows = slices.Clone(b.Box), slices.Clone(b.Rows)
	for _, side := range bounds {
		x, row := side.Var(), modeltest.Row{Terms: []modeltest.Term{{Coef: 1, Var: side.Var()}}, Range: everything}
		if side.IsMinus() {
			row.Upper, b.Box[x].Upper = b.Box[x].Upper, modeltest.Far
		} else {
			row.Lower, b.Box[x].Lower = b.Box[x].Lower, -modeltest.Far
		}
		b.Rows = append(b.Rows, row)
	}
	return b.system()
}

var everything = modeltest.Range{Lower: -modeltest.Far, Upper: modeltest.Far}

// row returns lower ≤ Σ coefs[x]·x ≤ upper.
func row(lower, upper int64, coefs ...int64) modeltest.Row {
	r := modeltest.Row{Range: modeltest.Range{Lower: lower, Upper: upper}}
	for x, a := range coefs {
		if a != 0 {
			r.Terms = append(r.Terms, modeltest.Term{Coef: a, Var: cuts.Var(x)})
		}
	}
	return r
}

func cube(vars int, lower, upper int64) modeltest.Box {
	return slices.Repeat(modeltest.Box{{Lower: lower, Upper: upper}}, vars)
}

func solvable(box modeltest.Box, rows []modeltest.Row, members []Member) bool {
	b := bruteForce{Problem: modeltest.Problem{Box: box}}
	for _, m := range members {
		b.Rows = append(b.Rows, rows[m])
	}
	return b.complete(make(modeltest.Point, len(box)), 0)
}

func TestAClashIsInfeasibleAndIrreducible(t *testing.T) {
	clashes := 0
	modeltest.Each(t, 300, func(random *rand.Rand) {
		p := modeltest.Problem{Box: cube(3, -1, 2)}
		for range 2 + random.IntN(7) {
			lower := random.Int64N(7) - 5
			p.Rows = append(p.Rows, row(lower, lower+random.Int64N(12), 1+random.Int64N(3), random.Int64N(7)-3, random.Int64N(5)-2))
		}
		sys := bruteForce{Problem: p, propagates: random.IntN(2) == 0}.system()
		background := sys.Members()[:random.IntN(2)]
		verdict, clash, err := Find(t.Context(), sys, background)
		require.NoError(t, err)
		require.Equal(t, solvable(p.Box, p.Rows, sys.Members()), verdict == Feasible, "%v", p)
		if verdict == Feasible {
			return
		}
		clashes++
		require.True(t, clash.Minimal)
		require.Equal(t, append(slices.Clone(background), clash.Named...), clash.Core)
		for i := len(background); i < len(clash.Core); i++ {
			require.True(t, solvable(p.Box, p.Rows, slices.Delete(slices.Clone(clash.Core), i, i+1)), "row %d is spare in %v", clash.Core[i], p)
		}
		box := slices.Repeat(modeltest.Box{everything}, len(p.Box))
		for _, side := range clash.Bounds {
			if x := side.Var(); side.IsMinus() {
				box[x].Upper = p.Box[x].Upper
			} else {
				box[x].Lower = p.Box[x].Lower
			}
		}
		require.False(t, solvable(box, p.Rows, clash.Core), "rows %v and bounds %v of %v", clash.Core, clash.Bounds, p)
	})
	require.Greater(t, clashes, 50)
}

func TestTheRelaxationAndTheBoundsOfAClash(t *testing.T) {
	const far = modeltest.Far
	for name, c := range map[string]struct {
		rows       []modeltest.Row
		relaxation Verdict
		bounds     []model.Side
	}{
		"parity":       {[]modeltest.Row{row(1, 1, 2, -2)}, Feasible, nil},
		"gap":          {[]modeltest.Row{row(1, 1, 3, 2)}, Feasible, []model.Side{model.Plus(0), model.Plus(1)}},
		"lower limit":  {[]modeltest.Row{row(7, far, 0, 2, -3)}, Infeasible, []model.Side{model.Minus(1), model.Plus(2)}},
		"upper limit":  {[]modeltest.Row{row(-far, -10, 0, 2, -3)}, Infeasible, []model.Side{model.Plus(1), model.Minus(2)}},
		"cancellation": {[]modeltest.Row{row(4, far, 2, 1), row(-far, 0, 2, 0, 1)}, Infeasible, []model.Side{model.Minus(1), model.Plus(2)}},
		"network":      {[]modeltest.Row{row(2, far, -1, 1), row(2, far, 0, -1, 1)}, Infeasible, []model.Side{model.Plus(0), model.Minus(2)}},
		"empty row":    {[]modeltest.Row{row(2, 1, 2, 1)}, Infeasible, nil},
	} {
		_, clash, err := Find(t.Context(), bruteForce{Problem: modeltest.Problem{Box: cube(3, 0, 3), Rows: c.rows}}.system(), nil)
		require.NoError(t, err, name)
		require.Equal(t, c.relaxation, clash.Relaxation, name)
		require.Equal(t, c.bounds, clash.Bounds, name)
	}
}

func TestOneSolutionSettlesAWholeChain(t *testing.T) {
	// x₀ ≥ 1, each variable is at least the one before, and the last is at most 0.
	const n = 10
	p := modeltest.Problem{Box: cube(n, 0, 1), Rows: []modeltest.Row{row(1, modeltest.Far, 1)}}
	for x := range n - 1 {
		p.Rows = append(p.Rows, row(0, modeltest.Far, append(make([]int64, x), -1, 1)...))
	}
	p.Rows = append(p.Rows, row(-modeltest.Far, 0, append(make([]int64, n-1), 1)...))
	var searches int
	s := newShrinker(bruteForce{Problem: p, propagates: true, searches: &searches}.system(), nil)
	s.chunk = 1
	minimal, err := s.shrink(t.Context())
	require.NoError(t, err)
	require.True(t, minimal)
	require.Len(t, s.named(), n+1)
	require.Equal(t, 1, searches)
}

func TestAConditionSwitchesARowOffAndTiesItsBounds(t *testing.T) {
	sys := bruteForce{Problem: modeltest.Problem{Box: cube(3, 0, 1), Rows: []modeltest.Row{row(5, 9, 2)}}}.system()
	sys.Conditions = map[model.RowID]Condition{0: {Var: 1, WhenOne: true}}
	w := newWitness(sys, sys.Members())
	require.False(t, w.breaks(0))
	w.point[1] = one
	require.True(t, w.breaks(0))
	require.Equal(t, []assignment{{0, one}, {1, intervals.Of(0)}}, w.repairs(0))
	for side, tied := range sys.declaredBounds() {
		require.Equal(t, side.Var() != 2, tied)
	}
}

func TestAStoppedOrFailedSearchGivesNoClash(t *testing.T) {
	b := bruteForce{Problem: modeltest.Problem{Box: cube(1, 0, 3), Rows: []modeltest.Row{row(1, 1, 2)}}}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	verdict, clash, err := Find(ctx, b.system(), nil)
	require.NoError(t, err)
	require.Equal(t, Unknown, verdict)
	require.Nil(t, clash)

	b.failure = errors.New("a fault")
	_, _, err = Find(t.Context(), b.system(), nil)
	require.ErrorIs(t, err, b.failure)
}
