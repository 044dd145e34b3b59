package simplex

import "math/bits"

// matrix holds [A I] by rows and by columns. The priced variables, those that
// are neither basic nor fixed, come first in every row, so that a pivot costs
// nothing for the columns that a search has fixed.
type matrix struct {
	cols variable

	rowStart []int32
	rowVar   []variable
	rowValue []float64

	// The rest is derived from the rows by index.
	columnsStale bool
	colStart     []int32
	colTerms     []term
	inRow, inCol []int32  // where each nonzero of one copy lies in the other
	pricedEnd    []int32  // where each row's priced variables end
	priced       []uint64 // a set of variables
	numPriced    int
}

func (a *matrix) col(j variable) []term { return a.colTerms[a.colStart[j]:a.colStart[j+1]] }

func (a *matrix) isPriced(j variable) bool { return a.priced[j>>6]>>(j&63)&1 != 0 }

// setPriced moves j across the boundary in each of its rows, if need be.
func (lp *LP) setPriced(j variable, priced bool) {
	if lp.isPriced(j) == priced {
		return
	}
	lp.priced[j>>6] ^= 1 << (j & 63)
	if priced {
		lp.numPriced++
	} else {
		lp.numPriced--
	}
	vars, values, inRow, inCol := lp.rowVar, lp.rowValue, lp.inRow, lp.inCol
	for k := lp.colStart[j]; k < lp.colStart[j+1]; k++ {
		end := &lp.pricedEnd[lp.colTerms[k].index]
		from, to := inRow[k], *end
		if priced {
			*end++
		} else {
			to--
			*end--
		}
		other := inCol[to]
		vars[from], vars[to] = vars[to], j
		values[from], values[to] = values[to], values[from]
		inCol[from], inCol[to] = other, k
		inRow[other], inRow[k] = from, to
	}
	lp.work += 2 * int64(len(lp.col(j)))
}

// index brings the columns and the scratch memory in line with the rows.
func (lp *LP) index() {
	if !lp.columnsStale {
		return
	}
	m, vars, size := len(lp.y), len(lp.x), len(lp.rowVar)
	if !lp.scaled && m > 0 {
		lp.scaleColumns()
	}
	lp.columnsStale = false
	next := zeroed(lp.colStart, vars+2)
	for _, j := range lp.rowVar {
		next[j+2]++
	}
	for j := range vars {
		next[j+2] += next[j+1]
	}
	lp.colTerms, lp.inRow, lp.inCol = resize(lp.colTerms, size), resize(lp.inRow, size), resize(lp.inCol, size)
	for i := range int32(m) {
		for k := lp.rowStart[i]; k < lp.rowStart[i+1]; k++ {
			at := next[lp.rowVar[k]+1]
			next[lp.rowVar[k]+1]++
			lp.colTerms[at] = term{i, lp.rowValue[k]}
			lp.inRow[at], lp.inCol[k] = k, at
		}
	}
	lp.colStart = next
	assign(&lp.pricedEnd, lp.rowStart[:m])
	lp.priced, lp.numPriced = zeroed(lp.priced, (vars+63)/64), 0
	lp.allocate()
	lp.work += 2 * int64(size)
}

// allocate sizes the scratch memory.
func (lp *LP) allocate() {
	m, vars := len(lp.y), len(lp.x)
	for _, v := range [...]*vector{&lp.rho, &lp.column, &lp.tau, &lp.rhs} {
		v.reset(m)
	}
	lp.sums, lp.devex = zeroed(lp.sums, vars), resize(lp.devex, vars)
	lp.rhoTerms, lp.pivotRow = resize(lp.rhoTerms, m)[:0], resize(lp.pivotRow, vars+1)[:0]
	lp.ray, lp.primalRay = zeroed(lp.ray, m), zeroed(lp.primalRay, int(lp.cols))
}

// addColumn adds factor times the column of j to v.
func (lp *LP) addColumn(v *vector, j variable, factor float64) {
	col := lp.col(j)
	v.add(col, factor)
	lp.work += int64(len(col))
}

// reduce returns cost − y·(the column of j).
func (lp *LP) reduce(j variable, cost float64) float64 {
	col := lp.col(j)
	lp.work += int64(len(col))
	return cost - dot(lp.y, col)
}

// inverseRow sets rho to row p of B⁻¹ and returns its squared norm.
func (lp *LP) inverseRow(p int32) (norm float64) {
	lp.lu.inverseRow(&lp.rho, p)
	lp.rhoTerms = lp.rho.terms(lp.rhoTerms)
	for _, t := range lp.rhoTerms {
		norm += t.value * t.value
	}
	return norm
}

// sumRows adds rho·A to sums, taking row i as far as end[i], and returns the
// number of terms.
func (lp *LP) sumRows(end []int32) (size int) {
	sums := lp.sums
	for _, t := range lp.rhoTerms {
		from, to := lp.rowStart[t.index], end[t.index]
		scatter(sums, lp.rowVar[from:to], lp.rowValue[from:to], t.value)
		size += int(to - from)
	}
	lp.work += int64(size)
	return size
}

// scatter adds factor·values[k] to sums[vars[k]]. It is the hottest loop of a
// wide model, and keeps its operands in registers only as a function of its own.
//
//go:noinline
func scatter(sums []float64, vars []variable, values []float64, factor float64) {
	values = values[:len(vars)]
	for k, j := range vars {
		sums[j] += factor * values[k]
	}
}

// collectRows moves what sumRows(end) left in sums to pivotRow.
func (lp *LP) collectRows(end []int32) {
	sums, row, n := lp.sums, lp.pivotRow[:cap(lp.pivotRow)], 0
	for _, t := range lp.rhoTerms {
		for _, j := range lp.rowVar[lp.rowStart[t.index]:end[t.index]] {
			row[n] = term{j, sums[j]}
			n += significant(sums[j])
			sums[j] = 0
		}
	}
	lp.pivotRow = row[:n]
}

// price sets pivotRow to rho·A over the priced variables.
func (lp *LP) price() {
	if size := lp.sumRows(lp.pricedEnd); size < lp.numPriced {
		lp.collectRows(lp.pricedEnd)
		lp.work += int64(size)
		return
	}
	sums, row, n := lp.sums, lp.pivotRow[:cap(lp.pivotRow)], 0
	for w, word := range lp.priced {
		for ; word != 0; word &= word - 1 {
			j := w<<6 + bits.TrailingZeros64(word)
			row[n] = term{variable(j), sums[j]}
			n += significant(sums[j])
			sums[j] = 0
		}
	}
	lp.pivotRow = row[:n]
	lp.work += int64(lp.numPriced)
}

// eachPriced yields the priced variables in order.
func (a *matrix) eachPriced(yield func(variable) bool) {
	for w, word := range a.priced {
		for ; word != 0; word &= word - 1 {
			if !yield(variable(w<<6 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}
