package vipr

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// proves returns what the checker concludes from a text, or its reason to refuse it.
func proves(t *testing.T, m *Model, text string) string {
	t.Helper()
	proof, err := Check(t.Context(), m, strings.NewReader(text))
	switch {
	case err != nil:
		var fault *Error
		require.ErrorAs(t, err, &fault)
		return fault.Reason
	case proof.Infeasible:
		return "infeasible"
	}
	return fmt.Sprintf("optimum %s, x %s", show(proof.Optimum), show(proof.Bounds[0]))
}

// segment is: optimize cost·x + 10 for x in 2..5.
func segment(cost int64, maximize bool) *Model {
	return &Model{
		Vars:      []Variable{{Name: "x", Range: Range{whole(2), whole(5)}}},
		Objective: []Term{{0, whole(cost)}}, Constant: whole(10), Maximize: maximize,
	}
}

func TestTheOptimumIsInTheModelsTerms(t *testing.T) {
	for _, maximize := range []bool{false, true} {
		for _, cost := range []int64{-3, 3} {
			for _, scale := range []*big.Rat{whole(-2), big.NewRat(-1, 6), big.NewRat(1, 3), whole(1)} {
				for _, direction := range []string{"min", "max"} {
					best := int64(2)
					if maximize == (cost > 0) {
						best = 5
					}
					// The certificate's objective is scale·cost·x + 7.
					coef := new(big.Rat).Mul(scale, whole(cost))
					value := new(big.Rat).Add(new(big.Rat).Mul(coef, whole(best)), whole(7)).RatString()
					text := fmt.Sprintf(`VER 1.0 VAR 2 x ~one INT 0 OBJ %s 2 0 %s 1 7 CON 2 2
						end %c %d 1 0 1  unit E 1 1 1 1  RTP range %[5]s %[5]s SOL 1 best 2 0 %[4]d 1 1
						DER 1 bound %[6]c %[5]s OBJ { lin 2 0 %[2]s 1 7 } -1`,
						direction, coef.RatString(), "GL"[best/5], best, value, map[string]rune{"min": 'G', "max": 'L'}[direction])
					want := fmt.Sprintf("optimum %d..%[1]d, x %s", cost*best+10, []string{"2..", "..5"}[best/5])
					if (direction == "max") != (maximize == (scale.Sign() > 0)) {
						want = "the objective is the model's in the opposite direction"
					}
					assert.Equal(t, want, proves(t, segment(cost, maximize), text), text)
				}
			}
		}
	}
}

func TestWhatTheStepsShowOfTheObjective(t *testing.T) {
	for _, c := range []struct {
		model      *Model
		rest, want string
	}{
		{segment(1, false), "min 1 0 1 CON 1 1 p G 4 1 0 2 RTP range 2 inf SOL 0 DER 0", "optimum 12.., x 2.."},
		{segment(1, false), "min 1 0 1 CON 1 1 p L -6 1 0 -3 RTP range 2 inf SOL 0 DER 0", "optimum 12.., x 2.."},
		{segment(1, false), "min 1 0 1 CON 1 1 p L 5 1 0 1 RTP range 2 inf SOL 0 DER 0", "no step free of assumptions bounds"},
		{segment(1, false), "min 1 0 1 CON 1 1 p G 0 0 RTP range -inf 3 SOL 2 a 1 0 3 b 1 0 4 DER 0", "optimum ..13, x .."},
		{segment(1, false), "min 1 0 1 CON 0 0 RTP range -inf 3 SOL 0 DER 0", "no solution reaches"},
		{segment(1, true), "max 1 0 1 CON 0 0 RTP range 4 inf SOL 2 a 1 0 4 b 1 0 3 DER 0", "optimum 14.., x .."},
		{segment(1, true), "max 1 0 1 CON 0 0 RTP range -inf inf SOL 1 a 1 0 4 DER 1 s G 5 OBJ { sol } -1", "optimum 14.., x .."},
		{segment(1, true), "max 1 0 1 CON 0 0 RTP range -inf inf SOL 1 a 1 0 4 DER 1 s G 6 OBJ { sol } -1", "gives x >= 5"},
		{segment(1, false), "min 0 CON 0 0 RTP range -inf inf SOL 1 a 1 0 4 DER 0", "optimum .., x .."},
		{segment(0, false), "min 0 CON 0 0 RTP range 0 0 SOL 1 a 1 0 4 DER 0", "optimum 10..10, x .."},
		{segment(0, false), "min 0 CON 0 0 RTP range 0 inf SOL 0 DER 0", "optimum 10.., x .."},
		{segment(0, true), "min 0 CON 0 0 RTP range 0 inf SOL 0 DER 0", "optimum ..10, x .."},
		{segment(0, false), "min 1 0 1 CON 0 0 RTP range -inf inf SOL 0 DER 0", "not the model's"},
		{segment(0, false), "min 0 CON 1 1 p G 2 1 0 1 RTP range 2 inf SOL 0 DER 0", "show only OBJ >= 0"},
	} {
		assert.Contains(t, proves(t, c.model, "VER 1.0 VAR 1 x INT 1 0 OBJ "+c.rest), c.want, c.rest)
	}
}

