package linear_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

func ExampleVerify() {
	sys := linear.NewSystem()
	x := sys.Var("x", intervals.New(0, 9))
	sys.Add("half", linear.Sum(x.Times(2)).AtMost(7))

	const certificate = `VER 1.0
VAR 1 x
INT 1 0
OBJ min 0
CON 1 0
half L 7  1 0 2
RTP range -inf inf
SOL 0
DER 1
rounded L %d  1 0 1  { rnd 1 0 1/2 } -1`
	for _, upper := range []int{3, 2} {
		proof, err := linear.Verify(context.Background(), sys, strings.NewReader(fmt.Sprintf(certificate, upper)))
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println("x in", proof.Intervals[x])
	}
	// Output:
	// x in 0..3
	// line 10, at "rounded": rounding gives x <= 3, not x <= 2
}

// switched has the maximum 10/3 + 5 at x = 10, where b is 0.
func switched(t *testing.T) *linear.System {
	t.Helper()
	sys := linear.NewSystem()
	x, b := sys.Var("x", intervals.New(0, 10)), sys.Var("b", intervals.New(0, 1))
	sys.Add("cap", linear.Sum(x.Times(1)).AtMost(4).OnlyIf(b))
	third, err := linear.Fraction(intervals.Of(1), intervals.Of(3))
	require.NoError(t, err)
	sys.SetObjective(linear.Objective{Sum: linear.Sum(linear.Term{Coef: third, Var: x}), Constant: linear.Int(5), Maximize: true})
	return sys
}

const switchedProof = `VER 1.0 VAR 2 x b INT 2 0 1 OBJ max 1 0 1/3
CON 2 0 cap L 10 2 0 1 1 6  low G 0 1 1 1
RTP range 10/3 10/3 SOL 1 best 1 0 10
DER 1 top L 10/3 OBJ { lin 2 0 1/3 1 -2 } -1`

func TestVerifyReadsConditionalRowsAndAddsTheConstant(t *testing.T) {
	proof, err := linear.Verify(t.Context(), switched(t), strings.NewReader(switchedProof))
	require.NoError(t, err)
	optimum, settled := proof.Optimum()
	assert.True(t, settled)
	assert.Equal(t, "25/3", optimum.String())

	for _, change := range [][2]string{{"10 2 0 1 1 6", "4 1 0 1"}, {"best 1 0 10", "best 2 0 10 1 1"}} {
		_, err = linear.Verify(t.Context(), switched(t), strings.NewReader(strings.Replace(switchedProof, change[0], change[1], 1)))
		var fault *linear.CertificateError
		require.ErrorAs(t, err, &fault)
		assert.Contains(t, fault.Error(), "cap")
	}
}

func TestVerifyDoesNotBlameTheCertificateForOtherFailures(t *testing.T) {
	broken := errors.New("broken")
	for size := range len(switchedProof) + 1 {
		_, err := linear.Verify(t.Context(), switched(t), io.MultiReader(strings.NewReader(switchedProof[:size]), iotest.ErrReader(broken)))
		require.ErrorIs(t, err, broken, size)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := linear.Verify(ctx, switched(t), strings.NewReader(switchedProof))
	assert.ErrorIs(t, err, context.Canceled)
	_, err = linear.Verify(t.Context(), nil, strings.NewReader(switchedProof))
	assert.EqualError(t, err, "the system is nil")
	_, err = linear.Verify(t.Context(), switched(t), nil)
	assert.EqualError(t, err, "the certificate is nil")
}

func TestVerifyRoundsOnlyTheBoundsOfIntegers(t *testing.T) {
	sys := linear.NewSystem()
	x, n := sys.Real("x", closedRange(quotient(1, 7), linear.Int(9))), sys.Var("n", intervals.New(0, 9))
	sys.Add("", linear.Sum(x.Times(3), n.Times(3)).AtMost(8))
	const certificate = `VER 1.0 VAR 2 x n INT 1 1 OBJ min 0 CON 3 2 x G 1/7 1 0 1 n G 0 1 1 1 sum L 8 2 0 3 1 3
		RTP range -inf inf SOL 1 s 1 0 1/7
		DER 2 a L 8/3 1 0 1 { lin 2 2 1/3 1 -1 } -1 b L 53/21 1 1 1 { lin 2 2 1/3 0 -1 } -1`
	proof, err := linear.Verify(t.Context(), sys, strings.NewReader(certificate))
	require.NoError(t, err)
	assert.Equal(t, "[1/7..8/3 0..2] [0..3 0..2]", fmt.Sprint(proof.Ranges, proof.Intervals))

	_, err = linear.Verify(t.Context(), sys, strings.NewReader(strings.Replace(certificate, "INT 1 1", "INT 1 0", 1)))
	require.ErrorContains(t, err, `calls "x" an integer`)
	_, err = linear.Verify(t.Context(), sys, strings.NewReader(strings.Replace(certificate, "s 1 0 1/7", "s 1 0 1/8", 1)))
	require.ErrorContains(t, err, `breaks the bounds of "x"`)
}
