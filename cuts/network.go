package cuts

import (
	"math"
	"slices"
)

// A network is the rows of a relaxation that read as flow balances: inflow − outflow = demand. Each variable
// is in at most two of them, and is an arc. It only suggests rows to add up, so it need not be exact.
type network struct {
	nodes []balance
	arcs  []arc
	arcOf []int32 // by variable: the place of its arc plus 1, or 0
}

// A balance is a node of a network.
type balance struct {
	Weight         // the multiple of a row that is inflow − outflow
	demand float64 // negative for a supply
	arcs   []int32
}

// An arc is a variable of a network.
type arc struct {
	x          Var
	tail, head int32   // a node, or outside
	scale      float64 // the flow that one unit of x carries
}

// outside is the other end of an arc that is in only one balance.
const outside = -1

// across returns the end of a that is not v.
func (a *arc) across(v int32) int32 { return a.tail + a.head - v }

// findNetwork takes the equalities with real variables as balances, and then the inequalities that have no others.
func (r *Relaxation) findNetwork() *network {
	n := &network{arcOf: make([]int32, len(r.vars))}
	for _, wantsEquality := range [...]bool{true, false} {
		for i := range r.rows {
			row := &r.rows[i]
			if !row.isCut && !row.IsIntegral() && int(row.twin) < i && (row.twin >= 0) == wantsEquality && r.fits(n, row) {
				n.join(r, int32(i))
			}
			r.work += effort(len(row.coefs))
		}
	}
	n.orient(r)
	return n
}

// fits reports whether a row can be one more balance.
func (r *Relaxation) fits(n *network, row *relaxedRow) bool {
	for _, t := range row.inequality.Terms {
		v, a := &r.vars[t.Var], n.arcOf[t.Var]-1
		if math.IsInf(v.below, 1) || !v.isReal && row.twin < 0 || a >= 0 && n.arcs[a].tail != outside {
			return false
		}
	}
	return true
}

// join makes a row a node, with no weight yet.
func (n *network) join(r *Relaxation, row int32) {
	terms, v := r.rows[row].inequality.Terms, int32(len(n.nodes))
	node := balance{Weight: Weight{Row: row}, arcs: make([]int32, len(terms))}
	for k, t := range terms {
		if n.arcOf[t.Var] == 0 {
			n.arcs = append(n.arcs, arc{x: t.Var, tail: outside, head: v})
			n.arcOf[t.Var] = int32(len(n.arcs))
		} else {
			n.arcs[n.arcOf[t.Var]-1].tail = v
		}
		node.arcs[k] = n.arcOf[t.Var] - 1
	}
	n.nodes = append(n.nodes, node)
}

// orient weights the nodes so that the arcs of a spanning forest cancel, and sets the directions and the demands by that.
func (n *network) orient(r *Relaxation) {
	var (
		queue  []int32
		queued = make([]bool, len(n.nodes))
		inflow = make([]float64, len(n.arcs)) // its weighted coefficient at the end that was reached first
	)
	for first := range int32(len(n.nodes)) {
		if !queued[first] {
			queue, queued[first] = append(queue, first), true
		}
		for ; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			node := &n.nodes[v]
			row := &r.rows[node.Row]
			node.Value = 1 / row.norm
			if k := slices.IndexFunc(node.arcs, func(a int32) bool { return inflow[a] != 0 }); k >= 0 {
				node.Value = -inflow[node.arcs[k]] / row.coefs[k]
			}
			node.demand = node.Value * row.slack
			for k, id := range node.arcs {
				a, coef := &n.arcs[id], node.Value*row.coefs[k]
				node.demand += coef * r.vars[a.x].below
				if inflow[id] != 0 {
					continue
				}
				other := a.across(v)
				inflow[id], a.scale, a.tail, a.head = coef, math.Abs(coef), other, v
				if coef < 0 {
					a.tail, a.head = v, other
				}
				if other != outside && !queued[other] {
					queue, queued[other] = append(queue, other), true
				}
			}
			if math.Abs(node.demand) < negligible*math.Abs(node.Value)*row.norm {
				node.demand = 0
			}
		}
	}
}

// reverse turns every arc round, so that supplies become demands.
func (n *network) reverse() {
	for v := range n.nodes {
		n.nodes[v].Value, n.nodes[v].demand = -n.nodes[v].Value, -n.nodes[v].demand
	}
	for i := range n.arcs {
		n.arcs[i].tail, n.arcs[i].head = n.arcs[i].head, n.arcs[i].tail
	}
}
