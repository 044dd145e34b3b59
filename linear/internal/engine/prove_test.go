package engine_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

func TestAWholeSearchIsCertified(t *testing.T) {
	infeasible := 0
	modeltest.Each(t, 200, func(random *rand.Rand) {
		p := modeltest.Small(random)
		if random.IntN(10) == 0 {
			p.Cost = nil
		}
		best, _ := p.Best()
		c, bound := searchOf(t, random, p.Problem, best, math.MaxInt)
		defer c.Close()
		if c.CheckBest(best, bound); best == nil {
			infeasible++
		}
	})
	require.Positive(t, infeasible)
}

func TestAStoppedSearchCertifiesItsBound(t *testing.T) {
	shape := modeltest.Shape{Vars: 30, Rows: 6, Terms: 25, Width: 2, Coef: 30, Slack: 40}
	modeltest.Each(t, 60, func(random *rand.Rand) {
		p, solution := shape.Plant(random)
		for range p.Box {
			p.Cost = append(p.Cost, big.NewInt(2*random.Int64N(20)-20))
		}
		if p.Cost[0].SetInt64(1); random.IntN(3) == 0 {
			solution = nil
		}
		c, bound := searchOf(t, random, p, solution, 60)
		defer c.Close()
		proved, _ := c.Check(proof.Claim{Solution: solution.Values(), Bound: bound})
		if upper := proved.Optimum.Upper; bound.Empty || upper != nil && upper.Cmp(bound.Least) < 0 {
			bound.Least = upper
		}
		require.GreaterOrEqual(t, proved.Optimum.Lower.Cmp(bound.Least), 0)
	})
}

// proveFixpoint checks a certificate of every bound at the fixpoint of p, and returns its text.
func proveFixpoint(t *testing.T, p modeltest.Problem) (*engine.Engine, string) {
	c := p.Certifier(t, big.NewRat(1, 1))
	defer c.Close()
	e := engine.New(p.Model(), engine.Config{Proof: c.Frame()})
	if e.Run(t.Context(), fixpoint.Unlimited) == fixpoint.Empty {
		c.CheckBest(nil, proof.Contradiction(e.Prover().Refutation()))
		return e, ""
	}
	var claim proof.Claim
	for s := range model.Side(2 * len(p.Box)) {
		claim.Keep = append(claim.Keep, e.Prover().Bound(s))
	}
	proved, text := c.Check(claim)
	for x, shown := range proved.Bounds {
		require.Equal(t, e.Interval(cuts.Var(x)).String(), shown.Lower.RatString()+".."+shown.Upper.RatString(), "x%d of %v", x, p)
	}
	return e, text
}

func TestTheFixingsOfOneRowShareTheirSteps(t *testing.T) {
	const n, bytesEach = 1000, 400 // one by one, each would take 6,000
	for name, test := range map[string]struct{ spread, limit int64 }{
		"unit coefficients": {1, 999}, "all fixed": {900, 999}, "some fixed": {900, 1400}, "none fixed": {900, 5000},
	} {
		p := modeltest.Problem{Rows: []modeltest.Row{{Range: modeltest.Range{Lower: -modeltest.Far, Upper: test.limit}}}}
		row := &p.Rows[0]
		for x := range int64(n) {
			coef, low := 1000+x%test.spread, x%3
			if row.Upper += coef * low; x%2 == 0 {
				p.Box = append(p.Box, modeltest.Range{Lower: low, Upper: 9})
			} else {
				p.Box, coef = append(p.Box, modeltest.Range{Lower: -9, Upper: -low}), -coef
			}
			row.Terms = append(row.Terms, modeltest.Term{Coef: coef, Var: cuts.Var(x)})
		}
		e, text := proveFixpoint(t, p)
		require.Len(t, e.Moves(), n, name)
		require.Less(t, len(text), n*bytesEach, name)
		t.Log(name, len(text))
	}
}

func TestShortcutsAreProved(t *testing.T) {
	shortcuts := 0
	modeltest.Each(t, 40, func(random *rand.Rand) {
		a, wide := 200+random.Int64N(800), modeltest.Range{Lower: -1e9, Upper: 1e9}
		atMost := func(b int64) modeltest.Range { return modeltest.Range{Lower: -modeltest.Far, Upper: b} }
		e, _ := proveFixpoint(t, modeltest.Problem{Box: modeltest.Box{wide, wide}, Rows: []modeltest.Row{
			{Terms: []modeltest.Term{{Coef: a + random.Int64N(2), Var: 0}, {Coef: -a, Var: 1}}, Range: atMost(random.Int64N(9))},
			{Terms: []modeltest.Term{{Coef: -1, Var: 0}, {Coef: 1, Var: 1}}, Range: atMost(-1)},
		}})
		for _, m := range e.Moves() {
			if m.Why.Kind() == engine.ByShortcut {
				shortcuts++
			}
		}
	})
	require.Positive(t, shortcuts)
}

func TestSplitsAreProvedAtAnySize(t *testing.T) {
	p := modeltest.Problem{Box: modeltest.Box{{Upper: 5}}}
	c := p.Certifier(t, big.NewRat(1, 1))
	defer c.Close()
	e := engine.New(p.Model(), engine.Config{Proof: c.Frame()})
	prover, x := e.Prover(), model.Plus(0)

	below, above := cuts.Assume(cuts.Inequality{Terms: e.Left(x.Neg()), Upper: intervals.Of(7)})
	refuted, err := cuts.Combine(above.Times(unit), e.Given(x.Neg()).Times(unit))
	require.NoError(t, err)
	split, err := cuts.Split(cuts.Case{Assumption: below, Conclusion: below}, cuts.Case{Assumption: above, Conclusion: refuted})
	require.NoError(t, err)
	claim := proof.Claim{Keep: []proof.Line{prover.Prove(split)}}

	for _, bits := range []uint{70, 80} {
		huge := intervals.FromBig(new(big.Int).Lsh(big.NewInt(1), bits))
		e.Checkpoint()
		e.Assume(x, huge)
		claim.Keep = append(claim.Keep, prover.Otherwise(x, huge, prover.Refutation()))
		e.Rollback(0)
	}
	proved, _ := c.Check(claim)
	require.Equal(t, 3*4, proved.Steps) // two assumptions, a contradiction and a join each
}

func TestANilProverLogsNothing(t *testing.T) {
	p, _ := modeltest.Shape{Vars: 3, Rows: 1, Terms: 3, Width: 5, Coef: 3, Slack: 9}.Plant(rand.New(rand.NewPCG(1, 1)))
	m := p.Model()
	e := engine.New(m, engine.Config{})
	e.Assert(model.Plus(0), intervals.Of(99), 0)
	prover, row, r := e.Prover(), m.Givens()[0], m.Restrict(m.Domain, false)
	prover.ProveRoot()
	require.Nil(t, prover.Restrict(r, nil, unit))
	require.Equal(t, row.Inequality(), prover.Lemma(row).Inequality())
	for _, line := range []proof.Line{
		prover.Prove(row), prover.Bound(0), prover.Refutation(), prover.Literal(0, unit), prover.Otherwise(0, unit, 0),
		prover.CostBound(nil, 0, nil), prover.Carry(row, r), prover.Frame().Cutoff(unit),
	} {
		require.Zero(t, line)
	}
}
