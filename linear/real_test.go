package linear_test

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func numberOfRat(a *big.Rat) linear.Number {
	n, _ := linear.Fraction(intervals.FromBig(a.Num()), intervals.FromBig(a.Denom()))
	return n
}

func over(num, den int64) linear.Number { return numberOfRat(big.NewRat(num, den)) }

func between(lower, upper linear.Number) linear.Range {
	return linear.Range{Lower: linear.Inclusive(lower), Upper: linear.Inclusive(upper)}
}

func TestRangesAreRoundedByKindOfVariable(t *testing.T) {
	sys, r := linear.NewSystem(), between(over(-1, 3), over(5, 2))
	x, n := sys.Real("x", r), sys.Var("n", intervals.All())
	sys.SetRange(n, r)
	assert.Equal(t, "-1/3..2.5 -1..3 0..2", sys.Range(x).String()+" "+sys.Domain(x).String()+" "+sys.Range(n).String())
	assert.Equal(t, []bool{true, false}, []bool{sys.IsReal(x), sys.IsReal(n)})

	clone := sys.Clone()
	clone.SetDomain(x, intervals.New(4, 5))
	clone.SetRange(n, linear.Range{Lower: linear.Strict(linear.Int(1)), Upper: linear.Strict(linear.Int(4))})
	assert.Equal(t, "4..5 2..3", clone.Range(x).String()+" "+clone.Domain(n).String())
	assert.True(t, clone.IsReal(x))
	assert.True(t, sys.Range(x).Equal(r))

	sys.SetRange(x, between(over(2, 3), over(1, 2)))
	assert.True(t, sys.Domain(x).IsEmpty())
}

func TestWhatRealsCannotDoIsAnError(t *testing.T) {
	const x, n linear.Var = 0, 1
	for message, misuse := range map[string]func(*linear.System) error{
		`variable "y": a real variable cannot have a strict limit`: func(s *linear.System) error {
			s.Real("y", linear.Range{Upper: linear.Strict(linear.Int(1))})
			return s.Err()
		},
		`row r1: a strict limit needs integer variables, and "x" is real`: func(s *linear.System) error {
			s.Add("", linear.Sum(n.Times(1), x.Times(1)).Below(1))
			return s.Err()
		},
		`row r1: the indicator "x" must be an integer variable, not a real one`: func(s *linear.System) error {
			s.Add("", linear.Sum(n.Times(1)).AtMost(0).OnlyIf(x))
			return s.Err()
		},
		`propagator own needs integer variables, and "x" is real`: func(s *linear.System) error {
			s.AddPropagator(linear.Propagator{Name: "own", Vars: []linear.Var{x}, New: func() linear.Reducer { return notSeven{} }})
			return s.Err()
		},
		`the propagator own has no linear relaxation`: func(s *linear.System) error {
			s.AddPropagator(linear.Propagator{Name: "own", Vars: []linear.Var{n}, New: func() linear.Reducer { return notSeven{} }})
			return s.Relaxed().Err()
		},
		`counting or listing solutions needs integer variables, and "x" is real`: func(s *linear.System) error {
			_, _, err := linear.Count(t.Context(), s)
			return err
		},
	} {
		sys := linear.NewSystem()
		sys.Real("x", between(linear.Int(0), linear.Int(1)))
		sys.Var("n", intervals.New(0, 1))
		assert.EqualError(t, misuse(sys), message)
	}
}

func TestViolationsOfFractions(t *testing.T) {
	sys := linear.NewSystem()
	x, on := sys.Real("x", between(linear.Int(0), over(1, 3))), sys.Var("on", intervals.New(0, 1))
	sys.Add("low", linear.Sum(x.Times(7)).AtMost(1).OnlyIf(on))
	for want, values := range map[string]linear.Values{
		"":                 {over(1, 7), linear.Int(1)},
		"x 1/6;":           {over(1, 2), linear.Int(0)},
		"on 0.001;":        {over(1, 3), over(1, 1000)},
		"on 0.25;low 4/3;": {over(1, 3), over(3, 4)},
	} {
		violations, err := sys.ViolationsAt(values)
		require.NoError(t, err)
		got := ""
		for _, v := range violations {
			got += v.Name + " " + v.Excess().String() + ";"
			assert.Equal(t, v.Name == "on", v.Kind == linear.OfIntegrality)
		}
		assert.Equal(t, want, got)
	}
}

