package simplex

import "sync/atomic"

// An eta is a matrix that differs from the identity in one row or one column.
type eta struct{ pivot, start, end int32 }

// A sequence is the order of the rows in which a factor is triangular.
type sequence struct {
	order []int32 // −1 where an update has moved the row to the end
	rank  []int32 // the place of each row in order
}

func (s *sequence) push(row int32) {
	s.rank[row] = int32(len(s.order))
	s.order = append(s.order, row)
}

func (s *sequence) copyFrom(src *sequence) {
	assign(&s.order, src.order)
	assign(&s.rank, src.rank)
}

// lowerFactor is L without its diagonal of ones. Updates leave it alone.
type lowerFactor struct {
	sequence
	cols, rows lists
	etas       []eta  // the columns that are not empty, in order
	serial     uint64 // the same in two factors only if one is a copy of the other
}

var serials atomic.Uint64

// factors represents the basis as R·L⁻¹·B = U, where R is a product of row etas,
// one for each Forrest–Tomlin update. Each column of B is numbered by the row it
// pivots on, so L and U are triangular up to symmetric permutations.
type factors struct {
	lower    lowerFactor
	updates  []eta
	etaTerms []term

	sequence             // of U
	cols, rows lists     // U without its diagonal; but see inSlackRows
	inverse    []float64 // reciprocals of the diagonal
	slacks     int32     // so many come first in order, and their unit columns need no work

	age    int   // updates so far
	growth int64 // nonzeros that they added to U
	wear   int64 // work spent on those and on R

	spike, partialRow []term   // kept from the last solves for update
	marks             []uint64 // a set of ranks, empty between sweeps
	work              int64
}

// reset makes f the factors of no columns, with m rows.
func (f *factors) reset(m int) {
	f.updates, f.etaTerms, f.order, f.lower.etas = f.updates[:0], f.etaTerms[:0], f.order[:0], f.lower.etas[:0]
	f.inverse, f.rank = resize(f.inverse, m), resize(f.rank, m)
	f.age, f.growth, f.wear = 0, 0, 0
	f.cols.reset(m)
	f.lower.cols.reset(m)
	f.lower.serial = serials.Add(1)
}

func (f *factors) copyFrom(src *factors) {
	if l := &f.lower; l.serial != src.lower.serial {
		l.copyFrom(&src.lower.sequence)
		l.cols.copyFrom(&src.lower.cols)
		l.rows.copyFrom(&src.lower.rows)
		assign(&l.etas, src.lower.etas)
		l.serial = src.lower.serial
	}
	assign(&f.updates, src.updates)
	assign(&f.etaTerms, src.etaTerms)
	f.sequence.copyFrom(&src.sequence)
	f.cols.copyFrom(&src.cols)
	f.rows.copyFrom(&src.rows)
	assign(&f.inverse, src.inverse)
	f.slacks, f.age, f.growth, f.wear = src.slacks, src.age, src.growth, src.wear
}

func (f *factors) isSlack(row int32) bool { return f.rank[row] < f.slacks }

// inSlackRows returns the terms of column p of U in the rows of slacks. No other
// unknown depends on those rows, and a tall program has little else, so these
// terms lie apart, in the room behind the column's list.
func (f *factors) inSlackRows(p int32) []term {
	return f.cols.terms[f.cols.spans[p].end:f.cols.spans[p].limit]
}

// split moves the terms in the rows of slacks out of the list of a new column p.
func (f *factors) split(p int32) {
	col, n := f.cols.at(p), int32(0)
	for k, t := range col {
		col[k], col[n] = col[n], t
		n += int32(uint32(f.slacks-1-f.rank[t.index]) >> 31) // 1 unless a slack, without a branch
	}
	f.cols.spans[p].end = f.cols.spans[p].start + n
}

// wholeColumn returns both parts of column p of U.
func (f *factors) wholeColumn(p int32) []term {
	return f.cols.terms[f.cols.spans[p].start:f.cols.spans[p].limit]
}

// removeFromColumn deletes row i from column p of U, and returns how far it searched.
func (f *factors) removeFromColumn(p, i int32) int {
	s, terms := &f.cols.spans[p], f.cols.terms
	from := s.start
	if f.isSlack(i) {
		from = s.end
	}
	k := from
	for terms[k].index != i {
		k++
	}
	searched := int(k - from)
	if k < s.end {
		s.end--
		terms[k], k = terms[s.end], s.end
	}
	s.limit--
	terms[k] = terms[s.limit]
	return searched
}

// update replaces column p of the basis, after inverseRow for p and
// solveEntering for the new column. The spike becomes the last column of U, and
// a row eta clears row p before it.
func (f *factors) update(p int32, column *vector) {
	searched := 0
	for _, t := range f.wholeColumn(p) {
		searched += len(f.rows.at(t.index))
		f.rows.remove(t.index, p)
	}
	for _, t := range f.rows.at(p) {
		searched += 2 * f.removeFromColumn(t.index, p)
	}
	removed := len(f.wholeColumn(p)) + len(f.rows.at(p))
	f.rows.spans[p].end = f.rows.spans[p].start
	f.cols.begin(p)
	for _, t := range f.spike {
		if t.index != p {
			f.cols.extend(p, t)
			f.rows.push(t.index, term{p, t.value})
		}
	}
	f.split(p)
	start, diagonal := int32(len(f.etaTerms)), 1/f.inverse[p]
	for _, t := range f.partialRow {
		if t.index != p {
			f.etaTerms = append(f.etaTerms, term{t.index, t.value * diagonal})
		}
	}
	if end := int32(len(f.etaTerms)); end > start {
		f.updates = append(f.updates, eta{p, start, end})
	}
	f.inverse[p] /= column.values[p]
	f.order[f.rank[p]] = -1
	f.push(p)

	// A pivot takes about three solves. Two of them read all of R, and each
	// reads a share of U that grows with the density of its result.
	f.age++
	f.growth = max(f.growth+int64(len(f.spike)-removed), 0)
	f.wear += int64(2*len(f.etaTerms)+8*len(f.updates)) + int64(float64(f.growth)*min(10*float64(len(column.index))/float64(len(column.values)), 2))
	f.work += int64(8*len(f.spike) + 2*len(f.partialRow) + 6*removed + searched/2)
}
