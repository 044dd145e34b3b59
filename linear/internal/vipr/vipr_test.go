package vipr

import (
	"math/big"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func whole(n int64) *big.Rat { return big.NewRat(n, 1) }

// sample is: minimize x + y + 10 for x, y in 0..9 with 2x + 2y ≥ 3 and x − y ≤ 5. The minimum is 12.
func sample() *Model {
	box := Range{whole(0), whole(9)}
	return &Model{
		Vars: []Variable{{Name: "x", Range: box}, {Name: "y", Range: box}},
		Rows: []Row{
			{Name: "need", Terms: []Term{{0, whole(2)}, {1, whole(2)}}, Range: Range{Lower: whole(3)}},
			{Name: "gap", Terms: []Term{{0, whole(1)}, {1, whole(-1)}}, Range: Range{Upper: whole(5)}},
		},
		Objective: []Term{{0, whole(1)}, {1, whole(1)}},
		Constant:  whole(10),
	}
}

const (
	head = `% a comment
VER 1.0
VAR 2 y x
INT 2 0 1
OBJ min 2 0 1 1 1
CON 2 1
need L -1.5 2 0 -1 1 -1
top L 9 1 1 1
RTP range 2 2
SOL 1 best 1 0 2
`
	bySplit = head + `DER 6
down L 1 OBJ { asm } -1
up G 2 OBJ { asm } -1
none G 1 0 { lin 2 0 -2 2 -2 } 5
both G 2 OBJ { uns 4 2 3 3 } -1 global
mine L 3 1 1 1 { asm } -1
less L 4 1 1 1 { lin 1 6 1 } -1
`
	byRounding = head + "DER 1\nround G 2 OBJ { rnd 1 0 -1 } -1"
	byCutoff   = head + "DER 3\nbetter L 1 OBJ { sol } -1\nlow L 0 1 1 1 { lin 2 0 1 2 1 } -1\nnone G 1 0 { lin 2 0 -2 2 -2 } -1\n"
)

func show(r Range) string {
	end := func(a *big.Rat) string {
		if a == nil {
			return ""
		}
		return a.RatString()
	}
	return end(r.Lower) + ".." + end(r.Upper)
}

func TestEachRuleProvesTheOptimumAndNoConditionalBound(t *testing.T) {
	for _, text := range []string{bySplit, byRounding, byCutoff, strings.ReplaceAll(bySplit, "\n", "\r\n")} {
		proof, err := Check(t.Context(), sample(), iotest.OneByteReader(strings.NewReader(text)))
		require.NoError(t, err, text)
		assert.False(t, proof.Infeasible)
		assert.Equal(t, "12..12", show(proof.Optimum))
		assert.Equal(t, "..9", show(proof.Bounds[0]))
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct {
		text, old, new string
		line           int64
		step, reason   string
	}{
		{bySplit, "VER", "NAME", 2, "", "not a VIPR certificate"},
		{bySplit, "VER 1.0", "VER 2.0", 2, "", "expected version 1.0"},
		{bySplit, "2 y x", "2 y z", 3, "", `no variable "z"`},
		{bySplit, "2 y x", "2 y y", 3, "", "listed twice"},
		{bySplit, "2 y x", "1 y", 3, "", `"x" is not in the certificate`},
		{bySplit, "VAR 2", "VAR 2000000000", 4, "", `no variable "INT"`},
		{bySplit, "INT 2 0 1", "INT 2 0 -1", 4, "", `found "-1"`},
		{bySplit, "INT 2 0 1", "INT 2 0 2", 4, "", "no variable with the index 2"},
		{bySplit, "min", "max", 5, "", "opposite direction"},
		{bySplit, "min 2 0 1 1 1", "min 2 0 1 1 2", 5, "", "not the model's"},
		{bySplit, "min 2 0 1 1 1", "min 0", 5, "", "not the model's"},
		{bySplit, "min 2 0 1 1 1", "min OBJ", 5, "", `found "OBJ"`},
		{bySplit, "-1.5", "-1.6", 7, "need", "-x - y <= -8/5 is no row"},
		{bySplit, "need L", "need E", 7, "need", "is no row"},
		{bySplit, "top L 9 1 1 1", "top G 1 0", 8, "top", "0 >= 1 is no row"},
		{bySplit, "top L 9 1 1 1", "top L 9 2 1 1 1 1", 8, "top", "two terms"},
		{bySplit, "-1.5", "1e999999999", 7, "need", "expected a number"},
		{bySplit, "-1.5", "1/0", 7, "need", "expected a number"},
		{bySplit, "-1.5", "3/-2", 7, "need", "expected a number"},
		{bySplit, "-1.5", strings.Repeat("1", maxWord), 7, "need", "a word is longer"},
		{bySplit, "range 2 2", "range 1 1", 9, "", "no solution reaches"},
		{bySplit, "range 2 2", "range 3 inf", 9, "", "show only OBJ >= 2"},
		{bySplit, "best 1 0 2", "best 1 1 6", 10, "best", `the row "gap"`},
		{bySplit, "best 1 0 2", "best 1 0 10", 10, "best", `the bounds of "y"`},
		{bySplit, "best 1 0 2", "best 1 0 3/2", 10, "best", "no integer"},
		{bySplit, "DER 6", "DER 99999999999999999999", 11, "", "a number of steps"},
		{bySplit, "DER 6", "DER 2000000000", 17, "", "cut short"},
		{bySplit, "DER 6", "DER 5", 17, "", "expected the end"},
		{bySplit, "0 -2 2 -2", "0 -2 2 2", 14, "none", "add an inequality"},
		{bySplit, "0 -2 2 -2", "0 -2 4 -2", 14, "none", "does not come before"},
		{bySplit, "0 -2 2 -2", "0 -2 -1 -2", 14, "none", `found "-1"`},
		{bySplit, "0 -2 2 -2", "0 -2 2 -1", 14, "none", "the sum gives x + y >= 2, not 0 >= 1"},
		{bySplit, "lin 2 0", "lin weak { 0 } 2 0", 14, "none", "marked weak"},
		{bySplit, "lin 2 0", "lin incomplete 0", 14, "none", "marked incomplete"},
		{bySplit, "up G 2", "up G 3", 15, "both", "not the two cases"},
		{bySplit, "up G 2 OBJ", "up G 2 1 0 1", 15, "both", "not the two cases"},
		{bySplit, "INT 2 0 1", "INT 1 0", 15, "both", "not the two cases"},
		{bySplit, "both G 2", "both G 3", 15, "both", "the second case gives"},
		{bySplit, "uns 4 2 3 3", "uns 4 3 3 2", 9, "", "show only OBJ >= 3/2"},
		{bySplit, "lin 1 6 1", "lin 1 4 1", 17, "less", "last use"},
		{byRounding, "INT 2 0 1", "INT 0", 12, "round", "cannot be rounded"},
		{byRounding, "OBJ { rnd 1 0 -1", "2 0 1/2 1 1/2 { rnd 1 0 -1/2", 12, "round", "cannot be rounded"},
		{byRounding, "rnd", "lin", 12, "round", "gives x + y >= 3/2"},
		{byRounding, "OBJ { rnd", "2 0 2 1 1 { rnd", 12, "round", `differ at "y"`},
		{byRounding, "range 2 2\nSOL 1 best 1 0 2", "infeas\nSOL 0", 9, "", "no step free of assumptions"},
		{byCutoff, "range 2 2", "infeas", 10, "best", "but this is one"},
		{byCutoff, "range 2 2", "range 3 inf", 9, "", "show only OBJ >= 2"},
		{byCutoff, "range 2 2\nSOL 1 best 1 0 2", "infeas\nSOL 0", 12, "better", "needs a solution"},
		{byCutoff, "better L 1", "better L 0", 12, "better", "gives x + y <= 1"},
		{byCutoff, "INT 2 0 1", "INT 0", 12, "better", "gives x + y <= 2"},
	} {
		require.Contains(t, c.text, c.old)
		_, err := Check(t.Context(), sample(), strings.NewReader(strings.Replace(c.text, c.old, c.new, 1)))
		var fault *Error
		require.ErrorAs(t, err, &fault, c.reason)
		assert.Contains(t, fault.Reason, c.reason)
		assert.Equal(t, Error{c.line, c.step, fault.Reason}, *fault)
	}
}

func TestEveryTruncationIsAFault(t *testing.T) {
	for size := range len(bySplit) - 1 {
		_, err := Check(t.Context(), sample(), strings.NewReader(bySplit[:size]))
		var fault *Error
		require.ErrorAs(t, err, &fault, size)
	}
}

func TestSpellingsOfNames(t *testing.T) {
	m := &Model{Vars: []Variable{{Name: " a%"}, {Name: "t_b"}, {Name: "b"}}, Constant: whole(0)}
	for _, names := range []string{
		"3\n%20a%25 t_b b", "3 t_~20a% t_t_b t_b", "4 ~20~~1 t_b b ~one", "3\n% 3 names\n%20a%25 t_b b",
	} {
		text := "VER 1.0 VAR " + names + " INT 0 OBJ min 0 CON 0 0 RTP range -inf inf SOL 0 DER 0"
		_, err := Check(t.Context(), m, strings.NewReader(text))
		assert.NoError(t, err, names)
	}
}

func TestNumbersAgreeWithTheStandardLibrary(t *testing.T) {
	for _, text := range []string{"0", "-0", "+7", "-3/7", "6/4", "1.", "-.5", "1.25e3", "5E-2", "999999999999999999", "-9223372036854775809"} {
		got, ok := parseNumber([]byte(text))
		require.True(t, ok, text)
		want, _ := new(big.Rat).SetString(text)
		assert.Zero(t, want.Cmp(got.rat()), text)
	}
	for _, text := range []string{"", "-", ".", "--1", ".-5", "1e", "0x10", "1_0", "1/2/3", "1.5/2", "inf", "1e-1001"} {
		_, ok := parseNumber([]byte(text))
		assert.False(t, ok, text)
	}
}

// FuzzCheck demands that any text is refused with an Error or proves only what is true of the sample.
func FuzzCheck(f *testing.F) {
	for _, text := range []string{bySplit, byRounding, byCutoff} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		proof, err := Check(t.Context(), sample(), strings.NewReader(text))
		if err != nil {
			var fault *Error
			require.ErrorAs(t, err, &fault)
			return
		}
		require.False(t, proof.Infeasible)
		require.True(t, proof.Optimum.has(whole(12)))
		for _, bounds := range proof.Bounds {
			require.True(t, Range{whole(0), whole(9)}.within(bounds))
		}
	})
}
