package engine

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A twin is the bounds rule in big.Int, with no fast path, no slack and no trail.
type twin struct {
	low    []*big.Int // by side; nil if open
	halves []cuts.Inequality
	reals  []bool // by variable
	empty  bool
}

func (w twin) clone() twin {
	return twin{slices.Clone(w.low), slices.Clip(w.halves), slices.Clip(w.reals), w.empty}
}

func (w *twin) raise(s model.Side, low *big.Int) (moved bool) {
	if w.low[s] != nil && w.low[s].Cmp(low) >= 0 {
		return false
	}
	other := w.low[s.Neg()]
	w.low[s], w.empty = low, w.empty || other != nil && new(big.Int).Add(low, other).Sign() > 0
	return true
}

// apply limits each term of q by the least values of the others.
func (w *twin) apply(q cuts.Inequality) (moved bool) {
	for i, t := range q.Terms {
		gap, closed := q.Upper.Big(), true
		for _, other := range slices.Concat(q.Terms[:i], q.Terms[i+1:]) {
			low := w.low[model.SideOf(other)]
			closed = closed && low != nil
			if closed {
				gap.Sub(gap, new(big.Int).Mul(other.Coef.Abs().Big(), low))
			}
		}
		if !closed {
			continue
		}
		coef, side := t.Coef.Abs().Big(), model.SideOf(t)
		if w.low[side] != nil && new(big.Int).Mul(coef, w.low[side]).Cmp(gap) > 0 {
			w.empty = true
		}
		if w.reals[t.Var] {
			gap.Add(gap, coef).Sub(gap, big.NewInt(1))
		}
		moved = w.raise(side.Neg(), gap.Neg(gap.Div(gap, coef))) || moved
	}
	return moved
}

// settle goes to the fixpoint, or reports false if that is far away.
func (w *twin) settle() bool {
	for range 40 {
		moved := false
		for _, q := range w.halves {
			moved = w.apply(q) || moved
		}
		if w.empty || !moved {
			return true
		}
	}
	return false
}

// A trial is an engine and its twin, over variables and rows that lie close to one point.
// The sizes of its numbers are near those at which the engine changes its path.
type trial struct {
	twin

	random              *rand.Rand
	engine              *Engine
	point               []intervals.Int
	valueBits, coefBits int
	isMixed             bool
}

// newTrial draws a trial. Two seeds in five give one with real variables.
func newTrial(seed uint64, history bool) *trial {
	random := rand.New(rand.NewPCG(seed, 7))
	sizes := [][2]int{
		{3, 2}, {3, 2}, {3, 2}, {3, 2}, {0, 31}, {3, 32}, {3, 63}, {26, 30}, {33, 31}, {34, 30},
		{54, 2}, {57, 2}, {60, 2}, {61, 0}, {62, 0}, {62, 2}, {64, 2}, {70, 70},
	}
	isMixed := seed%5 < 2
	if isMixed {
		sizes = append(sizes, [][2]int{{40, 40}, {61, 61}, {61, 61}, {61, 62}, {62, 61}, {30, 61}}...)
	}
	size := sizes[random.IntN(len(sizes))]
	c, m := &trial{random: random, valueBits: size[0], coefBits: size[1], isMixed: isMixed}, new(model.Model)
	for range 2 + random.IntN(6) {
		c.addVar(m)
	}
	for range random.IntN(4) {
		m.AddRow(c.drawRow())
	}
	c.engine = New(m, Config{History: history})
	return c
}

// number returns a number of either sign near 2^bits, or now and then a small one.
func (c *trial) number(bits int) intervals.Int {
	if c.random.IntN(3) == 0 {
		bits = c.random.IntN(3)
	}
	n := intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), uint(bits))).Add(intervals.Of(c.random.Int64N(5) - 2))
	return n.Mul(intervals.Of(2*c.random.Int64N(2) - 1))
}

// margin returns how far a bound lies from the point.
func (c *trial) margin() intervals.Int {
	if c.random.IntN(6) == 0 {
		return c.number(c.valueBits).Abs()
	}
	return intervals.Of(c.random.Int64N(6))
}

// A host is a model or an engine.
type host interface {
	AddVar(name string, domain intervals.Interval) cuts.Var
	AddReal(name string, domain intervals.Interval, steps intervals.Int) cuts.Var
}

func (c *trial) addVar(to host) {
	isReal := c.isMixed && c.random.IntN(2) == 0
	c.reals = append(c.reals, isReal)
	if isReal {
		to.AddReal("x", c.drawVar(), one)
	} else {
		to.AddVar("n", c.drawVar())
	}
}

func (c *trial) drawVar() intervals.Interval {
	value, domain, low := c.number(c.valueBits), intervals.All(), make([]*big.Int, 2)
	if c.random.IntN(6) > 0 {
		end := value.Sub(c.margin())
		domain, low[0] = intervals.AtLeast(end), end.Big()
	}
	if c.random.IntN(6) > 0 {
		end := value.Add(c.margin())
		domain, low[1] = domain.Intersect(intervals.AtMost(end)), end.Neg().Big()
	}
	c.point, c.low = append(c.point, value), append(c.low, low...)
	return domain
}

