package intervals_test

import (
	"encoding/json"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
)

// edges returns the integers next to each size at which a sum, a product or the representation changes.
func edges() []*big.Int {
	centres := []*big.Int{big.NewInt(6), big.NewInt(3037000500)} // the second is ⌈√2⁶³⌉
	for _, power := range []uint{0, 31, 32, 53, 62, 63, 64, 126, 127, 128, 200} {
		centres = append(centres, new(big.Int).Lsh(big.NewInt(1), power))
	}
	var all []*big.Int
	for _, centre := range centres {
		for _, offset := range []int64{-1, 0, 1} {
			n := new(big.Int).Add(centre, big.NewInt(offset))
			all = append(all, n, new(big.Int).Neg(n))
		}
	}
	return all
}

// requireSame checks got through every way of reading it, so that a negative zero or a
// small value in the large form is caught where it is made.
func requireSame(t *testing.T, want *big.Int, got intervals.Int, what ...any) {
	t.Helper()
	small, fits := got.Int64()
	require.Equal(t, want.String(), got.String(), what...)
	require.Zero(t, want.Cmp(got.Big()), what...)
	require.Equal(t, want.Sign(), got.Sign(), what...)
	require.Equal(t, want.Sign() == 0, got.IsZero(), what...)
	require.Equal(t, want.BitLen(), got.BitLen(), what...)
	require.Equal(t, want.IsInt64(), fits, what...)
	require.True(t, fits && small == want.Int64() || !fits && small == 0, what...)
}

func floor(a, d *big.Int) *big.Int {
	r := new(big.Rat).SetFrac(a, d)
	return new(big.Int).Div(r.Num(), r.Denom())
}

func TestArithmeticAgreesWithBig(t *testing.T) {
	for _, a := range edges() {
		for _, b := range edges() {
			x, y := intervals.FromBig(a), intervals.FromBig(b)
			requireSame(t, new(big.Int).Add(a, b), x.Add(y), "%v + %v", a, b)
			requireSame(t, new(big.Int).Sub(a, b), x.Sub(y), "%v - %v", a, b)
			requireSame(t, new(big.Int).Mul(a, b), x.Mul(y), "%v * %v", a, b)
			requireSame(t, new(big.Int).GCD(nil, nil, a, b), x.GCD(y), "gcd(%v, %v)", a, b)
			require.Equal(t, a.Cmp(b), x.Cmp(y), "%v against %v", a, b)
			require.Equal(t, a.Cmp(b) == 0, x.Equal(y), "%v = %v", a, b)
			if b.Sign() != 0 {
				down := floor(a, b)
				rest := new(big.Int).Sub(a, new(big.Int).Mul(b, down))
				up := new(big.Int).Add(down, big.NewInt(int64(rest.Sign()*rest.Sign())))
				requireSame(t, down, x.FloorDiv(y), "floor(%v / %v)", a, b)
				requireSame(t, up, x.CeilDiv(y), "ceil(%v / %v)", a, b)
				requireSame(t, rest, x.Mod(y), "%v mod %v", a, b)
			}
			requireSame(t, a, x, "the left operand changed")
			requireSame(t, b, y, "the right operand changed")
		}
	}
}

func TestConversionsAgreeWithBig(t *testing.T) {
	for _, a := range edges() {
		x, err := intervals.Parse(a.String())
		require.NoError(t, err)
		requireSame(t, a, x)
		requireSame(t, new(big.Int).Neg(a), x.Neg(), "-(%v)", a)
		requireSame(t, new(big.Int).Abs(a), x.Abs(), "|%v|", a)

		nearest, _ := a.Float64()
		assert.Equal(t, math.Float64bits(nearest), math.Float64bits(x.Float64()))
		text, err := x.AppendText([]byte("n="))
		require.NoError(t, err)
		assert.Equal(t, "n="+a.String(), string(text))
		text, err = json.Marshal(x)
		require.NoError(t, err)
		assert.Equal(t, a.String(), string(text))
	}
}

func TestIntSharesNothingWithBig(t *testing.T) {
	for _, a := range edges() {
		source := new(big.Int).Set(a)
		x := intervals.FromBig(source)
		source.SetInt64(5)
		x.Big().SetInt64(5)
		requireSame(t, a, x)
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]int64{"+7": 7, "-0": 0, "007": 7, "-0000000000000000000000001": -1} {
		got, err := intervals.Parse(text)
		require.NoError(t, err)
		requireSame(t, big.NewInt(want), got)
	}
	for _, text := range []string{"", "-", " 1", "1 ", "1.0", "1e3", "0x10", "1_000", "--1", "99999999999999999999x"} {
		_, err := intervals.Parse(text)
		require.ErrorContains(t, err, "is not an integer", text)
	}
}

func TestDivisionByZeroPanics(t *testing.T) {
	for _, x := range []intervals.Int{intervals.Of(1), intervals.Of(math.MinInt64).Neg()} {
		assert.Panics(t, func() { x.FloorDiv(intervals.Int{}) })
		assert.Panics(t, func() { x.CeilDiv(intervals.Int{}) })
		assert.Panics(t, func() { x.Mod(intervals.Int{}) })
	}
}

func TestSmallValuesDoNotAllocate(t *testing.T) {
	a, b := intervals.Of(-1<<40), intervals.Of(12345)
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		a.Mul(b).Add(a).Sub(b).FloorDiv(b).CeilDiv(b.Neg()).Abs().Mod(b).GCD(a).Cmp(b)
	}))
}
