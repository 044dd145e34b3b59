package simplex

import "math"

// lists is a family of short sparse vectors in one slice, which is quick to
// copy. A list that outgrows its room moves to the end.
type lists struct {
	spans []span
	terms []term
}

type span struct{ start, end, limit int32 }

func (l *lists) reset(n int) { l.spans, l.terms = zeroed(l.spans, n), l.terms[:0] }

func (l *lists) at(i int32) []term { return l.terms[l.spans[i].start:l.spans[i].end] }

// open makes list i empty, with room for size terms.
func (l *lists) open(i, size int32) {
	start := int32(len(l.terms))
	l.terms = resize(l.terms, int(start+size))
	l.spans[i] = span{start, start, start + size}
}

func (l *lists) push(i int32, t term) {
	s := &l.spans[i]
	if s.end == s.limit {
		l.grow(i)
	}
	l.terms[s.end] = t
	s.end++
}

func (l *lists) grow(i int32) {
	old := l.at(i)
	l.open(i, 2*int32(len(old))+4)
	l.spans[i].end += int32(copy(l.terms[l.spans[i].start:], old))
}

// remove deletes the term with the given index from list i and returns its value.
func (l *lists) remove(i, index int32) float64 {
	list := l.at(i)
	for k, t := range list {
		if t.index == index {
			list[k] = list[len(list)-1]
			l.spans[i].end--
			return t.value
		}
	}
	return 0
}

func (l *lists) copyFrom(src *lists) {
	assign(&l.spans, src.spans)
	assign(&l.terms, src.terms)
}

// An eta is a matrix that differs from the identity in one row or one column.
type eta struct{ pivot, start, end int32 }

// factors represents the basis as R·L⁻¹·B = U. L⁻¹ is a product of column etas
// and R of row etas, one for each Forrest–Tomlin update. Each column of B is
// numbered by the row it pivots on, so U is triangular up to one symmetric
// permutation: first the slacks, whose unit columns need no work, then order.
type factors struct {
	lower, updates []eta
	etaTerms       []term
	cols, rows     lists     // U without its diagonal
	inverse        []float64 // reciprocals of the diagonal
	order          []int32   // −1 where an update has moved the pivot to the end
	rank           []int32   // the place of each row in order, or −1 for a slack
	age            int       // updates so far
	growth         int64     // nonzeros that they added
	wear           int64     // work spent on those nonzeros

	spike, partialRow []term // kept from the last solves for update
	work              int64
}

func (f *factors) copyFrom(src *factors) {
	assign(&f.lower, src.lower)
	assign(&f.updates, src.updates)
	assign(&f.etaTerms, src.etaTerms)
	f.cols.copyFrom(&src.cols)
	f.rows.copyFrom(&src.rows)
	assign(&f.inverse, src.inverse)
	assign(&f.order, src.order)
	assign(&f.rank, src.rank)
	f.age, f.growth, f.wear = src.age, src.growth, src.wear
}

// solve replaces v by B⁻¹v.
func (f *factors) solve(v []float64) {
	f.solveLower(v)
	f.solveUpper(v)
}

// solveEntering is solve for the column that the next update brings in.
func (f *factors) solveEntering(v []float64) {
	f.solveLower(v)
	f.spike = gather(f.spike, v)
	f.solveUpper(v)
}

func (f *factors) solveLower(v []float64) {
	terms, work := f.etaTerms, int32(len(f.lower))
	for _, e := range f.lower {
		if x := v[e.pivot]; math.Abs(x) > negligible {
			addMultiple(v, terms[e.start:e.end], x)
			work += e.end - e.start
		}
	}
	for _, e := range f.updates {
		v[e.pivot] += dot(v, terms[e.start:e.end])
		work += e.end - e.start
	}
	f.work += int64(work)
}

func (f *factors) solveUpper(v []float64) {
	work := len(f.order)
	for k := len(f.order) - 1; k >= 0; k-- {
		if p := f.order[k]; p >= 0 && v[p] != 0 {
			work += substitute(v, p, f.inverse[p], f.cols.at(p))
		}
	}
	f.work += int64(work)
}

