package exact

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// square returns n equations in n free variables with their one basis. The diagonal
// dominates, so it is nonsingular. The rows of the last part are not triangular.
func square(r *rand.Rand, n, nucleus int, size int64) (*Program, []simplex.State) {
	p, basis := &Program{Box: make([]intervals.Interval, n)}, make([]simplex.State, n)
	for i := range n {
		terms := []cuts.Term{{Coef: intervals.Of(3*size + 1 + r.Int64N(size)), Var: cuts.Var(i)}}
		reach := i
		if i >= n-nucleus {
			reach = n
		}
		for _, j := range r.Perm(reach)[:min(reach, 3)] {
			if j != i {
				terms = append(terms, cuts.Term{Coef: within(r, size), Var: cuts.Var(j)})
			}
		}
		limit := within(r, size)
		p.Rows = append(p.Rows, Row{terms, intervals.Between(limit, limit)})
		p.Cost = append(p.Cost, cuts.Term{Coef: within(r, size), Var: cuts.Var(i)})
		basis = append(basis, simplex.AtLower)
	}
	return p, basis
}

func TestAnOptimalStartNeedsNoFloats(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 2))
		n := 1 + r.IntN(60)
		p, basis := square(r, n, r.IntN(n+1), 1<<r.IntN(61))
		s := newSolver(t.Context(), p, 0)
		s.setStates(basis)
		result := s.solve(true)
		result.Basis = s.states
		requireProof(t, p, result)
		require.Equal(t, basis, result.Basis)
		require.Nil(t, s.exponents, "floats were scaled")
	}
}

func TestDualsOfAnyBasis(t *testing.T) {
	forRandomPrograms(t, func(t *testing.T, r *rand.Rand, p *Program) simplex.Status {
		s := newSolver(t.Context(), p, 0)
		s.setStates(randomStates(r, p))
		require.True(t, s.factor())
		duals, ok := s.duals(s.cost)
		require.True(t, ok)
		y := rats(t, duals, len(p.Rows))
		for j, d := range append(ratReducedCosts(p, p.Cost, y), y...) {
			require.True(t, s.states[j] != simplex.Basic || d.Sign() == 0)
		}
		return Solve(t.Context(), p, nil, 0).Status
	})
}

func TestWhatIsNoBasisIsNotFactored(t *testing.T) {
	row := Row{Terms: []cuts.Term{{Coef: intervals.Of(2), Var: 0}, {Coef: intervals.Of(3), Var: 1}}}
	p := &Program{Box: make([]intervals.Interval, 2), Rows: []Row{row, row}}
	const in, out = simplex.Basic, simplex.Free
	for _, states := range [][]simplex.State{{in, in, out, out}, {in, in, in, out}, {out, out, in, out}} {
		s := newSolver(t.Context(), p, 0)
		s.setStates(states)
		require.False(t, s.factorAsIs(2), "%v", states)
	}
}

func TestReconstructFindsLopsidedFractions(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	long := func(words int) *big.Int {
		n := big.NewInt(1 + r.Int64N(9))
		for range words {
			n.Lsh(n, 60).Add(n, big.NewInt(r.Int64N(1<<60)))
		}
		return n
	}
	for range 200 {
		top, bottom := r.IntN(20), r.IntN(20)
		want := new(big.Rat).SetFrac(long(top), long(bottom))
		if r.IntN(2) == 0 {
			want.Neg(want)
		}
		modulus := new(big.Int).Exp(big.NewInt(firstPrime), big.NewInt(int64(top+bottom+1)), nil)
		value := new(big.Int).ModInverse(want.Denom(), modulus)
		num, den, ok := reconstruct(&meter{ctx: t.Context()}, value.Mul(value, want.Num()), modulus, 40)
		require.True(t, ok)
		require.Equal(t, want.String(), fmt.Sprint(num, "/", den))
	}
}

