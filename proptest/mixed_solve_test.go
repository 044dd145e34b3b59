package proptest_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/linear/format"
	"github.com/cinch-solver/cinch/proptest"
)

// A mixedTask is a mixed problem with an objective.
type mixedTask struct {
	proptest.MixedProblem
	objective linear.Objective
}

func (k mixedTask) system() *linear.System {
	sys := k.System()
	sys.SetObjective(k.objective)
	return sys
}

// GoString writes the task as a .lin file, so that a failing case can be run by the command.
func (k mixedTask) GoString() string {
	var text strings.Builder
	if _, err := format.Write(&text, k.system(), format.Lin); err != nil {
		return fmt.Sprintf("%#vobjective %v", k.MixedProblem, k.objective)
	}
	return "\n" + text.String()
}

func mixedTasks(problems *rapid.Generator[proptest.MixedProblem]) *rapid.Generator[mixedTask] {
	return rapid.Custom(func(t *rapid.T) mixedTask {
		p := problems.Draw(t, "problem")
		return mixedTask{p, drawMixedObjective(t, p)}
	})
}

// linearPrograms draws small problems with every variable made real, and no strict limit or condition.
func linearPrograms() *rapid.Generator[proptest.MixedProblem] {
	small := proptest.SmallMixedProblems().Filter(func(p proptest.MixedProblem) bool { return len(p.Vars) <= 5 })
	return rapid.Map(small, func(p proptest.MixedProblem) (lp proptest.MixedProblem) {
		sys := p.System().Relaxed()
		for x := range linear.Var(sys.NumVars()) {
			lp.Vars = append(lp.Vars, proptest.Variable{Range: sys.Range(x), IsReal: true})
		}
		for r := range linear.Row(sys.NumRows()) {
			lp.Rows = append(lp.Rows, sys.Constraint(r))
		}
		return lp
	})
}

func (k mixedTask) value(values linear.Values) linear.Number {
	value := k.objective.Constant
	for _, term := range k.objective.Sum {
		value = value.Add(term.Coef.Mul(values[term.Var]))
	}
	return value
}

// solve checks each solution that Solve reports, and its certificate if one is wanted.
func (k mixedTask) solve(t *rapid.T, certify bool, opts ...linear.Option) *linear.Answer {
	var text strings.Builder
	if certify {
		opts = append(opts, linear.WithCertificate(&text))
	}
	var reported []linear.Values
	opts = append(opts, linear.WithImprovedValues(func(v linear.Values, _ linear.Number) { reported = append(reported, v) }))
	sys := k.system()
	a, err := linear.Solve(t.Context(), sys, append([]linear.Option{linear.WithBudget(ample)}, opts...)...)
	require.NoError(t, err)
	for i, values := range reported {
		require.True(t, k.Holds(values), "%v is no solution", values)
		require.True(t, i == 0 || isBetter(k.objective, k.value(values), k.value(reported[i-1])), "%v is no improvement", values)
	}
	require.Equal(t, a.Status != linear.Infeasible && a.Status != linear.Stopped, a.Values != nil, a.Status)
	require.Nil(t, a.Solution)
	if a.Values != nil {
		require.True(t, k.Holds(a.Values), "%v is no solution", a.Values)
		requireSameNumber(t, k.value(a.Values), a.Objective, "the objective")
	}
	if a.Status == linear.Optimal {
		require.Equal(t, a.Objective.String(), a.Bound.String(), "the bound")
	}
	if certify {
		proof, err := linear.Verify(t.Context(), sys, strings.NewReader(text.String()))
		require.NoError(t, err, "%v\n%.3000s", a.Status, &text)
		optimum, settled := proof.Optimum()
		require.True(t, a.Status != linear.Infeasible || proof.Infeasible, "infeasible is not proved")
		require.Equal(t, a.Status == linear.Unbounded, proof.Unbounded)
		require.True(t, a.Status != linear.Optimal || settled && optimum.Cmp(a.Objective) == 0, "%v..%v is proved", proof.Lower, proof.Upper)
	}
	return a
}

// solveAnyhow is solve with options that must not change the verdict.
func (k mixedTask) solveAnyhow(t *rapid.T, opts ...linear.Option) *linear.Answer {
	opts = append(opts, linear.WithThreads(rapid.SampledFrom([]int{1, 1, 3}).Draw(t, "threads")), linear.WithSeed(rapid.Uint64().Draw(t, "seed")))
	return k.solve(t, rapid.Bool().Draw(t, "certify"), opts...)
}

