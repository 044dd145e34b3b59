package engine

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

func term(coef int64, x int) cuts.Term { return cuts.Term{Coef: intervals.Of(coef), Var: cuts.Var(x)} }

func atMost(b int64) intervals.Interval { return intervals.AtMost(intervals.Of(b)) }

func boxOf(n int, domain intervals.Interval) *model.Model {
	m := new(model.Model)
	for x := range n {
		m.AddVar("x"+strconv.Itoa(x), domain)
	}
	return m
}

// network returns shuffled precedences, four for each task.
func network(tasks int) *model.Model {
	random, m := rand.New(rand.NewPCG(1, 2)), boxOf(tasks, intervals.New(0, 1e8))
	for _, j := range random.Perm(tasks) {
		for range min(j, 4) {
			m.AddRow([]cuts.Term{term(1, j-1-random.IntN(min(j, 1000))), term(-1, j)}, atMost(-1-random.Int64N(100)))
		}
	}
	return m
}

// equalities returns short equalities that hold at 0, over a few narrow intervals and many wide ones.
func equalities(n int) *model.Model {
	random, m := rand.New(rand.NewPCG(3, 4)), new(model.Model)
	for x := range n {
		reach := [3]int64{5, 1e6, 1e6}[x%3]
		m.AddVar("x"+strconv.Itoa(x), intervals.New(-random.Int64N(reach), random.Int64N(reach)))
	}
	for range n {
		var terms []cuts.Term
		for k := range 4 {
			terms = append(terms, term((1+random.Int64N(9))*(2*random.Int64N(2)-1), k*(n/4)+random.IntN(n/4)))
		}
		m.AddRow(terms, intervals.New(0, 0))
	}
	return m
}

// flows returns fixed-charge rows on a fine grid, whose products pass 64 bits.
func flows(n int) *model.Model {
	random, m := rand.New(rand.NewPCG(5, 6)), boxOf(n, intervals.New(0, 1))
	for x := range n {
		m.AddReal("f"+strconv.Itoa(x), intervals.AtLeast(intervals.Of(0)), intervals.Of(1e9))
		m.AddRow([]cuts.Term{term(1, n+x), term(-1e15-random.Int64N(1e15), x)}, atMost(0))
		if x > 0 {
			m.AddRow([]cuts.Term{term(99_991, n+x), term(-70_001, n+random.IntN(x)), term(-1e18, x)}, atMost(0))
		}
	}
	return m
}

var families = map[string]func(int) *model.Model{"network": network, "equalities": equalities, "flows": flows}

// rerun returns a function that takes an engine from the declared box to the fixpoint again.
func rerun(tb testing.TB, m *model.Model) func() {
	tb.Helper()
	e := New(m, Config{})
	return func() {
		e.Checkpoint()
		if e.Run(tb.Context(), fixpoint.Unlimited) != fixpoint.Stable {
			tb.Fatal("no fixpoint")
		}
		e.Rollback(0)
	}
}

func TestLoopDoesNotAllocate(t *testing.T) {
	for name, family := range families {
		require.Zero(t, testing.AllocsPerRun(3, rerun(t, family(2000))), name)
	}
}

func BenchmarkLoop(b *testing.B) {
	for name, family := range families {
		b.Run(name, func(b *testing.B) {
			run := rerun(b, family(50_000))
			run()
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
		})
	}
}

func BenchmarkFromScratch(b *testing.B) {
	for name, family := range families {
		b.Run(name, func(b *testing.B) {
			m := family(50_000)
			for b.Loop() {
				New(m, Config{}).Run(b.Context(), fixpoint.Unlimited)
			}
		})
	}
}

func TestAcyclicNetworkAppliesEachFunctionOnce(t *testing.T) {
	e, applications := New(network(5000), Config{}), 0
	e.loop.Trace = func(fixpoint.Func, fixpoint.Effect) { applications++ }
	require.Equal(t, fixpoint.Stable, e.Run(t.Context(), fixpoint.Unlimited))
	require.Zero(t, applications-len(e.funcs), "extra applications")
}

func TestClimbingRowsDoNotStarveOneThatFails(t *testing.T) {
	// x = 2y = 2z + 1 climbs for ever by rounding alone, upstream of a row that cannot hold.
	m := boxOf(4, intervals.AtLeast(intervals.Of(0)))
	m.AddRow([]cuts.Term{term(1, 0), term(-2, 1)}, intervals.New(0, 0))
	m.AddRow([]cuts.Term{term(1, 0), term(-2, 2)}, intervals.New(1, 1))
	free := m.AddVar("free", intervals.All())
	m.AddRow([]cuts.Term{term(1, 0), term(-1, int(free))}, atMost(0))
	m.AddRow([]cuts.Term{term(1, int(free)), term(1, 3)}, atMost(1e15))
	m.AddRow([]cuts.Term{term(1, 3)}, atMost(-1))
	require.Equal(t, fixpoint.Empty, New(m, Config{}).Run(t.Context(), 1e6))
}

