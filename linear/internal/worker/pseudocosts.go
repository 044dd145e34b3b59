package worker

import (
	"math"
	"slices"
	"sync"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Pseudocosts are the mean rises in the relaxation's objective for each unit by which a side was raised.
type Pseudocosts struct {
	bySide  []mean
	overall mean

	shared *journal // nil until a second thread has a copy
	read   int      // entries of the journal that it has counted
	unsent []observation
}

// A journal is the observations of all the threads of a tree, so that none repeats the trials of another.
type journal struct {
	mu      sync.Mutex
	entries []observation
}

// An observation is a rise for each unit by which a side was raised.
type observation struct {
	side    model.Side
	perUnit float64
}

type mean struct{ sum, count float64 }

func newPseudocosts(vars cuts.Var) Pseudocosts {
	const prior = 1e-3 // the weight of a first guess of 1, which any observation outweighs
	return Pseudocosts{bySide: make([]mean, 2*vars), overall: mean{prior, prior}}
}

// share returns a copy for another thread, which [Pseudocosts.Exchange] keeps in step.
func (p *Pseudocosts) share() Pseudocosts {
	if p.shared == nil {
		p.shared = new(journal)
	}
	p.Exchange()
	return Pseudocosts{bySide: slices.Clone(p.bySide), overall: p.overall, shared: p.shared, read: p.read}
}

// Exchange counts what other threads have observed, and tells them of its own observations.
func (p *Pseudocosts) Exchange() {
	const mostEntries = 1 << 20 // by then each thread knows enough
	if p.shared == nil {
		return
	}
	p.shared.mu.Lock()
	defer p.shared.mu.Unlock()
	for _, o := range p.shared.entries[p.read:] {
		p.count(o)
	}
	if len(p.shared.entries) < mostEntries {
		p.shared.entries = append(p.shared.entries, p.unsent...)
	}
	p.read, p.unsent = len(p.shared.entries), p.unsent[:0]
}

func (p *Pseudocosts) count(o observation) {
	p.bySide[o.side] = mean{p.bySide[o.side].sum + o.perUnit, p.bySide[o.side].count + 1}
	p.overall = mean{p.overall.sum + o.perUnit, p.overall.count + 1}
}

// Observe records the rise that came of raising s by distance.
func (p *Pseudocosts) Observe(s model.Side, distance, rise float64) {
	const leastDistance = 1e-3 // dividing by less would magnify noise
	if perUnit := max(rise, 0) / max(distance, leastDistance); perUnit <= math.MaxFloat64 {
		p.count(observation{s, perUnit})
		if p.shared != nil {
			p.unsent = append(p.unsent, observation{s, perUnit})
		}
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
