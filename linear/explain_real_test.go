package linear_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func quotient(num, den int64) linear.Number {
	a, _ := linear.Fraction(intervals.Of(num), intervals.Of(den))
	return a
}

func closedRange(lower, upper linear.Number) linear.Range {
	return linear.Range{Lower: linear.Inclusive(lower), Upper: linear.Inclusive(upper)}
}

// A halfSpace is Σ h[x]·x ≤ its last entry.
type halfSpace []*big.Rat

// halfSpaces returns the sides of lower ≤ sum ≤ upper over n variables.
func halfSpaces(n int, sum linear.Expr, lower, upper linear.Limit) (sides []halfSpace) {
	for i, limit := range []linear.Limit{lower, upper} {
		value, ok := limit.Value()
		if !ok {
			continue
		}
		h := make(halfSpace, n+1)
		for x := range h {
			h[x] = new(big.Rat)
		}
		for _, t := range append(slices.Clone(sum), linear.Term{Coef: value, Var: linear.Var(n)}) {
			a := new(big.Rat).SetFrac(t.Coef.Num().Big(), t.Coef.Den().Big())
			h[t.Var].Add(h[t.Var], a.Mul(a, big.NewRat(int64(2*i-1), 1)))
		}
		sides = append(sides, h)
	}
	return sides
}

// meet reports whether the half-spaces have a common point, by Fourier–Motzkin elimination.
func meet(n int, sides []halfSpace) bool {
	for x := range n {
		var rest []halfSpace
		for _, p := range sides {
			if p[x].Sign() == 0 {
				rest = append(rest, p)
			}
			for _, q := range sides {
				if p[x].Sign() > 0 && q[x].Sign() < 0 {
					sum := make(halfSpace, n+1)
					for y := range sum {
						sum[y] = new(big.Rat).Sub(new(big.Rat).Mul(q[y], p[x]), new(big.Rat).Mul(p[y], q[x]))
					}
					rest = append(rest, sum)
				}
			}
		}
		sides = rest
	}
	return !slices.ContainsFunc(sides, func(h halfSpace) bool { return h[n].Sign() < 0 })
}

// holdsWithin reports whether the rows have a solution in the box. Only variable 0 may be an
// integer, or a condition. It is tried from −20 to 20.
func holdsWithin(sys *linear.System, box []linear.Range, rows []linear.Row) bool {
	n := len(box)
	try := func(box []linear.Range, isOn bool) bool {
		var sides []halfSpace
		for x, r := range box {
			sides = append(sides, halfSpaces(n, linear.Sum(linear.Var(x).Times(1)), r.Lower, r.Upper)...)
		}
		for _, r := range rows {
			c := sys.Constraint(r)
			if _, whenOne, ok := c.Condition(); !ok || whenOne == isOn {
				sides = append(sides, halfSpaces(n, c.Sum, c.Lower, c.Upper)...)
			}
		}
		return meet(n, sides)
	}
	if sys.IsReal(0) {
		return try(box, false)
	}
	for k := int64(-20); k <= 20; k++ {
		if value := linear.Int(k); box[0].Contains(value) && try(append([]linear.Range{closedRange(value, value)}, box[1:]...), k == 1) {
			return true
		}
	}
	return false
}

// smallMixedSystem has three variables with fractional bounds, of which the first may be 0 or 1 and switch rows.
func smallMixedSystem(random *rand.Rand, hasInteger bool) *linear.System {
	number := func(size int64) linear.Number { return quotient(random.Int64N(2*size+1)-size, 1+random.Int64N(3)) }
	sys := linear.NewSystem()
	if hasInteger {
		sys.Var("on", intervals.New(0, 1))
	}
	for sys.NumVars() < 3 {
		lower := quotient(random.Int64N(20)-20, 7)
		sys.Real("x"+strconv.Itoa(sys.NumVars()), closedRange(lower, lower.Add(quotient(random.Int64N(15), 3))))
	}
	for range 5 {
		var c linear.Constraint
		for _, x := range random.Perm(3)[:1+random.IntN(3)] {
			c.Sum = append(c.Sum, linear.Term{Coef: number(4), Var: linear.Var(x)})
		}
		limit := number(4)
		if c.Upper = linear.Inclusive(limit); random.IntN(3) == 0 {
			c.Lower = linear.Inclusive(limit.Sub(linear.Int(random.Int64N(3))))
		}
		if hasInteger && random.IntN(2) == 0 {
			c = []linear.Constraint{c.OnlyIf(0), c.Unless(0)}[random.IntN(2)]
		}
		sys.Add("", c)
	}
	return sys
}

