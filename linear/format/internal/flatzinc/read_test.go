package flatzinc

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format/internal/scan"
)

func readTask(t *testing.T, text string) *Task {
	task, err := ReadTask(scan.FromString(text))
	require.NoError(t, err)
	return task
}

func TestAnswers(t *testing.T) {
	const xy = "var 0.0..4.0: x :: output_var; var -1.5..1e1: y :: output_var; "
	const xyz = "var int: x :: output_var; var int: y :: output_var; var int: z :: output_var; "
	for text, want := range map[string]string{
		`% a comment
		predicate own(array [int] of var int: x, set of int: s);
		set of int: s = {5, 0x10}; array [1..2] of set of int: u = [1..2, {}]; bool: yes = true;
		array [1..2] of var 0..0o27: a :: output_array([0..0, 3..4]) :: mzn_path("a \"(b\" é");
		var bool: b :: output_var = yes; array [1..0] of var int: none :: output_array([{}]) = [];
		constraint set_in(a[1], s) :: "why" :: defines_var(b); constraint int_lt(a[1], a[2]); constraint int_le(a[2], 17);
		solve :: restart_luby(100) :: other([1.5, 1..3, "s", f(g)]) maximize a[1];`: "a = array2d(0..0, 3..4, [16, 17]); b = true; none = array1d(1..0, []);",

		xy + "constraint float_lin_eq([3.0,-1.0],[x,y],0.5); solve maximize y;":                                           "x = 3.5; y = 10.0;",
		xy + "constraint float_times(x,3.0,y); constraint float_le(y,1.0); solve maximize x;":                             "x = 0.3333333333333333; y = 1.0;",
		xy + "constraint float_div(x,-2.0,y); solve maximize x;":                                                          "x = 3.0; y = -1.5;",
		xy + "constraint float_div(0.0,0.0,y); solve satisfy;":                                                            "infeasible",
		xy + "constraint float_plus(x,x,y); constraint float_in(x,0.5,0.75); solve minimize y;":                           "x = 0.5; y = 1.0;",
		xy + "var 0..9: i; constraint int2float(i,y); constraint float_lin_eq([0.8,-1.0],[x,y],0.0); solve maximize x;":   "x = 3.75; y = 3.0;",
		xy + "var int: i; constraint array_float_element(i,[0.5,7.0,2.5],x); constraint float_eq(x,y); solve maximize y;": "x = 2.5; y = 2.5;",
		xy + "var int: i; constraint array_var_float_element(i,[x,4.5],y); constraint float_le(x,0.0); solve maximize y;": "x = 0.0; y = 4.5;",
		xy + `var bool: a; var bool: b; constraint float_le_imp(y,x,a); constraint float_lin_eq_imp([1.0],[y],2.0,b);
			constraint bool_clause([a,b],[]); solve maximize y;`: "x = 4.0; y = 4.0;",

		xyz + "constraint int_times(x,y,z); constraint int_eq(z,91); constraint int_lt(1,x); constraint int_lt(x,y); solve satisfy;": "x = 7; y = 13; z = 91;",
		xyz + "constraint int_plus(x,y,z); solve maximize z;":                                                                        "unbounded",

		"var int: x :: output_var; var int: y :: output_var; var 81..81: z; constraint int_pow(x,y,z); solve minimize x;": "x = -9; y = 2;",
		"var int: x :: output_var; constraint int_pow(2,70,x); solve satisfy;":                                            "x = 1180591620717411303424;",
		"var int: x :: output_var; constraint int_lt(9223372036854775807,x); solve minimize x;":                           "x = 9223372036854775808;",
		"var {-9223372036854775808,9223372036854775807}: x :: output_var; constraint int_le(0,x); solve minimize x;":      "x = 9223372036854775807;",
		"var 0..9: x :: output_var; array [1..2] of var 2..5: a = [x,3]; solve maximize x;":                               "x = 5;",
		"var 3..2: x; solve satisfy;": "infeasible",
	} {
		task := readTask(t, text)
		answer, err := linear.Solve(context.Background(), task.System, linear.WithThreads(1), linear.WithMethod(linear.TakingTurns))
		require.NoError(t, err, text)
		got := answer.Status.String()
		if answer.Status == linear.Optimal || answer.Status == linear.Feasible {
			got = strings.Join(strings.Fields(task.Output(answer.Values)), " ")
		}
		require.Equal(t, want, got, text)
	}
}

