package symmetry

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// An orbit is a leader and variables that symmetries take it to, as a Schreier tree.
type orbit []orbitNode // the leader is first

type orbitNode struct {
	variable vertex
	parent   int
	by       permutation // takes the parent's variable to this one
}

// findOrbit returns as much of the orbit of leader as it can find.
func (g *group) findOrbit(leader vertex) orbit {
	o, isReached := orbit{{variable: leader}}, map[vertex]bool{leader: true}
	var generators []permutation
	for _, x := range slices.Sorted(slices.Values(g.source.peers(leader))) {
		if isReached[x] {
			continue
		}
		p := g.find(leader, x)
		if p == nil {
			continue
		}
		generators = append(generators, p)
		for i, known := 0, len(o); i < len(o); i++ {
			untried := generators
			if i < known {
				untried = generators[len(generators)-1:]
			}
			g.budget.charge(len(untried))
			for _, by := range untried {
				if y := by.of(o[i].variable); !isReached[y] {
					o, isReached[y] = append(o, orbitNode{y, i, by}), true
				}
			}
		}
	}
	return o
}

// lead adds the rows leader ≥ x for each x of the orbit (Liberti and Ostrowski 2014; Salvagnin 2018).
func (b *breaker) lead(o orbit) {
	b.pin(o[0].variable)
	if len(o) == 1 {
		return
	}
	for _, node := range o[1:] {
		b.orders = append(b.orders, ordering{o[0].variable, node.variable})
	}
	b.sorters = append(b.sorters, o)
}

// sort brings the greatest value of the orbit to its leader.
func (o orbit) sort(values []intervals.Int) {
	best := 0
	for i, node := range o {
		if values[node.variable].Cmp(values[o[best].variable]) > 0 {
			best = i
		}
	}
	var moved []intervals.Int
	for ; best != 0; best = o[best].parent {
		moved = moved[:0]
		for _, m := range o[best].by {
			moved = append(moved, values[m.to])
		}
		for i, m := range o[best].by {
			values[m.from] = moved[i]
		}
	}
}
