package flatzinc

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear"
)

// Many models write all-different as a disequality for each pair, such as q[i] + i ≠ q[j] + j. That takes a clause for each
// pair and value, where one row for each value says more. So cliques of disequalities are found and posted whole.

// A disequality states from ≠ to + shift.
type disequality struct {
	from, to linear.Var
	shift    int64
}

func (d disequality) reversed() disequality { return disequality{d.to, d.from, -d.shift} }

// A member of a clique is x + shift.
type member struct {
	x     linear.Var
	shift int64
}

func between(a, b member) disequality { return disequality{a.x, b.x, b.shift - a.shift} }

// disequalityOf returns a call as a disequality between two variables, if it is one.
func (c *compiler) disequalityOf(call *call) (disequality, bool) {
	var s sum
	switch {
	case call.reification != plain || c.isAbsorbed[call]:
	case call.name == "int_ne":
		s = c.difference(call.args[0].one(), call.args[1].one())
	case call.name == "int_lin_ne" && len(call.args[0].atoms) == 2:
		s = c.excess(call.args)
	}
	if len(s.terms) != 2 || s.terms[0].Var == s.terms[1].Var || s.terms[0].Coef.Add(s.terms[1].Coef).Sign() != 0 {
		return disequality{}, false
	}
	sign := s.terms[1].Coef
	shift, _ := s.constant.Mul(sign).Num().Int64()
	return disequality{s.terms[0].Var, s.terms[1].Var, shift}, sign.Num().Abs().Equal(one) && s.constant.Num().BitLen() < 32
}

// A disequalityGraph has each disequality in both directions.
type disequalityGraph struct {
	neighbours map[linear.Var][]member // of x + 0
	isCovered  map[disequality]bool    // by a clique
	work       int                     // how many more lookups may be made
}

const (
	smallestClique = 4
	// lookupsPerEdge keeps the search for cliques linear in the size of the model.
	lookupsPerEdge = 200
)

// postCliques posts the disequalities that form cliques, and marks their calls as absorbed.
func (c *compiler) postCliques() {
	type edge struct {
		disequality
		call *call
	}
	var edges []edge
	g := disequalityGraph{neighbours: map[linear.Var][]member{}, isCovered: map[disequality]bool{}}
	for i := range c.calls {
		if d, ok := c.disequalityOf(&c.calls[i]); ok {
			edges = append(edges, edge{d, &c.calls[i]})
			g.add(d)
			g.add(d.reversed())
		}
	}
	g.work = lookupsPerEdge * len(edges)
	for _, e := range edges {
		if !g.isCovered[e.disequality] && g.work > 0 {
			c.begin(e.call)
			c.postClique(g.cover(e.disequality))
		}
		if g.isCovered[e.disequality] {
			c.isAbsorbed[e.call] = true
		}
	}
}

func (c *compiler) postClique(clique []member) {
	views := make([]view, len(clique))
	for i, m := range clique {
		views[i] = whole(m.x).plus(intervals.Of(m.shift))
	}
	c.differ(views)
}

func (g *disequalityGraph) add(d disequality) {
	if _, isKnown := g.isCovered[d]; !isKnown {
		g.isCovered[d], g.neighbours[d.from] = false, append(g.neighbours[d.from], member{d.to, d.shift})
	}
}

// cover grows a clique from d greedily, and marks its edges. It returns nil if the clique stays small, or has mostly edges that others have.
func (g *disequalityGraph) cover(d disequality) []member {
	clique := []member{{d.from, 0}, {d.to, d.shift}}
	candidates := slices.Clone(g.neighbours[d.from])
	for len(candidates) > 0 {
		newest := clique[len(clique)-1]
		g.work -= len(candidates)
		candidates = slices.DeleteFunc(candidates, func(m member) bool {
			_, isEdge := g.isCovered[between(newest, m)]
			return !isEdge
		})
		if len(candidates) > 0 {
			fresh := slices.IndexFunc(candidates, func(m member) bool { return !g.isCovered[between(newest, m)] })
			clique = append(clique, candidates[max(fresh, 0)])
		}
	}
	var fresh []disequality
	for i, a := range clique {
		for _, b := range clique[:i] {
			if !g.isCovered[between(a, b)] {
				fresh = append(fresh, between(a, b))
			}
		}
	}
	if len(clique) < smallestClique || len(fresh) < len(clique) {
		return nil
	}
	for _, edge := range fresh {
		g.isCovered[edge], g.isCovered[edge.reversed()] = true, true
	}
	return clique
}
