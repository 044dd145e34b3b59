package constraints

import (
	"cmp"
	"slices"

	"github.com/cinch-solver/cinch/linear"
)

// The chosen arcs of a circuit form paths. A path may not be closed while a node outside it must be visited, and once one
// is closed, every other node is left out (Caseau and Laburthe, 1997). A node is left out by its loop, the arc to itself.
// Other rows see to it that one arc leaves each node and one enters it.

// A node is the index of a variable of a circuit.
type node int32

const noNode node = -1

// An arc is chosen if a bound on a variable within 0..1 holds.
type arc struct {
	to    node
	place linear.Place
	end   linear.End
}

func (a arc) chosen() linear.Bound {
	if a.end == linear.Lower {
		return a.place.AtLeast(1)
	}
	return a.place.AtMost(0)
}

func (a arc) not() arc { return arc{a.to, a.place, linear.Upper - a.end} }

func (a arc) isChosen(b *linear.Box) bool {
	if a.end == linear.Lower {
		lower, _ := b.Lower(a.place)
		return !lower.IsZero()
	}
	upper, _ := b.Upper(a.place)
	return upper.IsZero()
}

// A subtours is the reducer of that rule.
type subtours struct {
	arcs  [][]arc   // by the node that they leave, in order of the node that they enter
	wakes [][2]bool // by place and end

	// Scratch, by node.
	out       []arc // the chosen one, or one to noNode
	isEntered []bool
	walk      []node // the node from which its path or cycle was walked, or noNode

	reasons []linear.Bound
}

// newSubtours takes the successors that each node may have, in order.
func newSubtours(name string, successors [][]Value) linear.Propagator {
	p, places, n := linear.Propagator{Name: name}, map[linear.Var]linear.Place{}, len(successors)
	arcs := make([][]arc, n)
	var wakes [][2]bool
	for i, values := range successors {
		for _, v := range values {
			place, ok := places[v.Is.Var]
			if !ok {
				place = linear.Place(len(p.Vars))
				p.Vars, wakes, places[v.Is.Var] = append(p.Vars, v.Is.Var), append(wakes, [2]bool{}), place
			}
			arcs[i], wakes[place][v.Is.End] = append(arcs[i], arc{node(v.N), place, v.Is.End}), true
			if v.N == int64(i) {
				wakes[place] = [2]bool{true, true}
			}
		}
	}
	p.New = func() linear.Reducer {
		return &subtours{arcs: arcs, wakes: wakes, out: make([]arc, n), isEntered: make([]bool, n), walk: make([]node, n)}
	}
	return p
}

// Watches implements [linear.Watcher]: it is woken when an arc is chosen, or a loop is ruled out.
func (s *subtours) Watches(p linear.Place, end linear.End) bool { return s.wakes[p][end] }

func (s *subtours) find(from, to node) (arc, bool) {
	if k, ok := slices.BinarySearchFunc(s.arcs[from], to, func(a arc, to node) int { return cmp.Compare(a.to, to) }); ok {
		return s.arcs[from][k], true
	}
	return arc{}, false
}

// read finds the chosen arcs. Of two that leave or enter one node it takes the first, since the rows are about to fail.
func (s *subtours) read(b *linear.Box) {
	clear(s.isEntered)
	for i, arcs := range s.arcs {
		s.out[i].to, s.walk[i] = noNode, noNode
		if k := slices.IndexFunc(arcs, func(a arc) bool { return a.isChosen(b) }); k >= 0 && !s.isEntered[arcs[k].to] {
			s.out[i], s.isEntered[arcs[k].to] = arcs[k], true
		}
	}
}

// follow marks the path or cycle that starts at a node, and returns its last node.
func (s *subtours) follow(first node) (last node) {
	for i := first; i != noNode && s.walk[i] == noNode; i = s.out[i].to {
		s.walk[i], last = first, i
	}
	return last
}

// requiredOutside returns a node that must be visited and is not on the walk from first, or noNode.
func (s *subtours) requiredOutside(b *linear.Box, first node) node {
	for i := range node(len(s.arcs)) {
		if s.walk[i] != first {
			if loop, ok := s.find(i, i); !ok || loop.not().isChosen(b) {
				return i
			}
		}
	}
	return noNode
}

// Reduce implements [linear.Reducer]. Each note is the first node of a path or cycle.
func (s *subtours) Reduce(b *linear.Box) {
	s.read(b)
	for first := range node(len(s.arcs)) {
		if s.isEntered[first] {
			continue
		}
		last := s.follow(first)
		if closing, ok := s.find(last, first); ok && last != first && !closing.not().isChosen(b) && s.requiredOutside(b, first) != noNode {
			b.Tighten(closing.not().chosen(), linear.Note(first))
			return // that may have chosen another arc, which shares its variable
		}
	}
	for first := range node(len(s.arcs)) {
		if s.walk[first] == noNode && s.follow(first) != first {
			s.leaveOutTheRest(b, first)
			return
		}
	}
}

func (s *subtours) leaveOutTheRest(b *linear.Box, first node) {
	if s.requiredOutside(b, first) != noNode {
		b.Fail(linear.Note(first))
		return
	}
	for i := range node(len(s.arcs)) {
		if loop, _ := s.find(i, i); s.walk[i] != first && !b.Tighten(loop.chosen(), linear.Note(first)) {
			return
		}
	}
}

// Explain implements [linear.Reducer].
func (s *subtours) Explain(b *linear.Box, c linear.Claim) []linear.Bound {
	first := node(c.Note)
	s.read(b)
	last := s.follow(first)
	s.reasons = s.reasons[:0]
	for i, a := range s.out {
		if s.walk[i] == first && a.to != noNode {
			s.reasons = append(s.reasons, a.chosen())
		}
	}
	if isPath := s.out[last].to == noNode; isPath || c.Failed {
		required := s.requiredOutside(b, first)
		if loop, ok := s.find(required, required); ok {
			s.reasons = append(s.reasons, loop.not().chosen())
		}
	}
	return s.reasons
}
