package simplex

import "math"

const (
	// pivotThreshold is the least size of a pivot relative to its column.
	pivotThreshold = 0.1
	// singletonThreshold is the same for a row's only entry.
	singletonThreshold = 1e-4
	// singular is the size below which a column counts as dependent.
	singular = 1e-11
)

// An eliminator factorises a basis by Gaussian elimination: first the slacks,
// then the columns and rows with one entry, which need no arithmetic, and then
// the rest, the nucleus. It numbers the basic columns from 0.
type eliminator struct {
	matrix *matrix
	lu     *factors
	head   []variable

	vars    []variable
	pivoted int     // how many of them have a pivot
	lengths []int32 // by column: its entries in rows without a pivot, or −1 if it has one
	sizes   []int32 // the same by row
	rows    lists   // the pattern of what is left, in which finished columns linger
	queue   []int32

	cols       lists // what is left of the nucleus
	upper      lists // the finished part of each of its columns
	nonzeros   int   // in cols
	byCol      buckets
	byRow      buckets
	multiplier []float64 // by row, during one elimination
	seen       []int32   // by row: the stamp of the last column that had it
	stamp      int32
	work       int64
}

// factorise rebuilds the factors and head from the states, and reports whether
// these formed a basis. If not, columns that are dependent or too many become
// nonbasic, and rows that are left without a pivot get their slacks.
func (lp *LP) factorise() (intact bool) {
	e := &lp.eliminator
	lp.lu.reset(len(lp.y))
	lp.head, lp.place = resize(lp.head, len(lp.y)), resize(lp.place, len(lp.x))
	e.matrix, e.lu, e.head = &lp.matrix, &lp.lu, lp.head
	e.load(lp.state)
	e.takeColumnSingletons()
	e.takeRowSingletons()
	e.eliminateNucleus()
	e.finish()
	lp.work += e.work
	lp.factorsStale, lp.scoresStale = false, true

	intact = e.pivoted == len(e.vars)
	for _, j := range e.vars {
		lp.state[j] = Free
	}
	for i, j := range lp.head {
		if j >= lp.cols && lp.state[j] != Basic {
			intact, lp.weight[j] = false, 1
		}
		lp.state[j], lp.place[j] = Basic, int32(i)
	}
	return intact
}

// load pivots on the basic slacks, and finds the pattern of the other rows.
func (e *eliminator) load(state []State) {
	a, f, m := e.matrix, e.lu, len(e.head)
	e.vars, e.lengths, e.sizes, e.pivoted = e.vars[:0], e.lengths[:0], zeroed(e.sizes, m), 0
	for i := range int32(m) {
		f.inverse[i], e.head[i] = 1, a.cols+i
		if state[a.cols+i] == Basic {
			e.sizes[i] = -1
			f.push(i)
		}
	}
	f.slacks = int32(len(f.order))
	e.work = int64(12*m + int(a.cols))
	for j, s := range state[:a.cols] {
		if s != Basic {
			continue
		}
		col, length := a.col(variable(j)), int32(0)
		for _, t := range col {
			if e.sizes[t.index] >= 0 {
				e.sizes[t.index]++
				length++
			}
		}
		e.vars, e.lengths = append(e.vars, variable(j)), append(e.lengths, length)
		e.work += int64(50 + 12*len(col))
	}
	e.rows.reset(m)
	for i, size := range e.sizes {
		if size > 0 {
			e.rows.open(int32(i), size+2)
		}
	}
	for c, j := range e.vars {
		for _, t := range a.col(j) {
			if e.sizes[t.index] > 0 {
				e.rows.push(t.index, term{int32(c), t.value})
			}
		}
	}
}

// beginPivot records a pivot on row r and column c, with empty columns of L and U.
func (e *eliminator) beginPivot(r, c int32, inverse float64) {
	e.head[r], e.sizes[r], e.lengths[c], e.lu.inverse[r] = e.vars[c], -1, -1, inverse
	e.pivoted++
	e.lu.push(r)
	e.lu.cols.begin(r)
	e.lu.lower.cols.begin(r)
}

// place puts a term of the column that pivots on r in U if the term's row is
// finished, and otherwise in L.
func (e *eliminator) place(r int32, t term) {
	if e.sizes[t.index] < 0 {
		e.lu.cols.extend(r, t)
	} else {
		e.lu.lower.cols.extend(r, term{t.index, t.value * e.lu.inverse[r]})
	}
}

// queueSingletons starts the queue with the places of the counts that are 1.
func (e *eliminator) queueSingletons(counts []int32) {
	e.queue = e.queue[:0]
	for k, count := range counts {
		if count == 1 {
			e.queue = append(e.queue, int32(k))
		}
	}
}

func (e *eliminator) takeColumnSingletons() {
	e.queueSingletons(e.lengths)
	for k := 0; k < len(e.queue); k++ {
		c, pivot := e.queue[k], term{}
		col := e.matrix.col(e.vars[c])
		for _, t := range col {
			if e.sizes[t.index] >= 0 {
				pivot = t
				break
			}
		}
		if math.Abs(pivot.value) < singular {
			continue
		}
		e.beginPivot(pivot.index, c, 1/pivot.value)
		for _, t := range col {
			if t.index != pivot.index {
				e.lu.cols.extend(pivot.index, t)
			}
		}
		for _, t := range e.rows.at(pivot.index) {
			if e.lengths[t.index]--; e.lengths[t.index] == 1 {
				e.queue = append(e.queue, t.index)
			}
		}
	}
}

func (e *eliminator) takeRowSingletons() {
	e.queueSingletons(e.sizes)
	for k := 0; k < len(e.queue); k++ {
		r, pivot := e.queue[k], term{}
		for _, t := range e.rows.at(r) {
			if e.lengths[t.index] >= 0 {
				pivot = t
				break
			}
		}
		col, least := e.matrix.col(e.vars[pivot.index]), singular
		for _, t := range col {
			if size := singletonThreshold * math.Abs(t.value); size > least && e.sizes[t.index] >= 0 {
				least = size
			}
		}
		if math.Abs(pivot.value) < least {
			continue
		}
		e.beginPivot(r, pivot.index, 1/pivot.value)
		for _, t := range col {
			if t.index == r {
				continue
			}
			e.place(r, t)
			if e.sizes[t.index] > 0 {
				if e.sizes[t.index]--; e.sizes[t.index] == 1 {
					e.queue = append(e.queue, t.index)
				}
			}
		}
	}
}

// finish gives the rows without a pivot their slacks, and builds the rows of
// both factors from their columns.
func (e *eliminator) finish() {
	f, l := e.lu, &e.lu.lower
	for i, size := range e.sizes {
		if size >= 0 {
			f.push(int32(i))
		}
	}
	l.copyFrom(&f.sequence)
	for _, p := range f.order[f.slacks:] {
		if s := l.cols.spans[p]; s.end > s.start {
			l.etas = append(l.etas, eta{p, s.start, s.end})
		}
	}
	f.rows.transpose(&f.cols, 4)
	for _, p := range f.order[f.slacks:] {
		f.split(p)
	}
	l.rows.transpose(&l.cols, 0)
	e.work += 5 * int64(len(f.cols.terms)+len(l.cols.terms))
}
