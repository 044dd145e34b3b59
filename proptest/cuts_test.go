package proptest_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

func constraintOf(q cuts.Inequality) linear.Constraint {
	c := linear.Constraint{Upper: linear.Inclusive(linear.Whole(q.Upper))}
	for _, t := range q.Terms {
		c.Sum = append(c.Sum, linear.Term{Coef: linear.Whole(t.Coef), Var: linear.Var(t.Var)})
	}
	return c
}

func upperHalf(c linear.Constraint, vars int) half {
	h, _ := halfOf(c, +1, vars)
	return h
}

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

// roundsTo reports whether a positive multiple of h has the left side of g, and rounds to no more than g.
func (h half) roundsTo(g half) bool {
	x := h.first()
	if x < 0 {
		return g.first() < 0 && (h.limit.Sign() < 0 || g.limit.Sign() >= 0)
	}
	num, den := new(big.Int).Abs(g.coefs[x]), new(big.Int).Abs(h.coefs[x])
	return num.Sign() > 0 &&
		slices.EqualFunc(h.coefs, g.coefs, func(a, b *big.Int) bool { return product(a, num).Cmp(product(b, den)) == 0 }) &&
		new(big.Int).Div(product(h.limit, num), den).Cmp(g.limit) <= 0
}

// holdsOn reports whether every point of b satisfies h.
func (h half) holdsOn(b box) bool {
	opposite := half{limit: new(big.Int).Neg(h.limit)}
	for _, a := range h.coefs {
		opposite.coefs = append(opposite.coefs, new(big.Int).Neg(a))
	}
	excess := opposite.room(b, -1) // the greatest value of the left side, less the limit
	return excess != nil && excess.Sign() <= 0
}

// recheck repeats every rounding step of d in math/big, and hands each given inequality to judge.
func recheck(t *rapid.T, d *cuts.Derivation, vars int, judge func(given *cuts.Derivation)) {
	for step := range d.Steps() {
		if step.Rule() == cuts.IsGiven {
			judge(step)
			continue
		}
		require.Equal(t, cuts.ByRounding, step.Rule())
		require.Positive(t, step.Divisor().Sign())
		sum := upperHalf(linear.Constraint{}, vars)
		for _, p := range step.Premises() {
			require.GreaterOrEqual(t, p.Multiplier.Sign(), 0)
			premise := upperHalf(constraintOf(p.From.Inequality()), vars)
			for x, a := range premise.coefs {
				sum.coefs[x].Add(sum.coefs[x], product(a, p.Multiplier.Big()))
			}
			sum.limit.Add(sum.limit, product(premise.limit, p.Multiplier.Big()))
		}
		claim, divisor := upperHalf(constraintOf(step.Inequality()), vars), step.Divisor().Big()
		for x, a := range claim.coefs {
			require.Zero(t, product(a, divisor).Cmp(sum.coefs[x]), "x%d in %v", x, step.Inequality())
		}
		require.Zero(t, sum.limit.Div(sum.limit, divisor).Cmp(claim.limit), "the right side of %v", step.Inequality())
	}
}

func TestEveryCutHasADerivation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyProblems().Draw(t, "problem")
		vars := len(p.Box)
		out := propagate(t, p, append(drawOrder(t), linear.WithBudget(drawBudget(t)))...)
		for _, cut := range out.Cuts() {
			claim, d := upperHalf(cut.Constraint(), vars), cut.Derivation()
			require.False(t, claim.holdsOn(out.Box), "the box implies %s", cut.Name)
			require.True(t, upperHalf(constraintOf(d.Inequality()), vars).roundsTo(claim), "%v is not %s", d.Inequality(), cut.Name)
			recheck(t, d, vars, func(given *cuts.Derivation) {
				leaf, slot := upperHalf(constraintOf(given.Inequality()), vars), given.Slot()
				var holds bool
				switch slot.Kind {
				case cuts.RowUpper, cuts.RowLower:
					sign := map[cuts.SlotKind]int64{cuts.RowUpper: +1, cuts.RowLower: -1}[slot.Kind]
					row, ok := halfOf(p.Rows[slot.Index], sign, vars)
					holds = ok && row.roundsTo(leaf)
				case cuts.VarUpper, cuts.VarLower:
					holds = leaf.coefs[slot.Index].Sign() != 0 && leaf.holdsOn(out.Box)
				case cuts.Cut:
					holds = leaf.holdsOn(out.Box) || slices.ContainsFunc(out.Cuts(), func(other linear.Cut) bool {
						return other.Name != cut.Name && upperHalf(other.Constraint(), vars).roundsTo(leaf)
					})
				}
				require.True(t, holds, "%s takes %v from %+v", cut.Name, given.Inequality(), slot)
			})
		}
	})
}

