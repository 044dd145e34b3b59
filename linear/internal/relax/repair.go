package relax

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

// mostRepaired is the most rows whose multipliers are solved for exactly. It takes cubic time.
const mostRepaired = 80

// An equation is Σ coefs[i]·weight[i] + constant = 0, where the constant comes last.
type equation []big.Rat

// repair returns multipliers near the weights under which the coefficients that nearly
// cancel do so exactly. Rounding leaves a residual on them, which an open or a
// very wide interval cannot absorb. It returns no multipliers if there are too many rows or ctx ends.
func (r *Relaxation) repair(ctx context.Context, s support, cost []cuts.Term) ([]intervals.Int, intervals.Int) {
	n := len(s.halves)
	if n > mostRepaired {
		return nil, intervals.Int{}
	}
	var (
		solved []equation // each gives its pivot in terms of the pivots after it and the other weights
		pivots []int
	)
	for _, q := range r.cancelling(s, cost) {
		for k, earlier := range solved {
			if ctx.Err() != nil {
				return nil, intervals.Int{}
			}
			q.subtract(earlier, pivots[k])
		}
		r.work += 500 * int64(n*len(solved))
		// The weight that counts most in the equation changes least. A ray keeps one as it is, for its scale.
		pivot, most := -1, 0.0
		for i := range n {
			if size, _ := q[i].Float64(); q[i].Sign() != 0 && math.Abs(size)*s.weights[i] >= most {
				pivot, most = i, math.Abs(size)*s.weights[i]
			}
		}
		if pivot >= 0 && (cost != nil || len(pivots) < n-1) {
			solved, pivots = append(solved, q), append(pivots, pivot)
		}
	}
	weights := make([]big.Rat, n+1)
	for i, w := range s.weights {
		weights[i].SetFloat64(w)
	}
	weights[n].SetInt64(1)
	for k, q := range slices.Backward(solved) {
		if ctx.Err() != nil {
			return nil, intervals.Int{}
		}
		var sum, product big.Rat
		for i := range q {
			if i != pivots[k] {
				sum.Sub(&sum, product.Mul(&q[i], &weights[i]))
			}
		}
		weights[pivots[k]].Quo(&sum, &q[pivots[k]])
	}
	divisor, multipliers := one, make([]intervals.Int, n)
	for i := range n {
		den := intervals.FromBig(weights[i].Denom())
		divisor = divisor.Mul(den.FloorDiv(den.GCD(divisor)))
	}
	for i := range n {
		multipliers[i] = intervals.FromBig(weights[i].Num()).Mul(divisor.FloorDiv(intervals.FromBig(weights[i].Denom())))
	}
	return multipliers, divisor
}

// subtract takes from q the multiple of other that cancels its coefficient at pivot.
func (q equation) subtract(other equation, pivot int) {
	if q[pivot].Sign() == 0 {
		return
	}
	var factor, product big.Rat
	factor.Quo(&q[pivot], &other[pivot])
	for i := range q {
		if other[i].Sign() != 0 {
			q[i].Sub(&q[i], product.Mul(&factor, &other[i]))
		}
	}
}

// cancelling returns the equations of the variables whose coefficients nearly cancel,
// those first on which a residual would cost the most.
func (r *Relaxation) cancelling(s support, cost []cuts.Term) []equation {
	type balance struct{ sum, size float64 }
	balances := map[cuts.Var]balance{}
	each := func(visit func(i int, weight float64, t cuts.Term)) {
		for i, half := range s.halves {
			for _, t := range half.Inequality().Terms {
				visit(i, s.weights[i], t)
			}
		}
		for _, t := range cost {
			visit(len(s.halves), 1, t)
		}
	}
	each(func(_ int, weight float64, t cuts.Term) {
		b, part := balances[t.Var], weight*t.Coef.Float64()
		balances[t.Var] = balance{b.sum + part, b.size + math.Abs(part)}
		r.work += 50
	})
	maps.DeleteFunc(balances, func(_ cuts.Var, b balance) bool { return math.Abs(b.sum) > 1e-7*b.size })
	harm := func(x cuts.Var) float64 {
		lower, upper := r.ends(x)
		return balances[x].size * (upper - lower)
	}
	vars := slices.SortedFunc(maps.Keys(balances), func(x, y cuts.Var) int { return cmp.Or(cmp.Compare(harm(y), harm(x)), cmp.Compare(x, y)) })
	equations, byVar := make([]equation, min(len(vars), 2*len(s.halves))), map[cuts.Var]equation{}
	for k := range equations {
		equations[k] = make(equation, len(s.halves)+1)
		byVar[vars[k]] = equations[k]
	}
	each(func(i int, _ float64, t cuts.Term) {
		if q := byVar[t.Var]; q != nil {
			q[i].SetInt(t.Coef.Big())
		}
	})
	return equations
}
