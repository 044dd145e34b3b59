package format_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOPB(t *testing.T) {
	huge := "1" + strings.Repeat("0", 40)
	for text, want := range map[string]string{
		"min: +2 x1 -3 x2 ;\n+1 x1 +1 x2 >= 1 ;":          "x1 + x2 >= 1\nminimize 2x1 - 3x2",
		"MAX:2 x1 3 ~x2 +4;":                              "maximize 2x1 - 3x2 + 7",
		"min: ;\n1 x1 1 x2=1;-1 x1<=-1;":                  "x1 + x2 = 1\n-x1 <= -1",
		"* a\r\n2 x1\r\n* b\r\n\t-1\r\nx2 >=\r\n+0 ; * c": "2x1 - x2 >= 0",
		"+3 x1 +1 ~x1 +1 x2 +1 x2 >= 3;":                  "2x1 + 2x2 >= 2",
		"-2 ~x1 +1 x2 = -1;":                              "2x1 + x2 = 1",
		"x1 - ~x2 >= 0;\n+3*x1 -0.5x2 >= 1;":              "x1 + x2 >= 1\n3x1 - 0.5 x2 >= 1",
		huge + " x1 +1 x2 <= " + huge + ";":               huge + "x1 + x2 <= " + huge,
	} {
		m := read(t, "a.opb", text)
		assert.Equal(t, "x1 in 0..1\nx2 in 0..1\n"+want, written(t, m.System), text)
		assert.Empty(t, m.Warnings, text)
	}
}

func TestOPBHeader(t *testing.T) {
	for header, want := range map[string]string{
		"* #variable= 1 #constraint= 1":           "",
		"* #variable= 1 #constraint= 2 #equal= 0": "a.opb:1:1: the header gives 2 as the number of rows, but the file has 1",
		"*   Obj. offset      : 0":                "",
		"*   Obj. offset      : -3":               "a.opb:1:1: this constant is only a comment, and is not added to the objective",
	} {
		m := read(t, "a.opb", header+"\nmin: 1 x1;\n1 x1\n>= 1;\n")
		assert.Equal(t, want, warnings(m))
		assert.Equal(t, 3, m.Line(0))
	}
}

func TestOPBRefusals(t *testing.T) {
	for _, c := range []struct{ text, place, cause string }{
		{"", "1:1", "empty"},
		{"+1 x1 > 0;", "1:7", `found ">"`},
		{"+1 x1 != 0;", "1:7", `found "!="`},
		{"+1 x1 => 0;", "1:7", `found "=>"`},
		{"+1 x1 x2 >= 1;", "1:7", "nonlinear"},
		{"min: +1 x1 ~x2;", "1:12", "nonlinear"},
		{"+1 x1*x2 >= 1;", "1:6", "nonlinear"},
		{"soft: 6 ;", "1:1", "soft constraints"},
		{"1 x1 >= 1;\n[2] +1 x1 >= 1;", "2:1", "soft constraints"},
		{"1 x1 >= 1;\nmin: 1 x1;", "2:1", "before the rows"},
		{"min: 1 x1;\nmax: 1 x1;", "2:1", "only one objective"},
		{"goal: 1 x1;", "1:1", `"goal:"`},
		{"min: 1 x1\n1 x2 >= 1;", "2:6", `expected ";"`},
		{"1 x1 >= 1\n1 x2 >= 1;", "2:1", `expected ";"`},
		{"1 x1 +2 >= 1;", "1:9", "expected a variable"},
		{"1 ~~x1 >= 1;", "1:4", "expected a variable"},
		{"1 x1 >= inf;", "1:9", `"inf"`},
		{"NaN x1 >= 1;", "1:1", `"NaN"`},
		{"1,5 x1 >= 1;", "1:1", `"1,5" has a comma`},
		{"1e1001 x1 >= 1;", "1:1", "limit"},
		{"1 " + strings.Repeat("x", 1e6) + " >= 1;", "1:3", "4,096"},
	} {
		e := refusal(t, "a.opb", c.text)
		assert.Equal(t, c.place, fmt.Sprintf("%d:%d", e.Line, e.Column), c.cause)
		assert.Contains(t, e.Message, c.cause)
	}
}

func TestOPBCutOffStatementIsRefused(t *testing.T) {
	const row = "+12 x1 -3 ~x2 >= -10 ;"
	for n := 1; n < len(row); n++ {
		assert.Contains(t, refusal(t, "a.opb", "min: 1 x1;\n"+row[:n]).Message, "cut off", row[:n])
	}
}

// coverOPB returns 50 MB of a covering problem.
func coverOPB() []byte {
	rng := rand.New(rand.NewPCG(1, 1))
	var text []byte
	for len(text) < 50e6 {
		for range 12 {
			text = fmt.Appendf(text, "+%d %sx%d ", 1+rng.IntN(99), "~"[rng.IntN(2):], 1+rng.IntN(50_000))
		}
		text = append(text, ">= 100 ;\n"...)
	}
	return text
}

func BenchmarkReadOPB(b *testing.B) { benchmarkText(b, "a.opb", coverOPB()) }
