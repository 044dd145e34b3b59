package symmetry

import (
	"cmp"
	"context"
	"slices"
)

// A budget counts the edges and vertices that may still be visited. It is spent once its context ends.
type budget struct {
	ctx            context.Context
	left, nextPoll int
}

func (b *budget) charge(work int) {
	const pollEvery = 1 << 16
	b.left -= work
	b.nextPoll -= work
	if b.nextPoll < 0 {
		b.nextPoll = pollEvery
		if b.ctx.Err() != nil {
			b.left = 0
		}
	}
}

func (b *budget) isSpent() bool { return b.left <= 0 }

// A move is a vertex and its image.
type move struct{ from, to vertex }

// A permutation lists the variables that it moves, in order.
type permutation []move

func (p permutation) of(x vertex) vertex {
	if i, ok := slices.BinarySearchFunc(p, x, func(m move, x vertex) int { return cmp.Compare(m.from, x) }); ok {
		return p[i].to
	}
	return x
}

// isSwap reports whether p is its own inverse.
func (p permutation) isSwap() bool {
	return !slices.ContainsFunc(p, func(m move) bool { return p.of(m.to) != m.from })
}

// A group is the symmetries of a graph that fix the variables pinned so far.
//
// It finds one by isolating a vertex in one partition and its image in another, until the two differ only in cells of one vertex.
// So the work follows the number of vertices that move, as in Darga, Sakallah and Markov's saucy.
// It never takes a choice back, and so may miss a symmetry.
type group struct {
	*graph
	budget         *budget
	source, target *partition // they have the same cells between calls
	checker        *checker
	misses         int // searches that have failed since one succeeded

	// The vertices that have changed cell in this search. Those of the first list are matched first.
	pending [3][]vertex
	isNear  []bool // by vertex; false between calls
}

func newGroup(p *partition) *group {
	g := p.graph
	return &group{graph: g, budget: p.budget, source: p, target: p.clone(), checker: newChecker(g), isNear: make([]bool, len(g.colours))}
}

// isExhausted reports whether looking for more symmetries is not worth the work.
func (g *group) isExhausted() bool {
	const mostMisses = 32
	return g.budget.isSpent() || g.misses >= mostMisses
}

// pin leaves only the symmetries that fix x.
func (g *group) pin(x vertex) {
	g.checker.isPinned[x] = true
	for _, p := range [...]*partition{g.source, g.target} {
		p.isolate(x)
		p.trail = p.trail[:0]
	}
}

// find returns a symmetry that takes x to y, another variable of its cell, or nil. It prefers one that moves little, and takes y back to x.
func (g *group) find(x, y vertex) permutation {
	if g.isExhausted() {
		return nil
	}
	defer g.source.undo()
	defer g.target.undo()
	g.misses++
	moves := g.complete(move{x, y})
	if moves == nil || !g.checker.isAutomorphism(moves) {
		return nil
	}
	p := permutation(slices.DeleteFunc(moves, func(m move) bool { return m.from >= g.vars }))
	if p.of(x) != y {
		return nil
	}
	g.misses = 0
	return p
}

// complete returns, in order, first and the moves that seem to go with it, or nil.
func (g *group) complete(first move) (moves []move) {
	for i := range g.pending {
		g.pending[i] = g.pending[i][:0]
	}
	if !g.match(first) {
		return nil
	}
	var done [len(g.pending)]int
	for list := 0; list < len(done); {
		if done[list] == len(g.pending[list]) {
			list++
			continue
		}
		v := g.pending[list][done[list]]
		done[list]++
		if g.isDisplaced(v) && !g.source.isAlone(v) {
			if !g.match(move{v, g.likelyImage(v)}) {
				return nil
			}
			list = 0
		}
	}
	changed := slices.Concat(g.pending[:]...)
	slices.Sort(changed)
	for _, v := range slices.Compact(changed) {
		if g.isDisplaced(v) {
			moves = append(moves, move{v, g.target.order[g.source.cellOf[v]]})
			g.budget.charge(len(g.edgesOf(v)))
		}
	}
	return moves
}

// isDisplaced reports whether the moves so far forbid v to stay.
func (g *group) isDisplaced(v vertex) bool { return g.source.cellOf[v] != g.target.cellOf[v] }

// match isolates the two ends of m, and reports whether the partitions are still alike.
func (g *group) match(m move) bool {
	mark := len(g.source.trail)
	g.source.isolate(m.from)
	g.target.isolate(m.to)
	if g.budget.isSpent() || !slices.Equal(g.source.trail[mark:], g.target.trail[mark:]) {
		return false
	}
	for _, s := range g.source.trail[mark:] {
		for side, p := range [...]*partition{g.source, g.target} {
			list := side
			if p.order[s.part] >= g.vars {
				list = len(g.pending) - 1
			}
			g.pending[list] = append(g.pending[list], p.members(s.part)...)
		}
	}
	return true
}

// likelyImage chooses an image for a displaced vertex: the one that moves to v if that will do,
// and else the one that shares the most neighbours with v, since those can then stay.
func (g *group) likelyImage(v vertex) vertex {
	c := g.source.cellOf[v]
	if back := g.source.order[g.target.cellOf[v]]; g.target.isAlone(v) && g.target.cellOf[back] == c {
		return back
	}
	for _, e := range g.edgesOf(v) {
		g.isNear[e.to] = true
	}
	best, most := v, -1
	g.budget.charge(len(g.target.members(c)))
	for _, w := range g.target.members(c) {
		if !g.isDisplaced(w) {
			continue
		}
		shared := 0
		g.budget.charge(len(g.edgesOf(w)))
		for _, e := range g.edgesOf(w) {
			if g.isNear[e.to] {
				shared++
			}
		}
		if shared > most {
			best, most = w, shared
		}
	}
	for _, e := range g.edgesOf(v) {
		g.isNear[e.to] = false
	}
	return best
}
