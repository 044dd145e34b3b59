package format_test

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// nlText returns a file with these lines of the header, by their number, and a body with ; for line breaks.
func nlText(header map[int]string, body string) string {
	lines := []string{"g3 1 1 0\t# problem a", "2 1 1 0 0", "0 0", "0 0", "0 0 0", "0 0 0 1", "0 0 0 0 0", "0 0", "0 0", "0 0 0 0 0"}
	for n, line := range header {
		lines[n-1] = line
	}
	return strings.Join(lines, "\n ") + "\n" + strings.ReplaceAll(body, ";", "\n") + "\n"
}

// nlBody has every kind of segment and of limit. A mark before a token gives its type in binary: ' a double, " a short.
const nlBody = `S0 1 priority;1 7;S4 1 sosno;0 '0;V5 1 0;0 '0.1;n'2;C0;n'0;C1;s"-3;C2;o2;l70000;v5;C3;n'0;C4;n'0;O0 1;n'1.5;` +
	`d1;0 '9;x2;1 '0.333333333333;4 '2;r;0 '-1 '2.5;1 '4;2 '1e-07;3;4 '6;b;0 '0.5 '8;1 '1e+30;2 '-2;3;4 '3;k4;1;2;3;4;` +
	`J0 2;0 '1;1 '-0.25;J1 1;2 '1;J2 1;0 '0;J3 1;3 '1;J4 1;4 '2;G0 1;4 '3`

func nlSample(form, arithmetic string) string {
	return nlText(map[int]string{1: form + "3 1 1 0", 2: "5 5 1 1 1", 6: "0 0 " + arithmetic + " 1", 7: "1 1 0 0 0", 8: "6 1", 10: "0 1 0 0 0"}, "")
}

func nlSampleText() string {
	return nlSample("g", "0") + strings.NewReplacer(";", "\n", "'", "", `"`, "").Replace(nlBody) + "\n"
}

func nlSampleBinary(order binary.ByteOrder, arithmetic string) string {
	data := []byte(strings.TrimSuffix(nlSample("b", arithmetic), "\n"))
	put := func(value any) { data, _ = binary.Append(data, order, value) }
	inLimits := false
	for line := range strings.SplitSeq(nlBody, ";") {
		if isLetter := line[0] > '9'; isLetter || inLimits {
			inLimits = !isLetter || line == "r" || line == "b"
			data, line = append(data, line[0]), line[1:]
		}
		for token := range strings.FieldsSeq(line) {
			value, err := strconv.ParseFloat(strings.TrimLeft(token, `'"`), 64)
			switch {
			case err != nil:
				put(int32(len(token)))
				put([]byte(token))
			case token[0] == '\'':
				put(value)
			case token[0] == '"':
				put(int16(value))
			default:
				put(int32(value))
			}
		}
	}
	return string(data)
}

func TestNLInEachEncoding(t *testing.T) {
	want := readMixed(t, "a.lin", `v0 in real 0.5..8
		v1 in real ..
		v2 in real -2..
		v3 in 0..1
		v4 in 3..3
		c0: -1 <= v0 - 0.25 v1 <= 2.5
		c1: v2 <= 7
		c2: 7000 v0 >= -139999.9999999
		c3: v3 <= inf
		c4: 2 v4 = 6
		maximize 3 v4 + 1.5`)
	little := nlSampleBinary(binary.LittleEndian, "1")
	for _, text := range []string{
		nlSampleText(), strings.ReplaceAll(nlSampleText(), "\n", " # a comment\r\n"),
		little, gzipped(t, little), nlSampleBinary(binary.LittleEndian, "0"), nlSampleBinary(binary.BigEndian, "2"),
	} {
		for _, name := range []string{"a.nl", "unnamed"} {
			m := readMixed(t, name, text)
			assert.Equal(t, written(t, want.System), written(t, m.System))
			assert.Equal(t, "map[1:0.333333333333 4:2]", fmt.Sprint(m.Initial))
			assert.Empty(t, warnings(m))
			assert.Positive(t, m.Line(4))
		}
	}
}

func TestNLThatIsCutOffIsNeverTakenSilently(t *testing.T) {
	for _, text := range []string{nlSampleText(), nlSampleBinary(binary.BigEndian, "2")} {
		for n := range len(text) {
			if m, err := format.Read(strings.NewReader(text[:n]), "a.nl", format.Reals()); err == nil {
				assert.Contains(t, warnings(m), "cut off", n)
			}
		}
	}
}

