package simplex

import "math"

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
					v.addAt(t.index, v.values[e.pivot]*t.value)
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
	v.observe(len(v.index))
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