func TestAClashOverRealsIsInfeasibleAndIrreducible(t *testing.T) {
	clashes := 0
	for seed := range uint64(300) {
		sys := smallMixedSystem(rand.New(rand.NewPCG(seed, 1)), seed%2 == 1)
		declared, named := []linear.Range{sys.Range(0), sys.Range(1), sys.Range(2)}, make([]linear.Range, 3)
		ex, err := linear.Explain(t.Context(), sys)
		require.NoError(t, err, seed)
		require.Equal(t, holdsWithin(sys, declared, []linear.Row{0, 1, 2, 3, 4}), ex.Status == linear.Feasible, seed)
		if ex.Status == linear.Feasible {
			continue
		}
		clashes++
		require.True(t, ex.Minimal, seed)
		for _, b := range ex.Bounds {
			if b.End == linear.Lower {
				named[b.Var].Lower = linear.Inclusive(b.Exact(sys))
			} else {
				named[b.Var].Upper = linear.Inclusive(b.Exact(sys))
			}
		}
		require.False(t, holdsWithin(sys, declared, ex.Rows), seed)
		require.False(t, holdsWithin(sys, named, ex.Rows), seed)
		for i := range ex.Rows {
			require.True(t, holdsWithin(sys, declared, slices.Delete(slices.Clone(ex.Rows), i, i+1)), seed)
		}
		again, err := linear.Explain(t.Context(), ex.Core)
		require.NoError(t, err, seed)
		require.Len(t, again.Rows, len(ex.Rows), seed)
	}
	require.Greater(t, clashes, 100)
}

func TestExplainALongChainOfRealsThatIsShortByAHair(t *testing.T) {
	const n = 500
	sys, end := linear.NewSystem(), quotient(n, 3).Sub(quotient(1, 3e15))
	for i := range linear.Var(n + 1) {
		if x := sys.Real("t"+strconv.Itoa(int(i)), closedRange(linear.Int(0), end)); i > 0 {
			sys.Add("", linear.Sum(x.Times(3), (x-1).Times(-3)).AtLeast(1))
		}
	}
	ex, err := linear.Explain(t.Context(), sys)
	require.NoError(t, err)
	require.True(t, ex.Minimal)
	require.Len(t, ex.Rows, n)
	require.Len(t, ex.Bounds, 2)
	require.Equal(t, "167", ex.Bounds[1].Value.String())
	require.Zero(t, end.Cmp(ex.Bounds[1].Exact(sys)))
}

func TestExplainLimitsThatCrossOverReals(t *testing.T) {
	sys := linear.NewSystem()
	x := sys.Real("x", linear.Range{})
	sys.Add("fine", linear.Sum(x.Times(1)).AtMost(5))
	sys.Add("crossed", linear.Constraint{Sum: linear.Sum(x.Times(1)), Lower: linear.Inclusive(quotient(1, 2)), Upper: linear.Inclusive(quotient(1, 3))})
	ex, err := linear.Explain(t.Context(), sys)
	require.NoError(t, err)
	require.Equal(t, []linear.Row{1}, ex.Rows)

	sys.SetRange(x, closedRange(quotient(1, 2), quotient(1, 3)))
	ex, err = linear.Explain(t.Context(), sys)
	require.NoError(t, err)
	require.Empty(t, ex.Rows)
	require.Equal(t, "0.5..1/3", ex.Core.Range(0).String())
	require.Equal(t, "1/3", ex.Bounds[1].Exact(sys).String())
}

// odd keeps the first of its variables odd.
type odd struct{}

func (odd) Reduce(b *linear.Box) {
	if n, ok := b.Lower(0); ok && n.FloorDiv(intervals.Of(2)).Mul(intervals.Of(2)).Equal(n) {
		b.Tighten(linear.Bound{Place: 0, End: linear.Lower, Value: n.Add(intervals.Of(1))}, 0)
	}
}

func (odd) Explain(b *linear.Box, _ linear.Claim) []linear.Bound { return b.Bounds() }

func TestExplainAPropagatorBesideReals(t *testing.T) {
	sys := linear.NewSystem()
	n, x := sys.Var("n", intervals.New(0, 9)), sys.Real("x", linear.Range{})
	sys.Add("link", linear.Sum(n.Times(1), x.Times(-3)).Between(0, 0))
	sys.Add("spare", linear.Sum(n.Times(1), x.Times(1)).AtMost(11))
	sys.Add("low", linear.Sum(x.Times(7)).AtLeast(4))
	sys.Add("high", linear.Sum(x.Times(7)).AtMost(5))
	sys.AddPropagator(linear.Propagator{Name: "odd", Vars: []linear.Var{n}, New: func() linear.Reducer { return odd{} }})
	ex, err := linear.Explain(t.Context(), sys)
	require.NoError(t, err)
	require.Equal(t, linear.Selection{Rows: []linear.Row{0, 2, 3}, Propagators: []linear.PropagatorID{0}}, ex.Selection)
}
