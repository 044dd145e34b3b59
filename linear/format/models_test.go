package format_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear/format"
)

// mixedMPS has an integer x in 0..9 with cost 1 and coefficient 2 in the row lim, and then the given text.
func mixedMPS(rows, columns, rest string) string {
	return "ROWS\n N cost\n" + rows + "COLUMNS\n x cost 1 lim 2\n" + columns + "RHS\n r lim 7\n" + rest + " UI b x 9\nENDATA\n"
}

func TestContinuousVariables(t *testing.T) {
	for name, c := range map[string]struct{ rows, columns, rest, want, note string }{
		"fixed by bounds": {
			" L lim\n", " y cost 2 lim 3\n", "BOUNDS\n FX b y 0.5\n",
			"lim: 2x <= 5.5\nminimize x + 1", "replaced by its value 0.5",
		},
		"fixed by a row": {
			" L lim\n E fix\n", " y lim 3 fix 3\n", " r fix 1\nBOUNDS\n",
			"lim: 2x <= 6\nfix: 0 = 0\nminimize x", "replaced by its value 1/3",
		},
		"fixed outside its bounds": {
			" L lim\n E fix\n", " y lim 3 fix 3\n", " r fix -3\nBOUNDS\n",
			"lim: 2x <= 10\nfix: 1 <= 0 <= 0\nminimize x", "replaced by its value -1",
		},
		"slack": {
			" E lim\n", " s lim 4\n", "BOUNDS\n UP b s 0.5\n",
			"lim: 5 <= 2x <= 7\nminimize x", "only a slack",
		},
		"surplus and slack": {
			" E lim\n", " s lim -4\n t lim 3\n", "BOUNDS\n UP b t 1\n",
			"lim: 2x >= 4\nminimize x", "only a slack",
		},
		"whole by a chain of equalities": {
			" E lim\n E twice\n", " z cost 1 twice 1\n y lim -1 twice -2\n", "BOUNDS\n",
			"z in 0..\ny in 0..\nlim: 2x - y = 7\ntwice: z - 2y = 0\nminimize x + z", "",
		},
	} {
		m := read(t, "a.mps", mixedMPS(c.rows, c.columns, c.rest))
		assert.Equal(t, "x in 0..9\n"+c.want, written(t, m.System), name)
		assert.Contains(t, warnings(m), c.note, name)
		assert.Zero(t, m.Narrowed, name)
	}
}

func TestAllIntegerNarrowsWhatWouldBeRefused(t *testing.T) {
	text := mixedMPS(" E lim\n", " y cost 1 lim 2\n", "BOUNDS\n") // y = 3.5 − x
	assert.Contains(t, refusal(t, "a.mps", text).Message, "--all-integer")
	m, err := format.Read(strings.NewReader(text), "a.mps", format.AllInteger())
	require.NoError(t, err)
	assert.Equal(t, 1, m.Narrowed)
	assert.Equal(t, "x in 0..9\ny in 0..\nlim: 2x + 2y = 7\nminimize x + y", written(t, m.System))
}

func TestConditionalRows(t *testing.T) {
	const lin = "c in 0..1\nx in 0..9\nrule: c -> x <= 3\n!c -> 2 <= x <= 5"
	assert.Equal(t, lin, written(t, read(t, "a.lin", lin).System))
	assert.Contains(t, written(t, read(t, "a.lin", "¬c → x = 1\nc, x in 0..1").System), "!c -> x = 1")

	mps := strings.Replace(mixedMPS(" L lim\n", " c cost 1\n", "BOUNDS\n BV b c\n"), "ENDATA", "INDICATORS\n IF lim c 0\nENDATA", 1)
	assert.Contains(t, written(t, read(t, "a.mps", mps).System), "lim: !c -> 2x <= 7")

	assert.Equal(t, `a.lin:3:1: the indicator "c" needs an upper bound on "x", which has none`,
		refusal(t, "a.lin", "c in 0..1\nx in 0..\nc -> x <= 3").Error())
	assert.Contains(t, refusal(t, "a.lin", "c, x in 0..1\nc + x -> x <= 3").Message, "a condition is one variable")
}

func TestLPThatCouldBeMisread(t *testing.T) {
	lp := func(row string) string { return "min\n x\nst\n c: " + row + "\ngen\n x y\nend" }
	assert.Contains(t, refusal(t, "a.lp", lp("2 <= 3\n x + y <= 7")).Message, "may end a row with no terms")
	for _, row := range []string{"2×x + y >= 3", "y + 2·x <= 3", "x² + y <= 3"} {
		assert.Equal(t, 4, refusal(t, "a.lp", lp(row)).Line, row)
	}
	for _, row := range []string{"x/2 + y >= 2", "x + 1_000 <= 5", "x!= 3"} {
		assert.Contains(t, warnings(read(t, "a.lp", lp(row))), "is read as one name", row)
	}
	fixed := read(t, "a.lp", lp("b = 1 -> x >= 2\nbounds\n b = 1"))
	assert.Contains(t, written(t, fixed.System), "c: b -> x >= 2")
}
