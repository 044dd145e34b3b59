package vipr

import (
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// wedge is: maximize x + y for x, y ≥ 0, b in 0..1 and z ≤ 3, with 0 ≤ x − y < 4, y + z ≥ 0, and z ≥ −5 if b.
func wedge() *Model {
	natural := Range{Lower: whole(0)}
	return &Model{
		Vars: []Variable{{Name: "x", Range: natural}, {Name: "y", Range: natural}, {Name: "b", Range: Range{whole(0), whole(1)}}, {Name: "z", Range: Range{Upper: whole(3)}}},
		Rows: []Row{
			{Name: "near", Terms: []Term{{0, whole(1)}, {1, whole(-1)}}, Range: Range{whole(0), whole(4)}, StrictUpper: true},
			{Name: "cover", Terms: []Term{{1, whole(1)}, {3, whole(1)}}, Range: natural},
			{Name: "floor", Terms: []Term{{3, whole(1)}}, Range: Range{Lower: whole(-5)}, If: &Condition{2, 1}},
		},
		Objective: []Term{{0, whole(1)}, {1, whole(1)}}, Constant: whole(0), Maximize: true,
	}
}

// The indexes of wedgeBody are not the model's: 0 is z, 1 is b, 2 is y and 3 is x.
const wedgeBody = "\nVER 1.0\nVAR 4 z b y x\nINT 4 0 1 2 3\nOBJ max 2 2 1 3 1\nCON 0 0\nRTP range -inf inf\nSOL "

func rayVerdict(t *testing.T, m *Model, first, solutions string) string {
	t.Helper()
	proof, err := Check(t.Context(), m, iotest.OneByteReader(strings.NewReader(first+wedgeBody+solutions+"\nDER 0\n")))
	if err != nil {
		var fault *Error
		require.ErrorAs(t, err, &fault)
		assert.EqualValues(t, 1, fault.Line, first)
		return fault.Reason
	}
	if proof.Unbounded {
		return "unbounded"
	}
	return "no claim"
}

func TestARayIsHeldAgainstTheModel(t *testing.T) {
	const origin, switchedOn = "1 s 0", "1 s 1 1 1"
	for _, c := range []struct{ first, solutions, want string }{
		{"% ray 2 2 1 3 1", origin, "unbounded"},
		{"% ray 3 3 4/2 1 0 2 2\r\n% more", switchedOn, "unbounded"},
		{"% ray 2 2 99999999999999999999 3 99999999999999999999", origin, "unbounded"},
		{"% ray 3 2 1 3 1 0 -1", origin, "unbounded"},
		{"% ray 3 2 1 3 1 0 -1", "3 on 1 1 1 off 0 again 1 1 1", "unbounded"},
		{"% ray 3 2 1 3 1 0 -1", switchedOn, `each solution switches on a row that the ray leaves, such as "floor"`},
		{"% ray 2 2 1 3 1", "0", "the ray has no solution to start from"},
		{"% ray 1 3 1", origin, `the ray leaves the row "near"`},
		{"% ray 1 2 1", origin, `the ray leaves the row "near"`},
		{"% ray 3 2 1 3 1 0 -2", origin, `the ray leaves the row "cover"`},
		{"% ray 2 2 -1 3 -1", origin, `the ray leaves the bounds of "x"`},
		{"% ray 3 2 1 3 1 0 1", origin, `the ray leaves the bounds of "z"`},
		{"% ray 3 2 1 3 1 1 1", origin, `the ray leaves the bounds of "b"`},
		{"% ray 0", origin, "the ray does not improve the objective"},
		{"% ray 2 2 1/2 3 1/2", origin, `the ray gives "x" a step that is no integer`},
		{"% ray 3 2 1 3 1 3 1", origin, `the variable "x" has two terms`},
		{"% ray 1 4 1", origin, "there is no variable with the index 4"},
		{"% ray 2 2 1", origin, "the ray has fewer terms than its count"},
		{"% ray 2 2 1 3\n1", origin, "the ray has fewer terms than its count"},
		{"% ray 1 2 1 3 1", origin, "the ray has more terms than its count"},
		{"% ray 9" + strings.Repeat(" 0 0", 9), origin, "the ray has more terms than there are variables"},
		{"% ray 1 2 far", origin, `expected a number, found "far"`},
		{"% ray tracing", origin, "no claim"},
		{"% note\n% ray 2 2 1 3 1", origin, "no claim"},
		{"", origin, "no claim"},
	} {
		assert.Equal(t, c.want, rayVerdict(t, wedge(), c.first, c.solutions), c.first)
	}
}

func TestARayMustImproveTheModelsObjective(t *testing.T) {
	for _, maximize := range []bool{false, true} {
		for _, cost := range []int64{-1, 0, 1} {
			m := &Model{Vars: []Variable{{Name: "x"}}, Objective: []Term{{0, whole(cost)}}, Constant: whole(0), Maximize: maximize}
			// The certificate leaves the objective out, so only the model's can decide.
			const text = "% ray 1 0 1\nVER 1.0 VAR 1 x INT 0 OBJ min 0 CON 0 0 RTP range -inf inf SOL 1 s 0 DER 0"
			proof, err := Check(t.Context(), m, strings.NewReader(text))
			if cost != 0 && maximize == (cost > 0) {
				require.NoError(t, err)
				assert.True(t, proof.Unbounded)
			} else {
				require.EqualError(t, err, "line 1: the ray does not improve the objective")
			}
		}
	}
}

func TestARayCannotMoveACondition(t *testing.T) {
	m := wedge()
	m.Vars[2].Upper = nil
	assert.Equal(t, `the ray moves the condition of the row "floor"`, rayVerdict(t, m, "% ray 3 2 1 3 1 1 1", "1 s 0"))
}