func TestAnObjectiveMayBeAConstantAlone(t *testing.T) {
	const text = "VER 1.0 VAR 2 x ~one INT 0 OBJ min 1 1 7 CON 0 0 RTP range 7 7 SOL 1 a 2 0 3 1 1 DER 0"
	assert.Equal(t, "optimum 10..10, x ..", proves(t, segment(0, false), text))
}

func TestAPremiseNeverExpires(t *testing.T) {
	const text = `VER 1.0 VAR 1 x INT 0 OBJ min 1 0 1 CON 1 1 p G 2 OBJ RTP range 2 inf SOL 0
		DER 2 a G 2 OBJ { lin 1 0 1 } -1 b G 2 OBJ { lin 1 0 1 } -1`
	assert.Equal(t, "optimum 12.., x 2..", proves(t, segment(1, false), text))
}

// What rests on a cutoff or an assumption says nothing of the model, by whichever rule it is passed on.
func TestConditionsArePassedOn(t *testing.T) {
	const (
		// The minimum is at x = 2. Step 1 is a cutoff and step 2 the contradiction that it leads to.
		start = `VER 1.0 VAR 1 x INT 1 0 OBJ min 1 0 1 CON 1 1 p G 2 1 0 1 RTP range -inf inf SOL 1 a 1 0 2 DER 8
			s1 L 1 OBJ { sol } -1  s2 G 1 0 { lin 2 1 -1 0 1 } -1
			s3 L 1 OBJ { asm } -1  s4 G 2 OBJ { asm } -1  s5 G 1 0 { lin 2 3 -1 0 1 } -1
			s6 G 4 OBJ { asm } -1  s7 G 1 0 { lin 3 6 1 3 -2 4 1 } -1 s8 `
		nothingNew = "optimum 12..12, x 2.."
	)
	for _, last := range []string{
		"G 9 OBJ { lin 1 2 1 }", "G 9 OBJ { rnd 1 2 1 }", "G 1 0 { lin 2 0 1 1 -1 }",
		"G 1 0 { uns 5 3 2 4 }", "G 1 0 { uns 2 4 5 3 }",
		"G 1 0 { uns 5 3 5 4 }", "G 1 0 { uns 5 4 5 3 }", "G 1 0 { uns 7 3 7 4 }",
		"G 4 OBJ { uns 5 3 6 4 }", "G 4 OBJ { uns 6 4 5 3 }", "G 3 OBJ { lin 2 0 1/2 6 1/2 }",
	} {
		assert.Equal(t, nothingNew, proves(t, segment(1, false), start+last+" -1"), last)
	}
}

func TestNestedSplitsDischargeAllTheirAssumptions(t *testing.T) {
	// x + y = 1 and x = y have no solution in integers.
	m := &Model{Vars: []Variable{{Name: "x"}, {Name: "y"}}, Constant: whole(0), Rows: []Row{
		{Name: "sum", Terms: []Term{{0, whole(1)}, {1, whole(1)}}, Range: Range{whole(1), whole(1)}},
		{Name: "same", Terms: []Term{{0, whole(1)}, {1, whole(-1)}}, Range: Range{whole(0), whole(0)}},
	}}
	const start = `VER 1.1 VAR 2 x y INT 2 0 1 OBJ min 0 CON 2 0 p0 E 1 2 0 1 1 1 p1 E 0 2 0 1 1 -1 RTP infeas SOL 0 DER 9
		s2 L 0 1 0 1 { asm } -1  s3 G 1 1 0 1 { asm } -1  s4 L 0 1 1 1 { asm } -1  s5 G 1 1 1 1 { asm } -1
		s6 L -1 0 { lin 3 4 1 0 -1 2 1 } -1  s7 L -1 0 { lin 3 2 1 1 -1 5 -1 } -1
		s8 G 1 0 { lin 3 3 2 0 -1 1 -1 } -1  s9 G 1 0 { uns 6 4 7 5 } -1  s10 G 1 0 `
	assert.Equal(t, "infeasible", proves(t, m, start+"{ uns 9 2 8 3 } -1"))
	for _, last := range []string{"{ uns 6 2 8 3 }", "{ uns 8 3 7 2 }", "{ uns 9 3 8 2 }", "{ lin 2 8 1 9 1 }"} {
		assert.Contains(t, proves(t, m, start+last+" -1"), "no step free of assumptions is a contradiction", last)
	}
}

func TestUnionIsThatOfSets(t *testing.T) {
	set := func(bits int) (members []index) {
		for i := range index(4) {
			if bits>>i&1 == 1 {
				members = append(members, i)
			}
		}
		return members
	}
	for a := range 16 {
		for b := range 16 {
			require.Equal(t, set(a|b), union(set(a), set(b)))
		}
	}
}

func TestANameStandsForOneVariableOfTheModel(t *testing.T) {
	m := &Model{Vars: []Variable{{Name: "a"}, {Name: "b"}}, Constant: whole(0)}
	for names, want := range map[string]string{
		"2 a~~1 b~~2": "optimum", "2 a~~0 b": "no variable", "3 a b c~~3": "no variable", "2 a~~x b": "no variable",
		"2 a~~2 b": "listed twice", "2 a %6": "no variable", "4 a b ~one ~one": "listed twice",
	} {
		assert.Contains(t, proves(t, m, "VER 1.0 VAR "+names+" INT 0 OBJ min 0 CON 0 0 RTP range -inf inf SOL 0 DER 0"), want, names)
	}
}