func requireVerdict(t require.TestingT, a *linear.Answer, status linear.Status, value linear.Number) {
	require.Equal(t, status.String(), a.Status.String())
	if status == linear.Optimal {
		requireSameNumber(t, value, a.Objective, "the optimum")
	}
}

func TestSolveEqualsTheMixedOracle(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		k := mixedTasks(proptest.SmallMixedProblems()).Draw(t, "task")
		status, value := best(t, k.MixedProblem, k.objective)
		a := k.solveAnyhow(t)
		requireVerdict(t, a, status, value)
		if a.Values != nil {
			requireVerdict(t, k.solveAnyhow(t, linear.WithStartValues(a.Values)), status, value)
		}
	})
}

func TestSolveWithOpenEndsAndRealsSaysNothingFalse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var planted linear.Values
		k := mixedTasks(rapid.Map(proptest.PlantedMixedProblems(), func(p proptest.PlantedMixed) proptest.MixedProblem {
			planted = p.Solution
			return p.Problem
		})).Draw(t, "task")
		a := k.solveAnyhow(t, linear.WithBudget(rapid.SampledFrom([]fixpoint.Work{brief, 2000, 50}).Draw(t, "budget")))
		require.NotEqual(t, linear.Infeasible, a.Status)
		bound, bounded := a.Bound.Value()
		require.False(t, bounded && isBetter(k.objective, k.value(planted), bound), "the bound %v passes %v", bound, planted)
	})
}

// requireDualsProve checks by weak duality that no solution beats a: the objective is the sum of the rows
// times their duals and the variables times their reduced costs, and the limits of these add up to a's value.
func (k mixedTask) requireDualsProve(t require.TestingT, a *linear.Answer) {
	require.Len(t, a.Duals, len(k.Rows))
	require.Len(t, a.Reduced, len(k.Vars))
	left, bound := make([]linear.Number, len(k.Vars)), k.objective.Constant
	for _, term := range k.objective.Sum {
		left[term.Var] = left[term.Var].Add(term.Coef)
	}
	use := func(multiplier linear.Number, sum linear.Expr, lower, upper linear.Limit) {
		if multiplier.Sign() < 0 != k.objective.Maximize {
			lower = upper
		}
		limit, closed := lower.Value()
		require.True(t, closed || multiplier.Sign() == 0, "%v times %v has no limit", multiplier, sum)
		bound = bound.Add(multiplier.Mul(limit))
		for _, term := range sum {
			left[term.Var] = left[term.Var].Sub(multiplier.Mul(term.Coef))
		}
	}
	for r, row := range k.Rows {
		use(a.Duals[r], row.Sum, row.Lower, row.Upper)
	}
	for x, v := range k.Vars {
		use(a.Reduced[x], linear.Sum(linear.Var(x).Times(1)), v.Range.Lower, v.Range.Upper)
	}
	require.False(t, slices.ContainsFunc(left, func(n linear.Number) bool { return n.Sign() != 0 }), "%v is left of the objective", left)
	requireSameNumber(t, a.Objective, bound, "what the duals prove")
}

func TestLinearProgramsEqualTheOracleAndTheirDualsProveIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		k := mixedTasks(linearPrograms()).Draw(t, "task")
		status, value := best(t, k.MixedProblem, k.objective)
		requireVerdict(t, k.solveAnyhow(t), status, value)
		a := k.solveAnyhow(t, linear.WithDuals())
		requireVerdict(t, a, status, value)
		if status == linear.Optimal {
			k.requireDualsProve(t, a)
		}
	})
}

// A property that is checked only where nothing happens proves nothing.
func TestMixedGeneratorsReachTheHardCases(t *testing.T) {
	const draws = 300
	found := map[string]int{}
	for seed := range draws {
		k := mixedTasks(proptest.SmallMixedProblems()).Example(seed)
		status, value := best(t, k.MixedProblem, k.objective)
		result, out := propagateMixed(t, k.system())
		found[status.String()]++
		found["a long optimum"] += count(value.Den().BitLen() > 32)
		found["a run that ends"] += count(result.Status() != linear.Stopped)
		found["a bound moves"] += count(status != linear.Infeasible && !slices.Equal(out.Vars, k.Vars))
		found["a condition"] += count(slices.ContainsFunc(k.Rows, func(c linear.Constraint) bool { _, _, ok := c.Condition(); return ok }))
	}
	t.Log(found)
	for _, feature := range []string{"optimal", "infeasible", "unbounded", "a long optimum", "a bound moves", "a condition"} {
		assert.GreaterOrEqual(t, found[feature], draws/30, feature)
	}
	assert.GreaterOrEqual(t, found["a run that ends"], draws*8/10)
}
