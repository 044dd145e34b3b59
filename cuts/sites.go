package cuts

import (
	"context"
	"math"
	"slices"
)

// Several commodities that share the capacity of links, Σₖ xₖ ≤ u·y, are separate parts of a [network].
// The arcs of one link have their ends at the same two sites, which matches up the parts. The links
// into a set of sites must then carry the demands of all commodities there, in whole units of capacity.

// A link is a row that bounds a sum of arcs by integers.
type link struct {
	row        int32
	tail, head int32   // sites
	unit       float64 // the greatest capacity that one of its integers adds
	capacity   float64 // at the point
}

// A siteMap is a network seen as sites and links.
type siteMap struct {
	*network
	links     []link
	commodity []int32   // by node: the first node of its part
	scale     []float64 // by commodity: the room that a unit of its flow takes on a link
	nodesAt   [][]int32 // by site, which is named by one of its nodes
	linksAt   [][]int32
}

// A partition is disjoint sets, each named by one of its members.
type partition []int32

func newPartition(n int) partition {
	p := make(partition, n)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

func (p partition) find(i int32) int32 {
	for p[i] != i {
		i, p[i] = p[i], p[p[i]]
	}
	return i
}

func (p partition) join(i, j int32) { p[p.find(j)] = p.find(i) }

// linkArcs appends the arcs that a row bounds, and returns it as a link with no ends yet. Its unit is 0 if it is none.
func (r *Relaxation) linkArcs(n *network, i int32, arcs []*arc) (link, []*arc) {
	row, l := &r.rows[i], link{row: i}
	for k, t := range row.inequality.Terms {
		switch v, id := &r.vars[t.Var], n.arcOf[t.Var]-1; {
		case !v.isReal && row.coefs[k] < 0:
			l.unit = max(l.unit, -row.coefs[k])
		case row.coefs[k] < 0 || id < 0 || n.arcs[id].tail == outside || n.arcs[id].head == outside:
		default:
			arcs, l.capacity = append(arcs, &n.arcs[id]), l.capacity+row.coefs[k]*v.below
		}
	}
	l.capacity += row.slack
	return l, arcs
}

// findSites returns the sites of n, or nil if it has no links.
func (r *Relaxation) findSites(n *network) *siteMap {
	size := len(n.nodes)
	s := &siteMap{network: n, commodity: newPartition(size), scale: make([]float64, size)}
	parts, sites := partition(s.commodity), newPartition(size)
	for _, a := range n.arcs {
		if a.tail != outside && a.head != outside {
			parts.join(a.tail, a.head)
		}
	}
	var arcs []*arc
	for i := range int32(len(r.rows)) {
		row := &r.rows[i]
		if row.isCut || row.twin >= 0 || row.IsIntegral() || len(row.coefs) < 3 {
			continue
		}
		var l link
		l, arcs = r.linkArcs(n, i, arcs[:0])
		r.work += effort(3 * len(row.coefs))
		if l.unit == 0 || len(arcs) < 2 || parts.find(arcs[0].head) == parts.find(arcs[1].head) {
			continue
		}
		l.tail, l.head = arcs[0].tail, arcs[0].head
		for _, a := range arcs {
			sites.join(l.tail, a.tail)
			sites.join(l.head, a.head)
			k, _ := slices.BinarySearchFunc(row.inequality.Terms, a.x, func(t Term, x Var) int { return int(t.Var - x) })
			s.scale[parts.find(a.head)] = row.coefs[k] / a.scale
		}
		s.links = append(s.links, l)
	}
	if len(s.links) == 0 {
		return nil
	}
	s.nodesAt, s.linksAt = make([][]int32, size), make([][]int32, size)
	for v := range int32(size) {
		s.commodity[v], s.nodesAt[sites.find(v)] = parts.find(v), append(s.nodesAt[sites.find(v)], v)
	}
	for id := range int32(len(s.links)) {
		l := &s.links[id]
		l.tail, l.head = sites.find(l.tail), sites.find(l.head)
		s.linksAt[l.tail], s.linksAt[l.head] = append(s.linksAt[l.tail], id), append(s.linksAt[l.head], id)
	}
	return s
}

// A siteSet is some sites, with the demand of each commodity there.
type siteSet struct {
	*siteMap
	r       *Relaxation
	sites   []int32
	has     []bool
	demands []float64 // by commodity
	demand  float64   // of those that have one
	room    float64   // of the links into the set
}

// flip adds a site to the set, or takes it out.
func (s *siteSet) flip(site int32) {
	sign := 1.0
	if s.has[site] {
		sign = -1
	}
	for _, v := range s.nodesAt[site] {
		k := s.commodity[v]
		s.demand -= max(s.demands[k], 0)
		s.demands[k] += sign * s.scale[k] * s.nodes[v].demand
		s.demand += max(s.demands[k], 0)
	}
	for _, sign := range [...]float64{-1, 1} {
		for _, id := range s.linksAt[site] {
			if l := &s.links[id]; s.enters(l) {
				s.room += sign * l.capacity
			}
		}
		s.has[site] = s.has[site] != (sign < 0)
	}
	s.r.work += effort(len(s.nodesAt[site]) + 2*len(s.linksAt[site]))
}

func (s *siteSet) enters(l *link) bool { return s.has[l.head] && !s.has[l.tail] }

// shortfall returns how many more units of capacity the set needs than it has.
func (s *siteSet) shortfall(unit float64) float64 {
	if s.demand < negligible*unit {
		return math.Inf(-1)
	}
	return math.Ceil(s.demand/unit-negligible) - s.room/unit
}

// grow adds the neighbour that leaves the greatest shortfall, and reports whether there was one.
func (s *siteSet) grow(unit float64) bool {
	best, greatest := int32(outside), math.Inf(-1)
	for _, site := range s.sites {
		for _, id := range s.linksAt[site] {
			if other := s.links[id].tail + s.links[id].head - site; !s.has[other] {
				s.flip(other)
				if shortfall := s.shortfall(unit); shortfall > greatest {
					best, greatest = other, shortfall
				}
				s.flip(other)
			}
		}
	}
	if best != outside {
		s.flip(best)
		s.sites = append(s.sites, best)
	}
	return best != outside
}

// addUp makes m the balances of the commodities that have a demand in the set, and the links that enter it.
func (s *siteSet) addUp(m *mixedSum, unit float64) {
	m.reset()
	for _, site := range s.sites {
		for _, v := range s.nodesAt[site] {
			if k := s.commodity[v]; s.demands[k] > negligible*unit {
				m.add(Weight{s.nodes[v].Row, -s.scale[k] * s.nodes[v].Value})
			}
		}
		for _, id := range s.linksAt[site] {
			if l := &s.links[id]; s.enters(l) {
				m.add(Weight{l.row, 1})
			}
		}
	}
}

// siteCuts grows a set from each site, and appends the roundings of those that are short of capacity.
func (m *mixedSum) siteCuts(ctx context.Context, n *network, candidates []foreseen) []foreseen {
	const leastShortfall, mostSites = 0.02, 12
	r, sites := m.r, m.r.findSites(n)
	if sites == nil {
		return candidates
	}
	s := &siteSet{siteMap: sites, r: r, has: make([]bool, len(n.nodes)), demands: make([]float64, len(n.nodes))}
	seen, until := map[uint64]bool{}, r.allowance(50)
	for first := range int32(len(n.nodes)) {
		if len(s.linksAt[first]) == 0 || r.mustStop(ctx, until) {
			continue
		}
		unit := s.links[s.linksAt[first][0]].unit
		s.sites = append(s.sites[:0], first)
		s.flip(first)
		for more := true; more; more = len(s.sites) < mostSites && r.work < until && s.grow(unit) {
			if key := setKey(s.sites); !seen[key] && s.shortfall(unit) > leastShortfall {
				seen[key] = true
				s.addUp(m, unit)
				if c := m.bestRounding(); c.efficacy > minEfficacy {
					candidates = append(candidates, c)
				}
			}
		}
		for _, site := range s.sites {
			s.flip(site)
		}
	}
	return candidates
}
