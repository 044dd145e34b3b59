package cuts

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

const (
	// mostCore is the most nodes in a clique before it is extended. Each has a bit in a mark.
	mostCore = 32
	// mostStarts is the most edges at one node from which a clique is grown.
	mostStarts = 6
	// mostGroups is the most groups in a clique. Each takes a split to prove.
	mostGroups = 48
	// mostLiterals is the most literals in a clique.
	mostLiterals = 2000
)

// Cliques returns inequalities which say that at most one of some literals holds, because the
// rows forbid every pair. A literal is a variable with two values being at one of them. Each clique
// is grown greedily among the literals that are positive at the point, and then extended with the rest.
func (r *Relaxation) Cliques(ctx context.Context) []*Derivation {
	r.addProjections()
	g := r.newConflictGraph(ctx)
	var (
		candidates []candidate
		seen       = map[string]bool{}
		scratch    = newBitsets(2, len(g.nodes))
		core, open = scratch[0], scratch[1]
		until      = r.allowance(50)
	)
	for i := 0; i < len(g.nodes) && !r.mustStop(ctx, until); i++ {
		var best candidate
		var bestKey string
		starts := 0
		for j := range g.neighbours[i].from(0) {
			violation := g.grow(core, open, i, j) - 1
			if efficacy := violation / math.Sqrt(float64(core.size())); violation > 0.01 && efficacy > best.efficacy && !seen[core.key()] {
				nodes := slices.Collect(core.from(0))
				best, bestKey = candidate{efficacy, func() *Derivation {
					if r.work > until {
						return nil
					}
					return g.extend(nodes).derive()
				}}, core.key()
			}
			starts++
			if starts == mostStarts {
				break
			}
		}
		seen[bestKey], candidates = true, append(candidates, best)
	}
	until = r.allowance(50) + 1<<23 // for the derivations, which read whole rows
	return r.deriveBest(ctx, candidates)
}

// grow makes core a clique around the edge from i to j, taking the greatest values
// first, and returns the sum of its values. It overwrites open.
func (g *conflictGraph) grow(core, open bitset, i, j int) float64 {
	clear(core)
	core.add(i)
	copy(open, g.neighbours[i])
	total := g.r.valueOf(g.nodes[i])
	for size := 1; j >= 0 && size < min(mostCore, g.r.quota.Terms); size, j = size+1, open.first() {
		core.add(j)
		open.intersect(g.neighbours[j])
		total += g.r.valueOf(g.nodes[j])
		g.r.work += effort(1 + len(open))
	}
	return total
}

// A clique is groups of literals, any two of which share a packing.
type clique struct {
	*conflictGraph
	used   []int32 // the packings that have a node of the core; a group numbers them by their place here
	groups []group
}

// A group is literals, and packings that have them all.
type group struct {
	literals []literal
	shared   bitset
}

// extend returns a clique of the nodes and of literals that conflict with them all.
func (g *conflictGraph) extend(core []int) *clique {
	c := &clique{conflictGraph: g}
	others := c.gather(core)
	for room := min(mostLiterals, g.r.quota.Terms) - len(core); room > 0 && len(others) > 0 && len(c.groups) < mostGroups; {
		// A literal that is in all the packings that join the group's first literal to the clique conflicts with the clique too.
		needed, next := c.witnesses(others[0].shared, c.groups), group{shared: others[0].shared}
		g.r.work += effort(4 * len(others))
		others = slices.DeleteFunc(others, func(o group) bool {
			if room == 0 || slices.ContainsFunc(needed, func(p int) bool { return !o.shared.has(p) }) {
				return false
			}
			next.literals, room = append(next.literals, o.literals...), room-1
			next.shared.intersect(o.shared)
			return true
		})
		others = slices.DeleteFunc(others, func(o group) bool { return !o.shared.meets(next.shared) })
		c.groups = append(c.groups, next)
	}
	return c
}

