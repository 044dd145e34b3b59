package learn

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

func TestARowAndItsClauseHaveTheSameSolutions(t *testing.T) {
	clauses := 0
	for seed := range uint64(4000) {
		random, m := rand.New(rand.NewPCG(seed, 3)), new(model.Model)
		var terms []cuts.Term
		var lowers, coefs [3]int64
		for x := range cuts.Var(3) {
			lowers[x], coefs[x] = random.Int64N(5)-2, random.Int64N(13)-6
			m.AddVar("", intervals.New(lowers[x], lowers[x]+random.Int64N(4)))
			terms = append(terms, cuts.Term{Coef: intervals.Of(coefs[x]), Var: x})
		}
		limit := random.Int64N(31) - 15
		row, isLower := m.AddRow(terms, intervals.New(limit, limit)), seed%2 == 1
		bounds, ok := AsClause(m, row.Upper()+model.Half(seed%2), nil)
		if !ok {
			continue
		}
		clauses++
		for point := range int64(64) {
			values, sum, isInBox := [3]int64{lowers[0] + point%4, lowers[1] + point/4%4, lowers[2] + point/16}, int64(0), true
			for x, v := range values {
				sum, isInBox = sum+coefs[x]*v, isInBox && m.Domain(cuts.Var(x)).Contains(intervals.Of(v))
			}
			escapes := slices.ContainsFunc(bounds, func(b engine.Literal) bool {
				return model.Signed(intervals.Of(values[b.Side.Var()]), b.Side).Coef.Cmp(intervals.Of(int64(b.Low))) < 0
			})
			require.True(t, !isInBox || escapes == (sum == limit || sum > limit == isLower), "seed %d at %v", seed, values)
		}
	}
	require.Greater(t, clauses, 200)
}
