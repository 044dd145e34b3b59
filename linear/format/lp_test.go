package format_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/format"
)

// lpWith returns a file over the integers x and y and the binary b, with more text from line 4 on.
func lpWith(text string) string {
	return "Minimize\n x + 0 y + 0 b\nSubject To\n" + text + "\nGeneral\n x y\nBinary\n b\nEnd\n"
}

// lpRows returns the rows of lpWith(text) in Lin syntax.
func lpRows(t *testing.T, text string) string {
	t.Helper()
	lines := strings.Split(written(t, read(t, "a.lp", lpWith(text)).System), "\n")
	for len(lines) > 0 && strings.Contains(lines[0], " in ") {
		lines = lines[1:]
	}
	return strings.Join(lines[:len(lines)-1], "\n")
}

func TestLPRows(t *testing.T) {
	for text, want := range map[string]string{
		"c: x < 1\n x <= 2\n x =< 3\n x ≤ 4":   "c: x <= 1\nx <= 2\nx <= 3\nx <= 4",
		"x > 1\n x >= 2\n x => 3\n x = 4":      "x >= 1\nx >= 2\nx >= 3\nx = 4",
		"c\n:\n-\n2\nx \\ y\n+\ny\n>=\n-\n3":   "c: -2x + y >= -3",
		"c:3x-2y>=-1 d:y<=+2":                  "c: 3x - 2y >= -1\nd: y <= 2",
		"x + -3 y - - b <= 1":                  "x - 3y + b <= 1",
		"0.1 x + 2.5e+03 y + .5b <= 2e3":       "0.1 x + 2500y + 0.5 b <= 2000",
		"x + y + 2 x - y <= 4":                 "3x <= 4",
		"x + 4 >= 15\n 1 - x - 3 <= 0":         "x >= 11\n-x <= 2",
		"2 <= x + y <= 7":                      "2 <= x + y <= 7",
		"7 >= 3 + x\n - y >= -2":               "-5 <= x - y <= 4",
		"2\n<=\n3\nx\n<=\n7":                   "2 <= 3x <= 7",
		"5 <= x + y\n c: 3 = y":                "x + y >= 5\nc: y = 3",
		"-inf <= x <= 3\n 1 <= y <= +Infinity": "x <= 3\ny >= 1",
		"x <= INF\n x + 1 >= -inf":             "x <= inf\nx <= inf",
		"1e30 x <= 1e30":                       "1" + strings.Repeat("0", 30) + "x <= 1" + strings.Repeat("0", 30),
		"c: >= -1\n -x <= 2":                   "c: 0 >= -1\n-x <= 2",
		"c: 0 >= 1\n d: -x <= 2":               "c: 0 >= 1\nd: -x <= 2",
		"c: b = 1 -> x >= 4\n b=0->y + 1 >= 3": "c: b -> x >= 4\n!b -> y >= 2",
		"end: x <= 1\nbounds : y <= 1":         "end: x <= 1\nbounds: y <= 1",
		"x <= 1\nst\nsuch  THAT y <= 1":        "x <= 1\ny <= 1",
	} {
		assert.Equal(t, want, lpRows(t, text), text)
	}
}

func TestLPHeadings(t *testing.T) {
	sections := [][]string{
		{"min", "Minimize", "MINIMUM", "max", "maximize", "Maximum"},
		{"subject to", "Such\tThat", "ST", "s.t.", "st."},
		{"bound", "Bounds"},
		{"gen", "general", "Generals", "integer", "INTEGERS"},
		{"bin", "Binary", "binaries"},
		{"semi", "semis", "Semi-Continuous", "SOS"},
	}
	for i := range 6 {
		var words []string
		for _, spellings := range sections {
			words = append(words, spellings[i%len(spellings)])
		}
		text := fmt.Sprintf("%s x + y\r\n\r\n%s -x <= 2\r\n%s\r\n\tx <= 9\r\n%s x\r\n%s\r\n%[5]s y\r\n%s\r\neNd \\ done",
			words[0], words[1], words[2], words[3], words[4], words[5])
		m := read(t, "a.lp", text)
		assert.Equal(t, "x in 0..9\ny in 0..1\n-x <= 2\n"+[]string{"minimize", "maximize"}[i/3]+" x + y", written(t, m.System), text)
		assert.Empty(t, m.Warnings)
		assert.Equal(t, 3, m.Line(0))
	}
}