// substitute solves for v[p] and takes it out of the other equations.
func substitute(v []float64, p int32, inverse float64, others []term) (work int) {
	x := v[p] * inverse
	if math.Abs(x) <= negligible && math.Abs(v[p]) <= negligible {
		v[p] = 0
		return 0
	}
	v[p] = x
	addMultiple(v, others, -x)
	return len(others)
}

// solveTransposed replaces v by B⁻ᵀv.
func (f *factors) solveTransposed(v []float64) {
	for p, rank := range f.rank {
		if rank < 0 && v[p] != 0 {
			f.work += int64(substitute(v, int32(p), 1, f.rows.at(int32(p))))
		}
	}
	f.solveUpperTransposed(v, 0)
	f.solveLowerTransposed(v)
}

// inverseRow sets v to row p of B⁻¹, the row that the next update replaces.
func (f *factors) inverseRow(v []float64, p int32) {
	clear(v)
	v[p] = 1
	substitute(v, p, f.inverse[p], f.rows.at(p))
	f.solveUpperTransposed(v, f.rank[p]+1)
	f.partialRow = f.partialRow[:0]
	for _, i := range f.order[f.rank[p]+1:] {
		if i >= 0 && v[i] != 0 {
			f.partialRow = append(f.partialRow, term{i, v[i]})
		}
	}
	f.solveLowerTransposed(v)
}

func (f *factors) solveUpperTransposed(v []float64, from int32) {
	work := len(f.order) - int(from)
	for _, p := range f.order[from:] {
		if p >= 0 && v[p] != 0 {
			work += substitute(v, p, f.inverse[p], f.rows.at(p))
		}
	}
	f.work += int64(work)
}

func (f *factors) solveLowerTransposed(v []float64) {
	terms, work := f.etaTerms, int32(len(f.updates))
	for k := len(f.updates) - 1; k >= 0; k-- {
		if e := f.updates[k]; math.Abs(v[e.pivot]) > negligible {
			addMultiple(v, terms[e.start:e.end], v[e.pivot])
			work += e.end - e.start
		}
	}
	for k := len(f.lower) - 1; k >= 0; k-- {
		e := f.lower[k]
		v[e.pivot] += dot(v, terms[e.start:e.end])
		work += e.end - e.start
	}
	f.work += int64(work)
}

// update replaces column p of the basis, after inverseRow for p and
// solveEntering for the new column, whose result had pivot in place p. The
// spike becomes the last column of U, and a row eta clears row p before it.
func (f *factors) update(p int32, pivot float64) {
	for _, t := range f.cols.at(p) {
		f.rows.remove(t.index, p)
	}
	for _, t := range f.rows.at(p) {
		f.cols.remove(t.index, p)
	}
	removed := len(f.cols.at(p)) + len(f.rows.at(p))
	f.rows.spans[p].end = f.rows.spans[p].start
	f.cols.open(p, int32(len(f.spike)))
	for _, t := range f.spike {
		if t.index != p {
			f.cols.push(p, t)
			f.rows.push(t.index, term{p, t.value})
		}
	}
	if len(f.partialRow) > 0 {
		start, diagonal := int32(len(f.etaTerms)), 1/f.inverse[p]
		for _, t := range f.partialRow {
			f.etaTerms = append(f.etaTerms, term{t.index, t.value * diagonal})
		}
		f.updates = append(f.updates, eta{p, start, int32(len(f.etaTerms))})
	}
	f.inverse[p] /= pivot
	if f.rank[p] >= 0 {
		f.order[f.rank[p]] = -1
	}
	f.rank[p] = int32(len(f.order))
	f.order = append(f.order, p)

	added := len(f.spike) + len(f.partialRow)
	f.age++
	f.growth += int64(max(added-removed, 0) + 2)
	f.wear += f.growth
	f.work += int64(2*added + 4*removed)
}
