package simplex

import (
	"math"
	"math/bits"
)

// sparseShare is the share of nonzeros up to which a solve follows them, and
// beyond which it is quicker to pass over all rows. On Netlib, any value from
// 0.1 to 0.3 does as well.
const sparseShare = 0.2

// sparse reports whether the next stage of a solve should follow the nonzeros.
func (v *vector) sparse() bool {
	return v.density < sparseShare && float64(len(v.index)) < sparseShare*float64(len(v.values))
}

// observe records the density of a result.
func (v *vector) observe() {
	v.density += (float64(len(v.index))/float64(len(v.values)+1) - v.density) / 8
}

// A heading is the way in which a sweep takes a sequence. It is a mask that
// keeps or reverses the order of ranks.
type heading int32

const forwards, backwards heading = 0, -1

// sweep solves a triangular system at the cost of the terms it uses. lines[p]
// is what unknown p adds to the other equations, and inverse holds the
// reciprocals of the diagonal, or is nil for ones. The rows that are due wait in
// a bit set, which yields them in order: that takes a 64th of a pass, and spares
// the depth-first search that would read every term twice.
func (f *factors) sweep(v *vector, lines *lists, s *sequence, inverse []float64, way heading) {
	f.marks = resize(f.marks, len(s.order)/64+1)
	marks, values, rank := f.marks, v.values, s.rank
	flip, offset := int32(way), int32(way)&int32(len(s.order))
	for _, i := range v.index {
		k := (rank[i] ^ flip) + offset
		marks[k>>6] |= 1 << (k & 63)
	}
	index, work := v.index[:0], 0
	for w := nextMarked(marks, 0); w < len(marks); w = nextMarked(marks, w) {
		word := marks[w]
		marks[w] = word & (word - 1)
		p := s.order[(int32(w<<6+bits.TrailingZeros64(word))-offset)^flip]
		x := values[p]
		if math.Abs(x) <= negligible {
			values[p] = 0
			continue
		}
		if inverse != nil {
			x *= inverse[p]
			values[p] = x
		}
		index = append(index, p)
		line := lines.at(p)
		for _, t := range line {
			values[t.index] -= x * t.value
			k := (rank[t.index] ^ flip) + offset
			marks[k>>6] |= 1 << (k & 63)
		}
		work += len(line)
	}
	v.index = index
	f.work += int64(2*work + 10*len(index) + len(marks)/2)
}

// nextMarked returns the first word from w on that is not zero, or len(marks).
func nextMarked(marks []uint64, w int) int {
	for w < len(marks) && marks[w] == 0 {
		w++
	}
	return w
}

// substitute solves for v[p] and takes it out of the other equations.
func substitute(v []float64, p int32, inverse float64, others []term) (work int) {
	if math.Abs(v[p]) <= negligible {
		v[p] = 0
		return 0
	}
	v[p] *= inverse
	addMultiple(v, others, -v[p])
	return len(others) + 6
}

// solve replaces v by B⁻¹v.
func (f *factors) solve(v *vector) { f.solveUpper(v, f.solveLower(v)) }

// solveEntering is solve for the column that the next update brings in.
func (f *factors) solveEntering(v *vector) {
	if !f.solveLower(v) {
		f.reindex(v)
	}
	f.spike = v.terms(f.spike)
	f.solveUpper(v, true)
}

func (f *factors) reindex(v *vector) {
	v.reindex()
	f.work += int64(len(v.values))
}

// solveLower applies L⁻¹ and R, and reports whether it kept up v.index.
func (f *factors) solveLower(v *vector) (indexed bool) {
	values, work := v.values, len(f.etaTerms)+3*len(f.updates)
	indexed = v.sparse()
	if l := &f.lower; indexed {
		f.sweep(v, &l.cols, &l.sequence, nil, forwards)
	} else {
		for _, e := range l.etas {
			if x := values[e.pivot]; math.Abs(x) > negligible {
				addMultiple(values, l.cols.terms[e.start:e.end], -x)
				work += int(e.end-e.start) + 6
			}
		}
		work += len(l.etas)
	}
	for _, e := range f.updates {
		old, change := values[e.pivot], dot(values, f.etaTerms[e.start:e.end])
		values[e.pivot] = old + change
		if !indexed || change == 0 {
			continue
		}
		if old == 0 {
			v.index = append(v.index, e.pivot)
		} else if old == -change {
			values[e.pivot] = negligible * negligible // a zero would be listed again
		}
	}
	f.work += int64(work)
	return indexed
}

func (f *factors) solveUpper(v *vector, indexed bool) {
	if indexed && v.sparse() {
		f.sweep(v, &f.cols, &f.sequence, f.inverse, backwards)
		v.observe()
		return
	}
	values, order := v.values, f.order[f.slacks:]
	work := len(order)
	for k := len(order) - 1; k >= 0; k-- {
		if p := order[k]; p >= 0 && values[p] != 0 {
			work += substitute(values, p, f.inverse[p], f.cols.at(p))
		}
	}
	f.work += int64(work)
	f.reindex(v)
	v.observe()
}

// solveTransposed replaces a dense v by B⁻ᵀv.
func (f *factors) solveTransposed(v []float64) {
	f.solveUpperTransposed(v, 0)
	f.solveLowerTransposed(v)
}

// inverseRow sets v to row p of B⁻¹, the row that the next update replaces.
func (f *factors) inverseRow(v *vector, p int32) {
	v.clear()
	v.values[p], v.index = 1, append(v.index, p)
	if v.sparse() {
		f.sweep(v, &f.rows, &f.sequence, f.inverse, forwards)
	} else {
		substitute(v.values, p, f.inverse[p], f.rows.at(p))
		f.solveUpperTransposed(v.values, max(f.rank[p]+1, f.slacks))
		f.reindex(v)
	}
	f.partialRow = v.terms(f.partialRow)
	if v.sparse() {
		for k := len(f.updates) - 1; k >= 0; k-- {
			if e := f.updates[k]; math.Abs(v.values[e.pivot]) > negligible {
				for _, t := range f.etaTerms[e.start:e.end] {
					if v.values[t.index] == 0 {
						v.index = append(v.index, t.index)
					}
					v.values[t.index] += v.values[e.pivot] * t.value
				}
				f.work += 2 * int64(e.end-e.start)
			}
		}
		f.work += int64(len(f.updates))
		f.sweep(v, &f.lower.rows, &f.lower.sequence, nil, backwards)
	} else {
		f.solveLowerTransposed(v.values)
		f.reindex(v)
	}
	v.observe()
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
	l := &f.lower
	work := len(f.updates) + len(l.cols.terms) + 4*len(l.etas)
	for k := len(f.updates) - 1; k >= 0; k-- {
		if e := f.updates[k]; math.Abs(v[e.pivot]) > negligible {
			addMultiple(v, f.etaTerms[e.start:e.end], v[e.pivot])
			work += int(e.end - e.start)
		}
	}
	for k := len(l.etas) - 1; k >= 0; k-- {
		e := l.etas[k]
		v[e.pivot] -= dot(v, l.cols.terms[e.start:e.end])
	}
	f.work += int64(work)
}