func TestNLOrderOfVariables(t *testing.T) {
	for _, c := range []struct{ inTrees, discrete, want string }{
		{"0 0 0", "2 1 0 0 0", "rrrrrbbi"},
		{"4 6 2", "1 0 1 1 1", "riririrb"},
		{"4 2 2", "0 1 0 2 0", "rriirrri"},
		{"0 3 0", "0 0 0 0 2", "riirrrrr"},
	} {
		sys := readMixed(t, "a.nl", nlText(map[int]string{2: "8 0 0", 5: c.inTrees, 7: c.discrete}, "b"+strings.Repeat(";3", 8))).System
		kinds := ""
		for x := range linear.Var(8) {
			switch _, isBounded := sys.Range(x).Upper.Value(); {
			case sys.IsReal(x):
				kinds += "r"
			case isBounded:
				kinds += "b"
			default:
				kinds += "i"
			}
		}
		assert.Equal(t, c.want, kinds, c)
	}
}

func nlRow(tree string) string { return nlText(nil, "C0;"+tree+";O0 0;n0;r;1 0;b;3;3") }

func TestNLLinearTrees(t *testing.T) {
	for tree, want := range map[string]string{
		"o0;v0;o1;n2;v1":               "v0 - v1 <= -2",
		"o16;o54;3;v0;v1;o16;n1":       "-v0 - v1 <= -1",
		"o2;o0;v0;n1;o2;n3;n0.5":       "1.5 v0 <= -1.5",
		"o1;v1;o3;o0;v0;n1;n3":         "v1 - v0/3 <= 1/3",
		"o2;o0;o1;v0;v0;n2;v1":         "2 v1 <= 0",
		"o0;o5;v0;n1;o5;v1;n0":         "v0 <= -1",
		"o2;o5;n-2;n-5;o2;v0;o5;n3;n6": "-729/32 v0 <= 0",
	} {
		wanted := readMixed(t, "a.lin", "v0, v1 in real ..\nc0: "+want).System.Constraint(0)
		got := readMixed(t, "a.nl", nlRow(tree)).System.Constraint(0)
		assert.Equal(t, coefficients(wanted), coefficients(got), tree)
		assert.Equal(t, wanted.Upper.String(), got.Upper.String(), tree)
	}
}

func coefficients(c linear.Constraint) map[linear.Var]string {
	byVar := map[linear.Var]string{}
	for _, t := range c.Sum {
		byVar[t.Var] = t.Coef.String()
	}
	return byVar
}

func TestNLRefusals(t *testing.T) {
	const rest = "O0 0;n0;r;1 0;b;3;3"
	for text, want := range map[string]string{
		nlRow("o2;v0;v1"):    `12:2: the row "c0" is nonlinear, since it has a product of variables`,
		nlRow("o3;n1;v1"):    "a division by a variable",
		nlRow("o5;v0;n2"):    "a power",
		nlRow("o5;n2;v0"):    "a power",
		nlRow("o5;n2;n0.5"):  "a power",
		nlRow("o15;v0"):      "it has abs",
		nlRow("o20;v0"):      "the operator o20",
		nlRow("o3;v0;n0"):    "division by zero",
		nlRow("o5;n10;n1e9"): "2,000 digits",
		nlRow("v2"):          "there is no variable 2",
		nlRow("nNaN"):        "expected a number",
		nlRow("n1,5"):        "comma",
		nlRow("n1 000"):      "expected the end of the line",
		nlRow(strings.Repeat("o16;", 20_000) + "v0"):         "nested deeper",
		nlText(nil, "O0 0;o44;v0"):                           `the objective "o0" is nonlinear, since it has exp`,
		nlText(nil, "r;5 1 1"):                               "complementarity",
		nlText(nil, "S0 1 sosno;0 1;"+rest):                  "SOS constraints",
		nlText(nil, "J0 1;0 1;J0 1;0 1;"+rest):               "repeats",
		nlText(nil, "r;2 inf"):                               "+infinity",
		nlText(map[int]string{2: "2 1 1 0 0 1"}, rest):       "logical constraints",
		nlText(map[int]string{3: "0 0 1 0 0 0"}, rest):       "complementarity",
		nlText(map[int]string{6: "0 1 0 1"}, rest):           "imported functions",
		nlText(map[int]string{7: "2 1 0 0 0"}, rest):         "do not fit the 2 variables",
		nlText(map[int]string{10: "1 0 0 0 0"}, "V2 0 0;v2"): "before its V segment",
		nlSampleBinary(binary.BigEndian, "3"):                "not IEEE",
	} {
		assert.ErrorContains(t, refusal(t, "a.nl", text), want)
	}
}

func TestNLTakesMemoryOnlyForWhatItHolds(t *testing.T) {
	chain := func(link string) string {
		var body strings.Builder
		body.WriteString("V20000 1 0;0 1;n0")
		for i := 1; i < 20_000; i++ {
			fmt.Fprintf(&body, ";V%d 0 0;o0;v%d;"+link, 20_000+i, 20_000+i-1, i)
		}
		return nlText(map[int]string{2: "20000 0 0", 10: "20000 0 0 0 0"}, body.String())
	}
	huge := map[int]string{2: "2000000000 2000000000 2000000000", 8: "2000000000 2000000000"}
	for text, want := range map[string]string{
		nlText(huge, "b;3"): "cut off",
		nlText(huge, "J1999999999 2000000000;1999999999 1"): "cut off",
		nlText(huge, "C1999999999;o54;2000000000;n1"):       "cut off",
		nlText(huge, "J1999999999 1;1999999999 1"):          "cut off",
		chain("v%[3]d"): "expand to too many terms",
		chain("v%[2]d"): "2,000 digits",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		assert.ErrorContains(t, refusal(t, "a.nl", text), want)
		runtime.ReadMemStats(&after)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<30), want)
	}
}

