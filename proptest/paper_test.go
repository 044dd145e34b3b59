package proptest_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// cancelling returns the multiple of a bound that takes a term out of a row, or false if that end is open.
func cancelling(term cuts.Term, b box) (cuts.Premise, bool) {
	sign := intervals.Of(int64(-term.Coef.Sign()))
	end, ok := b[term.Var].Upper()
	if term.Coef.Sign() > 0 {
		end, ok = b[term.Var].Lower()
	}
	bound := cuts.Inequality{Terms: []cuts.Term{{Coef: sign, Var: term.Var}}, Upper: sign.Mul(end)}
	return cuts.Given(bound, cuts.Slot{}).Times(term.Coef.Abs()), ok
}

// cutBounds narrows b by cutting planes alone. For each term aᵢxᵢ of each half of a row, it
// adds the bounds that cancel the other terms, divides by |aᵢ| and rounds.
func cutBounds(t require.TestingT, row linear.Constraint, b box) box {
	next := slices.Clone(b)
	for _, given := range givensOf(proptest.Problem{Box: b, Rows: []linear.Constraint{row}}) {
		if given.Inequality().IsContradiction() {
			return box{intervals.New(1, 0)}
		}
		terms := given.Inequality().Terms
		for i, term := range terms {
			premises := []cuts.Premise{given.Times(intervals.Of(1))}
			for j, other := range terms {
				if premise, ok := cancelling(other, b); ok && j != i {
					premises = append(premises, premise)
				}
			}
			if len(premises) < len(terms) {
				continue
			}
			cut, err := cuts.Round(term.Coef.Abs(), premises...)
			require.NoError(t, err)
			q := cut.Inequality()
			require.Len(t, q.Terms, 1)
			require.True(t, isSameTerm(q.Terms[0], cuts.Term{Coef: intervals.Of(int64(term.Coef.Sign())), Var: term.Var}))
			bound := intervals.AtMost(q.Upper)
			if term.Coef.Sign() < 0 {
				bound = intervals.AtLeast(q.Upper.Neg())
			}
			next[term.Var] = next[term.Var].Intersect(bound)
		}
	}
	return next
}

func TestExample10TheBoundsRuleIsACuttingPlane(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyProblems().Draw(t, "problem")
		for _, row := range p.Rows {
			requireSameBox(t, cutBounds(t, row, p.Box), narrow(t, row, p.Box))
		}
	})
}

func TestExample10TheBoundsRuleIsNotIdempotent(t *testing.T) {
	const x, y linear.Var = 0, 1
	row, b := linear.Sum(x.Times(3), y.Times(-5)).Equal(4), box{intervals.New(0, 9), intervals.New(1, 8)}
	for _, upper := range []int64{9, 8, 8} {
		want := box{intervals.New(3, upper), intervals.New(1, 4)}
		requireSameBox(t, want, cutBounds(t, row, b))
		var err error
		b, err = row.Narrow(b)
		require.NoError(t, err)
		requireSameBox(t, want, b)
	}
}
