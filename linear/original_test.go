package linear

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/cinch-solver/cinch/intervals"
)

// drawRow draws a row over the variables 0 to 2, which may repeat, and may depend on variable 2.
func drawRow(t *rapid.T, numbers *rapid.Generator[Number]) (c Constraint) {
	for range rapid.IntRange(0, 4).Draw(t, "terms") {
		c.Sum = append(c.Sum, Term{numbers.Draw(t, "coef"), Var(rapid.IntRange(0, 2).Draw(t, "var"))})
	}
	for _, l := range []*Limit{&c.Lower, &c.Upper} {
		value := numbers.Draw(t, "limit")
		*l = rapid.SampledFrom([]Limit{{}, Strict(value), Inclusive(value)}).Draw(t, "kind")
	}
	return rapid.SampledFrom([]Constraint{c, c.OnlyIf(2), c.Unless(2)}).Draw(t, "condition")
}

func fractionsOf(nums, dens *rapid.Generator[intervals.Int]) *rapid.Generator[Number] {
	return rapid.Custom(func(t *rapid.T) Number { return fraction(nums.Draw(t, "num"), dens.Draw(t, "den")) })
}

func TestTheOriginalGivesBackWhatWasWritten(t *testing.T) {
	most := intervals.Of(math.MaxInt64)
	edges := rapid.SampledFrom([]intervals.Int{one, intervals.Of(-300), most, most.Add(one), most.Add(one).Neg(), most.Mul(most).Neg()})
	rapid.Check(t, func(t *rapid.T) {
		var o original
		var rows, read []Constraint
		for x := range Var(3) {
			a, b := edges.Draw(t, "lower"), edges.Draw(t, "upper")
			domains := rapid.SampledFrom([]intervals.Interval{intervals.All(), intervals.AtLeast(a), intervals.AtMost(b), intervals.Between(a, b)})
			o.addVar(domains.Draw(t, "first"))
			domain := domains.Draw(t, "second")
			o.setDomain(x, domain)
			require.Equal(t, domain, o.domain(x))
			rows = append(rows, drawRow(t, fractionsOf(edges, edges)))
			o.addRow(rows[x])
		}
		for _, c := range o.allRows() {
			c.Sum = append(Expr(nil), c.Sum...)
			read = append(read, c)
		}
		require.Equal(t, rows, read)
	})
}

// The solver's scaling and the checker's reading of a row are separate code. Both must agree with trying every point.
func TestStrictAndConditionalRowsAreSolvedAndVerifiedAsWritten(t *testing.T) {
	numbers := fractionsOf(rapid.Map(rapid.Int64Range(-6, 6), intervals.Of), rapid.Map(rapid.Int64Range(1, 3), intervals.Of))
	rapid.Check(t, func(rt *rapid.T) {
		for range 10 {
			sys, row, goal := NewSystem(), drawRow(rt, numbers), drawRow(rt, numbers).Sum
			sys.Var("x", intervals.New(-2, 2))
			sys.Var("y", intervals.New(-2, 2))
			sys.Var("on", rapid.SampledFrom([]intervals.Interval{intervals.New(0, 1), intervals.New(0, 0), intervals.New(1, 1)}).Draw(rt, "switch"))
			sys.Add("", row)
			sys.Minimize(goal)
			var costs []Number
			for i := range int64(50) {
				values := Solution{intervals.Of(i%5 - 2), intervals.Of(i/5%5 - 2), intervals.Of(i / 25)}
				broken, err := sys.Violations(values)
				require.NoError(rt, err)
				if len(broken) == 0 {
					costs = append(costs, goal.At(values))
				}
			}
			var certificate bytes.Buffer
			answer, err := Solve(t.Context(), sys, WithCertificate(&certificate), WithThreads(1))
			require.NoError(rt, err)
			proof, err := Verify(t.Context(), sys, &certificate)
			require.NoError(rt, err)
			require.Equal(rt, len(costs) == 0, proof.Infeasible)
			if len(costs) > 0 {
				optimum, _ := proof.Optimum()
				require.Equal(rt, slices.MinFunc(costs, Number.Cmp).String(), optimum.String())
				require.Equal(rt, optimum.String(), answer.Objective.String())
			}
		}
	})
}
