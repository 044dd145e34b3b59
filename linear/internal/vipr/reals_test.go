package vipr

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// tank is: minimize x + n for a real x in 1/7..5/2 and an integer n in 0..1, with 3x + 3n ≥ 2. The minimum is 2/3.
func tank() *Model {
	return &Model{
		Vars: []Variable{
			{Name: "x", Range: Range{big.NewRat(1, 7), big.NewRat(5, 2)}, Real: true},
			{Name: "n", Range: Range{whole(0), whole(1)}},
		},
		Rows:      []Row{{Name: "need", Terms: []Term{{0, whole(3)}, {1, whole(3)}}, Range: Range{Lower: whole(2)}}},
		Objective: []Term{{0, whole(1)}, {1, whole(1)}}, Constant: whole(0),
	}
}

func TestAContinuousVariableIsNeverRounded(t *testing.T) {
	const text = `VER 1.0 VAR 2 x n INT 1 1 OBJ min 2 0 1 1 1 CON 2 1 low G 1/7 1 0 1 need G 2 2 0 3 1 3
		RTP range 2/3 2/3 SOL 1 best 1 0 2/3 DER 1 bound G 2/3 OBJ { lin 1 1 1/3 } -1`
	for _, c := range []struct{ old, new, want string }{
		{"", "", "optimum 2/3..2/3, x 1/7.."},
		{"INT 1 1", "INT 0", "optimum 2/3..2/3"},
		{"INT 1 1", "INT 2 1 0", `calls "x" an integer`},
		{"low G 1/7", "low G 1", "no row or bound"},
		{"2/3 OBJ { lin", "1 OBJ { rnd", "cannot be rounded"},
		{"DER 1", "DER 3 a L 0 1 0 1 { asm } -1 b G 1 1 0 1 { asm } -1 c G 0 1 0 1 { uns 0 2 0 3 } -1", "not the two cases"},
		{"best 1 0 2/3", "best 2 0 1/3 1 1/3", `gives "n" a value that is no integer`},
		{"best 1 0 2/3", "best 1 0 666666666666666666/1000000000000000000", `breaks the row "need"`},
		{"best 1 0 2/3", "best 2 0 1/8 1 1", `breaks the bounds of "x"`},
		{"best 1 0 2/3", "best 1 0 251/100", `breaks the bounds of "x"`},
		{"SOL 1", "SOL 2 other 2 0 1000000000/7000000000 1 7000000000/7000000000", "optimum 2/3..2/3"},
		{"SOL 1", "SOL 2 other 2 0 1000000000/7000000000 1 x/7000000000", "expected a number"},
		{"SOL 1", "SOL 2 other 2 0 1000000000/7000000000 1 7000000000/7000000001", "no integer"},
		{"DER 1", "DER 2 cut L 2/3 OBJ { sol } -1", "optimum 2/3..2/3"},
		{"DER 1", "DER 2 cut L 665/1000 OBJ { sol } -1", "gives x + n <= 2/3"},
		// A cutoff that was lowered by 1 would prove that this worse solution is best.
		{"2/3 2/3 SOL 1 best 1 0 2/3 DER 1", "1 1 SOL 1 s 1 0 1 DER 2 cut L 0 OBJ { sol } -1", "gives x + n <= 1"},
	} {
		require.Contains(t, text, c.old)
		assert.Contains(t, proves(t, tank(), strings.Replace(text, c.old, c.new, 1)), c.want, c.new)
	}
}

func TestStrictAndConditionalRowsWithAContinuousTerm(t *testing.T) {
	x := []Term{{0, whole(1)}}
	below := Row{Name: "r", Terms: x, Range: Range{Upper: whole(2)}, StrictUpper: true}
	when := Row{Name: "r", Terms: x, Range: Range{Upper: whole(1)}, If: &Condition{1, 1}}
	for _, c := range []struct {
		row                     Row
		realSwitch              bool
		premise, solution, want string
	}{
		{below, false, "L 2 1 0 1", "1 0 199/100", "x ..2"},
		{below, false, "L 1 1 0 1", "1 0 1", "no row or bound"},
		{below, false, "L 2 1 0 1", "1 0 6/3", "breaks the row"},
		{when, false, "L 5/2 2 0 1 1 3/2", "1 0 5/2", "optimum"},
		{when, false, "L 2 2 0 1 1 1", "1 0 1", "no row or bound"},
		{when, false, "L 0 0", "2 0 3/2 1 1", "breaks the row"},
		{when, false, "L 0 0", "2 0 1/2 1 1", "optimum"},
		{when, true, "L 5/2 2 0 1 1 3/2", "1 0 1", "no row or bound"},
	} {
		m := tank()
		m.Rows, m.Vars[1].Real = []Row{c.row}, c.realSwitch
		text := "VER 1.0 VAR 2 x n INT 0 OBJ min 0 CON 1 0 p " + c.premise + " RTP range -inf inf SOL 1 s " + c.solution + " DER 0"
		assert.Contains(t, proves(t, m, text), c.want, text)
	}
}

func TestARayIsWholeOnlyInTheIntegers(t *testing.T) {
	m := wedge()
	m.Vars[0].Real, m.Vars[1].Real = true, true
	body := strings.Replace(wedgeBody, "INT 4 0 1 2 3", "INT 2 0 1", 1) + "1 s 1 3 1/2 DER 0"
	for ray, want := range map[string]string{
		"2 2 1/3 3 1/3":        "optimum",
		"2 2 1/3 3 1/2":        `the ray leaves the row "near"`,
		"3 2 1/3 3 1/3 0 -1/3": `the ray gives "z" a step that is no integer`,
	} {
		assert.Contains(t, proves(t, m, "% ray "+ray+body), want)
	}
}

// BenchmarkLongDenominators checks a solution of 2,000 values whose denominator has 3,000 digits.
func BenchmarkLongDenominators(b *testing.B) {
	const n = 2000
	m, den := &Model{Constant: whole(0)}, new(big.Int).Exp(big.NewInt(7), big.NewInt(3550), nil)
	var names, values strings.Builder
	for x := range Var(n) {
		m.Vars = append(m.Vars, Variable{Name: fmt.Sprint("x", x), Range: Range{whole(0), whole(1)}, Real: true})
		m.Rows = append(m.Rows, Row{Terms: []Term{{x, whole(3)}, {(x + 1) % n, big.NewRat(1, 10)}}, Range: Range{Upper: whole(4)}})
		fmt.Fprint(&names, " x", x)
		fmt.Fprintf(&values, " %d %v/%v", x, new(big.Int).Quo(den, big.NewInt(int64(x)+2)), den)
	}
	text := fmt.Sprintf("VER 1.0 VAR %d%s INT 0 OBJ min 0 CON 0 0 RTP range -inf inf SOL 1 s %[1]d%[3]s DER 0", n, &names, &values)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		_, err := Check(b.Context(), m, strings.NewReader(text))
		require.NoError(b, err)
	}
}
