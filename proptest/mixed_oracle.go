package proptest

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// Holds reports whether values are a solution of p.
func (p MixedProblem) Holds(values linear.Values) bool {
	if len(values) != len(p.Vars) || p.checkRows(nil) != nil {
		return false
	}
	within := func(a *big.Rat, lower, upper linear.Limit) bool {
		return allows(lower, a.Num(), a.Denom(), +1) && allows(upper, a.Num(), a.Denom(), -1)
	}
	for x, v := range p.Vars {
		if a := ratOf(values[x]); !v.IsReal && !a.IsInt() || !within(a, v.Range.Lower, v.Range.Upper) {
			return false
		}
	}
	for _, row := range p.Rows {
		if x, whenOne, ok := row.Condition(); ok && (values[x].Sign() != 0) != whenOne {
			continue
		}
		sum := new(big.Rat)
		for _, t := range row.Sum {
			sum.Add(sum, new(big.Rat).Mul(ratOf(t.Coef), ratOf(values[t.Var])))
		}
		if !within(sum, row.Lower, row.Upper) {
			return false
		}
	}
	return true
}

// Best returns [linear.Optimal] and the best value of o, or else [linear.Infeasible] or [linear.Unbounded].
// It eliminates the real variables by Fourier–Motzkin, and tries every value of the integer ones.
// It fails if an integer has an open end, or if the problem is too large for that.
func (p MixedProblem) Best(o linear.Objective) (linear.Status, linear.Number, error) {
	if err := p.checkRows(o.Sum); err != nil {
		return linear.Stopped, linear.Number{}, err
	}
	points, err := search(p.integerBox(), p.holdsOnIntegers)
	if err != nil {
		return linear.Stopped, linear.Number{}, err
	}
	var least *big.Rat
	shadows := map[string][]half{} // by which rows are in force
	for _, point := range points {
		inForce, key := p.mixedRowsAt(point)
		if _, known := shadows[key]; !known {
			if shadows[key], err = p.shadow(inForce, o); err != nil {
				return linear.Stopped, linear.Number{}, err
			}
		}
		switch cost, feasible := leastCost(shadows[key], point); {
		case feasible && cost == nil:
			return linear.Unbounded, linear.Number{}, nil
		case feasible && (least == nil || cost.Cmp(least) < 0):
			least = cost
		}
	}
	if least == nil {
		return linear.Infeasible, linear.Number{}, nil
	}
	if o.Maximize {
		least.Neg(least)
	}
	least.Add(least, ratOf(o.Constant))
	best, err := linear.Fraction(intervals.FromBig(least.Num()), intervals.FromBig(least.Denom()))
	return linear.Optimal, best, err
}

func ratOf(a linear.Number) *big.Rat { return new(big.Rat).SetFrac(a.Num().Big(), a.Den().Big()) }

// checkRows returns an error if a row or the objective names a variable that p lacks.
func (p MixedProblem) checkRows(objective linear.Expr) error {
	named := slices.Clone(objective)
	for _, row := range p.Rows {
		named = append(named, row.Sum...)
		if x, _, ok := row.Condition(); ok {
			named = append(named, x.Times(1))
		}
	}
	for _, t := range named {
		if t.Var < 0 || int(t.Var) >= len(p.Vars) {
			return fmt.Errorf("there is no variable x%d", t.Var)
		}
	}
	return nil
}

// integerBox returns a box around the values of the integer variables, in which the real ones are 0.
func (p MixedProblem) integerBox() box {
	b := make(box, len(p.Vars))
	for x, v := range p.Vars {
		if v.IsReal {
			b[x] = intervals.New(0, 0)
			continue
		}
		if lower, ok := v.Range.Lower.Value(); ok {
			b[x] = intervals.AtLeast(lower.Floor())
		}
		if upper, ok := v.Range.Upper.Value(); ok {
			b[x] = b[x].Intersect(intervals.AtMost(upper.Ceil()))
		}
	}
	return b
}

// holdsOnIntegers reports whether point satisfies the ranges and rows that have no real variable.
func (p MixedProblem) holdsOnIntegers(point Point) bool {
	for x, v := range p.Vars {
		if !v.IsReal && !satisfies(point, v.asRow(linear.Var(x))) {
			return false
		}
	}
	return !slices.ContainsFunc(p.Rows, func(row linear.Constraint) bool {
		return !p.isMixed(row) && isInForce(row, point) && !satisfies(point, row)
	})
}

func (v Variable) asRow(x linear.Var) linear.Constraint {
	return linear.Constraint{Sum: linear.Sum(x.Times(1)), Lower: v.Range.Lower, Upper: v.Range.Upper}
}

func (p MixedProblem) isMixed(row linear.Constraint) bool {
	return slices.ContainsFunc(row.Sum, func(t linear.Term) bool { return p.Vars[t.Var].IsReal })
}

func isInForce(row linear.Constraint, point Point) bool {
	x, whenOne, ok := row.Condition()
	return !ok || point[x].IsZero() != whenOne
}

