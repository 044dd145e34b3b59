package constraints

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// Max states that greatest is the greatest of some variables. With none, there is no solution.
func (m *Model) Max(name string, greatest linear.Var, of ...linear.Var) {
	m.extremum(m.label(name, "max"), signed{greatest, false}, of, slices.MaxFunc)
}

// Min states that least is the least of some variables. With none, there is no solution.
func (m *Model) Min(name string, least linear.Var, of ...linear.Var) {
	m.extremum(m.label(name, "min"), signed{least, true}, of, slices.MinFunc)
}

// extremum takes a minimum as the maximum of the negations. Only the check uses pick.
func (m *Model) extremum(name string, result signed, of []linear.Var, pick func([]linear.Number, func(a, b linear.Number) int) linear.Number) {
	of = slices.Compact(slices.Sorted(slices.Values(of)))
	if !m.accepts(name, result.x) || !m.accepts(name, of...) {
		return
	}
	candidates := make([]signed, len(of))
	for i, x := range of {
		candidates[i] = signed{x, result.isNegated}
	}
	m.maximum(name, result, candidates)
	m.check(name, nil, func(at linear.Values) bool {
		values := make([]linear.Number, len(of))
		for i, x := range of {
			values[i] = at[x]
		}
		return len(values) > 0 && pick(values, linear.Number.Cmp).Cmp(at[result.x]) == 0
	})
}

// maximum states that result is the greatest of the candidates.
func (m *Model) maximum(name string, result signed, candidates []signed) {
	for _, c := range candidates {
		m.AddPart(name, result.sum().Minus(c.sum()).AtLeast(0))
	}
	switch {
	case len(candidates) == 0:
		m.clause(name)
	case len(candidates) == 1:
		m.AddPart(name, result.sum().Minus(candidates[0].sum()).AtMost(0))
	case m.numValues(result.x) <= 2: // a clause for each value
		values := mirrored(m.Domain(result.x), result.isNegated)
		lower, _ := values.Lower()
		upper, _ := values.Upper()
		for _, v := range []intervals.Int{lower, upper} {
			literals := []linear.Literal{result.atLeast(v).Not()}
			for _, c := range candidates {
				literals = append(literals, c.atLeast(v))
			}
			m.clause(name, literals...)
		}
	default:
		m.AddPropagator(newReached(name, result, candidates, nil))
		m.relaxMaximum(name, result, candidates)
	}
}

// relaxMaximum adds the row max xᵢ ≤ max lᵢ + Σ (xᵢ − lᵢ), if each xᵢ has a lower end lᵢ.
func (m *Model) relaxMaximum(name string, result signed, candidates []signed) {
	sum := result.sum().Times(linear.Int(-1))
	var total, highest intervals.Int
	for i, c := range candidates {
		lower, ok := mirrored(m.Domain(c.x), c.isNegated).Lower()
		if !ok {
			return
		}
		if i == 0 || lower.Cmp(highest) > 0 {
			highest = lower
		}
		sum, total = append(sum, c.sum()...), total.Add(lower)
	}
	m.AddImplied(name, notBelow(sum, total.Sub(highest)))
}
