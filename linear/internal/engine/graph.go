package engine

import (
	"math"
	"slices"

	"github.com/cinch-solver/cinch/linear/internal/model"
)

type node int32

// A graph lists the successors of node n in targets[starts[n]:starts[n+1]].
type graph struct {
	starts  []int32
	targets []node
}

// newGraph builds the graph of the edges that edges reports, and calls it twice.
func newGraph(nodes int, edges func(report func(from, to node))) graph {
	g := graph{starts: make([]int32, nodes+2)}
	edges(func(from, _ node) { g.starts[from+2]++ })
	for n := 2; n < len(g.starts); n++ {
		g.starts[n] += g.starts[n-1]
	}
	g.targets = make([]node, g.starts[nodes+1])
	edges(func(from, to node) {
		g.targets[g.starts[from+1]] = to
		g.starts[from+1]++
	})
	g.starts = g.starts[:nodes+1]
	return g
}

// components is Tarjan's algorithm without recursion. It numbers the strongly connected
// components so that edges never lead to a higher number, and also returns the nodes in
// reverse postorder, which follows every edge but those that close a cycle.
func (g graph) components() (component []int32, count int32, order []node) {
	const done = math.MaxInt32
	type frame struct {
		node         node
		next, number int32
	}
	var (
		link    = make([]int32, len(g.starts)-1) // 0 until visited
		path    []frame
		stack   []node
		visited int32
	)
	component, order = make([]int32, len(link)), make([]node, 0, len(link))
	enter := func(n node) {
		visited++
		link[n] = visited
		path, stack = append(model.Roomy(path, 1), frame{n, g.starts[n], visited}), append(model.Roomy(stack, 1), n)
	}
	for root := range node(len(link)) {
		if link[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			n := top.node
			for ; top.next < g.starts[n+1] && link[g.targets[top.next]] != 0; top.next++ {
				link[n] = min(link[n], link[g.targets[top.next]])
			}
			if top.next < g.starts[n+1] {
				enter(g.targets[top.next])
				continue
			}
			if link[n] == top.number {
				for member := node(-1); member != n; stack = stack[:len(stack)-1] {
					member = stack[len(stack)-1]
					link[member], component[member] = done, count
				}
				count++
			}
			path, order = path[:len(path)-1], append(order, n)
		}
	}
	slices.Reverse(order)
	return component, count, order
}

// A partition is a union-find structure over nodes.
type partition []node

func newPartition(nodes int) partition {
	p := make(partition, nodes)
	for n := range p {
		p[n] = node(n)
	}
	return p
}

func (p partition) find(n node) node {
	for p[n] != n {
		p[n] = p[p[n]]
		n = p[n]
	}
	return n
}

// join merges two sets. The least member of a set stands for it.
func (p partition) join(a, b node) {
	a, b = p.find(a), p.find(b)
	p[max(a, b)] = min(a, b)
}
