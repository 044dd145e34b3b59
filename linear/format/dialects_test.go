package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/format"
)

func TestLPDialects(t *testing.T) {
	const plain = "max\n 3 a + 0.5 b\nst\n a + b <= 7\n a - b >= 1\nbounds\n a <= 5\n b <= 6\ngen\n a b\nend\n"
	want := read(t, "a.lp", plain).System
	for _, c := range [][3]string{ // old, new, and the warning
		{"0.5 b", "+5/10 b"},
		{"0.5 b", "1/2b"},
		{"<= 7", "<= +14/2"},
		{"7\n", "7", "start of another row"},
		{"5\n b", "5 b"},
		{"max\n", "\\* two\r\n lines * *\\ max\n"},
		{"st\n", "\\* never closed\nst \\* a remark *\\\n"},
		{"st\n", "Subject To:\n"},
		{"gen\n", "INT\n"},
		{"7\n", "7\nLazy Constraints\n"},
		{"7\n", "7\nLazy Constraints 2\n"},
		{"7\n", "7\nUser Cuts\n", "read as rows"},
		{"end\n", "end\nchecked on Monday: 3 <= 4\n", "passed over"},
		{"b\nend", "b end"},
		{"\n", " ", "start of another row"},
		{"a - b", "a–b"},
	} {
		text := strings.ReplaceAll(plain, c[0], c[1])
		m := read(t, "a.lp", text)
		requireSame(t, want, m.System)
		assert.Contains(t, warnings(m), c[2], text)
		assert.Equal(t, c[2] == "", len(m.Warnings) == 0, text)
	}
	assert.Equal(t, "1a", read(t, "a.lp", strings.Replace(plain, " a + b", " 1a: a + b", 1)).System.Label(0))
}

func TestLPNamesThatWritersLeaveAlone(t *testing.T) {
	for _, name := range []string{"Ulm–Jena", "area_m²", "crate_2×3", "int"} {
		for _, banner := range []string{"", "\\* plan *\\\n"} {
			m := read(t, "a.lp", fmt.Sprintf("%sMaximize\nOBJ: 2 %[2]s – y\nSubject To\nc: %[2]s <= 4\nGenerals\n%[2]s\ny\nEnd\n", banner, name))
			assert.Equal(t, name, m.System.Name(0))
			assert.Equal(t, 2, m.System.NumVars())
			assert.Equal(t, "-1", m.System.Objective().Sum[1].Coef.String())
			assert.Empty(t, m.Warnings)
		}
	}
	const difference = "\\* plan *\\\nmin\n x\nst\n x + x–y >= 1\n%sgen\n x y\nend\n"
	assert.Equal(t, 2, read(t, "a.lp", fmt.Sprintf(difference, "")).System.NumVars())
	m := read(t, "a.lp", fmt.Sprintf(difference, strings.Repeat(" x + y >= 0\n", 6000)))
	require.Len(t, m.Caveats, 1)
	assert.Contains(t, m.Caveats[0].Message, `"x–y" is read as one name`)
}

func TestMPSDialects(t *testing.T) {
	const plain = "NAME t\nROWS\n N cost\n L $cap\n G low\nCOLUMNS\n m 'MARKER' 'INTORG'\n $a cost 1.5 $cap 2\n $a low 1\n" +
		" m 'MARKER' 'INTEND'\nRHS\n RHS $cap 70\nBOUNDS\n UP $b $a 9\nENDATA\n"
	want := read(t, "a.mps", plain).System
	require.Equal(t, 2, want.NumRows())
	for _, c := range [][3]string{ // old, new, and the warning
		{"N cost", "N cost $ " + strings.Repeat("long ", 40)},
		{"low 1", "low 1 $remark"},
		{"$a 9", "$a 9 $ at most"},
		{"70", "0.7D+02"},
		{"1.5", "15d-1"},
		{"1.5", "3/2"},
		{"\n ", "\n"},
		{"\n", "\n "},
		{"'", ""},
		{" m '", " '"},
		{" G low", "LAZYCONS\n G low"},
		{" G low", "USERCUTS\n G low", "read as rows"},
		{"ROWS\n", "OBJNAME\n cost\nROWS\n N other\n"},
		{"ROWS\n", "OBJSENSE\nMINIMISE\nOBJNAME cost\nROWS\n N other\n"},
		{"ENDATA\n", "ENDATA\nPRIORITIES\n $a 2\n", "passed over"},
	} {
		text := strings.ReplaceAll(plain, c[0], c[1])
		m := read(t, "a.mps", text)
		requireSame(t, want, m.System)
		assert.Contains(t, warnings(m), c[2], text)
		assert.Equal(t, c[2] == "", len(m.Warnings) == 0, text)
	}
	assert.ErrorContains(t, refusal(t, "a.mps", strings.Replace(plain, "ROWS", "OBJNAME low\nROWS", 1)), "OBJNAME needs")
}

func TestFractionsCannotFillTheMemory(t *testing.T) {
	var sum strings.Builder
	for q := range 10_000 {
		fmt.Fprintf(&sum, " + 1/%d x", q+1)
	}
	assert.ErrorContains(t, refusal(t, "a.lp", "min\n"+sum.String()+"\nend\n"), "common denominator")
}

func TestForeignFormatsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"/* plan */\nmax: 4a + 5b;\nwood: a + 2b <= 9;\n":                            "lp_solve",
		"min: +2 a +3 b;\n+a +b >= 2;\nint a,b;\n":                                   "lp_solve",
		"var a{i in 1..3} integer;\nminimize z: a[1];\nsubject to c: a[1] >= 2;\n":   "MathProg",
		"Integer Variable a;\nEquation c;\nc.. a =g= 2;\nsolve m using mip min a;\n": "GAMS",
		"set I := {1..3};\nvar a[I] integer;\nsubto c: a[1] >= 2;\n":                 "ZIMPL",
		"var 0..9: a;\nconstraint a > 2;\nsolve satisfy;\n":                          "MiniZinc",
		"c two clauses\np cnf 2 2\n1 -2 0\n2 0\n":                                    "DIMACS",
		"<?xml version=\"1.0\"?>\n<osil xmlns=\"os\">\n</osil>\n":                    "OSiL",
		"<?xml version=\"1.0\"?>\n<model/>\n":                                        "XML",
		"{\n \"variables\": []\n}\n":                                                 "JSON",
		"dvar int+ a;\nminimize a;\nsubject to { a >= 2; }\n":                        "OPL",
		"=obj= 3\na 3\n":     "a solution",
		"BZh51AY&SY....":     "bzip2",
		"7z\xbc\xaf\x27\x1c": "7z",
	} {
		for _, name := range []string{"a.lp", "a.mps", "a.lin", "a.txt"} {
			assert.ErrorContains(t, refusal(t, name, text), want, name)
		}
	}
	assert.ErrorContains(t, refusal(t, "a.gms.gz", gzipped(t, "scalar s / 1 /;\n")), "GAMS")

	// A slip in a format that is read keeps its own message.
	for name, text := range map[string]string{
		"a.lin": "x in 0..9;\nmax: x;\n", "b.lin": "var in 0..9\nvar x <= 3\n", "a.opb": "min: 2x1 +;\n",
		"a.lp": "min\n x\nst\n x >= ;\nend\n", "a.dat": "min\n x\nst\n x >= ;\nend\n",
	} {
		assert.NotContains(t, refusal(t, name, text).Message, "does not read", name)
	}
}

func TestShortRoundedFractions(t *testing.T) {
	for _, c := range []struct {
		number, simple string
		digits         int // 0 if it is meant as it stands
	}{
		{"0.333333", "1/3", 6}, {"0.142857", "1/7", 6}, {"0.166667", "1/6", 6}, {"66.6667", "200/3", 6}, {"0.0833333", "1/12", 6},
		{"0.6666666667", "2/3", 10}, {"0.33333334", "1/3", 8}, {"3.333333333000e-01", "1/3", 10}, {"0.33333333333", "1/3", 11},
		{"0.33333", "", 0}, {"1234.33", "", 0}, {"3.14159", "", 0}, {"0.999999", "", 0}, {"0.500001", "", 0}, {"0.0156250", "", 0},
	} {
		text := "x in 0..9\n-" + c.number + " x <= 1\nx <= " + c.number
		with := func(option format.Option) *format.Model {
			m, err := format.Read(strings.NewReader(text), "a.lin", option)
			require.NoError(t, err)
			return m
		}
		plain := read(t, "a.lin", text)
		requireSame(t, plain.System, with(format.Snap()).System)
		if c.digits == 0 {
			assert.Empty(t, plain.Warnings, c.number)
			requireSame(t, plain.System, with(format.SnapFrom(6)).System)
			continue
		}
		require.Len(t, plain.Caveats, 1, c.number)
		assert.Contains(t, warnings(plain), fmt.Sprintf("%s rounded: --snap=%d ", c.simple, c.digits))
		requireSame(t, plain.System, with(format.SnapFrom(c.digits+1)).System)
		snapped := with(format.SnapFrom(c.digits))
		requireSame(t, read(t, "a.lin", strings.ReplaceAll(text, c.number, c.simple)).System, snapped.System)
		assert.Empty(t, snapped.Warnings, c.number)
	}
}

func TestLimitsThatAreInfiniteElsewhere(t *testing.T) {
	lp := func(text string) string { return "max\n x\nst\n" + text + "\ngen\n x\nend" }
	for _, c := range []struct {
		name, text string
		warns      bool
	}{
		{"a.lp", lp("x <= 1e30"), true}, {"a.lp", lp("bounds\n x >= -1e+20"), true}, {"a.lp", lp("bounds\n x <= 5e25"), true},
		{"a.lp", lp("bounds\n x <= 1e30"), false}, {"a.lp", lp("x <= 9.9e19"), false},
		{"a.mps", mpsHead + "RANGES\n r lim 1e30\nENDATA", true},
		{"a.lin", "x in 0..\nx <= 1e30", true}, {"a.lin", "x in 0..1e20", true}, {"a.lin", "x in 0..\nx <= 5e25", false},
	} {
		assert.Equal(t, c.warns, len(read(t, c.name, c.text).Caveats) == 1, c.text)
	}
}

func TestRepeatedTermsAreSummed(t *testing.T) {
	sum := strings.Repeat("+ 2 x - y ", 5000)
	want := read(t, "a.lin", "x, y in 0..\n10000 x - 5000 y <= 1").System
	requireSame(t, want, read(t, "a.lp", "st\n"+sum+"<= 1\ngen\n x y\nend").System)
	requireSame(t, want, read(t, "a.lin", "x, y in 0..\n"+sum+"<= 1").System)
}
