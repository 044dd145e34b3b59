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

// reduce applies tiers of reductions, with the work of reading p so many times.
func reduce(ctx context.Context, p *Problem, readings int, tiers ...[]reduction) *Problem {
	const leastSize = 2000 // a small problem gets the work of one of this size
	if ctx.Err() != nil {
		return p
	}
	m, columns := load(ctx, p)
	m.budget = readings * (leastSize + len(p.Model.Terms) + len(columns))
	loaded := m.changes
	if p.HasReals() {
		m.run(tiers)
	}
	m.tightensReals = true
	m.run(tiers)
	if ctx.Err() != nil || m.changes == loaded && !m.isInfeasible {
		return p
	}
	return m.problem(p, columns)
}

// run goes back to the first tier after each that has changed enough, and ends when none has.
func (m *matrix) run(tiers [][]reduction) {
	const (
		worthwhileParts = 1000 // a change to fewer than one in so many rows and columns is not worth a costly pass
		mostRepeats     = 25   // of the first tier in a row, since bounds can creep for ever
	)
	lastPass := make([][]int, len(tiers))
	for i, tier := range tiers {
		lastPass[i] = make([]int, len(tier))
	}
	repeats := 0
	for i := 0; i < len(tiers) && m.spend(1); {
		m.sweep()
		before := m.changes
		for k, apply := range tiers[i] {
			since := lastPass[i][k]
			lastPass[i][k] = m.changes
			apply(m, since)
		}
		repeats++
		switch changes := m.changes - before; {
		case i == 0 && changes > 0 && repeats < mostRepeats:
		case i > 0 && changes > (len(m.rows)+len(m.columns))/worthwhileParts:
			i, repeats = 0, 0
		default:
			i++
		}
	}
}
