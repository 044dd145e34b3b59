package symmetry

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
)

// A matrix holds interchangeable blocks of variables, such as those of identical machines, one in each column.
// Every permutation of its columns is a symmetry.
type matrix struct {
	columns [][]vertex
	keys    []int // the rows by which the columns are sorted, the greatest first
}

// findMatrix returns the blocks that leader and as many of the candidates as possible stand in, or none.
// The swaps of the leader's block with each other one generate all their permutations. A symmetry that
// is not its own inverse is of no use: it may take one block to another and not take that one back.
func (g *group) findMatrix(leader vertex, candidates []vertex) *matrix {
	const mostMisfits = 3
	m, isTaken, misfits := new(matrix), map[vertex]bool{}, 0
	for _, x := range candidates {
		if x == leader || isTaken[x] {
			continue
		}
		if swap := g.find(leader, x); swap == nil || !swap.isSwap() || !m.extend(swap, isTaken) {
			misfits++
			if misfits > mostMisfits+len(m.columns) {
				break
			}
		}
	}
	return m
}

// extend adds a column, if swap exchanges the first with variables that are not yet taken and moves nothing else.
func (m *matrix) extend(swap permutation, isTaken map[vertex]bool) bool {
	if m.columns == nil {
		var first []vertex
		for _, pair := range swap {
			if pair.from < pair.to {
				first, isTaken[pair.from] = append(first, pair.from), true
			}
		}
		m.columns = append(m.columns, first)
	}
	if len(swap) != 2*len(m.columns[0]) {
		return false
	}
	column := make([]vertex, len(m.columns[0]))
	for i, x := range m.columns[0] {
		// One swap does not say which variable of a pair is in which block. The second does.
		if len(m.columns) == 2 && swap.of(x) == x {
			x = m.columns[1][i]
			m.columns[0][i], m.columns[1][i] = x, m.columns[0][i]
		}
		column[i] = swap.of(x)
		if isTaken[column[i]] {
			return false
		}
	}
	for _, x := range column {
		isTaken[x] = true
	}
	m.columns = append(m.columns, column)
	return true
}

func (m *matrix) row(i int) []vertex {
	row := make([]vertex, len(m.columns))
	for j, column := range m.columns {
		row[j] = column[i]
	}
	return row
}

// order breaks the symmetry of the blocks, one of which has leader. Unless they share out items, it sorts them by the row of leader.
func (b *breaker) order(m *matrix, leader vertex) {
	b.sorters = append(b.sorters, m)
	if rows := b.packingRows(m); len(rows) > 1 {
		b.orderPacking(m, rows)
		return
	}
	for _, column := range m.columns {
		if i := slices.Index(column, leader); i >= 0 {
			m.keys = []int{i}
		}
	}
	row := m.row(m.keys[0])
	for j, x := range row {
		b.pin(x)
		if j > 0 {
			b.orders = append(b.orders, ordering{row[j-1], x})
		}
	}
}

// sort puts the values of the columns in the order of their keys.
func (m *matrix) sort(values []intervals.Int) {
	blocks := make([][]intervals.Int, len(m.columns))
	for j, column := range m.columns {
		for _, x := range column {
			blocks[j] = append(blocks[j], values[x])
		}
	}
	slices.SortStableFunc(blocks, func(a, b []intervals.Int) int {
		for _, i := range m.keys {
			if sign := b[i].Cmp(a[i]); sign != 0 {
				return sign
			}
		}
		return 0
	})
	for j, column := range m.columns {
		for i, x := range column {
			values[x] = blocks[j][i]
		}
	}
}
