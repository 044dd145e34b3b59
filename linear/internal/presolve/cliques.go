package presolve

import (
	"slices"
)

// A literal says that a binary is at its bound in one direction. It is twice the variable, plus the direction.
type literal int32

func literalOf(c *column, d direction) literal { return literal(2*c.id) + literal(d) }

// A clique is a side of a row that says just this: at most one of some literals holds.
type clique struct {
	row      *row
	side     direction
	literals []literal // nil once it is dropped
}

// A conflictGraph joins the literals that share a clique.
type conflictGraph struct {
	*matrix
	cliques []clique
	holding [][]int32 // by literal: its cliques
	columns []*column // by variable
	marks   []int     // by literal: the last value of mark at which it was a neighbour
	mark    int
	shared  []int // by clique: scratch, all 0
}

// mergeCliques extends each set-packing row by the literals that conflict with all of its own, if it then implies other
// such rows, and drops those. Many short rows become a few long ones, with a tighter relaxation.
func mergeCliques(m *matrix, _ int) {
	const readings = 40 // of the cliques that a pass may take
	g, size := newConflictGraph(m)
	end := m.work + readings*size + 1e6
	for i := range g.cliques {
		if m.work > end || !m.spend(1) {
			return
		}
		q := &g.cliques[i]
		if q.literals == nil {
			continue
		}
		var added []literal
		if _, isInequality := q.row.limits.onlySide(); isInequality {
			added = g.extension(q.literals)
		}
		g.merge(int32(i), added)
	}
}

func newConflictGraph(m *matrix) (g *conflictGraph, size int) {
	g = &conflictGraph{matrix: m}
	for _, r := range m.rows {
		m.work += len(r.entries) / 4
		for _, d := range directions {
			if literals := r.asClique(d); literals != nil {
				g.cliques = append(g.cliques, clique{r, d, literals})
			}
		}
	}
	if len(g.cliques) == 0 {
		return g, 0
	}
	vars := m.columns[len(m.columns)-1].id + 1
	g.holding, g.marks, g.columns, g.shared = make([][]int32, 2*vars), make([]int, 2*vars), make([]*column, vars), make([]int, len(g.cliques))
	for _, c := range m.columns {
		g.columns[c.id] = c
	}
	for i, q := range g.cliques {
		size += len(q.literals)
		for _, l := range q.literals {
			g.holding[l] = append(g.holding[l], int32(i))
		}
	}
	return g, size
}

// asClique returns the literals of a side of r, or nil if it is no clique.
func (r *row) asClique(d direction) (literals []literal) {
	if len(r.entries) < 2 || !r.limits[d].closed || !r.limits[d].value.Add(r.reach[d.opposite()].finite).Equal(one) ||
		slices.ContainsFunc(r.entries, func(e *entry) bool { return !e.column.isBinary() || !e.coef.Abs().Equal(one) }) {
		return nil
	}
	for _, e := range r.entries {
		literals = append(literals, literalOf(e.column, e.along(d)))
	}
	return literals
}

// neighbours calls visit once for each literal of another variable that conflicts with l, and marks them.
func (g *conflictGraph) neighbours(l literal, visit func(literal)) {
	g.mark++
	for _, i := range g.holding[l] {
		g.work += 1 + len(g.cliques[i].literals)/4
		for _, other := range g.cliques[i].literals {
			if g.marks[other] != g.mark && other/2 != l/2 {
				g.marks[other] = g.mark
				visit(other)
			}
		}
	}
}

// extension returns literals that conflict with each other and with all of these, chosen greedily.
func (g *conflictGraph) extension(literals []literal) (added []literal) {
	var candidates []literal
	keepNeighbours := func(l literal) {
		if len(candidates) > 0 {
			g.neighbours(l, func(literal) {})
			candidates = slices.DeleteFunc(candidates, func(c literal) bool { return g.marks[c] != g.mark || !g.spend(0) })
		}
	}
	rarest := slices.MinFunc(literals, func(a, b literal) int { return len(g.holding[a]) - len(g.holding[b]) })
	g.neighbours(rarest, func(l literal) { candidates = append(candidates, l) })
	// The clique's own literals go first, which often leaves nothing to test.
	g.mark++
	for _, l := range literals {
		g.marks[l] = g.mark
	}
	candidates = slices.DeleteFunc(candidates, func(c literal) bool { return g.marks[c] == g.mark })
	for _, l := range literals {
		keepNeighbours(l)
	}
	for len(candidates) > 0 {
		added = append(added, candidates[0])
		keepNeighbours(candidates[0])
	}
	return added
}

// merge adds literals to a clique and drops the inequalities that it then contains, unless that would make the matrix larger.
func (g *conflictGraph) merge(i int32, added []literal) {
	q := &g.cliques[i]
	all := slices.Concat(q.literals, added)
	var contained []int32
	saved := 0
	for _, l := range all {
		g.work += 1 + len(g.holding[l])/2
		for _, k := range g.holding[l] {
			g.shared[k]++
			if other := g.cliques[k]; k != i && g.shared[k] == len(other.literals) && !other.row.limits[other.side.opposite()].closed {
				contained, saved = append(contained, k), saved+len(other.literals)
			}
		}
	}
	for _, l := range all {
		for _, k := range g.holding[l] {
			g.shared[k] = 0
		}
	}
	if saved < len(added) {
		return
	}
	for _, l := range added {
		// The term is toward·x less its least value, which is 0 or 1.
		c, toward := g.columns[l/2], direction(l%2)
		g.addTerm(q.row, c, q.side.times(toward.times(one)))
		g.setLimit(q.row, q.side, atMost(q.row.limits[q.side].value.Sub(c.bounds[toward.opposite()].value)))
		g.holding[l] = append(g.holding[l], i)
	}
	q.literals = all
	for _, k := range contained {
		g.setLimits(g.cliques[k].row, span{})
		g.cliques[k].literals = nil
	}
}
