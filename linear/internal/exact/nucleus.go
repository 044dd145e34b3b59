package exact

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
)

// A nucleus is what is left of a matrix once its singletons are peeled. It is
// eliminated by Markowitz's rule: pivot where the row and the column are short.
type nucleus struct {
	lu                 *factors
	rows               [][]entry
	cols               [][]int32 // the rows with a nonzero in each column
	rowQueue, colQueue lengthQueue
	pivotRow           []uint64 // spread out by column, and 0 between pivots
	seen               []bool   // by column, and false between updates
}

// A lengthQueue lists lines by length. A line is pushed again when its length
// changes, and the outdated listing is dropped when it comes up.
type lengthQueue struct {
	byLength [][]int32
	least    int
}

func (q *lengthQueue) push(line int32, length int) {
	if length == 0 {
		return
	}
	for len(q.byLength) <= length {
		q.byLength = append(q.byLength, nil)
	}
	q.byLength[length] = append(q.byLength[length], line)
	q.least = min(q.least, length)
}

// shortest returns the shortest of the lines that are not empty, or −1.
func shortest[T any](q *lengthQueue, all [][]T) int32 {
	for ; q.least < len(q.byLength); q.least++ {
		for list := &q.byLength[q.least]; len(*list) > 0; *list = (*list)[:len(*list)-1] {
			if line := (*list)[len(*list)-1]; len(all[line]) == q.least {
				return line
			}
		}
	}
	return -1
}

func newNucleus(lu *factors, rows *lines[cuts.Term]) *nucleus {
	width := len(lu.cols.done)
	n := &nucleus{
		lu: lu, rows: make([][]entry, rows.len()), cols: make([][]int32, width),
		pivotRow: make([]uint64, width), seen: make([]bool, width),
	}
	for i := range rows.len() {
		if lu.rows.done[i] {
			continue
		}
		n.rows[i] = make([]entry, 0, len(rows.at(i)))
		for _, t := range rows.at(i) {
			if value := lu.residue(t.Coef); value != 0 && !lu.cols.done[t.Var] {
				n.rows[i] = append(n.rows[i], entry{int32(t.Var), lu.timesR(value)})
				n.cols[t.Var] = append(n.cols[t.Var], i)
			}
		}
		n.rowQueue.push(i, len(n.rows[i]))
	}
	for j, col := range n.cols {
		n.colQueue.push(int32(j), len(col))
	}
	return n
}

func (n *nucleus) eliminate(m *meter) {
	for !m.stopped() {
		i, j := n.choosePivot()
		if i < 0 {
			return
		}
		m.spend(n.pivot(i, j))
	}
}

// choosePivot returns the nonzero of the shortest row or the shortest column
// that can cause the least fill, or −1 if none is left.
func (n *nucleus) choosePivot() (row, col int32) {
	i, j := shortest(&n.rowQueue, n.rows), shortest(&n.colQueue, n.cols)
	if i < 0 {
		return -1, -1
	}
	fill := func(i, j int32) int64 { return int64(len(n.rows[i])-1) * int64(len(n.cols[j])-1) }
	row, col = n.cols[j][0], j
	for _, other := range n.cols[j] {
		if fill(other, j) < fill(row, col) {
			row = other
		}
	}
	for _, e := range n.rows[i] {
		if fill(i, e.index) < fill(row, col) {
			row, col = i, e.index
		}
	}
	return row, col
}

// pivot clears column j with row i, moves both to the factors, and returns the work.
func (n *nucleus) pivot(i, j int32) (work int) {
	lu := n.lu
	inverse := lu.invert(n.take(i, j))
	row := n.rows[i]
	for _, e := range row {
		lu.rows.rest.add(e)
		n.pivotRow[e.index] = e.value
		n.unlist(i, e.index)
	}
	for _, other := range n.cols[j] {
		if other == i {
			continue
		}
		value := n.take(other, j)
		lu.cols.rest.add(entry{other, value})
		n.subtract(other, lu.mul(value, inverse), row)
		n.rowQueue.push(other, len(n.rows[other]))
		work += 60 + 3*len(n.rows[other]) + 4*len(row)
	}
	for _, e := range row {
		n.pivotRow[e.index] = 0
		n.colQueue.push(e.index, len(n.cols[e.index]))
	}
	n.rows[i], n.cols[j] = nil, nil
	lu.rows.finish(i)
	lu.cols.finish(j)
	lu.inverses = append(lu.inverses, inverse)
	return work + 600 + 40*len(row)
}

// take removes the entry in column j from row i, and returns its value.
func (n *nucleus) take(i, j int32) uint64 {
	row := n.rows[i]
	k := slices.IndexFunc(row, func(e entry) bool { return e.index == j })
	value := row[k].value
	row[k], n.rows[i] = row[len(row)-1], row[:len(row)-1]
	return value
}

// unlist removes row i from the list of column j.
func (n *nucleus) unlist(i, j int32) {
	col := n.cols[j]
	col[slices.Index(col, i)], n.cols[j] = col[len(col)-1], col[:len(col)-1]
}

// subtract takes a multiple of the pivot row from row i.
func (n *nucleus) subtract(i int32, multiple uint64, pivotRow []entry) {
	f, row := n.lu.field, n.rows[i][:0]
	for _, e := range n.rows[i] {
		if value := n.pivotRow[e.index]; value != 0 {
			n.seen[e.index] = true
			e.value = f.sub(e.value, f.mul(multiple, value))
			if e.value == 0 {
				n.unlist(i, e.index)
				continue
			}
		}
		row = append(row, e)
	}
	for _, e := range pivotRow {
		if !n.seen[e.index] {
			row = append(row, entry{e.index, f.sub(0, f.mul(multiple, e.value))})
			n.cols[e.index] = append(n.cols[e.index], i)
		}
		n.seen[e.index] = false
	}
	n.rows[i] = row
}