// givensOf returns the halves of p's rows, each multiplied by its denominators.
func givensOf(p proptest.Problem) (givens []*cuts.Derivation) {
	for i, h := range halvesOf(p) {
		q := cuts.Inequality{Upper: intervals.FromBig(h.limit)}
		for x, a := range h.coefs {
			q.Terms = append(q.Terms, cuts.Term{Coef: intervals.FromBig(a), Var: cuts.Var(x)})
		}
		givens = append(givens, cuts.Given(q, cuts.Slot{Index: int32(i)}))
	}
	return givens
}

func isSameTerm(a, b cuts.Term) bool { return a.Var == b.Var && a.Coef.Equal(b.Coef) }

func TestFastReturnsProvedCutsThatNothingDominates(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyProblems().Draw(t, "problem")
		givens, vars := givensOf(p), len(p.Box)
		found := cuts.Fast(t.Context(), givens)
		for _, cut := range found {
			recheck(t, cut, vars, func(given *cuts.Derivation) { require.True(t, slices.Contains(givens, given)) })
			if len(cut.Inequality().Terms) == 0 {
				require.Len(t, found, 1)
				require.Equal(t, "0 <= -1", cut.Inequality().String())
				return
			}
			for _, other := range slices.Concat(givens, found) {
				if a, b := other.Inequality(), cut.Inequality(); other != cut && slices.EqualFunc(a.Terms, b.Terms, isSameTerm) {
					require.True(t, other.Rule() == cuts.IsGiven && b.Upper.Cmp(a.Upper) < 0, "%v beside %v", b, a)
				}
			}
		}
	})
}

// As a function from the right sides of its premises to its own, a rounding step
// loses no solution, is monotonic and does not depend on the order of the premises.
func TestOneRoundingStepObeysTheLaws(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		planted := proptest.PlantedProblems().Draw(t, "planted")
		natural := rapid.Map(rapid.Int64Range(0, 6), intervals.Of)
		var premises, tighter []cuts.Premise
		for _, given := range givensOf(planted.Problem) {
			m, q := natural.Draw(t, "multiplier"), given.Inequality()
			q.Upper = q.Upper.Sub(natural.Draw(t, "fall"))
			premises, tighter = append(premises, given.Times(m)), append(tighter, cuts.Given(q, given.Slot()).Times(m))
		}
		combine := func(premises []cuts.Premise) cuts.Inequality {
			d, err := cuts.Combine(premises...)
			require.NoError(t, err)
			recheck(t, d, len(planted.Solution), func(*cuts.Derivation) {})
			return d.Inequality()
		}
		cut := combine(premises)
		require.True(t, proptest.Problem{Box: planted.Problem.Box, Rows: []linear.Constraint{constraintOf(cut)}}.Holds(planted.Solution))
		require.LessOrEqual(t, combine(tighter).Upper.Cmp(cut.Upper), 0)
		require.Equal(t, cut.String(), combine(rapid.Permutation(premises).Draw(t, "order")).String())
	})
}

// The separators leave out a sum of two rows that share only the variable it eliminates.
func TestASumOverOneSharedVariableTightensNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := proptest.PlantedProblems().Filter(func(p proptest.Planted) bool { return len(p.Solution) > 2 }).Draw(t, "planted")
		var pair []cuts.Premise
		rows := proptest.Problem{Box: p.Problem.Box}
		size := rapid.SliceOfN(rapid.Int64Range(1, 12), 2, 2).Draw(t, "sizes")
		for side, sign := range []int64{+1, -1} {
			q := cuts.Inequality{Terms: []cuts.Term{{Coef: intervals.Of(sign * size[side])}}}
			for x := 1 + side; x < len(p.Solution); x += 2 {
				q.Terms = append(q.Terms, cuts.Term{Coef: intervals.Of(rapid.Int64Range(-12, 12).Draw(t, "a")), Var: cuts.Var(x)})
			}
			q.Upper = intervals.Of(rapid.Int64Range(0, 12).Draw(t, "slack"))
			for _, term := range q.Terms {
				q.Upper = q.Upper.Add(term.Coef.Mul(p.Solution[term.Var]))
			}
			rows.Rows = append(rows.Rows, constraintOf(q))
			pair = append(pair, cuts.Given(q, cuts.Slot{}).Times(intervals.Of(size[1-side])))
		}
		sum, err := cuts.Combine(pair...)
		require.NoError(t, err)
		stable, settled := crawl(rows, 10)
		require.True(t, settled)
		requireSameBox(t, stable, narrow(t, constraintOf(sum.Inequality()), stable))
	})
}
