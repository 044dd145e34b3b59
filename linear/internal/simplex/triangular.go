package simplex

import (
	"math"
	"math/bits"
)

// sparseShare is the share of nonzeros up to which a solve follows them, and
// beyond which it is quicker to pass over all rows. On Netlib, any value from
// 0.1 to 0.3 does as well.
const sparseShare = 0.2

// fewRows is the number up to which a pass over them costs next to nothing.
const fewRows = 128

// sparse reports whether the next stage of a solve should follow the nonzeros.
func (v *vector) sparse() bool {
	return len(v.values) > fewRows && v.density < sparseShare && float64(len(v.index)) < sparseShare*float64(len(v.values))
}

// observe records the number of nonzeros of a result, without those of slacks.
func (v *vector) observe(count int) {
	v.density += (float64(count)/float64(len(v.values)+1) - v.density) / 8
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
func (f *factors) solve(v *vector) { f.finishSolve(v, f.solveLower(v)) }

// solveEntering is solve for the column that the next update brings in.
func (f *factors) solveEntering(v *vector) {
	indexed := f.solveLower(v)
	if !indexed {
		f.reindex(v)
	}
	f.spike = v.terms(f.spike)
	f.finishSolve(v, indexed)
}

// finishSolve solves U.
func (f *factors) finishSolve(v *vector, indexed bool) {
	if indexed {
		f.solveSlacks(v, f.solveUpper(v, true))
		return
	}
	f.solveUpperWhole(v)
	f.reindex(v)
}

// solveUpperWhole solves U in one pass, slacks and all, and leaves v.index incomplete.
func (f *factors) solveUpperWhole(v *vector) {
	values, order, count := v.values, f.order[f.slacks:], 0
	work := len(order)
	for k := len(order) - 1; k >= 0; k-- {
		if p := order[k]; p >= 0 && values[p] != 0 {
			work += substitute(values, p, f.inverse[p], f.wholeColumn(p))
			count++
		}
	}
	v.index = v.index[:len(values)]
	f.work += int64(work)
	v.observe(count)
}

// solveAt is solve for a caller that reads only the given rows, and then clears v.
func (f *factors) solveAt(v *vector, rows []int32) {
	indexed := f.solveLower(v)
	if !indexed && 4*len(rows)+fewRows >= int(f.slacks) {
		f.solveUpperWhole(v)
		return
	}
	found := f.solveUpper(v, indexed)
	byColumns, byRows := f.slackTerms(found), 0
	for k := 0; k < len(rows) && byRows < byColumns; k++ {
		if byRows += 2; f.isSlack(rows[k]) {
			byRows += 4 + len(f.rows.at(rows[k]))
		}
	}
	if byRows < byColumns {
		for _, i := range rows {
			if f.isSlack(i) {
				v.values[i] -= dot(v.values, f.rows.at(i))
			}
		}
		v.index = append(v.index, rows...)
	} else {
		for _, p := range found {
			v.add(f.inSlackRows(p), -v.values[p])
		}
	}
	if !indexed {
		v.index = v.index[:len(v.values)]
	}
	f.work += 2 * int64(min(byRows, byColumns))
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
		change := dot(values, f.etaTerms[e.start:e.end])
		if !indexed {
			values[e.pivot] += change
		} else if change != 0 {
			v.addAt(e.pivot, change)
		}
	}
	f.work += int64(work)
	return indexed
}

// solveUpper solves U for all but the slacks, and returns the unknowns that are
// not zero. It keeps up v.index if that is indexed.
func (f *factors) solveUpper(v *vector, indexed bool) (found []int32) {
	values, order := v.values, f.order[f.slacks:]
	if indexed && v.density*float64(len(values)) < sparseShare*float64(len(order)) {
		f.sweep(v, &f.cols, &f.sequence, f.inverse, backwards)
		found = v.index
		for len(found) > 0 && f.isSlack(found[len(found)-1]) {
			found = found[:len(found)-1]
		}
		v.observe(len(found))
		return found
	}
	index, work := v.index[:0], len(order)
	if indexed {
		for _, i := range v.index {
			if f.isSlack(i) {
				index = append(index, i)
			}
		}
	}
	slacks := len(index)
	for k := len(order) - 1; k >= 0; k-- {
		if p := order[k]; p >= 0 && values[p] != 0 {
			if work += substitute(values, p, f.inverse[p], f.cols.at(p)); values[p] != 0 {
				index = append(index, p)
			}
		}
	}
	v.index = index
	f.work += int64(work)
	v.observe(len(index) - slacks)
	return index[slacks:]
}

func (f *factors) slackTerms(found []int32) (count int) {
	for _, p := range found {
		count += len(f.inSlackRows(p))
	}
	f.work += 2 * int64(len(found))
	return count
}

// solveSlacks finishes what solveUpper has begun.
func (f *factors) solveSlacks(v *vector, found []int32) {
	count := f.slackTerms(found)
	if 4*count < len(v.values) {
		for _, p := range found {
			for _, t := range f.inSlackRows(p) {
				v.addAt(t.index, -v.values[p]*t.value)
			}
		}
		f.work += 4 * int64(count)
		return
	}
	for _, p := range found {
		addMultiple(v.values, f.inSlackRows(p), -v.values[p])
	}
	f.work += int64(count + 4*len(found))
	f.reindex(v)
}
