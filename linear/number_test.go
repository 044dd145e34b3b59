package linear_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// requireRat checks that got is want, in lowest terms.
func requireRat(t require.TestingT, want *big.Rat, got linear.Number) {
	require.Equal(t, want.String(), got.Num().String()+"/"+got.Den().String())
	require.Equal(t, want.IsInt(), got.IsWhole())
}

func TestDecimalAgreesWithBigRat(t *testing.T) {
	check := func(t require.TestingT, text string) {
		want, ok := new(big.Rat).SetString(text)
		require.True(t, ok, text)
		got, err := linear.Decimal(text)
		require.NoError(t, err)
		requireRat(t, want, got)
	}
	for _, text := range []string{"-0", "-0.0e5", "999999999999999999", "9999999999999999999", "9e17", "9.3e18", "1e-18", "1e-19"} {
		check(t, text)
	}
	decimals := rapid.StringMatching(`[-+]?([0-9]{1,21}(\.[0-9]{0,21})?|\.[0-9]{1,21})([eE][-+]?[0-9]{1,3})?`)
	rapid.Check(t, func(t *rapid.T) { check(t, decimals.Draw(t, "text")) })
}

func TestDecimalRefusesOtherText(t *testing.T) {
	for _, text := range []string{"", "-", ".", "e5", "1e", "1e+", "1e+-2", "-+1", "+-1", ".-5", "1.2.3", "1,5", " 1", "1_0", "0x10", "1/2", "NaN", "inf"} {
		_, err := linear.Decimal(text)
		assert.ErrorContains(t, err, "not a decimal", text)
	}
}

func TestNumberArithmeticAgreesWithBigRat(t *testing.T) {
	part := rapid.OneOf(rapid.Int64(), rapid.SampledFrom([]int64{1, -1, 3037000500, math.MinInt64, math.MaxInt64}))
	draw := func(t *rapid.T) (*big.Rat, linear.Number) {
		num, den := part.Draw(t, "num"), part.Filter(func(n int64) bool { return n != 0 }).Draw(t, "den")
		a, err := linear.Fraction(intervals.Of(num), intervals.Of(den))
		require.NoError(t, err)
		return new(big.Rat).SetFrac(big.NewInt(num), big.NewInt(den)), a
	}
	floor := func(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }
	rapid.Check(t, func(t *rapid.T) {
		p, a := draw(t)
		q, b := draw(t)
		requireRat(t, p, a)
		requireRat(t, new(big.Rat).Neg(p), a.Neg())
		requireRat(t, new(big.Rat).Add(p, q), a.Add(b))
		requireRat(t, new(big.Rat).Sub(p, q), a.Sub(b))
		requireRat(t, new(big.Rat).Mul(p, q), a.Mul(b))
		require.Equal(t, p.Cmp(q), a.Cmp(b))
		require.Equal(t, p.Sign(), a.Sign())
		require.Equal(t, floor(p).String(), a.Floor().String())
		require.Equal(t, floor(new(big.Rat).Neg(p)).String(), a.Ceil().Neg().String())
	})
}

func TestNumberString(t *testing.T) {
	for want, parts := range map[string][2]int64{"0": {0, 5}, "-2": {4, -2}, "-0.125": {-1, 8}, "2/3": {-4, -6}} {
		a, err := linear.Fraction(intervals.Of(parts[0]), intervals.Of(parts[1]))
		require.NoError(t, err)
		assert.Equal(t, want, a.String())
	}
	_, err := linear.Fraction(intervals.Of(1), intervals.Of(0))
	assert.ErrorContains(t, err, "denominator")
}

func TestStringAgreesWithBigRat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		power := func(base, most int64) *big.Int {
			return new(big.Int).Exp(big.NewInt(base), big.NewInt(rapid.Int64Range(0, most).Draw(t, "exponent")), nil)
		}
		den := new(big.Int).Mul(power(2, 90), power(5, 90))
		r := new(big.Rat).SetFrac(big.NewInt(rapid.Int64().Draw(t, "num")), den.Mul(den, power(3, 1)))
		want := r.RatString()
		if places, exact := r.FloatPrec(); exact {
			want = r.FloatString(places)
		}
		a, err := linear.Fraction(intervals.FromBig(r.Num()), intervals.FromBig(r.Denom()))
		require.NoError(t, err)
		require.Equal(t, want, a.String())
	})
}