func TestLPObjective(t *testing.T) {
	for text, want := range map[string]string{
		"max\n o: 2 x + 3 + x - 1": "\nmaximize 3x + 2",
		"min\n -4 - x":             "\nminimize -x - 4",
		"min\nmax\n x\nmin":        "\nmaximize x",
		"min\n o:":                 "",
		"st":                       "",
	} {
		assert.Equal(t, "x in 0.."+want, written(t, read(t, "a.lp", text+"\ngen\n x\nend").System), text)
	}
}

func TestLPNames(t *testing.T) {
	for _, name := range []string{
		"info", "endpoint", "e", "E1x", "X", "free", "subject", "a.b,c", "x(1,2)", "x[1,2]", "x[1][-2]", "x[a-b,'c:d']", "f(-1)",
		"~r_1", "_!\"#$%&/;?@`'{}|", "größe", strings.Repeat("n", 4096),
		"end", "bin", "st", "max", "bounds", "general",
	} {
		text := strings.ReplaceAll("min\n o: § + x\nst\n § - x >= 1\n x + 2\n § <= 9\nbounds\n § free\n § <= 5\ngen\n §\n x\nend", "§", name)
		m := read(t, "a.lp", text)
		require.Equal(t, 2, m.System.NumVars(), name)
		assert.Equal(t, name, m.System.Name(0))
		assert.Equal(t, "..5 0..", fmt.Sprint(m.System.Domain(0), m.System.Domain(1)), name)
		assert.Equal(t, 2, m.System.NumRows(), name)
		assert.Equal(t, name == "st" || name == "bounds", len(m.Warnings) > 0, name) // these are headings too
	}
	m := read(t, "a.lp", "min\n 2e + 2e1e1 + 3ex\ngen\n e e1 ex\nend")
	assert.Equal(t, "[2 20 3]", fmt.Sprint([]string{
		m.System.Objective().Sum[0].Coef.String(), m.System.Objective().Sum[1].Coef.String(), m.System.Objective().Sum[2].Coef.String(),
	}))
}

func TestLPBounds(t *testing.T) {
	for _, c := range []struct{ bounds, want, warning string }{
		{"", "0..", ""},
		{"-2.5 <= x <= 3.9", "-2..3", ""},
		{"4 >= x >= 1", "1..4", ""},
		{"x >= 2", "2..", ""},
		{"2 < x\n x < 7", "2..7", ""},
		{"7 >= x", "0..7", ""},
		{"x = -4", "-4..-4", ""},
		{"x FREE", "..", ""},
		{"x free\n x <= -3", "..-3", ""},
		{"x <= 3\n x <= 8", "0..8", ""},
		{"5 <= x <= 3", "5..3", ""},
		{"-Inf <= x <= +infinity", "..", ""},
		{"-1e30 <= x <= 1e+31", "..", ""},
		{"x <= -2\n x >= -5", "-5..-2", ""},
		{"x <= -2\n x <= 2", "0..2", ""},
		{"x <= -2", "0..-2", `a.lp:5:6: "x" has a negative upper bound`},
		{"x <= 2\n x free", "..", `removes the earlier upper bound on "x"`},
		{"-5 <= x <= 5\nbin\n x", "0..1", ""},
		{"bin\n x\nbounds\n x >= 1", "1..1", ""},
		{"bin\n x\nbounds\n x free", "0..1", ""},
		{"bin\n x\nbounds\n x = 2", "2..1", ""},
	} {
		m := read(t, "a.lp", lpWith("Bounds\n"+c.bounds))
		assert.Equal(t, c.want, m.System.Domain(0).String(), c.bounds)
		assert.Contains(t, warnings(m), c.warning, c.bounds)
		assert.Equal(t, c.warning == "", len(m.Warnings) == 0, c.bounds)
	}
}

