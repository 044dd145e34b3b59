package proptest_test

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// TestMain changes rapid's defaults, so that a plain go test tries more cases and
// leaves no files. The environment and the command line still decide.
func TestMain(m *testing.M) {
	for _, setting := range []struct{ variable, flag, value string }{
		{"RAPID_CHECKS", "rapid.checks", "160"},
		{"RAPID_NOFAILFILE", "rapid.nofailfile", "true"},
	} {
		if os.Getenv(setting.variable) == "" {
			if err := flag.Set(setting.flag, setting.value); err != nil {
				log.Fatal(err)
			}
		}
	}
	m.Run()
}

type box = []intervals.Interval

var algorithms = []fixpoint.Algorithm{fixpoint.CI, fixpoint.CII, fixpoint.CIQ, fixpoint.CIIQ}

// brief cuts short the runs that climb for ever. A law about fixpoints says nothing of those.
const brief fixpoint.Work = 200_000

// anyProblems draws small and planted problems, and slow cycles.
func anyProblems() *rapid.Generator[proptest.Problem] {
	planted := rapid.Map(proptest.PlantedProblems(), func(p proptest.Planted) proptest.Problem { return p.Problem })
	return rapid.OneOf(proptest.SmallProblems(), planted, cycles())
}

// checkEachLevel checks a property with cuts and without.
func checkEachLevel(t *testing.T, property func(t *rapid.T, level linear.Option)) {
	t.Helper()
	t.Run("none", rapid.MakeCheck(func(t *rapid.T) { property(t, linear.WithCuts(linear.NoCuts)) }))
	t.Run("fast", rapid.MakeCheck(func(t *rapid.T) { property(t, linear.WithCuts(linear.FastCuts)) }))
}

// drawOrder draws an algorithm, and a seed or the default choice.
func drawOrder(t *rapid.T) []linear.Option {
	order := []linear.Option{linear.WithAlgorithm(rapid.SampledFrom(algorithms).Draw(t, "algorithm"))}
	if rapid.Bool().Draw(t, "seeded") {
		order = append(order, linear.WithSeed(rapid.Uint64().Draw(t, "seed")))
	}
	return order
}

// drawInside draws a box within outer. It may close open ends, and may be empty.
func drawInside(t *rapid.T, outer box) box {
	inner := slices.Clone(outer)
	step := rapid.Map(rapid.Int64Range(0, 2), intervals.Of)
	for x, domain := range outer {
		lower, hasLower := domain.Lower()
		upper, hasUpper := domain.Upper()
		if !hasLower {
			lower = upper.Sub(proptest.Edges().Draw(t, "reach").Abs())
		}
		if !hasUpper {
			upper = lower.Add(proptest.Edges().Draw(t, "reach").Abs())
		}
		if rapid.Bool().Draw(t, "raise") {
			inner[x] = inner[x].Intersect(intervals.AtLeast(lower.Add(step.Draw(t, "by"))))
		}
		if rapid.Bool().Draw(t, "lower") {
			inner[x] = inner[x].Intersect(intervals.AtMost(upper.Sub(step.Draw(t, "by"))))
		}
	}
	return inner
}

// An outcome is a result, and the same as a problem: its box, and its cuts as rows.
type outcome struct {
	*linear.Result
	proptest.Problem
}

func propagate(t require.TestingT, p proptest.Problem, opts ...linear.Option) outcome {
	return propagateSystem(t, p.System(), opts...)
}

// propagateSystem numbers the box of its outcome by the variables' names.
func propagateSystem(t require.TestingT, sys *linear.System, opts ...linear.Option) outcome {
	result, err := linear.Propagate(context.Background(), sys, opts...)
	require.NoError(t, err)
	out, number := outcome{Result: result}, map[linear.Var]linear.Var{}
	for i := range linear.Var(sys.NumVars()) {
		x, _ := sys.Lookup(fmt.Sprintf("x%d", i))
		out.Box, number[x] = append(out.Box, result.Interval(x)), i
	}
	for _, cut := range result.Cuts() {
		out.Rows = append(out.Rows, renumbered(cut.Constraint(), func(x linear.Var) linear.Var { return number[x] }))
	}
	return out
}

// renumbered returns c over other variables, with its terms in their order.
func renumbered(c linear.Constraint, number func(linear.Var) linear.Var) linear.Constraint {
	c.Sum = slices.Clone(c.Sum)
	for i, term := range c.Sum {
		c.Sum[i].Var = number(term.Var)
	}
	slices.SortStableFunc(c.Sum, func(a, b linear.Term) int { return int(a.Var - b.Var) })
	return c
}

func solutions(t require.TestingT, p proptest.Problem) []proptest.Point {
	points, err := p.Solutions()
	require.NoError(t, err)
	return points
}

var isEmpty, within = proptest.IsEmpty, proptest.Within

func requireWithin(t require.TestingT, inner, outer box) {
	require.True(t, within(inner, outer), "%v is not within %v", inner, outer)
}

func requireSameBox(t require.TestingT, want, got box) {
	require.True(t, within(want, got) && within(got, want), "want %v, got %v", want, got)
}
