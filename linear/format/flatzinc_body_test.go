package format_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

func TestAFlatZincPredicateMayHaveABody(t *testing.T) {
	const predicate = "predicate int_eq_imp(var int: x,var int: y,var bool: r) = if is_fixed(x) \\/ is_fixed(y)\nthen int_eq_reif(x,y,r) else true endif"
	task, err := format.ReadMiniZincTask(strings.NewReader(predicate+";\nvar 0..5: x :: output_var;\nconstraint int_eq_imp(x, 3, true);\nsolve maximize x;"), "m.fzn")
	require.NoError(t, err)
	answer, err := linear.Solve(t.Context(), task.System)
	require.NoError(t, err)
	require.Equal(t, "x = 3;\n", task.Output(answer.Values))

	_, err = format.ReadMiniZincTask(strings.NewReader(predicate), "m.fzn")
	require.ErrorContains(t, err, `expected ";", found the end of the input`)
}