func TestRollbackRestoresEverything(t *testing.T) {
	m := equalities(400)
	fresh, e := New(m, Config{}), New(m, Config{})
	require.Equal(t, fixpoint.Stable, fresh.Run(t.Context(), fixpoint.Unlimited))
	random := rand.New(rand.NewPCG(5, 6))
	for range 50 {
		e.Run(t.Context(), 300) // stops short, so that functions are waiting at the checkpoint
		e.Checkpoint()
		e.Assume(model.Side(random.IntN(800)), intervals.Of(random.Int64N(4)))
		e.Run(t.Context(), fixpoint.Work(random.Int64N(50_000)))
		e.Rollback(0)
	}
	require.Equal(t, fixpoint.Stable, e.Run(t.Context(), fixpoint.Unlimited))
	require.Equal(t, fresh.low, e.low)
}

func TestBatchesReachTheFixpointOfAPlainQueue(t *testing.T) {
	m := equalities(2 * cachedRows)
	plain, e := New(m, Config{Algorithm: fixpoint.CIQ}), New(m, Config{})
	require.Equal(t, fixpoint.Stable, plain.Run(t.Context(), fixpoint.Unlimited))
	interrupted := 0
	for range 20 {
		e.Run(t.Context(), 5000)
		interrupted += oneIf(e.ranking.agenda.next < len(e.ranking.agenda.batch))
		e.Checkpoint()
		e.Run(t.Context(), 5000)
		e.Rollback(0)
	}
	require.Positive(t, interrupted, "runs that stopped within a batch")
	require.Equal(t, fixpoint.Stable, e.Run(t.Context(), fixpoint.Unlimited))
	require.Equal(t, plain.low, e.low)
	require.Zero(t, testing.AllocsPerRun(2, rerun(t, m)))
}

func TestCutWakesWhenAPremiseTightens(t *testing.T) {
	// 3x + 6y + z ≤ 10 and z ≥ l give x + 2y ≤ ⌊(10 − l)/3⌋.
	m := boxOf(3, intervals.New(-9, 9))
	r := m.AddRow([]cuts.Term{term(3, 0), term(6, 1), term(1, 2)}, atMost(10))
	e := New(m, Config{})
	cut, err := cuts.Combine(m.Given(r.Upper()).Times(one), e.Given(model.Plus(2)).Times(one))
	require.NoError(t, err)
	e.AddCut(cut)
	slot := e.SideOf(cuts.Slot{Kind: cuts.Cut})
	e.Run(t.Context(), fixpoint.Unlimited)
	require.Equal(t, "x0 + 2x1 <= 6", e.Given(slot).Inequality().String())

	e.Assume(model.Plus(2), intervals.Of(5))
	e.Run(t.Context(), fixpoint.Unlimited)
	require.Equal(t, "x0 + 2x1 <= 1", e.Given(slot).Inequality().String())
	require.Equal(t, "x0 + 2x1 <= 1", e.SlotDerivation(slot).Inequality().String())
}

func TestShortcut(t *testing.T) {
	type row struct {
		terms  []cuts.Term
		limits intervals.Interval
	}
	wide := intervals.New(0, 1e15)
	for name, test := range map[string]struct {
		domain intervals.Interval
		rows   []row
		want   string // the interval of x0
	}{
		"x < y < x": {wide, []row{
			{[]cuts.Term{term(1, 0), term(-1, 1)}, atMost(-1)}, {[]cuts.Term{term(1, 1), term(-1, 0)}, atMost(-1)},
		}, "empty"},
		"doubling on an open end": {intervals.AtLeast(one), []row{
			{[]cuts.Term{term(2, 0), term(-1, 1)}, atMost(0)}, {[]cuts.Term{term(1, 1), term(-1, 0)}, atMost(0)},
		}, "empty"},
		"creeping down": {wide, []row{
			{[]cuts.Term{term(1e9, 0), term(1-1e9, 1)}, atMost(5)}, {[]cuts.Term{term(1, 1), term(-1, 0)}, atMost(0)},
		}, "0..5"},
		"two cycles at once": {wide, []row{
			{[]cuts.Term{term(-2, 0), term(1, 1), term(1, 2)}, atMost(-2)},
			{[]cuts.Term{term(1, 0), term(-1, 1)}, atMost(0)}, {[]cuts.Term{term(1, 0), term(-1, 2)}, atMost(0)},
		}, "empty"},
		"one lattice point": {intervals.New(0, 1e8), []row{
			{[]cuts.Term{term(100000007, 0), term(-99999989, 1)}, intervals.New(1, 1)},
		}, "5555555..5555555"},
		"no lattice point": {wide, []row{{[]cuts.Term{term(2, 0), term(-2, 1)}, intervals.New(1, 1)}}, "empty"},
	} {
		for algorithm := range fixpoint.CIIQ + 1 {
			m := boxOf(3, test.domain)
			for _, r := range test.rows {
				m.AddRow(r.terms, r.limits)
			}
			e, got := New(m, Config{Algorithm: algorithm}), "empty"
			if e.Run(t.Context(), 1e6) != fixpoint.Empty {
				got = e.Interval(0).String()
			}
			require.Equal(t, test.want, got, "%s under %v", name, algorithm)
		}
	}
}
