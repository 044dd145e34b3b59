package simplex

import "slices"

// AddRow appends the row lower ≤ Σ coefs[k]·x[cols[k]] ≤ upper with its slack
// basic. Repeated columns add up. While a row with an unknown column, a
// coefficient that is not finite or slices of unequal length is present, Solve
// returns Trouble.
func (lp *LP) AddRow(cols []Col, coefs []float64, lower, upper float64) Row {
	bad := len(cols) != len(coefs)
	cols = cols[:min(len(cols), len(coefs))]
	lp.sums = resize(lp.sums, max(len(lp.sums), int(lp.cols)))
	for k, c := range cols {
		if c < 0 || c >= lp.NumCols() {
			bad = true
			continue
		}
		lp.sums[c] += coefs[k] * lp.unit[c]
	}
	start := len(lp.rowVar)
	for _, c := range cols {
		if c < 0 || c >= lp.NumCols() || lp.sums[c] == 0 {
			continue
		}
		if finite(lp.sums[c]) {
			lp.rowVar = append(lp.rowVar, variable(c))
			lp.rowValue = append(lp.rowValue, lp.sums[c])
		} else {
			bad = true
		}
		lp.sums[c] = 0
	}
	unit, activity := rowUnit(lp.rowValue[start:]), 0.0
	for k := start; k < len(lp.rowVar); k++ {
		lp.rowValue[k] /= unit
		activity += lp.rowValue[k] * lp.x[lp.rowVar[k]]
	}
	lp.rowVar = append(lp.rowVar, variable(len(lp.x)))
	lp.rowValue = append(lp.rowValue, 1)
	lp.rowStart = append(lp.rowStart, int32(len(lp.rowVar)))
	lp.addVariable(Basic, unit, -activity, -upper, -lower)
	lp.y = append(lp.y, 0)
	lp.badRow = append(lp.badRow, bad)
	if bad {
		lp.badRows++
	}
	lp.work += int64(len(cols))
	lp.rowsChanged()
	return lp.NumRows() - 1
}

// RemoveRows deletes the rows marked in drop and renumbers the rest in order.
// Rows beyond the end of drop stay.
func (lp *LP) RemoveRows(drop []bool) {
	drop = drop[:min(len(drop), len(lp.y))]
	if !slices.Contains(drop, true) {
		return
	}
	var kept, end, from int32
	for i := range int32(len(lp.y)) {
		start, stop := from, lp.rowStart[i+1]
		from = stop
		if int(i) < len(drop) && drop[i] {
			lp.tally(lp.cols+i, -1)
			if lp.badRow[i] {
				lp.badRows--
			}
			continue
		}
		for k := start; k < stop; k++ {
			lp.rowVar[end], lp.rowValue[end] = min(lp.rowVar[k], lp.cols+kept), lp.rowValue[k]
			end++
		}
		kept++
		lp.rowStart[kept] = end
	}
	lp.rowStart, lp.rowVar, lp.rowValue = lp.rowStart[:kept+1], lp.rowVar[:end], lp.rowValue[:end]
	for _, s := range lp.byVariable() {
		*s = without(*s, lp.cols, drop)
	}
	lp.state = without(lp.state, lp.cols, drop)
	lp.y = without(lp.y, 0, drop)
	lp.badRow = without(lp.badRow, 0, drop)
	lp.work += int64(from)
	lp.rowsChanged()
}

func (lp *LP) rowsChanged() {
	lp.rowEpoch++
	lp.columnsStale = true
	lp.basisChanged()
}

// without deletes s[offset+i] for each i marked in drop.
func without[T any](s []T, offset int32, drop []bool) []T {
	kept := s[:offset]
	for i, v := range s[offset:] {
		if i >= len(drop) || !drop[i] {
			kept = append(kept, v)
		}
	}
	return kept
}