func TestRelaxedKeepsWhatStrictLimitsAndConditionsMeant(t *testing.T) {
	sys := linear.NewSystem()
	x, on := sys.Real("x", between(over(-1, 2), over(10, 3))), sys.Var("on", intervals.New(0, 1))
	sys.Add("band", linear.Sum(x.Times(1)).Between(1, 2).OnlyIf(on))
	sys.Add("strict", linear.Sum(on.Times(2)).Below(2))
	relaxed := sys.Relaxed()
	require.NoError(t, relaxed.Err())
	require.Equal(t, 2, relaxed.NumReals())
	var got []string
	for r := range linear.Row(relaxed.NumRows()) {
		c := relaxed.Constraint(r)
		got = append(got, relaxed.RowName(r), c.Sum[len(c.Sum)-1].Coef.String(), linear.Range{Lower: c.Lower, Upper: c.Upper}.String())
	}
	assert.Equal(t, []string{"band", "4/3", "..10/3", "strict", "2", "..1", "band", "-1.5", "-0.5.."}, got)
}

// The denominators are many and unrelated, so that only some of the values are brought to a common one.
func TestValueAtAgreesWithRationalArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, dens := range []int64{1, 6, 1 << 62} {
		var e linear.Expr
		var values linear.Values
		want := new(big.Rat)
		for x := range linear.Var(100) {
			coef, value := big.NewRat(rng.Int64N(19)-9, 1+rng.Int64N(4)), big.NewRat(rng.Int64N(19)-9, 1+rng.Int64N(dens))
			e, values = append(e, linear.Term{Coef: numberOfRat(coef), Var: x}), append(values, numberOfRat(value))
			want.Add(want, value.Mul(value, coef))
		}
		assert.Equal(t, numberOfRat(want).String(), e.ValueAt(values).String())
	}
}

// BenchmarkViolationsAtVertex checks 3,000 values with one denominator of 3,000 digits against 30,000 terms.
func BenchmarkViolationsAtVertex(b *testing.B) {
	const size, perRow = 3000, 10
	rng, sys := rand.New(rand.NewPCG(1, 2)), linear.NewSystem()
	long := func() *big.Int {
		words := make([]big.Word, 156)
		for i := range words {
			words[i] = big.Word(rng.Uint64())
		}
		return new(big.Int).SetBits(words)
	}
	den, values := long(), make(linear.Values, size)
	for x := range values {
		sys.Real(linear.Int(int64(x)).String(), linear.Range{Lower: linear.Inclusive(linear.Int(0))})
		values[x] = numberOfRat(new(big.Rat).SetFrac(long(), den))
	}
	for range size {
		var e linear.Expr
		for range perRow {
			e = append(e, linear.Term{Coef: over(1+rng.Int64N(9999), 1000), Var: linear.Var(rng.IntN(size))})
		}
		sys.Add("", e.AtLeast(0))
	}
	for b.Loop() {
		violations, err := sys.ViolationsAt(values)
		require.NoError(b, err)
		require.Empty(b, violations)
	}
}

// A probe that is run again for its proof reaches a weaker bound on the real variable here, since small gains are skipped.
func TestAProbeClaimsOnlyWhatItsProofReaches(t *testing.T) {
	sys := linear.NewSystem()
	x := sys.Vars("x", 4, intervals.New(0, 1))
	sys.Real("idle", linear.RangeOf(intervals.New(0, 0)))
	r := sys.Real("r", linear.RangeOf(intervals.New(-1000, 0)))
	sys.Add("", linear.Sum(x[1].Times(9), r.Times(5), x[2].Times(1e9)).AtLeast(0))
	sys.Add("", linear.Sum(x[0].Times(5), x[1].Times(5), x[2].Times(-9), r.Times(4)).Equal(0))
	sys.Maximize(linear.Sum(r.Times(-1)))
	var text bytes.Buffer
	_, err := linear.Solve(t.Context(), sys, linear.WithCertificate(&text), linear.WithThreads(1))
	require.NoError(t, err)
	proof, err := linear.Verify(t.Context(), sys, &text)
	require.NoError(t, err)
	optimum, _ := proof.Optimum()
	require.Equal(t, "1.25", optimum.String())
}
