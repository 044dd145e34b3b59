package proptest_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/linear"
	"github.com/cinch-solver/cinch/proptest"
)

var claimLine = regexp.MustCompile(`(?m)^RTP .*$`)

func checkEachLevelOfProof(t *testing.T, property func(t *rapid.T, level linear.CutLevel)) {
	t.Helper()
	for name, level := range map[string]linear.CutLevel{"none": linear.NoCuts, "fast": linear.FastCuts, "full": linear.FullCuts} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) { property(t, level) }))
	}
}

// drawSystem gives p an objective.
func drawSystem(t *rapid.T, p proptest.Problem) *linear.System {
	o := linear.Objective{Constant: linear.Int(rapid.Int64Range(-5, 5).Draw(t, "constant")), Maximize: rapid.Bool().Draw(t, "maximize")}
	for x := range p.Box {
		o.Sum = append(o.Sum, linear.Var(x).Times(rapid.Int64Range(-6, 6).Draw(t, "cost")))
	}
	sys := p.System()
	sys.SetObjective(o)
	return sys
}

// certified propagates sys in some order, and sometimes stops early.
func certified(t *rapid.T, sys *linear.System, level linear.CutLevel) (outcome, string) {
	var text strings.Builder
	budget := brief >> rapid.SampledFrom([]int{3, 8, 13}).Draw(t, "halvings")
	opts := append(drawOrder(t), linear.WithCuts(level), linear.WithBudget(budget), linear.WithCertificate(&text))
	return propagateSystem(t, sys, opts...), text.String()
}

func TestEveryCertificateProvesItsResult(t *testing.T) {
	checkEachLevelOfProof(t, func(t *rapid.T, level linear.CutLevel) {
		sys := drawSystem(t, anyProblems().Draw(t, "problem"))
		result, text := certified(t, sys, level)
		proof, err := linear.Verify(t.Context(), sys, strings.NewReader(text))
		require.NoError(t, err, text)
		if result.Status() == linear.Infeasible {
			require.True(t, proof.Infeasible)
		}
		requireWithin(t, proof.Intervals, result.Box)

		_, after := result.ObjectiveBounds()
		if reported, ok := after.Value(); ok && !proof.Infeasible {
			limit, weaker := proof.Lower, -1
			if sys.Objective().Maximize {
				limit, weaker = proof.Upper, +1
			}
			proved, ok := limit.Value()
			require.True(t, ok, text)
			require.NotEqual(t, weaker, proved.Cmp(reported), text)
		}
	})
}

func TestAFalseClaimIsRejected(t *testing.T) {
	checkEachLevelOfProof(t, func(t *rapid.T, level linear.CutLevel) {
		p := proptest.SmallProblems().Draw(t, "problem")
		sys := drawSystem(t, p)
		_, text := certified(t, sys, level)
		reject := func(sys *linear.System, text string) {
			_, err := linear.Verify(t.Context(), sys, strings.NewReader(text))
			var fault *linear.CertificateError
			require.ErrorAs(t, err, &fault, text)
		}
		points := solutions(t, p)
		if len(points) == 0 {
			// With no rows the box is full of solutions.
			open := proptest.Problem{Box: p.Box}.System()
			open.SetObjective(sys.Objective())
			reject(open, claimLine.ReplaceAllString(text, "RTP infeas"))
			return
		}
		reject(sys, claimLine.ReplaceAllString(text, "RTP infeas"))

		// Claim that every solution is worse than one of them, with the objective as the model has it.
		objective, point := sys.Objective(), rapid.SampledFrom(points).Draw(t, "solution")
		var value linear.Number
		for _, term := range objective.Sum {
			value = value.Add(term.Coef.Mul(linear.Whole(point[term.Var])))
		}
		claim := "RTP range " + value.Add(linear.Int(1)).String() + " inf"
		if objective.Maximize {
			claim = "RTP range -inf " + value.Sub(linear.Int(1)).String()
		}
		reject(sys, claimLine.ReplaceAllString(text, claim))
	})
}
