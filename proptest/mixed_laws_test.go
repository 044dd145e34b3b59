package proptest_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

// briefMixed is less than brief, since real bounds creep more often than whole ones do.
const briefMixed fixpoint.Work = 20_000

func anyMixedProblems() *rapid.Generator[proptest.MixedProblem] {
	planted := rapid.Map(proptest.PlantedMixedProblems(), func(p proptest.PlantedMixed) proptest.MixedProblem { return p.Problem })
	return rapid.OneOf(proptest.SmallMixedProblems(), planted)
}

func drawLawfulCuts(t *rapid.T) linear.Option {
	return linear.WithCuts(rapid.SampledFrom([]linear.CutLevel{linear.NoCuts, linear.FastCuts}).Draw(t, "cuts"))
}

// propagateMixed returns a result, and the same as a problem that is numbered by the variables' names.
func propagateMixed(t require.TestingT, sys *linear.System, opts ...linear.Option) (*linear.Result, proptest.MixedProblem) {
	result, err := linear.Propagate(context.Background(), sys, append(opts, linear.WithBudget(briefMixed))...)
	require.NoError(t, err)
	out, number := proptest.MixedProblem{}, map[linear.Var]linear.Var{}
	for i := range linear.Var(sys.NumVars()) {
		x, _ := sys.Lookup(fmt.Sprintf("x%d", i))
		out.Vars, number[x] = append(out.Vars, proptest.Variable{Range: result.Range(x), IsReal: sys.IsReal(x)}), i
	}
	for _, cut := range result.Cuts() {
		out.Rows = append(out.Rows, renumbered(cut.Constraint(), func(x linear.Var) linear.Var { return number[x] }))
	}
	return result, out
}

func isRangeWithin(inner, outer linear.Range) bool {
	inside := func(in, out linear.Limit, wrong int) bool {
		a, hasA := in.Value()
		b, hasB := out.Value()
		return !hasB || hasA && a.Cmp(b) != wrong
	}
	return inner.IsEmpty() || inside(inner.Lower, outer.Lower, -1) && inside(inner.Upper, outer.Upper, +1)
}

func requireRangesWithin(t require.TestingT, inner, outer proptest.MixedProblem) {
	for x, v := range inner.Vars {
		require.True(t, isRangeWithin(v.Range, outer.Vars[x].Range), "x%d: %v is not within %v", x, v.Range, outer.Vars[x].Range)
	}
}

func best(t require.TestingT, p proptest.MixedProblem, o linear.Objective) (linear.Status, linear.Number) {
	status, value, err := p.Best(o)
	require.NoError(t, err)
	return status, value
}

// requireImplied checks that every solution of p, which has some, satisfies c.
func requireImplied(t require.TestingT, p proptest.MixedProblem, c linear.Constraint) {
	for _, maximize := range []bool{false, true} {
		r := linear.Range{Lower: c.Lower}
		if maximize {
			r = linear.Range{Upper: c.Upper}
		}
		if !r.Equal(linear.Range{}) {
			status, value := best(t, p, linear.Objective{Sum: c.Sum, Maximize: maximize})
			require.True(t, status == linear.Optimal && r.Contains(value), "%v is kept in %v, but is %v at %v", c.Sum, r, status, value)
		}
	}
}

func TestMixedEquivalence(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := proptest.SmallMixedProblems().Draw(t, "problem")
		sys, o := p.System(), drawMixedObjective(t, p)
		sys.SetObjective(o)
		result, out := propagateMixed(t, sys, append(drawOrder(t), drawCuts(t))...)
		requireRangesWithin(t, out, p)
		status, value := best(t, p, o)
		if status == linear.Infeasible {
			require.NotEqual(t, linear.Solved, result.Status())
			return
		}
		require.NotEqual(t, linear.Infeasible, result.Status())
		tightened := result.System()
		for i, v := range out.Vars {
			x := linear.Var(i)
			require.True(t, tightened.Range(x).Equal(v.Range) && tightened.IsReal(x) == v.IsReal)
			require.True(t, isRangeWithin(v.Range, linear.RangeOf(result.Interval(x))))
			if !v.Range.Equal(p.Vars[x].Range) {
				requireImplied(t, p, linear.Constraint{Sum: linear.Sum(x.Times(1)), Lower: v.Range.Lower, Upper: v.Range.Upper})
			}
		}
		for _, cut := range out.Rows {
			requireImplied(t, p, cut)
		}
		_, after := result.ObjectiveBounds()
		if bound, ok := after.Value(); ok {
			require.True(t, status == linear.Optimal && !isBetter(o, value, bound), "the bound %v passes %v %v", bound, status, value)
		}
	})
}

