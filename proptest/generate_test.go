package proptest_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// features says which of the cases that the laws must meet occur in p.
func features(t *testing.T, p proptest.Problem) map[string]bool {
	t.Helper()
	plain := propagate(t, p, linear.WithCuts(linear.NoCuts), linear.WithBudget(brief))
	fast := propagate(t, p, linear.WithBudget(brief))
	found := map[string]bool{
		"a run that ends":        plain.Status() != linear.Stopped && fast.Status() != linear.Stopped,
		"a tiny budget stops it": propagate(t, p, linear.WithBudget(10)).Status() == linear.Stopped,
		"infeasible":             fast.Status() == linear.Infeasible,
		"cuts are reported":      len(fast.Cuts()) > 0,
		"cuts tighten":           plain.Status() != linear.Stopped && !within(plain.Box, fast.Box),
	}
	note := func(feature string, occurs bool) { found[feature] = found[feature] || occurs }
	for _, domain := range p.Box {
		lower, closed := domain.Lower()
		note("an open end", !closed)
		note("a negative end", lower.Sign() < 0)
		for feature, bits := range map[string]int{"an end near 2^31": 31, "an end near 2^62": 62, "an end near 2^63": 63} {
			note(feature, lower.BitLen() == bits || lower.BitLen() == bits+1)
		}
	}
	for _, row := range p.Rows {
		lower, hasLower := row.Lower.Value()
		upper, hasUpper := row.Upper.Value()
		note("an equality", hasLower && hasUpper && lower.Cmp(upper) == 0)
		note("a ranged row", hasLower && hasUpper && lower.Cmp(upper) < 0)
		note("a strict row", row.Lower.IsStrict() || row.Upper.IsStrict())
		for _, term := range row.Sum {
			note("a decimal", !term.Coef.IsWhole())
			note("a coefficient past 2^62", term.Coef.Num().BitLen() > 62)
		}
	}
	return found
}

// A law that is checked only on problems where nothing happens proves nothing.
func TestGeneratorsReachTheHardCases(t *testing.T) {
	const draws = 500
	small, planted := map[string]int{}, map[string]int{}
	for seed := range draws {
		p := proptest.PlantedProblems().Example(seed)
		require.True(t, p.Problem.Holds(p.Solution), "%#v", p)
		for feature, occurs := range features(t, p.Problem) {
			planted[feature] += count(occurs)
		}
		for feature, occurs := range features(t, proptest.SmallProblems().Example(seed)) {
			small[feature] += count(occurs)
		}
	}
	for _, feature := range slices.Sorted(maps.Keys(small)) {
		t.Logf("%-24s %3d small, %3d planted of %d", feature, small[feature], planted[feature], draws)
		least := draws / 20
		if feature == "a run that ends" {
			least = draws * 8 / 10
		}
		assert.Equal(t, feature != "an open end", small[feature] >= least, feature)
		assert.Equal(t, feature != "infeasible", planted[feature] >= least, feature)
	}
}

func TestTheOracleRefusesWhatItCannotJudge(t *testing.T) {
	for want, b := range map[string]box{
		"x1 has an open end":                   {intervals.New(0, 1), intervals.AtLeast(intervals.Of(0))},
		"the box has more than 1048576 points": {intervals.New(0, 2000), intervals.New(0, 1<<62)},
	} {
		_, err := proptest.Problem{Box: b}.Solutions()
		require.EqualError(t, err, want)
	}
	assert.Empty(t, solutions(t, proptest.Problem{Box: box{intervals.All(), intervals.New(1, 0)}}))

	p := proptest.Problem{Box: box{intervals.All()}}
	assert.False(t, p.Holds(nil))
	p.Rows = append(p.Rows, linear.Sum(linear.Var(1).Times(1)).AtMost(5))
	assert.False(t, p.Holds(proptest.Point{{}}))
}
