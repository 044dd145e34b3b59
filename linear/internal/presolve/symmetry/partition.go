package symmetry

import (
	"cmp"
	"slices"
)

// A cell is a set of vertices that nothing has told apart yet. Its name is the place of its first in the partition's order.
type cell int32

// A split records that part was cut off the end of a cell.
type split struct{ parent, part cell }

// A partition sorts the vertices of a graph into cells, which an automorphism cannot leave.
// How it splits and names them does not depend on the numbers of the vertices, so where an automorphism
// maps one choice of vertices to another, isolating either leaves the same trail.
type partition struct {
	graph  *graph
	budget *budget
	order  []vertex // cell by cell
	place  []cell   // by vertex: its index in order
	cellOf []cell   // by vertex
	end    []cell   // by cell: the place after its last
	trail  []split

	queue    []cell // the splitters: cells whose neighbours have yet to be told from other vertices
	isQueued []bool
	sums     []uint64 // by vertex: a hash of its edges into the splitter
	hits     []cell   // by cell: how many of its vertices have such edges
	hit      []cell   // the cells with hits
}

// newPartition returns the coarsest partition in which the vertices of a cell have the same colour, and the same edges into each cell.
// Hashes that collide can leave it coarser, as can the end of the budget.
func newPartition(g *graph, b *budget) *partition {
	n := len(g.colours)
	p := blankPartition(g, b)
	p.order, p.place, p.cellOf, p.end = identity(n), make([]cell, n), make([]cell, n), make([]cell, n)
	for v, c := range g.colours {
		for _, l := range [...]label{label(c.kind), c.lower, c.upper, c.cost, c.steps} {
			p.sums[v] = hash(l + label(p.sums[v]))
		}
	}
	p.end[0], p.hits[0] = cell(n), cell(n)
	p.enqueue(0)
	p.divide(0)
	p.refine()
	p.trail = nil
	return p
}

func blankPartition(g *graph, b *budget) *partition {
	n := len(g.colours)
	return &partition{graph: g, budget: b, isQueued: make([]bool, n), sums: make([]uint64, n), hits: make([]cell, n)}
}

func (p *partition) clone() *partition {
	q := blankPartition(p.graph, p.budget)
	q.order, q.place, q.cellOf, q.end = slices.Clone(p.order), slices.Clone(p.place), slices.Clone(p.cellOf), slices.Clone(p.end)
	return q
}

// hash is the finalizer of SplitMix64.
func hash(l label) uint64 {
	h := uint64(l) + 0x9e3779b97f4a7c15
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

func (p *partition) members(c cell) []vertex { return p.order[c:p.end[c]] }

// peers returns the vertices of the cell of v.
func (p *partition) peers(v vertex) []vertex { return p.members(p.cellOf[v]) }

func (p *partition) isAlone(v vertex) bool { return len(p.peers(v)) == 1 }

// isolate gives v a cell of its own, and refines the others to suit.
func (p *partition) isolate(v vertex) {
	if p.isAlone(v) {
		return
	}
	p.touch(v, 1)
	p.divideHit()
	p.refine()
}

// undo merges the cells that the trail has split, and empties it.
func (p *partition) undo() {
	for _, s := range slices.Backward(p.trail) {
		for _, v := range p.members(s.part) {
			p.cellOf[v] = s.parent
		}
		p.end[s.parent] = p.end[s.part]
	}
	p.trail = p.trail[:0]
}

func (p *partition) refine() {
	for done := 0; done < len(p.queue); { // dividing adds to the queue
		splitter := p.queue[done]
		done++
		p.isQueued[splitter] = false
		if p.budget.isSpent() {
			continue
		}
		// The graph is bipartite, so touching reorders the splitter only if colours have collided.
		for _, v := range p.members(splitter) {
			edges := p.graph.edgesOf(v)
			p.budget.charge(len(edges))
			for _, e := range edges {
				p.touch(e.to, hash(e.coef))
			}
		}
		p.divideHit()
	}
	p.queue = p.queue[:0]
}

// touch adds to the sum of v, and gathers the vertices that have one at the end of their cell.
func (p *partition) touch(v vertex, weight uint64) {
	c := p.cellOf[v]
	if p.end[c] == c+1 {
		return
	}
	p.sums[v] += weight
	last := p.end[c] - p.hits[c] - 1
	if p.place[v] > last {
		return
	}
	if p.hits[c] == 0 {
		p.hit = append(p.hit, c)
	}
	p.hits[c]++
	other := p.order[last]
	p.order[p.place[v]], p.place[other] = other, p.place[v]
	p.order[last], p.place[v] = v, last
}

func (p *partition) divideHit() {
	slices.Sort(p.hit)
	for _, c := range p.hit {
		p.divide(c)
	}
	p.hit = p.hit[:0]
}

// divide splits c by the sums of its vertices, in time that depends only on how many were hit.
func (p *partition) divide(c cell) {
	end := p.end[c]
	first := end - p.hits[c]
	hit := p.order[first:end]
	p.budget.charge(2 * len(hit))
	slices.SortFunc(hit, func(u, v vertex) int { return cmp.Compare(p.sums[u], p.sums[v]) })
	for i := end - 1; i >= first; i-- {
		p.place[p.order[i]] = i
		if i > c && (i == first || p.sums[p.order[i]] != p.sums[p.order[i-1]]) {
			p.end[i], p.end[c] = p.end[c], i
			for _, v := range p.members(i) {
				p.cellOf[v] = i
			}
			p.trail = append(p.trail, split{c, i})
		}
	}
	for _, v := range hit {
		p.sums[v] = 0
	}
	p.hits[c] = 0

	// Hopcroft's rule: once a whole cell has been a splitter, its largest part can tell nothing that the others do not.
	skipped := c
	for part := c; part < end && !p.isQueued[c]; part = p.end[part] {
		if len(p.members(part)) > len(p.members(skipped)) {
			skipped = part
		}
	}
	for part := c; part < end; part = p.end[part] {
		if part != skipped {
			p.enqueue(part)
		}
	}
}

func (p *partition) enqueue(c cell) {
	p.queue, p.isQueued[c] = append(p.queue, c), true
}
