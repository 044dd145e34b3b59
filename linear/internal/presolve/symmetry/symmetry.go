// Package symmetry takes away solutions that are mere relabellings of others, so that a search need not visit them all.
//
// A symmetry is a permutation of the variables that keeps the cost, the bounds, the kinds, the grids and the set of rows.
// Of the solutions that symmetries map to one another, the lexicographically greatest is kept. The order of the variables for that
// is chosen on the way: each step finds symmetries that fix the variables ordered so far, and then pins those that it has ordered.
// So all steps keep the same solution, however few of the symmetries they find.
//
//	graph.go      the problem as a coloured graph, and the exact check of a symmetry
//	partition.go  colour refinement
//	group.go      the search for a symmetry that takes one variable to another
//	blocks.go     interchangeable blocks of variables
//	orbitope.go   blocks among which items are shared out
//	orbit.go      any other symmetry
package symmetry

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/presolve"
)

// The budget, in visits of an edge or a vertex.
const baseWork, workPerTerm = 500_000, 40

// Break returns p with tighter bounds and more rows, which leave a solution of every cost that p has.
// It returns p itself if it finds nothing to add, or if p has a certificate to write or propagators.
func Break(ctx context.Context, p *presolve.Problem) *presolve.Problem {
	if !p.CanDerive() || p.Vars() < 2 {
		return p
	}
	return breakWithin(p, &budget{ctx: ctx, left: baseWork + workPerTerm*len(p.Model.Terms)})
}

func breakWithin(p *presolve.Problem, work *budget) *presolve.Problem {
	b := breakGraph(newGraph(p.Model, p.Cost), work)
	if len(b.zeros)+len(b.orders) == 0 {
		return p
	}
	return p.Derive(b.apply(p.Model), p.Cost, new(big.Rat), big.NewRat(1, 1), b.sorters)
}

// A breaker gathers the bounds and rows that break the symmetries of a group.
type breaker struct {
	*group
	rooms   []label  // see [graph.rooms]
	zeros   []vertex // binaries that are to be 0
	orders  []ordering
	sorters sorters
}

// An ordering is the row greater ≥ less.
type ordering struct{ greater, less vertex }

func breakGraph(g *graph, work *budget) *breaker {
	cells := newPartition(g, work)
	leaders := slices.DeleteFunc(identity(int(g.vars)), func(x vertex) bool {
		c := g.colours[x]
		return c.kind != integerVar || cells.isAlone(x) || c.lower.isSmall() && c.lower == -c.upper
	})
	if len(leaders) == 0 || work.isSpent() {
		return new(breaker)
	}
	b := &breaker{group: newGroup(cells), rooms: g.rooms()}
	choices := b.choices()
	// Blocks that share out items give the most, and then large orbits.
	slices.SortStableFunc(leaders, func(x, y vertex) int {
		return cmp.Or(cmp.Compare(len(choices[y]), len(choices[x])), cmp.Compare(len(cells.peers(y)), len(cells.peers(x))))
	})
	for _, x := range leaders {
		if !cells.isAlone(x) && !b.isExhausted() {
			b.step(x, choices[x])
		}
	}
	return b
}

// choices returns, for each binary, the largest set of its peers of which one inequality allows only one to be 1.
// If it puts an item in a block, those are likely to put the same item in the others.
func (b *breaker) choices() [][]vertex {
	choices := make([][]vertex, b.vars)
	for v := b.vars; int(v) < len(b.colours); v++ {
		var exclusive []vertex
		for _, e := range b.edgesOf(v) {
			if b.isBinary(e.to) && !b.source.isAlone(e.to) && b.isExclusive(edge{e.coef, v}) {
				exclusive = append(exclusive, e.to)
			}
		}
		slices.SortStableFunc(exclusive, func(x, y vertex) int { return cmp.Compare(b.source.cellOf[x], b.source.cellOf[y]) })
		for len(exclusive) > 0 {
			n := 1
			for n < len(exclusive) && b.source.cellOf[exclusive[n]] == b.source.cellOf[exclusive[0]] {
				n++
			}
			for _, x := range exclusive[:n] {
				if n > max(len(choices[x]), 1) {
					choices[x] = exclusive[:n]
				}
			}
			exclusive = exclusive[n:]
		}
	}
	return choices
}

// step breaks symmetries that move leader.
func (b *breaker) step(leader vertex, choices []vertex) {
	candidates := slices.DeleteFunc(slices.Clone(choices), func(x vertex) bool { return b.source.cellOf[x] != b.source.cellOf[leader] })
	if len(candidates) < 2 {
		candidates = slices.Sorted(slices.Values(b.source.peers(leader)))
	}
	b.budget.charge(len(choices) + len(b.source.peers(leader)))
	m := b.findMatrix(leader, candidates)
	if len(m.columns) > 2 || len(m.columns) == len(candidates) {
		b.order(m, leader)
	} else {
		b.lead(b.findOrbit(leader))
	}
}

// apply returns m with the bounds and rows.
func (b *breaker) apply(m *model.Model) *model.Model {
	m = m.Fork()
	m.Low = slices.Clone(m.Low)
	for _, x := range b.zeros {
		m.Low[model.Minus(cuts.Var(x))] = 0
	}
	for _, o := range b.orders {
		terms := []cuts.Term{{Coef: intervals.Of(1), Var: cuts.Var(o.greater)}, {Coef: intervals.Of(-1), Var: cuts.Var(o.less)}}
		if o.less < o.greater {
			slices.Reverse(terms)
		}
		m.AddRow(terms, intervals.AtLeast(intervals.Int{}))
	}
	return m
}

// A sorter applies a symmetry to the values of the variables, so that they keep the bounds and rows of one step.
type sorter interface{ sort(values []intervals.Int) }

// sorters maps between a problem and the one with its symmetries broken.
type sorters []sorter

// Lift returns point, since the variables are the same.
func (sorters) Lift(point presolve.Point) presolve.Point { return point }

// Project returns the image of point that the steps keep. Where they saw only part of an orbit, it may break a row.
func (s sorters) Project(point presolve.Point) presolve.Point {
	point.Nums = slices.Clone(point.Nums)
	for _, step := range s {
		step.sort(point.Nums)
	}
	return point
}
