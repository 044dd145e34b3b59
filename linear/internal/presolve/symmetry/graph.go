package symmetry

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A vertex is a variable, under its own number, or after those one inequality Σ aᵢxᵢ ≤ b of a row.
type vertex int32

// A label stands for a number or for an open end. Two labels are equal only if those are.
type label model.Word

// A colour is all that a symmetry must keep of a vertex, besides its edges.
type colour struct {
	kind               kind
	lower, upper, cost label // an inequality has only an upper limit
	steps              label
}

type kind uint8

const (
	integerVar kind = iota
	realVar
	inequality
)

// An edge is a term, seen from its variable or from its inequality.
type edge struct {
	coef label
	to   vertex
}

// A graph is the coefficient graph of a problem. Each of its automorphisms maps solutions to solutions of the same cost.
type graph struct {
	vars    vertex
	colours []colour
	starts  []int // by vertex: where its edges start, and at last their end
	edges   []edge
	halves  []model.Half // by vertex less vars
}

func newGraph(m *model.Model, cost []cuts.Term) *graph {
	g, large := &graph{vars: vertex(len(m.Names))}, largeLabels{}
	of := func(w model.Word) label {
		if w == model.Open || w.IsSmall() {
			return label(w)
		}
		return large.of(m.Pool.Unpack(w))
	}
	g.colours = make([]colour, g.vars, len(m.Names)+len(m.Rows))
	for x := range cuts.Var(g.vars) {
		g.colours[x] = colour{lower: of(m.Low[model.Plus(x)]), upper: of(m.Low[model.Minus(x)]), steps: large.of(m.StepsOf(x))}
		if m.IsReal(x) {
			g.colours[x].kind = realVar
		}
	}
	for _, t := range cost {
		g.colours[t.Var].cost = large.of(t.Coef)
	}

	g.starts = make([]int, g.vars+1, cap(g.colours)+1)
	for r := range model.RowID(len(m.Rows)) {
		for h := range m.Halves(r) {
			g.halves, g.colours = append(g.halves, h), append(g.colours, colour{kind: inequality, upper: of(m.Limit(h))})
			g.starts = append(g.starts, len(m.RowTerms(r)))
			for _, t := range m.RowTerms(r) {
				g.starts[t.Side.Var()+1]++
			}
		}
	}
	for v := range g.colours {
		g.starts[v+1] += g.starts[v]
	}
	g.edges = make([]edge, g.starts[len(g.colours)])
	next := slices.Clone(g.starts[:g.vars])
	for i, h := range g.halves {
		v := g.vars + vertex(i)
		for k, t := range m.RowTerms(h.Row()) {
			x, coef := vertex(t.Side.Var()), of(t.Coef)
			if (t.Side ^ h.Flip()).IsMinus() {
				coef = -coef
			}
			g.edges[g.starts[v]+k], g.edges[next[x]] = edge{coef, x}, edge{coef, v}
			next[x]++
		}
	}
	return g
}

// largeLabels numbers the sizes that do not fit a word. Unlike a model's pool, it holds each only once.
type largeLabels map[string]label

func (l largeLabels) of(n intervals.Int) label {
	if small, ok := n.Int64(); ok && model.Word(small).IsSmall() {
		return label(small)
	}
	size := n.Abs().String()
	if _, ok := l[size]; !ok {
		l[size] = label(model.Large) + label(len(l))
	}
	return l[size] * label(n.Sign())
}

func (g *graph) edgesOf(v vertex) []edge { return g.edges[g.starts[v]:g.starts[v+1]] }

// isBinary reports whether v is an integer variable from 0 to 1.
func (g *graph) isBinary(v vertex) bool {
	c := g.colours[v]
	return c.kind == integerVar && c.lower == 0 && c.upper == -1 // the lower bound of −v
}

// A checker tells whether a map of the vertices is an automorphism. It alone decides that: the rest only suggests.
type checker struct {
	*graph
	image    []vertex // the identity between calls
	coefs    []label  // all 0 between calls
	isPinned []bool   // by vertex: it must not move
}

func newChecker(g *graph) *checker {
	return &checker{graph: g, image: identity(len(g.colours)), coefs: make([]label, len(g.colours)), isPinned: make([]bool, len(g.colours))}
}

// isAutomorphism reports whether the moves, no two of which start at one vertex, permute the vertices and keep all colours and edges.
func (c *checker) isAutomorphism(moves []move) bool {
	for _, m := range moves {
		c.image[m.from] = m.to
	}
	// An edge between two vertices that stay is its own image.
	ok := !slices.ContainsFunc(moves, func(m move) bool { return !c.keeps(m) })
	// It is a permutation if each vertex that is left is reached once.
	for _, m := range moves {
		ok = ok && c.image[m.to] != m.to
		c.image[m.to] = m.to
	}
	for _, m := range moves {
		c.image[m.from] = m.from
	}
	return ok
}

// keeps reports whether m leads to a vertex of the same colour, whose edges are the images of those that it leaves.
func (c *checker) keeps(m move) bool {
	from, to := c.edgesOf(m.from), c.edgesOf(m.to)
	if c.isPinned[m.from] || c.colours[m.from] != c.colours[m.to] || len(from) != len(to) {
		return false
	}
	for _, e := range to {
		c.coefs[e.to] = e.coef
	}
	ok := !slices.ContainsFunc(from, func(e edge) bool { return c.coefs[c.image[e.to]] != e.coef })
	for _, e := range to {
		c.coefs[e.to] = 0
	}
	return ok
}

func identity(n int) []vertex {
	vertices := make([]vertex, n)
	for v := range vertices {
		vertices[v] = vertex(v)
	}
	return vertices
}
