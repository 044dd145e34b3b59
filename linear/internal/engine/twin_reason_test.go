package engine

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

func TestReasonsSufficeForATwin(t *testing.T) {
	moves, conflicts := 0, 0
	for seed := range uint64(1000) {
		c := newTrial(seed, true)
		declared, e := c.clone(), c.engine
		for i := 0; i < 6 && c.run(t) && !c.empty; i++ {
			c.assume()
		}
		for p := range e.Now() {
			if m := e.moves[p]; m.Why.Kind() == ByRow {
				requireReason(t, e, declared, p, Pos(c.random.IntN(int(p)+1)))
				moves++
			}
		}
		if e.IsEmpty() {
			requireConflict(t, e, declared)
			conflicts++
		}
	}
	require.Greater(t, moves, 1000)
	require.Greater(t, conflicts, 100)
}

// assuming returns the declared box, narrowed by the moves before floor and by the literals.
// Each of those must have been made true by the move that it names, from floor up to but not including end.
func assuming(t *testing.T, e *Engine, declared twin, literals []Literal, floor, end Pos) twin {
	t.Helper()
	w := declared.clone()
	for _, m := range e.moves[:floor] {
		w.raise(m.Side, e.Value(m.Low).Big())
	}
	for _, l := range literals {
		m, pool := e.moves[l.At], e.model.Pool
		require.True(t, floor <= l.At && l.At < end && m.Side == l.Side, l)
		require.True(t, pool.Compare(m.From, l.Low) < 0 && pool.Compare(l.Low, m.Low) <= 0, l)
		w.raise(l.Side, e.Value(l.Low).Big())
	}
	return w
}

func reaches(w twin, s model.Side, low intervals.Int) bool {
	return w.empty || w.low[s] != nil && w.low[s].Cmp(low.Big()) >= 0
}

func requireReason(t *testing.T, e *Engine, declared twin, p, floor Pos) {
	t.Helper()
	m := e.moves[p]
	for _, need := range []intervals.Int{e.Value(m.Low), e.Value(m.Low).Sub(one)} {
		w := assuming(t, e, declared, e.Antecedents(nil, p, e.Literal(m.Side, need).Low, floor), floor, p)
		w.apply(e.model.Given(m.Why.Half()).Inequality())
		require.True(t, reaches(w, m.Side, need), "move %d of %v", p, declared.halves)
	}
	step := e.Step(p)
	require.Equal(t, e.Statement(p).Terms, step.Inequality().Terms)
	require.LessOrEqual(t, step.Inequality().Upper.Cmp(e.Statement(p).Upper), 0)
	for _, premise := range step.Premises() {
		require.Less(t, e.Source(premise.From), p)
	}
}

func requireConflict(t *testing.T, e *Engine, declared twin) {
	t.Helper()
	refutation := e.Refutation()
	require.True(t, refutation.Inequality().IsContradiction())

	// The moves traced back from the conflict lead to it again, one application each.
	for _, sparing := range []bool{false, true} {
		w := declared.clone()
		for _, l := range e.TraceBack(e.ConflictAntecedents(nil, 0), sparing) {
			if why := e.moves[l.At].Why; why.Kind() == ByRow {
				once := w.clone()
				once.apply(e.model.Given(why.Half()).Inequality())
				require.True(t, reaches(once, l.Side, e.Value(l.Low)), declared.halves)
			}
			require.True(t, sparing || l.Low == e.moves[l.At].Low)
			w.raise(l.Side, e.Value(l.Low).Big())
		}
		if e.conflict.Side == NoSide && e.conflict.Why.Kind() == ByRow {
			w.apply(e.model.Given(e.conflict.Why.Half()).Inequality())
		}
		require.True(t, w.empty, declared.halves)
	}
}

// A side with many moves is searched, where one with few is walked through.
func TestLongChainsOfMovesAreSearched(t *testing.T) {
	for _, base := range []intervals.Int{{}, intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), 70))} {
		e, x := New(boxOf(2, intervals.AtLeast(base)), Config{History: true}), model.Plus(0)
		above := func(n Pos) intervals.Int { return base.Add(intervals.Of(int64(n))) }
		for range 3 {
			// The move at place 2k takes x to 2k + 2 above the base.
			for range shortChain + 3 {
				low := above(e.Now() + 2)
				e.Assume(x, low)
				e.Assume(model.Plus(1), low)
			}
			for n := range e.Now() + 1 {
				require.Equal(t, above(n+n%2).String(), e.Value(e.LowBefore(x, n)).String())
				want := max(n-2+n%2, NoPos)
				require.Equal(t, want, e.reaching(x, e.Literal(x, above(n)).Low))
				require.Equal(t, want, e.Source(cuts.Given(cuts.Inequality{Terms: e.Left(x), Upper: above(n).Neg()}, e.SlotOf(x))))
			}
		}
	}
}

func TestTheReasonOfACutHeldBeforeItsMove(t *testing.T) {
	// 3x + 6y + z ≤ 10 and z ≥ 5 give x + 2y ≤ 1, which z ≥ 8 later tightens.
	m := boxOf(3, intervals.New(-9, 9))
	r := m.AddRow([]cuts.Term{term(3, 0), term(6, 1), term(1, 2)}, atMost(10))
	e, z := New(m, Config{History: true}), model.Plus(2)
	cut, err := cuts.Combine(m.Given(r.Upper()).Times(one), e.Given(z).Times(one))
	require.NoError(t, err)
	slot := e.AddCut(cut)
	var assumed, moved []Pos
	for _, low := range []int64{5, 8} {
		e.Assume(z, intervals.Of(low))
		require.Equal(t, fixpoint.Stable, e.Run(t.Context(), fixpoint.Unlimited))
		assumed, moved = append(assumed, e.LastMove(z)), append(moved, e.LastMove(slot))
	}
	for i, p := range moved {
		want := Literal{Low: e.moves[assumed[i]].Low, Side: z, At: assumed[i]}
		require.Equal(t, []Literal{want}, e.Antecedents(nil, p, e.moves[p].Low, 0))
		require.Equal(t, e.Statement(p).String(), e.Step(p).Inequality().String())
	}
}