// gather makes a group of each node of the core. It returns one for each literal
// that conflicts with all of them, those that are in the most packings first.
func (c *clique) gather(core []int) []group {
	members := map[int32]uint32{} // by packing: a bit for each node of the core
	literals := make([]literal, len(core))
	for k, i := range core {
		literals[k] = c.nodes[i]
		for _, p := range c.within[i] {
			if members[p] == 0 {
				c.used = append(c.used, p)
			}
			members[p] |= 1 << k
		}
	}
	// Short rows come first, and so are preferred in the proof.
	slices.SortStableFunc(c.used, func(p, q int32) int { return cmp.Compare(len(c.packings[p].row.coefs), len(c.packings[q].row.coefs)) })
	all := uint32(uint64(1)<<len(core) - 1)
	for _, l := range literals {
		c.marks[l] = all
	}
	for _, p := range c.used {
		nodes := members[p]
		for _, l := range c.packings[p].literals {
			if c.marks[l] != all && c.marks[l]|nodes == all && len(literals) < 4*mostLiterals {
				literals = append(literals, l)
			}
			c.marks[l] |= nodes
		}
	}
	for _, p := range c.used {
		for _, l := range c.packings[p].literals {
			c.marks[l] = 0
		}
		c.r.work += effort(2 * len(c.packings[p].literals))
	}
	groups := make([]group, len(literals))
	for i, shared := range newBitsets(len(literals), len(c.used)) {
		groups[i], c.marks[literals[i]] = group{literals[i : i+1], shared}, uint32(i+1)
	}
	for place, p := range c.used {
		for _, l := range c.packings[p].literals {
			if i := c.marks[l]; i > 0 {
				groups[i-1].shared.add(place)
			}
		}
	}
	for _, l := range literals {
		c.marks[l] = 0
	}
	c.groups = slices.Clip(groups[:len(core)])
	others := groups[len(core):]
	slices.SortFunc(others, func(a, b group) int {
		return cmp.Or(cmp.Compare(b.shared.size(), a.shared.size()), cmp.Compare(a.literals[0], b.literals[0]))
	})
	return others
}

// witnesses chooses a few of the packings so that each of the groups is in one. It must be possible.
func (c *clique) witnesses(packings bitset, groups []group) []int {
	var chosen []int
	for groups = slices.Clone(groups); len(groups) > 0; {
		best, most := 0, 0
		for p := range packings.from(0) {
			count := 0
			for _, g := range groups {
				if g.shared.has(p) {
					count++
				}
			}
			c.r.work += effort(len(groups))
			if count > most {
				best, most = p, count
			}
		}
		chosen, groups = append(chosen, best), slices.DeleteFunc(groups, func(g group) bool { return g.shared.has(best) })
	}
	return chosen
}

// derive proves the clique a group at a time, by a split: either no literal of the group
// holds, or one does, and then the packings that have the group rule out all the earlier ones.
func (c *clique) derive() *Derivation {
	var whole []literal
	for _, g := range c.groups {
		whole = append(whole, g.literals...)
	}
	for _, l := range whole {
		c.marks[l] = 1
	}
	restricted := make([]*Derivation, len(c.used))
	var proved *Derivation
	// The first groups need no split for as long as one packing has them all.
	first, common := 1, slices.Clone(c.groups[0].shared)
	for ; first < len(c.groups) && common.meets(c.groups[first].shared); first++ {
		common.intersect(c.groups[first].shared)
	}
	var want []Term
	for k, g := range c.groups {
		added := sumOf(g.literals)
		want = merge(want, one, added, one)
		if k+1 < first {
			continue
		}
		chosen := []int{common.first()}
		if k >= first {
			chosen = c.witnesses(g.shared, c.groups[:k])
		}
		var premises []Premise
		for _, p := range chosen {
			if restricted[p] == nil {
				restricted[p] = c.restrict(c.packings[c.used[p]])
			}
			premises = append(premises, restricted[p].Times(one))
		}
		if len(premises) == 1 {
			proved = c.r.reshape(want, one, premises...)
			continue
		}
		top, _ := c.r.greatest(added)
		none, some := Assume(Inequality{Terms: added, Upper: top.Sub(intervals.Of(int64(len(g.literals))))})
		premises = append(premises, some.Times(intervals.Of(int64(len(premises)-1))))
		proved, _ = Split(Case{none, c.r.reshape(want, one, proved.Times(one), none.Times(one))}, Case{some, c.r.reshape(want, one, premises...)})
	}
	for _, l := range whole {
		c.marks[l] = 0
	}
	return proved
}

// restrict derives that at most one of the marked literals of p holds. Some literal must be marked.
// The two lightest do not fit together, so it is enough to round the row over the second least weight.
func (g *conflictGraph) restrict(p packing) *Derivation {
	want := sumOf(slices.DeleteFunc(slices.Clone(p.literals), func(l literal) bool { return g.marks[l] == 0 }))
	terms := p.row.inequality.Terms
	weights := make([]intervals.Int, len(want))
	for i, t := range want {
		k, _ := slices.BinarySearchFunc(terms, t.Var, func(t Term, x Var) int { return cmp.Compare(t.Var, x) })
		weights[i] = terms[k].Coef.Abs()
	}
	slices.SortFunc(weights, intervals.Int.Cmp)
	return g.r.reshape(want, weights[min(1, len(weights)-1)], p.row.Times(one))
}
