package cuts_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
)

var of = intervals.Of

func term(a int64, x int) cuts.Term { return cuts.Term{Coef: of(a), Var: cuts.Var(x)} }

func given(upper int64, terms ...cuts.Term) *cuts.Derivation {
	return cuts.Given(cuts.Inequality{Terms: terms, Upper: of(upper)}, cuts.Slot{})
}

// row returns Σ coefs[i]·xi ≤ upper.
func row(upper int64, coefs ...int64) *cuts.Derivation {
	var terms []cuts.Term
	for x, a := range coefs {
		terms = append(terms, term(a, x))
	}
	return given(upper, terms...)
}

func TestGivenTidiesACopy(t *testing.T) {
	terms := []cuts.Term{term(2, 5), term(-1, 1), term(4, 3), term(0, 0), term(-4, 3), term(1, 5)}
	slot := cuts.Slot{Kind: cuts.RowLower, Index: 7}
	d := cuts.Given(cuts.Inequality{Terms: terms, Upper: of(-2)}, slot)

	assert.Equal(t, "-x1 + 3x5 <= -2", d.Inequality().String())
	assert.Equal(t, term(2, 5), terms[0])
	assert.Equal(t, slot, d.Slot())
	assert.Equal(t, cuts.IsGiven, d.Rule())
	assert.Empty(t, d.Premises())
}

func TestRound(t *testing.T) {
	for want, step := range map[string]struct {
		divisor  int64
		premises []cuts.Premise
	}{
		"0 <= 0":           {1, nil},
		"x0 - 2x1 <= -4":   {2, []cuts.Premise{row(-7, 2, -4).Times(of(1))}},
		"2x0 + 4x1 <= 3":   {2, []cuts.Premise{row(7, 4, 8).Times(of(1))}},
		"x1 <= 2":          {5, []cuts.Premise{row(3, 2, 1).Times(of(3)), row(2, -3, 1).Times(of(2))}},
		"-x0 <= 1":         {1, []cuts.Premise{row(9, 1, 1).Times(of(0)), row(1, -1).Times(of(1))}},
		"0 <= -1":          {1, []cuts.Premise{row(0, 1, -1).Times(of(1)), row(-1, -1, 1).Times(of(1))}},
		"4x0 + 4x1 <= -12": {1 << 62, []cuts.Premise{row(-3<<31, 1<<31, 1<<31).Times(of(1 << 33))}},
	} {
		d, err := cuts.Round(of(step.divisor), step.premises...)
		require.NoError(t, err, want)
		assert.Equal(t, want, d.Inequality().String())
		assert.Equal(t, cuts.ByRounding, d.Rule())
		assert.Equal(t, of(step.divisor), d.Divisor())
		assert.Equal(t, step.premises, d.Premises())
	}
}

func TestRoundRefusesUnsoundSteps(t *testing.T) {
	d := row(3, 2, 3)
	for want, step := range map[string]struct {
		divisor int64
		premise cuts.Premise
	}{
		"the divisor 0 is not positive":             {0, d.Times(of(1))},
		"the divisor -1 is not positive":            {-1, d.Times(of(1))},
		"the multiplier -1 is negative":             {1, d.Times(of(-1))},
		"2 does not divide the coefficient 3 of x1": {2, d.Times(of(1))},
		"a premise is nil":                          {1, cuts.Premise{}},
	} {
		_, err := cuts.Round(of(step.divisor), step.premise)
		require.EqualError(t, err, want)
	}
	_, err := cuts.Combine(d.Times(of(-1)))
	require.Error(t, err)
}

func TestCombineTakesTheGreatestDivisor(t *testing.T) {
	premise := row(-1, math.MinInt64, math.MinInt64)
	d, err := cuts.Combine(premise.Times(of(3)))
	require.NoError(t, err)
	assert.Equal(t, "-x0 - x1 <= -1", d.Inequality().String())
	assert.Equal(t, "27670116110564327424", d.Divisor().String())
	assert.Equal(t, row(-1, math.MinInt64, math.MinInt64), premise)
}

func TestStepsYieldsEachOnceAfterItsPremises(t *testing.T) {
	want := []*cuts.Derivation{row(1, 1)}
	for i := range 100 { // as a tree, this has 2¹⁰⁰ leaves
		d, err := cuts.Combine(want[i].Times(of(1)), want[i].Times(of(2)))
		require.NoError(t, err)
		want = append(want, d)
	}
	assert.True(t, slices.Equal(want, slices.Collect(want[100].Steps())))
	for step := range want[100].Steps() {
		assert.Same(t, want[0], step)
		break
	}
}
