package cuts

import "iter"

// A pairing says which pairs of bands to try.
type pairing struct {
	shared int32 // the least number of variables that the two have in common
	reach  int32 // how many of the earlier bands with each of its variables a band meets
}

// eliminatePairs eliminates each shared variable, in turn, between each pair of bands.
func (s *separator) eliminatePairs(b *budget, bands []band, how pairing) {
	if !b.poll() {
		return
	}
	var common []overlap
	for p, q := range s.pairs(b, bands, how) {
		price := cost(p.terms()) + cost(q.terms())
		common = overlaps(common[:0], p.terms(), q.terms())
		for k, at := range common {
			if k > 0 && isSameRatio(p.terms(), q.terms(), at, common[k-1]) {
				continue // the last sum cancelled this variable too
			}
			if !b.spend(price) {
				return
			}
			for _, d := range eliminate(p, q, at) {
				if d != nil {
					s.enter(d, canHelp(common) && s.isSmallEnough(d))
				}
			}
		}
	}
}

// canHelp reports whether a sum of two rows with these variables in common can tell the
// bounds rule anything. Not if they share only the variable x that it eliminates: at a
// fixpoint, each bound of one row holds at a corner of the box, the other row has a corner
// with the same x, and the two make an integer point that satisfies the sum.
func canHelp(common []overlap) bool { return len(common) > 1 }

// pairs yields the pairs that how asks for, in time proportional to its reach and the terms.
func (s *separator) pairs(b *budget, bands []band, how pairing) iter.Seq2[band, band] {
	return func(yield func(p, q band) bool) {
		start, seen, members := s.layOut(bands)
		hits := make([]int32, len(bands))
		var met []int32
		for i, p := range bands {
			met = met[:0]
			for _, t := range p.terms() {
				c := s.column(t.Var)
				end := start[c] + seen[c]
				for _, j := range members[end-min(seen[c], how.reach) : end] {
					hits[j]++
					if hits[j] == 1 {
						met = append(met, j)
					}
				}
				members[end] = int32(i)
				seen[c]++
			}
			if !b.spend(1) {
				return
			}
			for _, j := range met {
				if hits[j] >= how.shared && int(j) != i && !yield(p, bands[j]) {
					return
				}
				hits[j] = 0
			}
		}
	}
}

// layOut makes room to list the bands of each column: seen[c] of them, from members[start[c]] on.
func (s *separator) layOut(bands []band) (start, seen, members []int32) {
	start, seen = make([]int32, s.columns+1), make([]int32, s.columns)
	for _, b := range bands {
		for _, t := range b.terms() {
			start[s.column(t.Var)+1]++
		}
	}
	for c := range s.columns {
		start[c+1] += start[c]
	}
	return start, seen, make([]int32, start[s.columns])
}

// An overlap is the places of one variable in two left sides.
type overlap struct{ p, q int }

// overlaps appends the variables that p and q share to common.
func overlaps(common []overlap, p, q []Term) []overlap {
	for i, j := 0, 0; i < len(p) && j < len(q); {
		switch {
		case p[i].Var < q[j].Var:
			i++
		case p[i].Var > q[j].Var:
			j++
		default:
			common = append(common, overlap{i, j})
			i, j = i+1, j+1
		}
	}
	return common
}

// isSameRatio reports whether the multipliers that cancel the variable at a also cancel that at b.
func isSameRatio(p, q []Term, a, b overlap) bool {
	return p[a.p].Coef.Mul(q[b.q].Coef).Equal(p[b.p].Coef.Mul(q[a.q].Coef))
}

// eliminate adds each half of p to the half of q that cancels a shared variable, with the
// least multipliers that do, and rounds. A half of the result is nil if one of its two is.
func eliminate(p, q band, at overlap) band {
	m, n := q.terms()[at.q].Coef.Abs(), p.terms()[at.p].Coef.Abs()
	g := m.GCD(n)
	m, n = m.FloorDiv(g), n.FloorDiv(g)
	var sums band
	for side, sign := range [...]int{1, -1} {
		if a, b := p.facing(at.p, sign), q.facing(at.q, -sign); a != nil && b != nil {
			sums[side] = combined(a.Times(m), b.Times(n))
		}
	}
	return sums
}