func TestRefusals(t *testing.T) {
	for item, want := range map[string]string{
		"":                                           `expected a "solve" item`,
		"solve satisfy; var int: y;":                 `2:16: expected nothing after the "solve" item, found "var"`,
		"solve minimize [x];":                        "2:16: the objective must be",
		"var int: x;":                                `2:10: "x" is declared twice`,
		"var set of 1..3: s;":                        "2:1: set variables are not supported",
		"int: n = x;":                                `2:10: the value of "n" is not of its type`,
		"array [1..2] of int: a = [1];":              "declared with 2 elements, but has 1",
		"array [0..2] of int: a = [1];":              "must be 1..n",
		"array [1..9999999999] of var int: a;":       "may have 1048576 in all",
		"var 0..9223372036854775808: y;":             "2:8: the integer \"9223372036854775808\" does not fit",
		"constraint int_le(x,y);":                    `2:21: "y" is not declared`,
		"constraint int_le(x);":                      "2:12: int_le takes 2 arguments, not 1",
		"constraint int_le(x,f);":                    "int_le needs the type var int for argument 2",
		"constraint int_le_reif(x,1,x);":             "needs the type var bool for argument 3",
		"constraint int_lin_le([1],[x,x],2);":        "needs arrays of equal length",
		"constraint float_lt(f,1.0);":                `"float_lt" is not supported: it needs a strict limit`,
		"constraint float_le_reif(f,1.0,b);":         `"float_le_reif" is not supported: it needs a strict limit`,
		"constraint float_sin(f,f);":                 `"float_sin" is not supported: floats must be linear`,
		"constraint float_times(f,f,f);":             "float_times of two variables is not supported",
		"constraint gecode_circuit(1,[x]);":          `"gecode_circuit" is not supported: compile`,
		"constraint float_le_imp(f,1.0,b);":          `2:12: the indicator "b" needs an upper bound on "f"`,
		"constraint int_pow(x,x,x);":                 "2:12: int_pow needs bounds",
		"constraint cinch_table([x,x],[1]);":         "tuples with a value for each variable",
		"constraint cinch_regular([],[1],[2],1,[]);": "names a state that it does not have",
		`constraint int_le(x,1) :: "why;`:            "no closing quote",
		"solve :: " + strings.Repeat("[", 2000):      "nested more than 1000 deep",

		"array [1..1] of var int: a :: output_array([1..2]) = [x];": "do not match the 1 elements",
	} {
		_, err := ReadTask(scan.FromString("var int: x; var float: f; var bool: b;\n" + item + strings.Repeat(" solve satisfy;", min(len(item), 1))))
		require.ErrorContains(t, err, want, item)
	}
}

func TestNamesOfLiteralsAndShiftsCostNothing(t *testing.T) {
	task := readTask(t, `var 0..9: x; var bool: a; var bool: b; var 0..1: i; var 1..7: y; var int: z;
		constraint bool2int(b,i); constraint bool_not(a,b); constraint int_le_reif(y,4,a);
		constraint int_lin_eq([1,-1],[x,y],-1); constraint int_eq(z,y); solve satisfy;`)
	require.Equal(t, 2, task.System.NumVars()) // x, and the constant 1
	require.Zero(t, task.System.NumRows()+task.System.NumPropagators())
}

func TestQueensBecomeThreeCliques(t *testing.T) {
	const n = 12
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "var 1..%d: q%d;\n", n, i)
		for j := range i {
			for _, shift := range []int{0, i - j, j - i} {
				fmt.Fprintf(&text, "constraint int_lin_ne([1,-1],[q%d,q%d],%d);\n", i, j, shift)
			}
		}
	}
	task := readTask(t, text.String()+"solve satisfy;")
	require.Len(t, task.compiled.isAbsorbed, 3*n*(n-1)/2)
	require.Less(t, task.System.NumRows()+task.System.NumPropagators(), 4*n*n)
}

func TestCheckRejectsWhatTheFileDoes(t *testing.T) {
	p, err := parse(scan.FromString("var {1,3,4}: x; var bool: b; constraint int_le_reif(x,3,b); solve satisfy;"))
	require.NoError(t, err)
	for values, want := range map[[2]int64]bool{{1, 1}: true, {4, 0}: true, {2, 1}: false, {3, 0}: false, {4, 1}: false} {
		require.Equal(t, want, point{p, []linear.Number{linear.Int(values[0]), linear.Int(values[1])}}.isSolution(), values)
	}
}