func TestNLObjectives(t *testing.T) {
	text := nlText(map[int]string{2: "2 0 2"}, "O0 0;n1;O1 1;n2;b;3;3;G0 1;0 3;G1 1;1 4")
	first := readMixed(t, "a.nl", text)
	assert.Contains(t, written(t, first.System), "minimize 3v0 + 1")
	assert.Contains(t, warnings(first), "only the first of the 2 objectives")

	second, err := format.Read(strings.NewReader(text), "a.nl", format.Reals(), format.ChooseObjective(2))
	require.NoError(t, err)
	assert.Contains(t, written(t, second.System), "maximize 4v1 + 2")
	assert.Empty(t, warnings(second))

	_, err = format.Read(strings.NewReader(text), "a.nl", format.ChooseObjective(3))
	assert.ErrorContains(t, err, "there is no objective 3")
}

func TestNLNames(t *testing.T) {
	stub := filepath.Join(t.TempDir(), "a")
	require.NoError(t, os.WriteFile(stub+".nl", []byte(nlRow("v0")), 0o600))
	require.NoError(t, os.WriteFile(stub+".row", []byte("cap['a b']\ncost\n"), 0o600))
	for col, want := range map[string][2]string{
		"x[1]\r\ngröße\r\n": {"größe", ""},
		"x\n":               {"v1", "too few"},
		"x\ny\nz\n":         {"v1", "too many"},
		"x\nx\n":            {"v1", `"x" twice`},
	} {
		require.NoError(t, os.WriteFile(stub+".col", []byte(col), 0o600))
		m, err := format.ReadFile(stub+".nl", format.Reals())
		require.NoError(t, err)
		assert.Equal(t, "cap['a b']", m.System.RowName(0))
		assert.Equal(t, want[0], m.System.Name(1))
		assert.Contains(t, warnings(m), want[1])
	}
}

func TestSnappedNumbersAreCounted(t *testing.T) {
	m, err := format.Read(strings.NewReader(nlRow("o0;o2;n0.3333333333333333;v0;n110.00000000000001")), "a.nl", format.Reals(), format.Snap())
	require.NoError(t, err)
	assert.Equal(t, 2, m.Snapped)
	assert.Contains(t, written(t, m.System)+"\n", "c0: 1/3 v0 <= -110\n")
}

func TestAMPLAnswer(t *testing.T) {
	third, err := linear.Fraction(linear.Int(1).Num(), linear.Int(3).Num())
	require.NoError(t, err)
	full := format.AMPLAnswer{
		Message: "a\n\nOptions\n", Result: 400, Objective: 2,
		Values: linear.Values{third, linear.Int(-2)}, Duals: []linear.Number{linear.Int(5)}, Reduced: []linear.Number{{}, third},
	}
	for _, c := range []struct {
		model  string
		answer format.AMPLAnswer
		want   string
	}{
		{nlText(nil, ""), full, "a;Options.;;Options;3;1;1;0;1;1;2;2;5;0.3333333333333333;-2;objno 1 400;suffix 4 2 3 0 0;rc;0 0;1 0.3333333333333333;"},
		{nlText(map[int]string{1: "g3 0 3 0 1e-05", 6: "0 0 0 0"}, ""), full, "a;Options.;;Options;5;0;3;0;1;1;2;2;1e-05;5;0.3333333333333333;-2;objno 1 400;"},
		{nlSampleBinary(binary.BigEndian, "2"), format.AMPLAnswer{Message: "no", Result: 200}, "no;;Options;3;1;1;0;5;0;5;0;objno 0 200;"},
		{"%PDF-", format.AMPLAnswer{Message: "no", Result: 500}, "no;;Options;3;1;1;0;0;0;0;0;objno 0 500;"},
	} {
		var out strings.Builder
		require.NoError(t, format.WriteAMPLAnswer(&out, strings.NewReader(c.model), c.answer))
		assert.Equal(t, c.want, strings.ReplaceAll(out.String(), "\n", ";"))
	}
	assert.ErrorContains(t, format.WriteAMPLAnswer(new(strings.Builder), strings.NewReader(nlSampleText()), full), "does not fit")
}

func FuzzNL(f *testing.F) {
	fuzz(f, "nl", nlSampleText(), nlSampleBinary(binary.LittleEndian, "1"), nlSampleBinary(binary.BigEndian, "2"),
		nlRow("o54;3;o3;v0;n3;o2;o5;n2;n-3;v1;o16;o1;v0;s1"), nlRow("o2;v0;v1"))
}