func (c *trial) drawRow() (terms []cuts.Term, limits intervals.Interval) {
	var (
		opposite []cuts.Term
		sum      intervals.Int
	)
	for _, x := range c.random.Perm(len(c.point))[:min(len(c.point), []int{1, 2, 2, 2, 3, 3, 4, 6, 7}[c.random.IntN(9)])] {
		coef := c.number(c.coefBits)
		if coef.IsZero() {
			coef = one
		}
		terms, opposite = append(terms, cuts.Term{Coef: coef, Var: cuts.Var(x)}), append(opposite, cuts.Term{Coef: coef.Neg(), Var: cuts.Var(x)})
		sum = sum.Add(coef.Mul(c.point[x]))
	}
	lower, upper, shape := sum, sum, c.random.IntN(4)
	if shape > 0 {
		lower, upper = sum.Sub(c.margin()), sum.Add(c.margin().Mul(terms[0].Coef.Abs()))
	}
	if shape != 1 {
		limits, c.halves = intervals.AtMost(upper), append(c.halves, cuts.Inequality{Terms: terms, Upper: upper})
	}
	if shape != 2 {
		limits, c.halves = limits.Intersect(intervals.AtLeast(lower)), append(c.halves, cuts.Inequality{Terms: opposite, Upper: lower.Neg()})
	}
	return terms, limits
}

// assume sets a bound that may cut off the point.
func (c *trial) assume() {
	x := c.random.IntN(len(c.point))
	s, value := model.Plus(cuts.Var(x)), c.point[x]
	if c.random.IntN(2) == 0 {
		s, value = s.Neg(), value.Neg()
	}
	low := value.Add(intervals.Of(c.random.Int64N(7) - 3))
	c.engine.Assume(s, low)
	c.raise(s, low.Big())
}

// run demands the same fixpoint of both. It reports false if the twin gave up.
func (c *trial) run(t *testing.T) bool {
	t.Helper()
	if !c.settle() {
		return false
	}
	want := fixpoint.Stable
	if c.empty {
		want = fixpoint.Empty
	}
	require.Equal(t, want, c.engine.Run(t.Context(), 1e8), c.halves)
	for s, want := range c.low {
		got, closed := c.engine.Low(model.Side(s))
		if !c.empty && (closed != (want != nil) || closed && got.Big().Cmp(want) != 0) {
			t.Fatalf("side %d is at %v (closed: %v), not %v, under %v", s, got, closed, want, c.halves)
		}
	}
	return true
}

func TestFixpointsAgreeWithATwin(t *testing.T) {
	const trials = 2000
	finished := 0
	for seed := range uint64(trials) {
		if newTrial(seed, seed%2 == 0).wander(t) {
			finished++
		}
	}
	require.Greater(t, finished, trials*3/4)
}

// wander takes random steps, most of them followed by a run, and reports whether the twin kept up.
func (c *trial) wander(t *testing.T) bool {
	t.Helper()
	var saved []twin
	for range 16 {
		switch step := c.random.IntN(12); {
		case len(saved) > 0 && (step < 2 || c.empty):
			level := c.random.IntN(len(saved))
			c.engine.Rollback(Level(level))
			c.twin, saved = saved[level], saved[:level]
			c.point = c.point[:len(c.low)/2]
		case step < 5:
			c.engine.Checkpoint()
			saved = append(saved, c.clone())
		case step == 5 && len(saved) > 0 && c.engine.history:
			c.engine.Commit()
			saved = saved[:len(saved)-1]
		case step == 6:
			c.addVar(c.engine)
		case step == 7:
			c.engine.AddRow(c.drawRow())
		default:
			c.assume()
		}
		c.engine.Rollback(Level(len(saved))) // which is the present level
		if c.random.IntN(4) > 0 && !c.run(t) {
			return false
		}
	}
	return true
}

func TestRollbackForgetsARowThatWaitedAtALaterCheckpoint(t *testing.T) {
	e := New(boxOf(1, intervals.New(0, 9)), Config{})
	e.Checkpoint()
	e.AddRow([]cuts.Term{term(1, 0)}, atMost(4))
	e.Checkpoint()
	e.Rollback(0)
	require.Equal(t, fixpoint.Stable, e.Run(t.Context(), fixpoint.Unlimited))
	require.Equal(t, "0..9", e.Interval(0).String())
}

// Bounds of 0 and -1 have no size, so only the coefficient can send such a row to the exact path.
func TestALargeCoefficientCountsOnTheSmallestBounds(t *testing.T) {
	large := intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), 70))
	m := boxOf(1, intervals.AtLeast(intervals.Of(0)))
	y := m.AddVar("y", intervals.New(-1, 0))
	m.AddRow([]cuts.Term{term(1, 0), {Coef: large, Var: y}}, atMost(0))
	e := New(m, Config{})
	require.Equal(t, fixpoint.Stable, e.Run(t.Context(), fixpoint.Unlimited))
	require.Equal(t, "0.."+large.String(), e.Interval(0).String())
}

func TestARowWithoutTermsCanFailOnEitherPath(t *testing.T) {
	for _, limit := range []int64{-1, -1 << 62} {
		m := boxOf(1, intervals.New(0, 9))
		m.AddRow(nil, atMost(limit))
		require.Equal(t, fixpoint.Empty, New(m, Config{}).Run(t.Context(), fixpoint.Unlimited), limit)
	}
}