func TestLPWarnings(t *testing.T) {
	for text, want := range map[string]string{
		" c: x <= 1\n c: y <= 2":     `a.lp:5:2: the label "c" is also that of the row on line 4`,
		`\* constant term = 4 *\`:    "a.lp:4:1: this constant is only a comment",
		" 2 (x + y) <= 3":            `"(x" is read as a name`,
		" bin <= 3\nbin\n bin":       `a.lp:5:1: "bin" is read as a heading`,
		"gen\nx\nExtras":             `a.lp:6:1: "Extras" is neither a heading nor a variable`,
		" 0.333333333333333 x <= 1":  "--snap",
		" x + s = 3\nbounds\n s = 1": `"s" is fixed`,
	} {
		assert.Contains(t, warnings(read(t, "a.lp", lpWith(text))), want, text)
	}
	assert.Equal(t, 2, read(t, "a.lp", lpWith("c: x <= 1\nc: y <= 2")).System.NumRows())
}

func TestLPRefusals(t *testing.T) {
	for _, c := range []struct{ text, place, cause string }{
		{"big vans >= 1", "4:5", `"big" and "vans"`},
		{"my row: x >= 1", "4:4", `"my" and "row"`},
		{"x >= 2 y\n - b <= 1", "4:8", `found "y"`},
		{"x >= y", "4:6", `expected a number, found "y"`},
		{"x + >= 1", "4:5", `found ">="`},
		{"x + y", "5:1", `the heading "General"`},
		{"x <> 1", "4:3", `"<>"`},
		{"1 <= x >= 0", "4:8", "both"},
		{"1 = x = 1", "4:7", "both"},
		{"3 * x >= 1", "4:3", "directly before its name"},
		{"1,5 x >= 1", "4:1", `"1,5" has a comma`},
		{"1.2.3 x >= 1", "4:1", `"1.2.3"`},
		{"1.5/2x >= 1", "4:1", `"1.5/2x"`},
		{"1/0 x >= 1", "4:1", "division by zero"},
		{"x <= 3y <= 4", "4:7", `"y"`},
		{".x >= 1", "4:1", `"."`},
		{"x + NaN >= 1", "4:5", `"NaN"`},
		{"inf x >= 1", "4:1", `"inf"`},
		{"x - Infinity y >= 1", "4:5", `"Infinity"`},
		{"x >= +inf", "4:6", "infinity"},
		{"x = inf", "4:5", "infinity"},
		{"1e1001 x >= 1", "4:1", "limit"},
		{"x >= " + strings.Repeat("7", 1001), "4:6", "limit"},
		{strings.Repeat("n", 4097) + " >= 1", "4:1", "4,096"},
		{"x + [ x ^ 2 ] <= 1", "4:5", "quadratic"},
		{"x * y <= 1", "4:3", "quadratic"},
		{"b = 2 -> x >= 1", "4:1", "indicator"},
		{"b + x = 1 -> x >= 1", "4:1", "indicator"},
		{"b >= 1 -> x >= 1", "4:1", "indicator"},
		{"b = 1 <-> x >= 1", "4:7", `"<->"`},
		{"b = 1 -> x <= 1", "4:1", `indicator "b" needs an upper bound on "x"`},
		{"x + z >= 1\n y - z >= 1", "4:5", `"z" is continuous`},
		{"semi-continuous\n x", "5:2", "semi-continuous"},
		{"SOS\n s: S1:: x:1 y:2", "5:2", "SOS"},
		{"General Constraints\n g: x = MAX ( y , b )", "4:1", `"General Constraints"`},
		{"Extras\n x <= 1", "4:1", `"Extras" is an unknown section`},
		{"bounds\nExtras", "5:1", `"Extras" is an unknown section`},
		{"gen\n x\nExtras\n y", "6:1", `unknown section "Extras"`},
		{"gen\n 3", "5:2", `"3"`},
		{"max\n y", "5:2", "second objective"},
		{"bounds\n 2 x <= 4", "5:4", "no coefficient"},
		{"bounds\n x <= 4 y", "5:9", `"y"`},
		{"bounds\n x >= 1e30", "5:7", "infinity"},
	} {
		e := refusal(t, "a.lp", lpWith(c.text))
		assert.Equal(t, c.place, fmt.Sprintf("%d:%d", e.Line, e.Column), c.text)
		assert.Contains(t, e.Message, c.cause, c.text)
	}
	for text, cause := range map[string]string{
		"":                           "empty",
		"\\ nothing\n":               "empty",
		"max: 3 x;\n":                "lp_solve",
		"min\n x\n c: x >= 1\nend":   "Subject To",
		"min\n x + [ x^2 ] / 2\nend": "quadratic",
		"min\n 2 end\ngen\n end":     "without End",
	} {
		assert.Contains(t, refusal(t, "a.lp", text).Message, cause, text)
	}
}

func TestLPCutOffAnywhereIsRefused(t *testing.T) {
	text := strings.TrimSpace(lpWith(" c: 2.5 x - y >= -3\n d: b = 1 -> x >= 1\nBounds\n -inf <= y <= 4"))
	for n := len("Minimize"); n < len(text); n++ {
		assert.Contains(t, refusal(t, "a.lp", text[:n]).Message, "without End", text[:n])
	}
}

func TestLPHugeNameIsRefusedUnread(t *testing.T) {
	input := strings.NewReader("min\n" + strings.Repeat("x", 20e6))
	_, err := format.Read(input, "a.lp")
	assert.ErrorContains(t, err, "4,096")
	assert.Greater(t, input.Len(), int(18e6))
}

// longRowLP returns one row of n terms, on one line.
func longRowLP(n int) []byte {
	var row, list []byte
	for i := range n {
		row = fmt.Appendf(row, " + %d quantity(%d)", 1+i%97, i)
		list = fmt.Appendf(list, " quantity(%d)\n", i)
	}
	return fmt.Appendf(nil, "st\n%s <= 1000\nbin\n%send\n", row, list)
}

func TestLPLongRow(t *testing.T) {
	const n = 100_000
	sys := read(t, "a.lp", string(longRowLP(n))).System
	assert.Equal(t, n, sys.NumVars())
	assert.Len(t, sys.Constraint(0).Sum, n)
}

// coverLP returns 50 MB of a covering problem.
func coverLP() []byte {
	const columns = 50_000
	rng := rand.New(rand.NewPCG(1, 1))
	text, list := []byte("Minimize\n cost:"), []byte("Binaries\n")
	for j := range columns {
		text = fmt.Appendf(text, " + %.2f use_%d\n", 100*rng.Float64(), j)
		list = fmt.Appendf(list, " use_%d\n", j)
	}
	text = append(text, "Subject To\n"...)
	for i := 0; len(text) < 50e6; i++ {
		text = fmt.Appendf(text, " cover_%d:", i)
		for range 12 {
			text = fmt.Appendf(text, " + %d use_%d", 1+rng.IntN(99), rng.IntN(columns))
		}
		text = append(text, " >= 100\n"...)
	}
	return fmt.Appendf(text, "%sEnd\n", list)
}

func benchmarkText(b *testing.B, name string, text []byte) {
	b.Helper()
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		_, err := format.Read(bytes.NewReader(text), name)
		require.NoError(b, err)
	}
}

func BenchmarkReadLP(b *testing.B) { benchmarkText(b, "a.lp", coverLP()) }

func BenchmarkReadLPLongRow(b *testing.B) { benchmarkText(b, "a.lp", longRowLP(1_000_000)) }

func TestLPVariableCalledIntReadsAsAnyOther(t *testing.T) {
	for _, text := range []string{
		"max\n int\nst\n c: int <= 9\ngeneral\n int\nend\n",
		"max\n obj: 2\n int\nst\n c: int <= 9\ngeneral\n int\nend\n",
		"max\n x\nst\n c: 2\n int\n + x <= 9\ngeneral\n x int\nend\n",
		"max\n x\nst\n c: x <= 9\nbounds\n int free\ngeneral\n x int\nend\n",
		"max\n x\nst\n c: x <= 9\nbounds\n 2 <=\n int\ngeneral\n x int\nend\n",
		"max\n a + b\nst\n c: a + b <= 9\nbinary\n a\n int\n b\nend\n",
	} {
		asLin := func(name string) string {
			model, err := format.Read(strings.NewReader(strings.ReplaceAll(text, "int", name)), "a.lp")
			require.NoError(t, err, text)
			var out strings.Builder
			_, err = format.Write(&out, model.System, format.Lin)
			require.NoError(t, err)
			return strings.ReplaceAll(out.String(), name, "q")
		}
		assert.Equal(t, asLin("rye"), asLin("int"), text)
	}
}
