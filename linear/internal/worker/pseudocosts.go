package worker

import (
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Pseudocosts are the mean rises in the relaxation's objective for each unit by which a side was raised.
type Pseudocosts struct {
	bySide  []mean
	overall mean
}

type mean struct{ sum, count float64 }

func newPseudocosts(vars cuts.Var) Pseudocosts {
	const prior = 1e-3 // the weight of a first guess of 1, which any observation outweighs
	return Pseudocosts{bySide: make([]mean, 2*vars), overall: mean{prior, prior}}
}

func (p Pseudocosts) clone() Pseudocosts {
	p.bySide = slices.Clone(p.bySide)
	return p
}

// Observe records the rise that came of raising s by distance.
func (p *Pseudocosts) Observe(s model.Side, distance, rise float64) {
	const leastDistance = 1e-3 // dividing by less would magnify noise
	if perUnit := max(rise, 0) / max(distance, leastDistance); perUnit <= math.MaxFloat64 {
		p.bySide[s] = mean{p.bySide[s].sum + perUnit, p.bySide[s].count + 1}
		p.overall = mean{p.overall.sum + perUnit, p.overall.count + 1}
	}
}

// Observations returns how often x has been observed in the direction that has been less often.
func (p *Pseudocosts) Observations(x cuts.Var) int {
	return int(min(p.bySide[model.Plus(x)].count, p.bySide[model.Minus(x)].count))
}

// Expected returns the rise that each side of a fraction's split should give.
func (p *Pseudocosts) Expected(f Fraction) (rises [2]float64) {
	for d, s := range [2]model.Side{Down: model.Minus(f.Var), Up: model.Plus(f.Var)} {
		m := p.bySide[s]
		if m.count == 0 {
			m = p.overall
		}
		rises[d] = m.sum / m.count * f.Distances()[d]
	}
	return rises
}

// Score prefers a split that raises both sides. Where nothing does, it prefers a value near one half.
func (p *Pseudocosts) Score(f Fraction, rises [2]float64) float64 {
	const shareOfMean, floor = 1e-4, 1e-9 // what a side that gains nothing counts for
	least := shareOfMean*p.overall.sum/p.overall.count + floor
	return (rises[Down] + least*f.Part) * (rises[Up] + least*(1-f.Part))
}
