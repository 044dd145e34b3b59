package cuts

import (
	"context"
)

// nestedSets is how many sets, each within the next, are tried around one node.
const nestedSets = 4

// CutSets returns roundings of the flow balances of sets of nodes in a fixed-charge network. The arcs into a
// set with a demand must be open far enough to carry it. For each node with a demand, a minimum cut between it
// and the supplies gives the set around it whose arcs are least open. Supplies are treated likewise.
// Where several commodities share links, it also rounds the capacity that all of them need into a set.
func (r *Relaxation) CutSets(ctx context.Context) []*Derivation {
	if !r.isMixed {
		return nil
	}
	var candidates []foreseen
	n, m, seen := r.findNetwork(), r.newMixedSum(), map[uint64]bool{}
	f := &maxFlow{network: n, r: r, arcs: make([]arcFlow, len(n.arcs)), visits: make([]visit, len(n.nodes))}
	for range 2 {
		until := r.allowance(200)
		for sink := range int32(len(n.nodes)) {
			if n.nodes[sink].demand <= 0 || r.mustStop(ctx, until) {
				continue
			}
			f.start(sink)
			for k := 0; k < nestedSets && f.findCut(until); k++ {
				if key := setKey(f.reached); !seen[key] {
					seen[key] = true
					m.reset()
					for _, v := range f.reached {
						m.add(n.nodes[v].Weight)
					}
					if c := m.bestRounding(); c.efficacy > minEfficacy {
						candidates = append(candidates, c)
					}
				}
				f.openCut()
			}
		}
		candidates = m.siteCuts(ctx, n, candidates)
		n.reverse()
		clear(f.arcs)
	}
	return r.deriveDiverse(ctx, candidates)
}

// setKey returns a hash of a set of nodes, in whatever order.
func setKey(nodes []int32) (key uint64) {
	const odd = 0x9e3779b97f4a7c15
	for _, v := range nodes {
		h := uint64(v+1) * odd
		key += (h ^ h>>32) * odd
	}
	return key
}

// A maxFlow sends the demand of one node, as 1, from the supplies by shortest augmenting paths.
// It searches backwards from that node, so its cost depends on the set that it finds and not on the network.
type maxFlow struct {
	*network
	r       *Relaxation
	sink    int32
	sent    float64
	arcs    []arcFlow
	visits  []visit // by node
	search  int32   // counts them
	reached []int32 // the nodes of the last search
}

// An arcFlow is the state of an arc in a maxFlow.
type arcFlow struct {
	room, flow float64
	sink       int32 // plus 1: the node that these are for
}

// A visit is how a search has reached a node.
type visit struct{ search, arc int32 }

func (f *maxFlow) start(sink int32) { f.sink, f.sent = sink, 0 }

// state returns that of an arc, whose capacity is the share of the demand that it counts for in demand.go.
func (f *maxFlow) state(id int32) *arcFlow {
	s := &f.arcs[id]
	if a := &f.network.arcs[id]; s.sink != f.sink+1 {
		demand := f.nodes[f.sink].demand / a.scale
		*s = arcFlow{room: min(f.r.vars[a.x].below, f.r.switched(a.x, demand)) / demand, sink: f.sink + 1}
	}
	return s
}

// residual returns how much more an arc can bring to its end v.
func (f *maxFlow) residual(id, v int32) *float64 {
	if f.network.arcs[id].head == v {
		return &f.state(id).room
	}
	return &f.state(id).flow
}

// findCut augments the flow, and reports whether it falls short. The nodes reached are then the sink's side of a minimum cut.
func (f *maxFlow) findCut(until effort) bool {
	const enough = 0.99
	for f.sent < enough && f.r.work < until {
		id, v, ok := f.findPath()
		if !ok {
			return true
		}
		amount := 1.0
		f.walk(id, v, func(id, v int32) { amount = min(amount, *f.residual(id, v)) })
		f.walk(id, v, func(id, v int32) {
			*f.residual(id, v) -= amount
			*f.residual(id, f.network.arcs[id].across(v)) += amount
		})
		f.sent += amount
	}
	return false
}

// findPath returns the first arc of a path with room from a supply to the sink, and the node that it leads to.
func (f *maxFlow) findPath() (first, to int32, ok bool) {
	f.search++
	f.reached, f.visits[f.sink].search = append(f.reached[:0], f.sink), f.search
	for i := 0; i < len(f.reached); i++ {
		v := f.reached[i]
		f.r.work += effort(len(f.nodes[v].arcs))
		for _, id := range f.nodes[v].arcs {
			switch from := f.network.arcs[id].across(v); {
			case !(*f.residual(id, v) > negligible):
			case from == outside || f.nodes[from].demand < 0:
				return id, v, true
			case f.visits[from].search != f.search:
				f.reached, f.visits[from] = append(f.reached, from), visit{f.search, id}
			}
		}
	}
	return 0, 0, false
}

// walk calls step for each arc of the path that starts with the arc id into v, and the node that it leads to.
func (f *maxFlow) walk(id, v int32, step func(id, v int32)) {
	for step(id, v); v != f.sink; step(id, v) {
		id = f.visits[v].arc
		v = f.network.arcs[id].across(v)
	}
}

// openCut gives the arcs into the nodes reached all the room that they could need, so that the next cut has none of them.
func (f *maxFlow) openCut() {
	for _, v := range f.reached {
		for _, id := range f.nodes[v].arcs {
			if a := &f.network.arcs[id]; a.head == v && (a.tail == outside || f.visits[a.tail].search != f.search) {
				f.state(id).room = 1
			}
		}
	}
}
