package separate

import (
	"context"
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/probe"
	"github.com/cinch-solver/cinch/linear/internal/relax"
)

// impliedBounds probes the fractional binaries, and returns the implications that the solution of lp violates.
// Those between binaries are the edges that later rounds join into cliques across rows.
// They are lemmas, so a pipeline that keeps derivations gets none.
func (p *Pipeline) impliedBounds(ctx context.Context, lp *relax.Relaxation, most int) (found []*cuts.Derivation) {
	const (
		leastFraction, leastViolation = 0.01, 0.02
		perProbe                      = 4            // cuts
		baseWork, workPerTerm         = 300_000, 100 // of the engine, in one round
		patience                      = 2            // fruitless rounds
	)
	if p.Keep != AsLemmas || p.failures == patience {
		return nil
	}
	point := absolute(lp.Point())
	isViolated := func(q cuts.Inequality) bool { return inFloats(q, lp.Scales()).violation(point) > leastViolation }
	prober := probe.Prober{Engine: p.Engine, Vars: cuts.Var(len(p.Model.Names)), Settle: p.Settle}
	until := p.Engine.Spent() + baseWork + workPerTerm*fixpoint.Work(len(p.Model.Terms))
	for range prober.Vars {
		if len(found) >= most || p.Engine.Spent() > until || ctx.Err() != nil {
			break
		}
		p.probed = (p.probed + 1) % prober.Vars
		if x := p.probed; !p.Model.IsReal(x) && math.Abs(math.Remainder(point[x], 1)) > leastFraction {
			found = append(found, prober.Implied(model.Plus(x), perProbe, isViolated)...)
			found = append(found, prober.Implied(model.Minus(x), perProbe, isViolated)...)
		}
	}
	p.failures++
	if len(found) > 0 {
		p.failures = 0
	}
	return found
}
