package constraints

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// A withRivals adds to a subtours what it leaves to rows: no two chosen arcs leave one node, or enter one.
type withRivals struct {
	inner  linear.Reducer
	rivals [][2]arc
}

func (w withRivals) Reduce(b *linear.Box) {
	for i, pair := range w.rivals {
		if pair[0].isChosen(b) && !pair[1].not().isChosen(b) {
			b.Tighten(pair[1].not().chosen(), linear.Note(-1-i))
			return
		}
	}
	w.inner.Reduce(b)
}

func (w withRivals) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	if c.Note < 0 {
		return []linear.Bound{w.rivals[-1-c.Note][0].chosen()}
	}
	return w.inner.Explain(b, c)
}

// leavesOutWhatACycleMisses is given the chosen successors of each node, or -1.
func leavesOutWhatACycleMisses(next []int) bool {
	for first := range next {
		var cycle []int
		for i := first; i >= 0 && !slices.Contains(cycle, i); i = next[i] {
			cycle = append(cycle, i)
		}
		for i := range next {
			if len(cycle) > 1 && next[cycle[len(cycle)-1]] == first && !slices.Contains(cycle, i) && next[i] != i {
				return false
			}
		}
	}
	return true
}

func TestSubtoursKeepTheLaws(t *testing.T) {
	proptest.CheckFamily(t, func(t *rapid.T) proptest.Spec {
		n := rapid.IntRange(3, 5).Draw(t, "nodes")
		successors := make([][]Value, n)
		var arcs []arc
		var tails []int // by arc
		var rivals [][2]arc
		for i := range n {
			for j := range n {
				if (i^j) != 1 && !rapid.Bool().Draw(t, "has arc") { // so short cycles are common
					continue
				}
				x := linear.Var(len(arcs))
				is := rapid.SampledFrom([]linear.Literal{x.IsTrue(), x.IsFalse()}).Draw(t, "literal")
				a := arc{node(j), linear.Place(x), is.End}
				for k, other := range arcs {
					if tails[k] == i || other.to == a.to {
						rivals = append(rivals, [2]arc{a, other}, [2]arc{other, a})
					}
				}
				successors[i], arcs, tails = append(successors[i], Value{int64(j), is}), append(arcs, a), append(tails, i)
			}
		}
		p := newSubtours("round", successors)
		inner := p.New
		p.New = func() linear.Reducer { return withRivals{inner(), rivals} }
		return proptest.Spec{Propagator: p, Domains: slices.Repeat([]intervals.Interval{intervals.New(0, 1)}, len(arcs)), Holds: func(at proptest.Point) bool {
			next := slices.Repeat([]int{-1}, n)
			for k, a := range arcs {
				if at[k].IsZero() == (a.end == linear.Upper) {
					if next[tails[k]] >= 0 || slices.Contains(next, int(a.to)) {
						return false
					}
					next[tails[k]] = int(a.to)
				}
			}
			return leavesOutWhatACycleMisses(next)
		}}
	})
}

func TestAShortCycleFailsBecauseAnotherNodeIsRequired(t *testing.T) {
	p := newSubtours("round", [][]Value{{{1, linear.Var(0).IsTrue()}}, {{0, linear.Var(1).IsTrue()}}, {{2, linear.Var(2).IsTrue()}}})
	_, reasons, err := p.Narrow([]intervals.Interval{intervals.New(1, 1), intervals.New(1, 1), intervals.New(0, 0)})
	require.NoError(t, err)
	require.Len(t, reasons, 1)
	assert.Equal(t, []linear.Bound{linear.Place(0).AtLeast(1), linear.Place(1).AtLeast(1), linear.Place(2).AtMost(0)}, reasons[0].Because)
}

func TestAnArcThatIsChosenByAZeroWakesTheSubtours(t *testing.T) {
	sys := linear.NewSystem()
	x := sys.Vars("x", 2, intervals.New(0, 1))
	sys.AddPropagator(newSubtours("round", [][]Value{{{1, x[0].IsFalse()}}, {{0, x[1].IsTrue()}}, {}}))
	store, err := linear.NewStore(t.Context(), sys)
	require.NoError(t, err)
	_, err = store.Assume(t.Context(), "", linear.SumOf(x[0]).AtMost(0))
	require.NoError(t, err)
	assert.Equal(t, intervals.New(0, 0), store.Interval(x[1]))
}
