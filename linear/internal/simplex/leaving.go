package simplex

import "math"

// blockSize is the number of rows that share a ceiling.
const blockSize = 64

// scores holds, for each row, the squared violation of its basic variable over
// its weight: the steepest dual edge has the highest. Each block of rows has a
// ceiling, so a search reads only the blocks that may beat what it has found.
type scores struct{ values, ceilings []float64 }

func (s *scores) set(i int32, score float64) {
	s.values[i] = score
	if ceiling := &s.ceilings[uint32(i)/blockSize]; score > *ceiling {
		*ceiling = score
	}
}

// score returns that of a variable at x, or 0 if it is within the tolerance of
// its bounds.
func score(x, lower, upper, weight float64) float64 {
	miss := lower - x
	if above := x - upper; above > miss {
		miss = above
	}
	if miss > primalTolerance+roundoff*math.Abs(x) {
		return miss*miss/weight + 1e-300 // positive even if the weight has overflowed
	}
	return 0
}

func (lp *LP) rescore(i int32) {
	j := lp.head[i]
	lp.scores.set(i, score(lp.x[j], lp.lower[j], lp.upper[j], lp.weight[j]))
}

func (lp *LP) rescoreAll() {
	m := len(lp.head)
	lp.scores.values = resize(lp.scores.values, m)
	lp.scores.ceilings = zeroed(lp.scores.ceilings, (m+blockSize-1)/blockSize)
	for i := range int32(m) {
		lp.rescore(i)
	}
	lp.scoresStale = false
	lp.work += 4 * int64(m)
}

// chooseLeaving returns the row of the steepest dual edge, or −1 if there is
// no violation.
func (lp *LP) chooseLeaving() int32 {
	p, best, s := -1, 0.0, &lp.scores
	for b, ceiling := range s.ceilings {
		if ceiling <= best {
			continue
		}
		block, at, top := s.values[b*blockSize:min((b+1)*blockSize, len(s.values))], 0, 0.0
		for k, v := range block {
			if v > top {
				at, top = k, v
			}
		}
		s.ceilings[b] = top
		if top > best {
			p, best = b*blockSize+at, top
		}
		lp.work += int64(len(block))
	}
	lp.work += int64(len(s.ceilings))
	return int32(p)
}
