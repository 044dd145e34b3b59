package format_test

import (
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
)

// fuzz checks that any text is refused with a place and a printable message, or read as a
// system that survives being written and read again. Lenient turns on the options that accept more.
func fuzz(f *testing.F, extension string, seeds ...string) {
	for _, seed := range append(seeds, samples[extension], "\xff\xfex\x00", "\xe9\x96\x1a") {
		f.Add(seed, false)
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, text string, lenient bool) {
		opts := []format.Option{format.Reals()}
		if lenient {
			opts = append(opts, format.AllInteger(), format.SnapFrom(6))
		}
		m, err := format.Read(strings.NewReader(text), "a."+extension, opts...)
		if err != nil {
			var e *format.Error
			require.ErrorAs(t, err, &e)
			requirePrintable(t, e)
			if damagedGzip := e.Unwrap() != nil; !damagedGzip {
				require.Positive(t, min(e.Line, e.Column), e)
			}
			return
		}
		for _, w := range m.Warnings {
			requirePrintable(t, w)
		}
		var out strings.Builder
		if _, err := format.Write(&out, m.System, format.Lin); err != nil {
			require.ErrorContains(t, err, "1,000 digits")
			return
		}
		if out.Len() == 0 { // which is no model, if read
			require.Zero(t, m.System.NumVars()+m.System.NumRows())
			return
		}
		requireSame(t, m.System, readMixed(t, "b.lin", out.String()).System)
	})
}

func requirePrintable(t *testing.T, e *format.Error) {
	shown := e.Error() + strings.Replace(e.Excerpt(), "\n", "", 1)
	require.False(t, strings.ContainsFunc(shown, unicode.IsControl), shown)
}

func FuzzLin(f *testing.F) {
	fuzz(f, "lin", "x, 'é\\n' in -3..\nc: 1 < 2.5e1x - 1/3 'é\\n' ≤ 9 # c\nmaximize x/2 + 1", "x in ..\nx <= inf", "y = \x1b",
		"c, “a–b” in 0..1\n!c -> 0.333333333333 “a–b” >= –1", "c -> u + x <= 1\nx < 2\nu, real in real -1/3..2.5\nc, x in 0..1\nv in real ..")
}

func FuzzMPS(f *testing.F) {
	fuzz(f, "mps", mpsFixed, mpsHead, mpsHead+"RHS\n r lim 4\nRANGES\n lim -1.5\nBOUNDS\n UP b x -1\nENDATA",
		"OBJNAME cost\n"+mpsHead+"RHS $ c\nr lim 1D1 $ d\nRANGES\n lim 1/3\nENDATA\nx",
		mpsHead+" s lim 0.10000000000000001\nINDICATORS\n IF lim x 1\nENDATA")
}

func FuzzLP(f *testing.F) {
	fuzz(f, "lp", "max\n o: 3x + 2 y[1,2] - 4\nst\n 2 <= x + s <= 7\n c: b = 1 -> x + 4 =< 1e1\n"+
		"bounds\n x <= 9\n s = 0.5\n y[1,2] free\ngen\n x\nbin\n b\nsos\nend", "min\n [ x ^ 2 ] / 2\nend",
		"\\* a *\\\nmin 1/3 a–b \\* c\n*\\ st a–b >= 0.333333 a–b <= 1e20 Lazy Constraints 1\n int a–b end x")
}

func FuzzOPB(f *testing.F) {
	fuzz(f, "opb", "* #variable= 2 #constraint= 2\nmax: 2 ~x1;\n1 x1 +1 ~x1\n<=1;\n-3 x2 = 0 ;", "+1 x1 x2 >= 1;", "soft: 3 ;\n[2] +1 x1 >= 1;")
}

// FuzzFlatZinc checks that any text is refused with a place and a printable message, or read as a system with no mistake.
func FuzzFlatZinc(f *testing.F) {
	const head = "array [1..2] of int: c = [1,-1]; var 0..5: x :: output_var; var {1,3}: y; var int: z = y; var bool: b :: var_is_introduced;\n" +
		"var 0.0..1.5: f; array [1..3] of var 0..9: a :: output_array([0..2]) = [x,y,2]; % c\n"
	for _, call := range []string{
		"int_lin_eq(c,[x,y],1)", "int_lin_eq([3,1,-1],a,1) :: domain", "int_ne_reif(x,0x2,b)", "set_in_imp(x,{1,4},b)", "int_pow(x,y,z)", "int_mod(x,y,a[3])",
		"array_bool_xor([b,true,b])", "array_var_int_element(x,a,z)", "float_lin_le_imp([0.5],[f],1e0,b)", "array_float_element(x,[1.0,2.5],f)",
		"fzn_all_different_int(a)", "cinch_table([x,z],[1,2,3,4])", "cinch_regular(a,[1,2],[1,2,0,1],1,[2])", "cinch_subcircuit(a,1)",
		`cinch_cumulative(a,a,[b,true,b],a,z) :: mzn_constraint_name("é\"")`,
	} {
		f.Add(head + "constraint " + call + ";\nsolve :: seq_search([int_search(a,smallest,indomain_max,complete),warm_start([x,f],[1,0.5])]) minimize x;")
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, readErr := format.Read(strings.NewReader(text), "a.fzn", format.Reals())
		if readErr == nil {
			require.NoError(t, m.System.Err())
		}
		task, taskErr := format.ReadMiniZincTask(strings.NewReader(text), "a.fzn")
		if taskErr == nil {
			require.NoError(t, task.System.Err())
			task.Output(make(linear.Values, task.System.NumVars()))
		}
		for _, err := range []error{readErr, taskErr} {
			if err == nil {
				continue
			}
			var e *format.Error
			require.ErrorAs(t, err, &e)
			requirePrintable(t, e)
			if damagedGzip := e.Unwrap() != nil; !damagedGzip {
				require.Positive(t, min(e.Line, e.Column), e)
			}
		}
	})
}
