package presolve

import (
	"context"
)

// An Effort says how hard [Reduce] tries.
type Effort uint8

// The efforts.
const (
	Quick    Effort = iota // for a problem that will only be searched briefly
	Thorough               // for a main search
)

// A reduction makes one pass over a matrix, as long as [matrix.spend] lets it. A row whose stamp is not after
// since is as it was at the last pass. The names are those of Achterberg, Bixby, Gu, Rothberg and Weninger,
// "Presolve reductions in mixed integer programming" (2020).
//
// Each solution afterwards must lift to one before it of the same cost, and for
// each solution before there must be one afterwards that costs no more.
type reduction func(m *matrix, since int)

// eachRow makes a reduction of a rule that reads one row and the bounds of its variables.
func eachRow(rule func(*matrix, *row)) reduction {
	return func(m *matrix, since int) {
		m.work += len(m.rows) / 8
		for _, r := range m.rows {
			if r.changed > since && !r.isGone() && m.spend(1+len(r.entries)/2) {
				rule(m, r)
			}
		}
	}
}

// eachColumn makes a reduction of a rule for one variable that is not fixed.
func eachColumn(rule func(*matrix, *column)) reduction {
	return func(m *matrix, _ int) {
		for _, c := range m.columns {
			if !c.isGone && !c.bounds.isPoint() && m.spend(1+len(c.entries)/2) {
				rule(m, c)
			}
		}
	}
}

// The reductions, in tiers by their cost. A tier runs when those before it have little left to do.
var (
	cheap  = []reduction{fixedColumns, eachRow(dropRedundant), eachRow(divideRow), eachRow(tightenBounds), eachRow(tightenCoefficients)}
	medium = []reduction{eachColumn(fixDually), eachColumn(tightenOnlyLock), eachRow(splitSwitchedEquation), eachRow(substituteEquation), eachRow(stuffSingletons)}
	costly = []reduction{mergeParallelRows, eachColumn(followSwitch), eachColumn(findImpliedInteger), mergeParallelColumns, fixDominatedColumns, mergeCliques}
)

// Reduce returns a smaller or tighter problem with the same optimum, or p itself. p must be [Problem.CanDerive].
// Its work is at most linear in the size of p, and it returns p if ctx ends.
func Reduce(ctx context.Context, p *Problem, effort Effort) *Problem {
	if effort == Quick {
		return reduce(ctx, p, 30, cheap, medium)
	}
	return reduce(ctx, p, 150, cheap, medium, costly, []reduction{probe})
}

// reduce applies tiers of reductions. Its budget is the work of reading all of p readings times.
func reduce(ctx context.Context, p *Problem, readings int, tiers ...[]reduction) *Problem {
	const leastSize = 2000 // a small problem gets the work of one of this size
	if ctx.Err() != nil {
		return p
	}
	m, columns := load(ctx, p)
	m.budget = readings * (leastSize + len(p.Model.Terms) + len(columns))
	loaded := m.changes
	schedule := make([]tier, len(tiers))
	for i, reductions := range tiers {
		schedule[i] = tier{reductions: reductions, lastPass: make([]int, len(reductions))}
	}
	if p.HasReals() {
		m.run(schedule)
	}
	// Reals may now take implied bounds. Every tier but the costly one has a rule that was waiting for that, and so starts afresh.
	m.tightensReals = true
	for i := range schedule {
		if i != costlyTier {
			clear(schedule[i].lastPass)
		}
	}
	m.run(schedule)
	if ctx.Err() != nil || m.changes == loaded && !m.isInfeasible {
		return p
	}
	return m.problem(p, columns)
}

// A tier is some reductions, and the state of the matrix when they last began.
type tier struct {
	reductions []reduction
	lastPass   []int // by reduction: the clock, or 0 if it has yet to run
	lastSize   int
}

// costlyTier is the place of the first tier whose passes take a time that shows.
const costlyTier = 2

// isDue reports whether enough has changed for another pass of the tier in place i.
func (t *tier) isDue(m *matrix, i int) bool {
	const (
		mediumParts, costlyParts = 1000, 100 // one in so many rows and columns must have gone,
		changesPerLoss           = 20        // or so many times as many lesser changes been made
	)
	parts := mediumParts
	if i >= costlyTier {
		parts = costlyParts
	}
	changes, enough := m.changes-t.lastPass[0], m.size()/parts
	return t.lastPass[0] == 0 || changes > 0 && (i == 0 || t.lastSize-m.size() > enough || changes > changesPerLoss*enough)
}

func (m *matrix) size() int { return len(m.rows) + len(m.columns) }

// run applies the first tier that is due, until none is.
func (m *matrix) run(tiers []tier) {
	// Bounds can creep for ever. So after some idle passes in a row, a tier only gets its first.
	const (
		idleParts = 1000 // a pass is idle unless it takes out one in so many rows and columns
		smallSize = 1000 // a matrix below it can afford more of them
	)
	mostIdlePasses := 12
	if m.size() < smallSize {
		mostIdlePasses = 60
	}
	idle := 0
	for i := 0; i < len(tiers) && m.spend(1); {
		t := &tiers[i]
		if !t.isDue(m, i) || idle >= mostIdlePasses && t.lastPass[0] > 0 {
			i++
			continue
		}
		t.lastSize = m.size()
		for k, apply := range t.reductions {
			since := t.lastPass[k]
			t.lastPass[k] = m.changes
			apply(m, since)
		}
		m.sweep()
		i, idle = 0, idle+1
		if t.lastSize-m.size() > m.size()/idleParts {
			idle = 0
		}
	}
}