// mixedRowsAt returns the rows with a real variable that must hold at point, and a key for that set.
func (p MixedProblem) mixedRowsAt(point Point) (rows []linear.Constraint, key string) {
	chosen := make([]byte, len(p.Rows))
	for r, row := range p.Rows {
		if p.isMixed(row) && isInForce(row, point) {
			rows, chosen[r] = append(rows, row), 1
		}
	}
	return rows, string(chosen)
}

// A half is the inequality Σ a[x]·x + a[n]·cost + a[n+1] ≤ 0 over n variables and the cost.
type half struct {
	a    []*big.Int
	from uint64 // the set of the first halves that it is a sum of
}

// shadow returns inequalities over the integers and the cost that hold exactly if some
// real values satisfy the rows and their ranges, at no more than that cost.
func (p MixedProblem) shadow(rows []linear.Constraint, o linear.Objective) ([]half, error) {
	var halves []half
	add := func(sum linear.Expr, sign int64, limit linear.Number, cost int64) {
		halves = append(halves, half{wholeCoefs(len(p.Vars), sum, sign, limit, cost), 1 << len(halves)})
	}
	if o.Maximize {
		add(o.Sum, -1, linear.Number{}, -1)
	} else {
		add(o.Sum, +1, linear.Number{}, -1)
	}
	var reals []linear.Var
	for x, v := range p.Vars {
		if v.IsReal {
			reals, rows = append(reals, linear.Var(x)), append(rows, v.asRow(linear.Var(x)))
		}
	}
	for _, row := range rows {
		if row.Lower.IsStrict() || row.Upper.IsStrict() {
			return nil, errors.New("a real variable has a strict limit")
		}
		if upper, ok := row.Upper.Value(); ok {
			add(row.Sum, +1, upper, 0)
		}
		if lower, ok := row.Lower.Value(); ok {
			add(row.Sum, -1, lower, 0)
		}
	}
	const mostHalves, mostReals = 64, 6
	if len(halves) > mostHalves || len(reals) > mostReals {
		return nil, fmt.Errorf("there are more than %d real variables or %d limits on them", mostReals, mostHalves-1)
	}
	for done, x := range reals {
		// Chernikov's rule: with k variables gone, a sum of more than k+1 of the first halves is redundant.
		halves = eliminate(halves, x, done+2)
	}
	return halves, nil
}

// wholeCoefs returns the half sign·(sum − limit) + cost·(the cost) ≤ 0, scaled to integers.
func wholeCoefs(vars int, sum linear.Expr, sign int64, limit linear.Number, cost int64) []*big.Int {
	rats := make([]big.Rat, vars+2)
	for _, t := range sum {
		rats[t.Var].Add(&rats[t.Var], ratOf(t.Coef))
	}
	rats[vars].SetInt64(cost * sign)
	rats[vars+1].Neg(ratOf(limit))
	scale := big.NewInt(sign)
	for i := range rats {
		scale.Mul(scale, rats[i].Denom())
	}
	a := make([]*big.Int, len(rats))
	for i := range rats {
		a[i] = new(big.Int).Mul(scale, rats[i].Num())
		a[i].Quo(a[i], rats[i].Denom())
	}
	return a
}

// eliminate keeps the halves without x, and adds each pair in which x cancels and that has at most so many sources.
func eliminate(halves []half, x linear.Var, mostSources int) (kept []half) {
	var product big.Int
	for _, up := range halves {
		if up.a[x].Sign() == 0 {
			kept = append(kept, up)
		}
		for _, down := range halves {
			if up.a[x].Sign() <= 0 || down.a[x].Sign() >= 0 || bits.OnesCount64(up.from|down.from) > mostSources {
				continue
			}
			sum := half{make([]*big.Int, len(up.a)), up.from | down.from}
			for i := range sum.a {
				sum.a[i] = new(big.Int).Mul(down.a[i], up.a[x])
				sum.a[i].Sub(sum.a[i], product.Mul(up.a[i], down.a[x]))
			}
			kept = append(kept, sum)
		}
	}
	return kept
}

// leastCost returns the least cost that a shadow allows at point, or nil if it has no least.
func leastCost(shadow []half, point Point) (least *big.Rat, feasible bool) {
	n := len(point)
	values := make([]*big.Int, n)
	for x := range values {
		values[x] = point[x].Big()
	}
	var rest, product, num, den, other big.Int // the least so far is num/den, unless den is 0
	for _, h := range shadow {
		rest.Set(h.a[n+1])
		for x, value := range values {
			rest.Add(&rest, product.Mul(h.a[x], value))
		}
		if h.a[n].Sign() == 0 {
			if rest.Sign() > 0 {
				return nil, false
			}
			continue
		}
		other.Neg(h.a[n]) // cost ≥ rest/other
		if den.Sign() == 0 || new(big.Int).Mul(&rest, &den).Cmp(product.Mul(&num, &other)) > 0 {
			num.Set(&rest)
			den.Set(&other)
		}
	}
	if den.Sign() == 0 {
		return nil, true
	}
	return new(big.Rat).SetFrac(&num, &den), true
}
