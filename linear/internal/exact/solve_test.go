package exact

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A family draws the numbers of a random program.
type family func(r *rand.Rand) intervals.Int

func tenTo(e int) intervals.Int {
	return intervals.FromBig(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(e)), nil))
}

func within(r *rand.Rand, size int64) intervals.Int { return intervals.Of(r.Int64N(2*size+1) - size) }

var families = map[string]family{
	"degenerate": func(r *rand.Rand) intervals.Int { return within(r, 1) },
	"small":      func(r *rand.Rand) intervals.Int { return within(r, 20) },
	"word edge": func(r *rand.Rand) intervals.Int {
		return within(r, 2).Mul(powerOfTwo(60 + r.IntN(4))).Add(within(r, 1))
	},
	"hair": func(r *rand.Rand) intervals.Int { return within(r, 2).Mul(tenTo(30)).Add(within(r, 1)) },
	"huge": func(r *rand.Rand) intervals.Int { return within(r, 9).Mul(tenTo(160 * r.IntN(3))).Add(within(r, 3)) },
	"unlucky": func(r *rand.Rand) intervals.Int {
		n, f := within(r, 2), newField(firstPrime)
		for range r.IntN(4) {
			n, f = n.Mul(intervals.Of(int64(f.p))), f.next()
		}
		return n
	},
}

// randomProgram has limits at or near the sums at one point, so that ties and near misses are common.
func randomProgram(r *rand.Rand, draw family, size int) *Program {
	around := func(n intervals.Int) intervals.Interval {
		switch r.IntN(7) {
		case 0:
			return intervals.All()
		case 1:
			return intervals.Between(n, n)
		case 2, 3:
			return intervals.AtLeast(n)
		case 4:
			return intervals.AtMost(n)
		}
		return intervals.Between(n.Sub(draw(r).Abs()), n.Add(draw(r).Abs()))
	}
	p := &Program{}
	var point []intervals.Int
	for j := range cuts.Var(r.IntN(size + 1)) {
		point = append(point, []intervals.Int{within(r, 2), draw(r)}[r.IntN(4)/3])
		p.Box, p.Cost = append(p.Box, around(point[j])), append(p.Cost, cuts.Term{Coef: draw(r), Var: j})
	}
	for range r.IntN(size + 1) {
		var terms []cuts.Term
		sum := within(r, r.Int64N(2))
		for j, x := range point {
			if coef := draw(r); r.IntN(len(point)) < 4 {
				terms, sum = append(terms, cuts.Term{Coef: coef, Var: cuts.Var(j)}), sum.Add(coef.Mul(x))
			}
		}
		p.Rows = append(p.Rows, Row{terms, around(sum)})
	}
	for range r.IntN(2) * r.IntN(size) {
		p.Unit = append(p.Unit, []float64{1, 1e6, 1e-3, 0, math.NaN(), math.Inf(1)}[r.IntN(6)])
	}
	return p
}

func randomStates(r *rand.Rand, p *Program) []simplex.State {
	states := make([]simplex.State, r.IntN(len(p.Box)+len(p.Rows)+3))
	for j := range states {
		states[j] = simplex.State(r.IntN(2) * r.IntN(5))
	}
	return states
}

func forRandomPrograms(t *testing.T, check func(t *testing.T, r *rand.Rand, p *Program) simplex.Status) {
	for name, draw := range families {
		t.Run(name, func(t *testing.T) {
			seen := map[simplex.Status]int{}
			for seed := range uint64(100) {
				size := 3 + int(seed%8)
				if name == "huge" || name == "unlucky" { // these take exact pivots on long numbers
					size = 2 + int(seed%4)
				}
				r := rand.New(rand.NewPCG(seed, 1))
				t.Run(fmt.Sprint(seed), func(t *testing.T) { seen[check(t, r, randomProgram(r, draw, size))]++ })
			}
			require.Len(t, seen, 3, "each verdict should occur")
		})
	}
}

func TestEveryStartEndsInAProof(t *testing.T) {
	forRandomPrograms(t, func(t *testing.T, r *rand.Rand, p *Program) simplex.Status {
		cold := Solve(t.Context(), p, nil, 0)
		requireProof(t, p, cold)
		requireProof(t, p, Solve(t.Context(), p, randomStates(r, p), 0))
		requireProof(t, p, Solve(t.Context(), p, cold.Basis, 0))
		return cold.Status
	})
}

func TestExactPivotsAloneEndInAProof(t *testing.T) {
	forRandomPrograms(t, func(t *testing.T, r *rand.Rand, p *Program) simplex.Status {
		s := newSolver(t.Context(), p, 0)
		s.setStates(randomStates(r, p))
		s.refinements = 0
		result := s.finish(hint{status: simplex.Trouble})
		result.Basis = s.states
		requireProof(t, p, result)
		return result.Status
	})
}

func TestABudgetStopsOrChangesNothing(t *testing.T) {
	forRandomPrograms(t, func(t *testing.T, r *rand.Rand, p *Program) simplex.Status {
		whole := Solve(t.Context(), p, nil, 0)
		require.Equal(t, whole, Solve(t.Context(), p, nil, 2*whole.Work))
		require.Equal(t, simplex.Stopped, Solve(t.Context(), p, nil, 1).Status)
		if part := Solve(t.Context(), p, nil, 1+r.Int64N(whole.Work)); part.Status != simplex.Stopped {
			requireProof(t, p, part)
		}
		return whole.Status
	})
}

func TestAnEndedContextStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p, basis := chain(50, 3)
	require.Equal(t, simplex.Stopped, Solve(ctx, p, nil, 0).Status)
	require.Equal(t, simplex.Stopped, Solve(ctx, p, basis, 0).Status)
}

// chain returns the rows ratio·xⱼ − xⱼ₋₁ ≥ 1 with their optimal basis, which is triangular.
func chain(n int, ratio int64) (*Program, []simplex.State) {
	p, basis := &Program{}, make([]simplex.State, n)
	for j := range cuts.Var(n) {
		terms := []cuts.Term{{Coef: intervals.Of(ratio), Var: j}, {Coef: intervals.Of(-1), Var: j - 1}}
		p.Box = append(p.Box, intervals.AtLeast(intervals.Of(0)))
		p.Rows = append(p.Rows, Row{terms[:min(j+1, 2)], intervals.AtLeast(intervals.Of(1))})
		p.Cost = append(p.Cost, cuts.Term{Coef: intervals.Of(1), Var: j})
		basis = append(basis, simplex.AtLower)
	}
	return p, basis
}

func TestBlandsRuleFollowsAStepOfLengthZero(t *testing.T) {
	for limit, want := range []int{0, 1} { // minimize −x − 8y − 64z, where z ≤ limit
		box := intervals.New(0, 5)
		s := newSolver(t.Context(), &Program{
			Box:  []intervals.Interval{box, box, box},
			Rows: []Row{{[]cuts.Term{{Coef: intervals.Of(1), Var: 2}}, intervals.AtMost(intervals.Of(int64(limit)))}},
			Cost: []cuts.Term{{Coef: intervals.Of(-1), Var: 0}, {Coef: intervals.Of(-8), Var: 1}, {Coef: intervals.Of(-64), Var: 2}},
		}, 0)
		s.setStates(nil)
		for _, entering := range []int{2, want} {
			require.True(t, s.locate())
			p, ok := s.price(s.cost)
			require.True(t, ok)
			require.Equal(t, entering, s.chooseEntering(p))
			s.pivot(p, entering)
		}
	}
}