func TestRefinementSettlesWhatFloatsCannotSee(t *testing.T) {
	const n = 40
	p := &Program{}
	for i := range cuts.Var(n) { // x + y ≥ 1 and x ≤ 1 − 10⁻³⁰, where x is cheaper by a hair
		x, y := 2*i+i%2, 2*i+1-i%2
		one := intervals.Of(1)
		p.Box = append(p.Box, intervals.New(0, 2), intervals.New(0, 2))
		p.Cost = append(p.Cost, cuts.Term{Coef: tenTo(40), Var: x}, cuts.Term{Coef: tenTo(40).Add(one), Var: y})
		p.Rows = append(p.Rows,
			Row{[]cuts.Term{{Coef: one, Var: x}, {Coef: one, Var: y}}, intervals.AtLeast(one)},
			Row{[]cuts.Term{{Coef: tenTo(30), Var: x}}, intervals.AtMost(tenTo(30).Sub(one))})
	}
	s := newSolver(t.Context(), p, 0)
	s.setStates(nil)
	result := s.solve(false)
	result.Basis = s.states
	requireProof(t, p, result)
	require.Equal(t, tenTo(30), result.Values.Den)
	require.Contains(t, []int{1, 2, 3}, maxRefinements-s.refinements, "all rows should be mended together")
}

// In an assignment problem nearly every pivot is a tie, which here a hair decides.
func TestRefinementSettlesTiesOnBothSides(t *testing.T) {
	const n = 20
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 4))
		near := func(k int64) intervals.Int { return tenTo(30).Mul(intervals.Of(k)).Add(within(r, 50)) }
		p := &Program{Rows: make([]Row, 2*n)}
		for j := range cuts.Var(n * n) {
			p.Box = append(p.Box, intervals.AtLeast(near(0)))
			p.Cost = append(p.Cost, cuts.Term{Coef: near(1 + r.Int64N(6)), Var: j})
			for _, i := range []cuts.Var{j / n, n + j%n} {
				p.Rows[i].Terms = append(p.Rows[i].Terms, cuts.Term{Coef: intervals.Of(1), Var: j})
				p.Rows[i].Limits = intervals.AtLeast(near(1))
			}
		}
		s := newSolver(t.Context(), p, 0)
		s.setStates(nil)
		result := s.solve(false)
		result.Basis = s.states
		requireProof(t, p, result)
		require.LessOrEqual(t, maxRefinements-s.refinements, 6)
	}
}

func TestAnEmptyIntervalIsInfeasible(t *testing.T) {
	for _, p := range []*Program{
		{Box: []intervals.Interval{intervals.New(1, 0)}, Rows: []Row{{}}},
		{Rows: []Row{{Limits: intervals.New(1, 0)}}},
	} {
		result := Solve(t.Context(), p, nil, 0)
		require.Equal(t, simplex.Infeasible, result.Status)
		require.Equal(t, zeros(1), result.Duals)
	}
}

func ExampleSolve() {
	// Minimize x + y, where 2x + y ≥ 1 and x + 3y ≥ 1.
	sum := func(a, b int64) []cuts.Term {
		return []cuts.Term{{Coef: intervals.Of(a), Var: 0}, {Coef: intervals.Of(b), Var: 1}}
	}
	atLeastOne := intervals.AtLeast(intervals.Of(1))
	result := Solve(context.Background(), &Program{
		Box:  []intervals.Interval{intervals.All(), intervals.All()},
		Rows: []Row{{sum(2, 1), atLeastOne}, {sum(1, 3), atLeastOne}},
		Cost: sum(1, 1),
	}, nil, 0)
	fmt.Println(result.Status, result.Values, result.Duals)
	// Output: optimal {[2 1] 5} {[2 1] 5}
}

func BenchmarkOptimalStart(b *testing.B) {
	for _, n := range []int{100, 1000, 5000} {
		p, basis := chain(n, 1)
		b.Run(fmt.Sprint("chain/", n), func(b *testing.B) { benchmarkStart(b, p, basis) })
		p, basis = square(rand.New(rand.NewPCG(1, 1)), n, n/50, 1)
		b.Run(fmt.Sprint("fractions/", n), func(b *testing.B) { benchmarkStart(b, p, basis) })
	}
}

func benchmarkStart(b *testing.B, p *Program, basis []simplex.State) {
	var result Result
	for b.Loop() {
		result = Solve(b.Context(), p, basis, 0)
	}
	b.ReportMetric(float64(result.Work), "work/op")
	b.ReportMetric(float64(result.Values.Den.BitLen()), "bits")
}
