package format_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// mpsHead has the integer column x, the objective x and the row lim: 2x <= 0. It takes 8 lines.
const mpsHead = `NAME demo
ROWS
 L lim
 N cost
COLUMNS
 m 'MARKER' 'INTORG'
 x cost 1 lim 2
 m 'MARKER' 'INTEND'
`

func TestMPSBounds(t *testing.T) {
	for _, c := range []struct{ bounds, want, warning string }{
		{"", "0..1", ""},
		{" LO b x 2", "2..", ""},
		{" up x 7.9", "0..7", ""},
		{" LO b x -2.5\n UP b x 3", "-2..3", ""},
		{" LO b x 5\n UP b x 3", "5..3", ""},
		{" FX b x 4", "4..4", ""},
		{" MI b x", "..", ""},
		{" MI x\n UP x 3", "..3", ""},
		{" PL b x", "0..", ""},
		{" FR b x", "..", ""},
		{" BV b x 1", "0..1", ""},
		{" BV x 1", "0..1", ""},
		{" LI b x -3\n UI b x 3", "-3..3", ""},
		{" LO b x -1e30\n UP b x +Infinity", "..", ""},
		{" UP b x " + strings.Repeat("9", 30), "0.." + strings.Repeat("9", 30), "read as a finite limit"},
		{" UP b x 0", "0..0", ""},
		{" UP b x -2", "..-2", `a.mps:10:9: "x" has a negative upper bound`},
		{" UP b x -2\n LO b x -5", "-5..-2", ""},
		{" UP b x -2\n UP b x 4", "0..4", `a.mps:11:2: this replaces an earlier bound on "x"`},
		{strings.Repeat(" UP b x 4\n", 50), "0..4", "(more of this kind are not shown)"},
	} {
		m := read(t, "a.mps", mpsHead+"BOUNDS\n"+c.bounds+"\nENDATA")
		assert.Equal(t, c.want, m.System.Domain(0).String(), c.bounds)
		assert.Contains(t, warnings(m), c.warning, c.bounds)
		assert.Equal(t, c.warning == "", len(m.Warnings) == 0, c.bounds)
		assert.Less(t, len(m.Warnings), 10)
	}
}

func TestMPSLimits(t *testing.T) {
	for _, c := range []struct{ kind, sections, want string }{
		{"L", "", "2x <= 0"},
		{"G", "RHS\n r lim 1.5", "2x >= 1.5"},
		{"e", "rhs\n lim -4", "2x = -4"},
		{"L", "RHS\n r lim 1e30", "2x <= 1" + strings.Repeat("0", 30)},
		{"L", "RHS\n r lim INF", "2x <= inf"},
		{"G", "RHS\n r lim -inf", "2x <= inf"},
		{"L", "RHS\n r lim 9\nRANGES\n s lim 4", "5 <= 2x <= 9"},
		{"L", "RHS\n r lim 9\nRANGES\n s lim -4", "5 <= 2x <= 9"},
		{"G", "RHS\n r lim 9\nRANGES\n s lim 4", "9 <= 2x <= 13"},
		{"G", "RANGES\n s lim -4\nRHS\n r lim 9", "9 <= 2x <= 13"},
		{"E", "RHS\n r lim 9\nRANGES\n s lim 4", "9 <= 2x <= 13"},
		{"E", "RHS\n r lim 9\nRANGES\n s lim -4", "5 <= 2x <= 9"},
		{"E", "RANGES\n s lim 0", "2x = 0"},
		{"E", "RANGES\n s lim inf", "2x >= 0"},
	} {
		m := read(t, "a.mps", strings.Replace(mpsHead, " L ", " "+c.kind+" ", 1)+c.sections+"\nENDATA\n")
		assert.Equal(t, "x in 0..1\nlim: "+c.want+"\nminimize x", written(t, m.System), c)
		assert.Equal(t, 3, m.Line(0))
	}
}

func TestMPSObjective(t *testing.T) {
	for _, c := range []struct{ before, after, want, warning string }{
		{"OBJSENSE MAX\n", "", "maximize x", ""},
		{"OBJSENSE\n    Maximize\n", "", "maximize x", ""},
		{"OBJSENSE\nMAX\n", "", "maximize x", ""},
		{"", "OBJSENSE\n MIN\n", "minimize x", ""},
		{"*SENSE:Maximize\n", "", "minimize x", "--maximize"},
		{"*SENSE:Maximize\nOBJSENSE MAX\n", "", "maximize x", ""},
		{"", "RHS\n r cost 100\n", "minimize x - 100", ""},
		{"", "QUADOBJ\nQCMATRIX lim\nSOS\nINDICATORS\n", "minimize x", ""},
	} {
		m := read(t, "a.mps", c.before+mpsHead+c.after+"ENDATA\n* a comment\n\n")
		assert.Equal(t, "x in 0..1\nlim: 2x <= 0\n"+c.want, written(t, m.System), c)
		assert.Contains(t, warnings(m), c.warning)
		assert.Equal(t, c.warning == "", len(m.Warnings) == 0, c)
	}
}

func TestMPSFreeLayout(t *testing.T) {
	text := strings.Join([]string{
		"ROWS", " N first", " N second", " G need[1]", " E unused",
		"COLUMNS", "\tx\tsecond 9" + strings.Repeat(" ", 1<<20) + "need[1] 0.25", "*" + strings.Repeat("-", 1<<20),
		" X first 123456789012345678901234567890 need[1] -1",
		"RHS", " second 5 need[1] 2", "BOUNDS", " UI x 8", " BV X", "ENDATA",
	}, "\r\n")
	assert.Equal(t, `x in 0..8
X in 0..1
"need[1]": 0.25 x - X >= 2
unused: 0 = 0
minimize 123456789012345678901234567890X`, written(t, read(t, "a.mps", text).System))
}

