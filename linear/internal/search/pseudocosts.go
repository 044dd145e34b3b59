package search

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// pseudocosts are the gains in the simplex's objective for each unit by which a side was raised.
type pseudocosts struct {
	gains     []gain // by side
	overall   gain
	trialWork fixpoint.Work
	snapshot  *simplex.Snapshot
}

// A gain is a mean in the making.
type gain struct{ sum, count float64 }

func newPseudocosts(vars cuts.Var) pseudocosts {
	const prior = 1e-3 // the weight of a first guess of 1, which any observation outweighs
	return pseudocosts{gains: make([]gain, 2*vars), overall: gain{prior, prior}, snapshot: new(simplex.Snapshot)}
}

func (p pseudocosts) clone() pseudocosts {
	p.gains, p.snapshot = slices.Clone(p.gains), new(simplex.Snapshot)
	return p
}

// observe records the rise that came of raising s by distance.
func (p *pseudocosts) observe(s model.Side, distance, rise float64) {
	const leastDistance = 1e-3 // dividing by less would magnify noise
	if perUnit := max(rise, 0) / max(distance, leastDistance); isFinite(perUnit) {
		p.gains[s] = gain{p.gains[s].sum + perUnit, p.gains[s].count + 1}
		p.overall = gain{p.overall.sum + perUnit, p.overall.count + 1}
	}
}

// expected returns the rise that each side of a fraction's split should give.
func (p *pseudocosts) expected(f fraction) (rises [2]float64) {
	for d, s := range [2]model.Side{down: model.Minus(f.x), up: model.Plus(f.x)} {
		g := p.gains[s]
		if g.count == 0 {
			g = p.overall
		}
		rises[d] = g.sum / g.count * f.distances()[d]
	}
	return rises
}

// score prefers a split that raises both sides. Where nothing does, it prefers a value near one half.
func (p *pseudocosts) score(f fraction, rises [2]float64) float64 {
	const shareOfMean, floor = 1e-4, 1e-9 // what a side that gains nothing counts for
	least := shareOfMean*p.overall.sum/p.overall.count + floor
	return (rises[down] + least*f.part) * (rises[up] + least*(1-f.part))
}
