package cuts

import (
	"cmp"
	"container/heap"
	"slices"
)

// growthBits is how far elimination lets coefficients outgrow the product of two in the rows.
const growthBits = 32

// equalitiesOf returns those of the bands that leave their left side one value.
func equalitiesOf(bands []band) []band {
	var found []band
	for _, b := range bands {
		if b.isEquality() {
			found = append(found, b)
		}
	}
	return found
}

// A matrix is a system of equalities under Gauss–Jordan elimination. Every new row is
// divided by its gcd, and a right side that the gcd does not divide is a contradiction.
// A pivot of ±1 loses no fact about divisibility, so the smallest pivots go first.
type matrix struct {
	*separator
	budget *budget

	rows    []band    // the zero band once a row is dropped
	waiting rankHeap  // rows with no pivot yet; a row that changes is listed again
	done    []bool    // by row: it has a pivot or is dropped
	members [][]int32 // by column: the waiting rows that have it, and some that had
	weight  []effort  // by column: the total length of the waiting rows that have it
	pivots  []pivot

	common []overlap // scratch
}

// A pivot is a variable that its row has removed from all the rows that were waiting.
type pivot struct {
	row int32
	x   Var
}

// eliminateEqualities brings rows, which it overwrites, to reduced echelon form.
func (s *separator) eliminateEqualities(b *budget, rows []band) {
	if len(rows) < 2 || !b.poll() {
		return
	}
	m := matrix{
		separator: s, budget: b, rows: rows, done: make([]bool, len(rows)),
		members: make([][]int32, s.columns), weight: make([]effort, s.columns),
	}
	for i := range rows {
		m.list(int32(i), nil)
	}
	m.forward()
	m.backward()
}

// forward gives each row a pivot. Taking the shortest row first joins a chain from
// pieces of like size, in n·log n terms where working from one end would take n².
func (m *matrix) forward() {
	for len(m.waiting) > 0 && m.budget.poll() {
		next := heap.Pop(&m.waiting).(rank)
		i := next.place()
		if m.done[i] || next != rankOf(len(m.rows[i].terms()), i) {
			continue
		}
		m.done[i] = true
		m.weigh(m.rows[i].terms(), -1)
		p := pivot{i, m.choosePivot(m.rows[i].terms())}
		m.pivots = append(m.pivots, p)
		for _, j := range m.members[m.column(p.x)] {
			if m.done[j] {
				continue
			}
			if old := m.rows[j].terms(); m.substitute(p, j) {
				m.weigh(old, -1)
				m.list(j, old)
			}
		}
	}
}

// backward removes the later pivots from each row, from the last row to the first.
func (m *matrix) backward() {
	later := make(map[Var]pivot)
	for _, p := range slices.Backward(m.pivots) {
		if !m.budget.poll() {
			return
		}
		for _, t := range m.rows[p.row].terms() {
			if q, found := later[t.Var]; found && m.rows[p.row] != (band{}) {
				m.substitute(q, p.row)
			}
		}
		if m.rows[p.row] != (band{}) {
			later[p.x] = p
		}
	}
}

// list makes row i wait for a pivot, unless it is dropped. It is already a member of the columns of old.
func (m *matrix) list(i int32, old []Term) {
	if m.rows[i] == (band{}) {
		m.done[i] = true
		return
	}
	terms := m.rows[i].terms()
	for _, t := range terms {
		if !has(old, t.Var) {
			c := m.column(t.Var)
			m.members[c] = append(m.members[c], i)
		}
	}
	m.weigh(terms, +1)
	heap.Push(&m.waiting, rankOf(len(terms), i))
}

// weigh adds a row's length to the weight of its columns, or takes it away.
func (m *matrix) weigh(terms []Term, sign effort) {
	for _, t := range terms {
		m.weight[m.column(t.Var)] += sign * effort(len(terms))
	}
}

// choosePivot returns the variable with the smallest coefficient, and of those the one
// that is cheapest to eliminate. A variable that no waiting row has comes last unless its
// coefficient is ±1: as a pivot it would keep what the row says of divisibility from them.
func (m *matrix) choosePivot(terms []Term) Var {
	isolates := func(t Term) int {
		if m.weight[m.column(t.Var)] == 0 && !t.Coef.Abs().Equal(one) {
			return 1
		}
		return 0
	}
	return slices.MinFunc(terms, func(a, b Term) int {
		return cmp.Or(
			cmp.Compare(isolates(a), isolates(b)),
			a.Coef.Abs().Cmp(b.Coef.Abs()),
			cmp.Compare(m.weight[m.column(a.Var)], m.weight[m.column(b.Var)]),
		)
	}).Var
}

// substitute removes the variable of p from row i, and reports whether the row changed.
// It drops a row that is left with no terms, or with coefficients too large to be of use.
func (m *matrix) substitute(p pivot, i int32) bool {
	source, target := m.rows[p.row].terms(), m.rows[i].terms()
	if !has(target, p.x) || !m.budget.poll() || !m.budget.spend(cost(source)+cost(target)) {
		return false
	}
	m.common = overlaps(m.common[:0], source, target)
	at := slices.IndexFunc(m.common, func(o overlap) bool { return source[o.p].Var == p.x })
	row := eliminate(m.rows[p.row], m.rows[i], m.common[at])
	m.checkGap(row)
	for _, half := range row {
		if canHelp(m.common) && m.isSmallEnough(half) || len(row.terms()) == 0 {
			m.enter(half, true)
		}
	}
	if len(row.terms()) == 0 || width(row.terms()) > 2*m.widest+growthBits {
		row = band{}
	}
	m.rows[i] = row
	return true
}

// has reports whether x occurs in the tidy terms.
func has(terms []Term, x Var) bool {
	_, found := slices.BinarySearchFunc(terms, x, func(t Term, x Var) int { return cmp.Compare(t.Var, x) })
	return found
}

// A rankHeap is a [heap.Interface] with the least rank on top.
type rankHeap []rank

func (h *rankHeap) Len() int           { return len(*h) }
func (h *rankHeap) Less(i, j int) bool { return (*h)[i] < (*h)[j] }
func (h *rankHeap) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *rankHeap) Push(r any)         { *h = append(*h, r.(rank)) }

func (h *rankHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