func TestAPlantedMixedSolutionSurvivesEveryStep(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := proptest.PlantedMixedProblems().Draw(t, "planted")
		require.True(t, p.Problem.Holds(p.Solution))
		holds := func(s linear.Step) {
			require.LessOrEqual(t, s.Terms.ValueAt(p.Solution).Cmp(linear.Whole(s.Upper)), 0, "a step from %v loses it", s.From)
			if before, after := s.Ranges(); len(s.Terms) == 1 && s.Cut == "" {
				require.True(t, after.Contains(p.Solution[s.Terms[0].Var]) && isRangeWithin(after, before), "%v becomes %v", before, after)
			}
		}
		sys, opts, steps := p.Problem.System(), append(drawOrder(t), drawCuts(t), linear.WithBudget(briefMixed)), 0
		result, out := propagateMixed(t, sys, append(opts, linear.WithTrace(func(s linear.Step) {
			if steps++; steps < 50 {
				holds(s)
			}
		}))...)
		require.True(t, out.Holds(p.Solution), "lost in %#v", out)
		if result.Status() == linear.Stopped {
			return
		}
		chains, err := linear.Why(t.Context(), sys, 0, opts...)
		require.NoError(t, err)
		require.True(t, chains.Range.Contains(p.Solution[0]))
		for _, s := range slices.Concat(chains.Lower, chains.Upper) {
			holds(s)
		}
	})
}

// drawNarrower moves some ends of the variables inwards, or closes them. A range may become empty.
// The variables of conditional rows keep theirs, since those rows are linearized within the declared ranges.
func drawNarrower(t *rapid.T, p proptest.MixedProblem) proptest.MixedProblem {
	steps := rapid.SampledFrom([]linear.Number{{}, {}, linear.Int(1), over(1, 3), over(1, 1e12), over(1, 1e9)})
	p.Vars = slices.Clone(p.Vars)
	for x := range p.Vars {
		if slices.ContainsFunc(p.Rows, func(c linear.Constraint) bool {
			on, _, ok := c.Condition()
			return ok && (int(on) == x || slices.ContainsFunc(c.Sum, func(term linear.Term) bool { return int(term.Var) == x }))
		}) {
			continue
		}
		move := func(l linear.Limit, sign int64) linear.Limit {
			step := steps.Draw(t, "step")
			end, closed := l.Value()
			if step.Sign() == 0 {
				return l
			} else if !closed {
				end = linear.Int(-20 * sign)
			}
			return linear.Inclusive(end.Add(step.Mul(linear.Int(sign))))
		}
		r := &p.Vars[x].Range
		r.Lower, r.Upper = move(r.Lower, +1), move(r.Upper, -1)
	}
	return p
}

func over(num, den int64) linear.Number {
	a, _ := linear.Fraction(intervals.Of(num), intervals.Of(den))
	return a
}

func TestMixedMonotonicity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, level := anyMixedProblems().Draw(t, "problem"), drawLawfulCuts(t)
		_, outer := propagateMixed(t, p.System(), level)
		if result, inner := propagateMixed(t, drawNarrower(t, p).System(), level); result.Status() != linear.Stopped {
			requireRangesWithin(t, inner, outer)
		}
	})
}

func drawShuffledMixed(t *rapid.T, p proptest.MixedProblem) *linear.System {
	sys, vars := linear.NewSystem(), make([]linear.Var, len(p.Vars))
	for x := range vars {
		vars[x] = linear.Var(x)
	}
	for _, x := range rapid.Permutation(slices.Clone(vars)).Draw(t, "variables") {
		vars[x] = p.Vars[x].Declare(sys, fmt.Sprintf("x%d", x))
	}
	for _, row := range rapid.Permutation(p.Rows).Draw(t, "rows") {
		if x, whenOne, ok := row.Condition(); ok && whenOne {
			row = row.OnlyIf(vars[x])
		} else if ok {
			row = row.Unless(vars[x])
		}
		sys.Add("", renumbered(row, func(x linear.Var) linear.Var { return vars[x] }))
	}
	return sys
}

func TestMixedOrderIndependence(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, level := anyMixedProblems().Draw(t, "problem"), drawLawfulCuts(t)
		first, want := propagateMixed(t, p.System(), level)
		for range 2 {
			other, got := propagateMixed(t, drawShuffledMixed(t, p), append(drawOrder(t), level)...)
			if first.Status() != linear.Stopped && other.Status() != linear.Stopped {
				require.Equal(t, first.Status(), other.Status())
				require.Equal(t, want.String(), got.String(), "the ranges and the cuts")
			}
		}
	})
}

func TestEveryMixedCertificateProvesItsResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := anyMixedProblems().Draw(t, "problem")
		if rapid.Bool().Draw(t, "narrower") {
			p = drawNarrower(t, p)
		}
		sys, o := p.System(), drawMixedObjective(t, p)
		sys.SetObjective(o)
		var text strings.Builder
		result, out := propagateMixed(t, sys, append(drawOrder(t), drawCuts(t), linear.WithCertificate(&text))...)
		proof, err := linear.Verify(t.Context(), sys, strings.NewReader(text.String()))
		require.NoError(t, err, &text)
		if proof.Infeasible {
			return
		}
		require.NotEqual(t, linear.Infeasible, result.Status())
		for x, v := range out.Vars {
			require.True(t, isRangeWithin(proof.Ranges[x], v.Range), "x%d: %v is proved, and %v reported", x, proof.Ranges[x], v.Range)
		}
		_, after := result.ObjectiveBounds()
		if reported, ok := after.Value(); ok {
			proved, ok := map[bool]linear.Limit{false: proof.Lower, true: proof.Upper}[o.Maximize].Value()
			require.True(t, ok && !isBetter(o, proved, reported), "%v is proved, and %v reported", proved, reported)
		}
	})
}

// The store starts empty, so that its variables too come and go.
func TestAMixedStoreFollowsPropagate(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, ctx := anyMixedProblems().Draw(t, "problem"), t.Context()
		store, err := linear.NewStore(ctx, linear.NewSystem(), linear.WithBudget(briefMixed))
		require.NoError(t, err)
		mark := store.Checkpoint()
		_, err = store.Real("gone", linear.Range{Lower: linear.Inclusive(over(1, 3))})
		require.NoError(t, errors.Join(err, store.Rollback(ctx, mark)))
		first, err := store.Assume(ctx, "first", linear.Sum().AtMost(0))
		require.NoError(t, err)

		held := proptest.MixedProblem{Vars: p.Vars}
		var known []linear.Range // from the changes alone
		for x, v := range p.Vars {
			if name := fmt.Sprint("x", x); v.IsReal {
				_, err = store.Real(name, v.Range)
			} else {
				_, err = store.Var(name, held.System().Domain(linear.Var(x)))
			}
			require.NoError(t, err)
			known = append(known, v.Range)
		}
		compare := func() {
			for _, c := range store.Changes() {
				before, after := c.Ranges()
				require.True(t, before.Equal(known[c.Var]) && !after.Equal(before), "%v was %v, and is %v", known[c.Var], before, after)
				known[c.Var] = after
			}
			result, want := propagateMixed(t, store.System(), linear.WithCuts(linear.NoCuts))
			for x, v := range want.Vars {
				got := store.Range(linear.Var(x))
				require.True(t, got.Equal(known[x]) && (result.Status() == linear.Stopped || got.Equal(v.Range)), "x%d in %v, not %v", x, got, v.Range)
			}
		}
		assumed := []linear.Assumption{first}
		for _, row := range p.Rows {
			a, err := store.Assume(ctx, "", row)
			if conflict, ok := errors.AsType[*linear.ConflictError](err); ok {
				sys := store.System()
				sys.Add("", row)
				result, _ := propagateMixed(t, sys, linear.WithCuts(linear.NoCuts))
				require.Contains(t, []linear.Status{linear.Infeasible, linear.Stopped}, result.Status())
				require.False(t, slices.ContainsFunc(conflict.Rows, func(name string) bool { return name[0] == 'x' }), "%v", conflict.Rows)
			} else if !errors.Is(err, linear.ErrBudget) {
				require.NoError(t, err)
				assumed = append(assumed, a)
			}
			compare()
		}
		if err := store.Retract(ctx, assumed[rapid.IntRange(0, len(assumed)-1).Draw(t, "retracted")]); !errors.Is(err, linear.ErrBudget) {
			require.NoError(t, err)
		}
		compare()
	})
}

func isBetter(o linear.Objective, a, b linear.Number) bool { return task{objective: o}.isBetter(a, b) }

// drawMixedObjective often draws the sum of a row, along which many solutions tie.
func drawMixedObjective(t *rapid.T, p proptest.MixedProblem) linear.Objective {
	o := drawObjective(t, len(p.Vars))
	if rapid.IntRange(0, 3).Draw(t, "tie") == 3 {
		o.Sum = rapid.SampledFrom(p.Rows).Draw(t, "along").Sum
	}
	return o
}
