package exact

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// This file checks proofs in big.Rat, with none of the package's code. A proof
// that holds shows the verdict to be right, so no second solver is needed.

func rat(n intervals.Int) *big.Rat { return new(big.Rat).SetInt(n.Big()) }

func rats(t testing.TB, v Vector, length int) []*big.Rat {
	require.Len(t, v.Nums, length)
	require.Positive(t, v.Den.Sign())
	all := make([]*big.Rat, length)
	for j, n := range v.Nums {
		all[j] = new(big.Rat).SetFrac(n.Big(), v.Den.Big())
	}
	return all
}

func sumAt(terms []cuts.Term, x []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, t := range terms {
		sum.Add(sum, new(big.Rat).Mul(rat(t.Coef), x[t.Var]))
	}
	return sum
}

// requireWithin checks a point or, with all bounds moved to 0, a ray.
func requireWithin(t testing.TB, p *Program, x []*big.Rat, isRay bool) {
	check := func(value *big.Rat, bounds intervals.Interval) {
		lower, hasLower := bounds.Lower()
		upper, hasUpper := bounds.Upper()
		if isRay {
			lower, upper = intervals.Int{}, intervals.Int{}
		}
		require.False(t, hasLower && value.Cmp(rat(lower)) < 0 || hasUpper && value.Cmp(rat(upper)) > 0, "%v is outside %v", value, bounds)
	}
	for j, bounds := range p.Box {
		check(x[j], bounds)
	}
	for _, row := range p.Rows {
		check(sumAt(row.Terms, x), row.Limits)
	}
}

func ratReducedCosts(p *Program, cost []cuts.Term, y []*big.Rat) []*big.Rat {
	reduced := make([]*big.Rat, len(p.Box))
	for j := range reduced {
		reduced[j] = new(big.Rat)
	}
	for _, t := range cost {
		reduced[t.Var].Add(reduced[t.Var], rat(t.Coef))
	}
	for i, row := range p.Rows {
		for _, t := range row.Terms {
			reduced[t.Var].Sub(reduced[t.Var], new(big.Rat).Mul(y[i], rat(t.Coef)))
		}
	}
	return reduced
}

// dualBound returns the bound on the cost that y proves.
func dualBound(t testing.TB, p *Program, cost []cuts.Term, y []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	add := func(multiplier *big.Rat, bounds intervals.Interval) {
		end, ok := bounds.Lower()
		if multiplier.Sign() < 0 {
			end, ok = bounds.Upper()
		}
		require.True(t, ok || multiplier.Sign() == 0, "a multiplier picks an open end")
		sum.Add(sum, new(big.Rat).Mul(multiplier, rat(end)))
	}
	for j, d := range ratReducedCosts(p, cost, y) {
		add(d, p.Box[j])
	}
	for i, row := range p.Rows {
		add(y[i], row.Limits)
	}
	return sum
}

func requireProof(t testing.TB, p *Program, r Result) {
	t.Helper()
	require.Len(t, r.Basis, len(p.Box)+len(p.Rows))
	switch r.Status {
	case simplex.Optimal:
		x := rats(t, r.Values, len(p.Box))
		requireWithin(t, p, x, false)
		require.Equal(t, sumAt(p.Cost, x).String(), dualBound(t, p, p.Cost, rats(t, r.Duals, len(p.Rows))).String())
	case simplex.Infeasible:
		require.Positive(t, dualBound(t, p, nil, rats(t, r.Duals, len(p.Rows))).Sign())
	case simplex.Unbounded:
		ray := rats(t, r.Ray, len(p.Box))
		requireWithin(t, p, rats(t, r.Values, len(p.Box)), false)
		requireWithin(t, p, ray, true)
		require.Negative(t, sumAt(p.Cost, ray).Sign())
	default:
		require.Fail(t, "no verdict", "%v", r.Status)
	}
}