const mpsFixed = `NAME          A B
ROWS
 N  COST
 G  LOAD
COLUMNS
    M         'MARKER'                 'INTORG'
    CAR       LOAD                 1
    A  B C    COST                 3   LOAD                 2
    M         'MARKER'                 'INTEND'
RHS
              LOAD                11
BOUNDS
 UP MY SET    A  B C               8
ENDATA
`

func TestMPSFixedLayout(t *testing.T) {
	assert.Equal(t, "CAR in 0..1\n\"A  B C\" in 0..8\nLOAD: CAR + 2 \"A  B C\" >= 11\nminimize 3 \"A  B C\"",
		written(t, read(t, "a.mps", mpsFixed).System))

	for _, c := range []struct{ old, new, want string }{
		{"3   LOAD", "3   LODE", `8:40: the row "LODE" is not declared`},
		{"              LOAD                11", " R LOAD 11", "11:2: an earlier name has a space"},
		{" G  LOAD", " G LOAD", "8:40: expected only a column and one or two rows"},
	} {
		assert.ErrorContains(t, refusal(t, "a.mps", strings.Replace(mpsFixed, c.old, c.new, 1)), c.want)
	}
}

func TestMPSRefusals(t *testing.T) {
	for text, want := range map[string]string{
		" y lim 1 cost 1": `9:2: the variable "y" is continuous`,
		" a cost 1\n b cost 1\n c cost 1\n d cost 1\n e cost 1\n f cost 1": `9:2: 6 variables are continuous ("a", "b", "c", "d", "e", ...)`,
		" y lim NaN":                    `9:8: expected a number, found "NaN"`,
		" y lim 1D":                     `9:8: expected a number, found "1D"`,
		" y lim 1,5":                    `9:8: "1,5" has a comma`,
		" y cost -inf":                  `9:9: expected a finite number, found "-inf"`,
		" y lim 1e1001":                 "9:8: the exponent",
		" y lim":                        `9:4: expected a column and one or two rows with their values, but the line ends after "lim"`,
		" y other 1":                    `9:4: the row "other" is not declared`,
		" y lim 1 lim 0":                `9:10: the column "y" has two values in the row "lim"`,
		" y lim 1\n x lim 1":            `10:2: the column "x" is split`,
		" x lim 1":                      `9:2: the column "x" is split by a marker`,
		" m 'MARKER' 'SOSORG'":          "9:13: SOS",
		" m 'MARKER' 'OTHER'":           "9:13: expected the marker",
		strings.Repeat(" y", 40):        "9:64: this line has too many fields",
		"ROWS\n G lim":                  `10:4: the row "lim" is declared twice`,
		"ROWS\n X new":                  "10:2: expected the row type",
		"RHS\n r lim 1\n r lim 1":       `11:4: the row "lim" has two values in RHS`,
		"RANGES\n r lim 1 lim 1":        `10:10: the row "lim" has two values in RANGES`,
		"RHS\n r lim 1\n s cost 1":      `11:2: "s" is a second set in RHS`,
		"RHS\n r lim -inf":              "10:8: no value can be -infinity",
		"RHS\n r cost inf":              "10:9: expected a finite number",
		"RHS\n lim inf\nRANGES\n lim 1": `12:6: the row "lim" has a range, but an infinite`,
		"RHS lim":                       `9:5: expected nothing after "RHS"`,
		"BOUNDS\n UP b z 1":             `10:7: the column "z" is not declared`,
		"BOUNDS\n UP b x":               "10:7: expected a type, a set, a column and a value",
		"BOUNDS\n UP b x 1\n LO c x 0":  `11:5: "c" is a second set in BOUNDS`,
		"BOUNDS\n LO b x 1e30":          "10:9: no value can be +infinity",
		"BOUNDS\n FX b x -inf":          "10:9: no value can be -infinity",
		"BOUNDS\n SC b x 5":             "10:2: semi-continuous",
		"BOUNDS\n SI b x 5":             "10:2: semi-integer",
		"BOUNDS\n XX b x 5":             `10:2: unknown bound type "XX"`,
		"QMATRIX\n x x 1":               "10:2: quadratic",
		"SETS\n S1 set":                 "10:2: SOS",
		"INDICATORS\n IF lim x 2":       "10:11: the value of an indicator",
		"EXTRAS":                        `9:1: unknown section "EXTRAS"`,
		"NAME\n x":                      "10:2: expected a section",
		"OBJSENSE":                      "9:1: OBJSENSE needs MAX or MIN",
		"OBJSENSE UP":                   "9:10: expected MAX or MIN",
		"OBJSENSE MAX\n MIN":            "10:2: OBJSENSE takes only one word",
		"ENDATA\nQUADOBJ":               "10:1: quadratic",
		"OBJNAME cost":                  "9:1: OBJNAME must come before ROWS",
	} {
		assert.ErrorContains(t, refusal(t, "a.mps", mpsHead+text+"\nENDATA\n"), "a.mps:"+want, text)
	}
}

func TestMPSCutOffAnywhere(t *testing.T) {
	for n := range len(mpsFixed) - 1 {
		assert.ErrorContains(t, refusal(t, "a.mps", mpsFixed[:n]), "ends without ENDATA", n)
	}
}
