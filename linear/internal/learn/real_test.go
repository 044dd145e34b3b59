package learn

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// diveAmongIntegers assumes random bounds of integers, and reports whether that has emptied the box.
func diveAmongIntegers(t *testing.T, random *rand.Rand, e *engine.Engine) bool {
	for range 2 * len(e.Words()) {
		if e.Run(t.Context(), fixpoint.Unlimited) == fixpoint.Empty {
			return true
		}
		if s := model.Side(random.IntN(len(e.Words()))); !e.IsReal(s) && !e.IsFixed(s.Var()) {
			low, _ := e.Low(s)
			e.Checkpoint()
			e.Assume(s, low.Add(intervals.Of(1)))
		}
	}
	return false
}

func TestClausesOfAMixedModelAreValidAndIntegral(t *testing.T) {
	shape := modeltest.Shape{Vars: 9, Rows: 5, Terms: 5, Width: 2, Coef: 9, Slack: 6}
	lessons := map[Lesson]int{}
	modeltest.Each(t, 60, func(random *rand.Rand) {
		planted, _ := shape.Plant(random)
		p := planted.Relax(random, 1).SolveMixed()
		log := p.Certifier(t, big.NewRat(1, 1))
		defer log.Close()
		e := engine.New(p.Model(), engine.Config{Proof: log.Frame(), LeastGain: random.IntN(2) == 0})
		c := ClausesOf(e)
		for range 20 {
			if diveAmongIntegers(t, random, e) {
				lessons[c.Learn(t.Context(), 100)]++
			}
			e.Rollback(0)
		}
		var claim proof.Claim
		for id := range clauseID(len(c.clauses)) {
			literals := c.literalsOf(id)
			require.False(t, slices.ContainsFunc(literals, func(l literal) bool { return e.IsReal(l.side) }))
			for _, v := range p.Vertices {
				isFalse := func(l literal) bool { return v.Sum(e.Left(l.side)).Cmp(big.NewRat(-int64(l.low), 1)) > 0 }
				require.True(t, slices.ContainsFunc(literals, isFalse), p.Problem)
			}
			claim.Keep = append(claim.Keep, c.clauses[id].line)
		}
		log.Check(claim)
	})
	require.Greater(t, lessons[Learnt], 40)
	require.Positive(t, lessons[Skipped])
	require.Zero(t, lessons[Refuted])
}
