package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A literal says that a binary variable x is at its lower bound (2x) or at its upper bound (2x + 1).
// As a number it is 1 if that is so, and 0 if not.
type literal uint32

// literalOf returns the literal under which coef times x is greatest.
func literalOf(x Var, coef float64) literal {
	if coef > 0 {
		return 2*literal(x) + 1
	}
	return 2 * literal(x)
}

func (l literal) variable() Var { return Var(l / 2) }

// term returns l apart from a constant.
func (l literal) term() Term {
	if l%2 == 1 {
		return Term{one, l.variable()}
	}
	return Term{one.Neg(), l.variable()}
}

// sumOf returns the sum of the literals apart from a constant.
func sumOf(literals []literal) []Term {
	terms := make([]Term, len(literals))
	for i, l := range literals {
		terms[i] = l.term()
	}
	return tidy(terms)
}

// valueOf returns the value of l at the point.
func (r *Relaxation) valueOf(l literal) float64 {
	value, _ := r.vars[l.variable()].distances(float64(l%2) - 0.5)
	return value
}

// A packing is literals of which one row allows at most one.
type packing struct {
	row      *relaxedRow
	literals []literal
}

// mostNodes is the most literals in the matrix of a conflict graph.
const mostNodes = 2048

// A conflictGraph joins literals that cannot both hold. It lists its edges only among
// the nodes, which are literals that are positive at the point. The rest stay in the packings.
type conflictGraph struct {
	r          *Relaxation
	packings   []packing
	nodes      []literal // by falling value
	within     [][]int32 // by node: its packings
	neighbours []bitset  // by node

	marks []uint32 // by literal: scratch, all 0 between uses
}

func (r *Relaxation) newConflictGraph(ctx context.Context) *conflictGraph {
	g := &conflictGraph{r: r, marks: make([]uint32, 2*len(r.vars))}
	isBinary, until := r.binaries(), r.allowance(20)
	for i := 0; i < len(r.rows) && !r.mustStop(ctx, until); i++ {
		if r.rows[i].IsIntegral() {
			g.addPackings(&r.rows[i], isBinary)
		}
	}
	positive := make([][]literal, len(g.packings))
	for p, packing := range g.packings {
		for _, l := range packing.literals {
			if r.valueOf(l) > 0 {
				positive[p] = append(positive[p], l)
			}
		}
		for _, l := range positive[p] {
			if len(positive[p]) > 1 && g.marks[l] == 0 {
				g.marks[l], g.nodes = 1, append(g.nodes, l)
			}
		}
	}
	clear(g.marks)
	slices.SortStableFunc(g.nodes, func(a, b literal) int { return cmp.Compare(r.valueOf(b), r.valueOf(a)) })
	g.nodes = g.nodes[:min(len(g.nodes), mostNodes)]
	g.connect(positive)
	return g
}

// connect joins the nodes that share a packing, given the positive literals of each.
func (g *conflictGraph) connect(positive [][]literal) {
	n := len(g.nodes)
	for i, l := range g.nodes {
		g.marks[l] = uint32(i + 1)
	}
	g.within, g.neighbours = make([][]int32, n), newBitsets(n, n)
	var members []int
	for p, literals := range positive {
		members = members[:0]
		for _, l := range literals {
			if i := int(g.marks[l]) - 1; i >= 0 {
				for _, j := range members {
					g.neighbours[i].add(j)
					g.neighbours[j].add(i)
				}
				members, g.within[i] = append(members, i), append(g.within[i], int32(p))
			}
		}
		g.r.work += effort(len(members) * len(members))
	}
	clear(g.marks)
}

// addPackings reads a row as a knapsack. The literals that take more than half its capacity
// are a packing, and so is any other literal with those that leave no room for it.
func (g *conflictGraph) addPackings(row *relaxedRow, isBinary []bool) {
	terms, capacity, heaviest, isFractional := row.inequality.Terms, row.slack, 0.0, false
	for k, a := range row.coefs {
		v := &g.r.vars[terms[k].Var]
		value, _ := v.distances(a)
		g.r.work++
		capacity += math.Abs(a) * value
		if capacity > 2*row.norm { // any two fit
			return
		}
		if isBinary[terms[k].Var] {
			heaviest, isFractional = max(heaviest, math.Abs(a)), isFractional || v.isInside()
		}
	}
	capacity = math.Round(capacity)
	if !isFractional || 2*heaviest <= capacity {
		return
	}
	add := func(room float64, literals []literal) {
		for k, a := range row.coefs {
			if math.Abs(a) > room && isBinary[terms[k].Var] {
				literals = append(literals, literalOf(terms[k].Var, a))
			}
		}
		g.r.work += effort(len(terms))
		if len(literals) > 1 {
			g.packings = append(g.packings, packing{row, literals})
		}
	}
	add(capacity/2, nil)
	for k, light := 0, 0; k < len(terms) && light < mostLight; k++ {
		x, weight := terms[k].Var, math.Abs(row.coefs[k])
		if l := literalOf(x, row.coefs[k]); 2*weight <= capacity && weight+heaviest > capacity && isBinary[x] && g.r.valueOf(l) > 0 {
			add(capacity-weight, []literal{l})
			light++
		}
	}
}

// mostLight is the most light literals of one row that get a packing of their own.
const mostLight = 16
