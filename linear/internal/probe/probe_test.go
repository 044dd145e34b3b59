package probe_test

import (
	"bytes"
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/modeltest"
	"github.com/cinch-solver/cinch/linear/internal/probe"
	"github.com/cinch-solver/cinch/linear/internal/proof"
	"github.com/cinch-solver/cinch/linear/internal/vipr"
)

const ample fixpoint.Work = 1 << 30

// proberOf returns a prober at the fixpoint of p, or nil if that is empty.
func proberOf(t *testing.T, p modeltest.Problem, log *proof.Log) *probe.Prober {
	m := p.Model()
	e := engine.New(m, engine.Config{History: true, Proof: log.Frame()})
	prober := &probe.Prober{Engine: e, Vars: cuts.Var(len(p.Box)), ProofWork: probe.ProofWork(m)}
	prober.Settle = func() fixpoint.Outcome { return e.Run(t.Context(), fixpoint.Unlimited) }
	if prober.Settle() == fixpoint.Empty {
		return nil
	}
	return prober
}

func tighten(ctx context.Context, p *probe.Prober, budget fixpoint.Work) (bounds []cuts.Inequality, outcome fixpoint.Outcome) {
	outcome = p.Tighten(ctx, budget, func(d *cuts.Derivation) {
		bounds = append(bounds, d.Inequality())
		p.Engine.AddCut(d)
	})
	return bounds, outcome
}

func TestBoundsHoldAtEverySolution(t *testing.T) {
	found := 0
	modeltest.Each(t, 300, func(random *rand.Rand) {
		p := modeltest.Small(random)
		prober := proberOf(t, p.Problem, nil)
		if prober == nil {
			return
		}
		bounds, outcome := tighten(t.Context(), prober, ample)
		require.False(t, outcome != fixpoint.Stable && len(p.Solutions) > 0, "refuted: %v", p.Problem)
		require.Zero(t, prober.Engine.Level())
		for _, bound := range bounds {
			for _, point := range p.Solutions {
				if !point.Satisfies(bound) {
					t.Fatalf("%v cuts off %v of %v", bound, point, p.Problem)
				}
			}
		}
		found += len(bounds)
	})
	require.Greater(t, found, 200)
}

func TestNoBoundIsFoundOnlyIfNoEndValueFails(t *testing.T) {
	modeltest.Each(t, 200, func(random *rand.Rand) {
		p, _ := modeltest.Shape{Vars: 8, Rows: 5, Terms: 4, Width: 5, Coef: 9, Slack: 4}.Plant(random)
		prober := proberOf(t, p, nil)
		for again := true; again; {
			bounds, outcome := tighten(t.Context(), prober, ample)
			require.Equal(t, fixpoint.Stable, outcome, "%v", p)
			again = len(bounds) > 0
		}
		for s, low := range prober.Engine.Words()[:2*len(p.Box)] {
			p.Box.Raise(model.Side(s), int64(low))
		}
		for s := range model.Side(2 * len(p.Box)) {
			box := slices.Clone(p.Box)
			box.Raise(s.Neg(), -box.Low(s))
			require.True(t, p.Narrow(box), "side %d cannot be at its bound in %v", s, p)
		}
	})
}

func TestALogProvesEveryBoundAndChangesNone(t *testing.T) {
	modeltest.Each(t, 200, func(random *rand.Rand) {
		p, _ := modeltest.Shape{Vars: 8, Rows: 6, Terms: 4, Width: 5, Coef: 9, Slack: 4}.Plant(random)
		log := proof.NewLog(p.Model(), proof.Objective{Num: intervals.Of(1), Den: intervals.Of(1)})
		defer log.Close()
		plain, logged, budget := proberOf(t, p, nil), proberOf(t, p, log), fixpoint.Work(random.Int64N(5000))
		want, _ := tighten(t.Context(), plain, budget)
		got, _ := tighten(t.Context(), logged, budget)
		require.Equal(t, want, got)
		require.Equal(t, plain.Work, logged.Work)

		var claim proof.Claim
		for s := range model.Side(2 * len(p.Box)) {
			claim.Keep = append(claim.Keep, logged.Engine.Prover().Bound(s))
		}
		var certificate bytes.Buffer
		require.NoError(t, log.Write(&certificate, claim))
		proved, err := vipr.Check(t.Context(), p.CheckerModel(), &certificate)
		require.NoError(t, err, "%v", p)
		for x, shown := range proved.Bounds {
			require.Equal(t, logged.Engine.Interval(cuts.Var(x)).String(), shown.Lower.RatString()+".."+shown.Upper.RatString(), "x%d of %v", x, p)
		}
	})
}

// eitherWay has x1 ≥ 3 if x0 is 0, and x1 ≥ 5 if it is 1. Neither row says so alone.
var eitherWay = modeltest.Problem{
	Box: modeltest.Box{{Upper: 1}, {Upper: 100}},
	Rows: []modeltest.Row{
		{Terms: []modeltest.Term{{Coef: 3, Var: 0}, {Coef: 1, Var: 1}}, Range: modeltest.Range{Lower: 3, Upper: modeltest.Far}},
		{Terms: []modeltest.Term{{Coef: -5, Var: 0}, {Coef: 1, Var: 1}}, Range: modeltest.Range{Upper: modeltest.Far}},
	},
}

func TestTwoCasesGiveTheWeakerBound(t *testing.T) {
	prober := proberOf(t, eitherWay, nil)
	bounds, outcome := tighten(t.Context(), prober, ample)
	require.Equal(t, fixpoint.Stable, outcome)
	require.Len(t, bounds, 1)
	require.Equal(t, intervals.New(3, 100), prober.Engine.Interval(1))
}

func TestAStoppedProbeConcludesNothing(t *testing.T) {
	for runs := range 2 {
		prober := proberOf(t, eitherWay, nil)
		settle := prober.Settle
		prober.Settle = func() fixpoint.Outcome {
			if runs--; runs < 0 {
				return fixpoint.Stopped
			}
			return settle()
		}
		bounds, outcome := tighten(t.Context(), prober, ample)
		require.Equal(t, fixpoint.Stopped, outcome)
		require.Empty(t, bounds)
		require.Zero(t, prober.Engine.Level())
	}
}

func TestProbingEndsWithItsContextOrBudget(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, outcome := tighten(ended, proberOf(t, eitherWay, nil), ample)
	require.Equal(t, fixpoint.Stopped, outcome)
	bounds, outcome := tighten(t.Context(), proberOf(t, eitherWay, nil), 0)
	require.Equal(t, fixpoint.Stable, outcome)
	require.Empty(t, bounds)
}
