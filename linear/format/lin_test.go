package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/format"
)

func TestLinStatements(t *testing.T) {
	const declarations = "x in ..\ny in ..\ne in ..\n"
	for text, want := range map[string]string{
		"3x - 5y = 4":                 "3x - 5y = 4",
		"total : x==4 # why":          "total: x = 4",
		"2*x + 0.5 y <= e + 7":        "2x + 0.5 y - e <= 7",
		"1 <= x + y <= 10":            "1 <= x + y <= 10",
		"10 > x + 1 >= 3":             "2 <= x <= 8",
		"x < y":                       "x - y <= -1",
		"x > .5":                      "x >= 1",
		"3 <= x":                      "x >= 3",
		"−x ≥ −3·y":                   "-x + 3y >= 0",
		"x\u00a0≤\t2":                 "x <= 2",
		"x + -2y - -x = 0":            "2x - 2y = 0",
		"x - x >= 1":                  "0 >= 1",
		"1 <= 2":                      "0 <= 1",
		"1/3 x + y/4 + e*2 = 2/6":     "1/3 x + 0.25 y + 2 e = 1/3",
		"2e + 2e3x + 1E-2 y <= 1.":    "2 e + 2000x + 0.01 y <= 1",
		"x <= inf":                    "x <= inf",
		"-∞ < x < 3":                  "x <= 2",
		"x <= 1e30":                   "x <= 1" + strings.Repeat("0", 30),
		"x <= 1e1000":                 "x <= 1e1000",
		"x <= 1e-1000":                "x <= 1/1e1000",
		"Maximize 2x + y - 3":         "maximize 2x + y - 3",
		"minimise: 7":                 "minimize 7",
		"a in -3..8":                  "a in -3..8",
		"a, b in 0..":                 "a in 0..\nb in 0..",
		"a in ..5":                    "a in ..5",
		"a IN -inf .. +Infinity":      "a in ..",
		"a in 0.5..7/2":               "a in 1..3",
		"a in 5..3":                   "a in 5..3",
		"a <= 3\na in 0..9":           "a in 0..9\na <= 3",
		"größe_1, 数 in 0..1":          "größe_1 in 0..1\n数 in 0..1",
		`"a b", 'in', "y2" in 0..1`:   "\"a b\" in 0..1\n\"in\" in 0..1\ny2 in 0..1",
		`"#\"\n\xff": 2"x" = 0`:       `"#\"\n\xff": 2x = 0`,
		"info, minimum in 0..1":       "info in 0..1\nminimum in 0..1",
		"x = 1\r\n\r\n  y = 2\re = 3": "x = 1\ny = 2\ne = 3",
	} {
		assert.Equal(t, declarations+want, written(t, read(t, "a.lin", declarations+text).System), text)
	}
}

func TestLinRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"x + y":                        `2:6: expected a comparison such as "<=", found the end of the line`,
		"x <= ":                        "2:6: expected a number or a variable",
		"x ≤ 3 4":                      `2:7: expected the end of the line, found "4"`,
		"x y <= 3":                     `2:3: expected a sign between "x" and "y"`,
		"max x":                        `2:5: expected a sign between "max" and "x": an objective starts with`,
		"x * y <= 3":                   `2:5: multiplying or dividing by the variable "y" is not linear`,
		"2 * 3 <= x":                   "2:5: expected a variable",
		"x / 0 <= 3":                   "2:5: division by zero",
		"x / - <= 3":                   "2:5: expected a number",
		"2(x + y) <= 3":                `2:2: expected a comparison such as "<=", found "(": multiply`,
		"x != 3":                       `2:3: "!=" is not a linear constraint`,
		"x <= 1,5":                     `2:6: "1,5" has a comma`,
		"x <= 1.2.3":                   `2:6: expected a number, found "1.2.3"`,
		"1 <= x >= 0":                  "2:8: two comparisons must point the same way",
		"1 = x = 1":                    "2:7: two comparisons must point the same way",
		"0 <= x <= y":                  "2:11: with two comparisons, only the middle may have variables",
		"0 <= x <= 1 <= 2":             "2:13: expected the end of the line",
		"x >= inf":                     "2:6: no value can be +infinity",
		"x = inf":                      "2:5: no value can be +infinity",
		"inf <= inf":                   "2:8: an infinity can only be the limit of a sum",
		"x + inf <= 3":                 `2:5: expected a number or a variable, found the keyword "inf"`,
		"a in ..-inf":                  "2:8: no value can be -infinity",
		"x in 0..1":                    `2:1: "x" is already declared, on line 1`,
		"a in 5":                       `2:7: expected ".."`,
		"a in":                         "2:5: expected a range",
		"a, b 0..1":                    `2:6: expected "," or "in"`,
		"in in 0..1":                   "2:1: expected a name, found the keyword",
		"X <= 3":                       `2:1: "X" is not declared: did you mean "x"?`,
		`"x <= 3`:                      "2:1: this quote is not closed",
		`"" <= 3`:                      "2:1: a name cannot be empty",
		`"a\q" <= 3`:                   "2:3: unknown escape",
		"x \x1b[2J":                    `2:3: expected a comparison such as "<=", found "\x1b"`,
		"x -> y <= 3":                  `2:1: the indicator "x" must lie within 0..1`,
		"minimize x\nmaximize y":       "3:1: there is already an objective, on line 2",
		"minimize inf":                 "2:10: an objective cannot be infinite",
		"1e1001 x <= 5":                `2:1: the exponent of "1e1001" is past the limit of ±1,000`,
		"x <= 1e-99999999999999999999": "2:6: the exponent",
	} {
		assert.ErrorContains(t, refusal(t, "a.lin", "x, y in 0..9\n"+text), "a.lin:"+want, text)
	}
	assert.ErrorContains(t, refusal(t, "a.lin", "x <= 3"), "give it a range")
}

func TestLinCommonDenominatorIsLimited(t *testing.T) {
	var text strings.Builder
	for n := range 10_000 {
		fmt.Fprintf(&text, "+ x/%d", n+1)
	}
	assert.ErrorContains(t, refusal(t, "a.lin", "x in ..\n"+text.String()+" = 0"), "limit of 2,000 digits")
}

func TestLinWarnings(t *testing.T) {
	assert.Contains(t, warnings(read(t, "a.lin", "e3 in 0..9\ne3 <= 2e3")), `a.lin:2:7: "2e3" is read as a number`)
	assert.Empty(t, warnings(read(t, "a.lin", "e3 in 0..9\n2 e3 <= 2e4")))
}

func TestLine(t *testing.T) {
	m := read(t, "a.lin", "x in 0..9\r\n\r\nx <= 5\r# note\nx >= 1")
	assert.Equal(t, []int{0, 3, 5, 0}, []int{m.Line(-1), m.Line(0), m.Line(1), m.Line(2)})
}

func TestParseConstraint(t *testing.T) {
	sys := read(t, "a.lin", "vans, y in 0..9").System
	label, c, err := format.ParseConstraint(sys, "cap: 1 < 2 vans + 1 < 7 # why\n")
	require.NoError(t, err)
	assert.Equal(t, "cap", label)
	assert.Equal(t, "0 < 2vans < 6", string(format.AppendConstraint(nil, sys, c)))

	for text, want := range map[string]string{
		"van <= 3":        `1:1: "van" is not declared: did you mean "vans"?`,
		"":                "1:1: expected a number or a variable, found the end of the line",
		"y = 1\nvans = 2": "2:1: expected only one row",
		"y in 0..3":       "1:1: expected a row, found a declaration: write a range as 0 <= x <= 9",
	} {
		_, _, err := format.ParseConstraint(sys, text)
		assert.EqualError(t, err, want)
	}
	assert.Equal(t, "vans in 0..9\ny in 0..9", written(t, sys))
}
