package simplex

import "math"

const (
	// pivotThreshold is the least size of a pivot relative to its column.
	pivotThreshold = 0.1
	// singular is the size below which a column counts as dependent.
	singular = 1e-11
	// searchLength is how many rows and columns offer a pivot before the best
	// offer is taken.
	searchLength = 4
)

// buckets keeps items in doubly linked lists by their count of nonzeros.
type buckets struct {
	first, next, prev []int32
	count             []int32 // −1 for an item that is in no list
}

func (b *buckets) reset(items, maxCount int) {
	b.first, b.count = resize(b.first, maxCount+1), resize(b.count, items)
	b.next, b.prev = resize(b.next, items), resize(b.prev, items)
	for i := range b.first {
		b.first[i] = -1
	}
	for i := range b.count {
		b.count[i] = -1
	}
}

// move puts item i in the list for count, or in none if count is −1.
func (b *buckets) move(i, count int32) {
	if old := b.count[i]; old >= 0 {
		next, prev := b.next[i], b.prev[i]
		if prev >= 0 {
			b.next[prev] = next
		} else {
			b.first[old] = next
		}
		if next >= 0 {
			b.prev[next] = prev
		}
	}
	b.count[i] = count
	if count >= 0 {
		next := b.first[count]
		b.next[i], b.prev[i], b.first[count] = next, -1, i
		if next >= 0 {
			b.prev[next] = i
		}
	}
}

// An eliminator factorises a basis by Gaussian elimination with Markowitz's
// rule, which takes singletons first. It numbers the basic columns from 0.
type eliminator struct {
	vars       []variable
	cols       lists // what is left to eliminate
	rows       lists // its pattern by rows, in which finished columns linger
	upper      lists // the finished part of each column
	byCol      buckets
	byRow      buckets
	sizes      []int32
	multiplier []float64 // by row, during one elimination
	seen       []int32   // by row: the stamp of the last column that had it
	stamp      int32
	work       int64
}

// factorise rebuilds the factors and head from the states, and reports whether
// these formed a basis. If not, columns that are dependent or too many become
// nonbasic, and rows that are left without a pivot get their slacks.
func (lp *LP) factorise() (intact bool) {
	e, f, m := &lp.eliminator, &lp.lu, len(lp.y)
	f.lower, f.updates, f.etaTerms, f.order = f.lower[:0], f.updates[:0], f.etaTerms[:0], f.order[:0]
	f.inverse, f.rank, lp.head = resize(f.inverse, m), resize(f.rank, m), resize(lp.head, m)
	f.age, f.growth, f.wear = 0, 0, 0
	f.cols.reset(m)
	for i := range int32(m) {
		f.inverse[i], f.rank[i], lp.head[i] = 1, -1, lp.cols+i
	}
	e.load(lp)
	for range e.vars {
		r, c := e.choose()
		if r < 0 {
			break
		}
		lp.head[r] = e.vars[c]
		e.eliminate(f, r, c)
	}
	e.transpose(f)
	lp.work += e.work
	lp.factorsStale = false

	intact = len(f.order) == len(e.vars)
	for _, j := range e.vars {
		lp.state[j] = Free
	}
	for _, j := range lp.head {
		if j >= lp.cols && lp.state[j] != Basic {
			intact, lp.weight[j] = false, 1
		}
		lp.state[j] = Basic
	}
	return intact
}

// load copies the basic columns. Their entries in rows with a basic slack go
// straight to U.
func (e *eliminator) load(lp *LP) {
	m, slacks := len(lp.y), lp.state[lp.cols:]
	e.vars, e.sizes = e.vars[:0], zeroed(e.sizes, m)
	for j, s := range lp.state[:lp.cols] {
		if s == Basic {
			e.vars = append(e.vars, variable(j))
		}
	}
	n := len(e.vars)
	e.cols.reset(n)
	e.upper.reset(n)
	e.rows.reset(m)
	e.byCol.reset(n, max(m, n))
	e.byRow.reset(m, max(m, n))
	e.multiplier, e.seen, e.stamp = zeroed(e.multiplier, m), zeroed(e.seen, m), 0
	for c := range int32(n) {
		col := lp.col(e.vars[c])
		e.cols.open(c, int32(len(col)))
		e.upper.open(c, int32(len(col)))
		for _, t := range col {
			if slacks[t.index] == Basic {
				e.upper.push(c, t)
			} else {
				e.cols.push(c, t)
				e.sizes[t.index]++
			}
		}
		e.byCol.move(c, int32(len(e.cols.at(c))))
	}
	for i, size := range e.sizes {
		if size > 0 {
			e.rows.open(int32(i), size+2)
			e.byRow.move(int32(i), size)
		}
	}
	for c := range int32(n) {
		for _, t := range e.cols.at(c) {
			e.rows.push(t.index, term{index: c})
		}
	}
	e.work = int64(3*len(e.cols.terms) + 4*m + int(lp.cols)/4)
}

// An offer is a possible pivot with a bound on the fill it would cause.
type offer struct {
	row, col int32
	fill     int64
	size     float64
}

// choose returns the next pivot, or −1 if none is left.
func (e *eliminator) choose() (row, col int32) {
	best, searched := offer{row: -1, fill: math.MaxInt64}, 0
	enough := func(count int64) bool {
		searched++
		return best.row >= 0 && (searched >= searchLength || best.fill <= (count-1)*(count-1))
	}
	for count := 1; count < len(e.byCol.first); count++ {
		for c := e.byCol.first[count]; c >= 0; c = e.byCol.next[c] {
			if e.consider(&best, -1, c); enough(int64(count)) {
				return best.row, best.col
			}
		}
		for r := e.byRow.first[count]; r >= 0; r = e.byRow.next[r] {
			for _, t := range e.rows.at(r) {
				if e.byCol.count[t.index] >= 0 {
					e.consider(&best, r, t.index)
				}
			}
			if enough(int64(count)) {
				return best.row, best.col
			}
		}
	}
	return best.row, best.col
}

// consider improves best with the stable pivots of column c, only in the given
// row unless that is −1. A row's only entry changes no other column, so it may
// be much smaller.
func (e *eliminator) consider(best *offer, row, c int32) {
	col, top := e.cols.at(c), 0.0
	for _, t := range col {
		if size := math.Abs(t.value); size > top {
			top = size
		}
	}
	for _, t := range col {
		if row >= 0 && t.index != row {
			continue
		}
		size, others := math.Abs(t.value), e.byRow.count[t.index]-1
		if stable := size >= pivotThreshold*top || others == 0 && size >= 1e-4*top; !stable || size < singular {
			continue
		}
		if fill := int64(others) * int64(len(col)-1); fill < best.fill || fill == best.fill && size > best.size {
			*best = offer{t.index, c, fill, size}
		}
	}
	e.work += 2 * int64(len(col))
}

// eliminate pivots on row r and column c.
func (e *eliminator) eliminate(f *factors, r, c int32) {
	inverse := 1 / e.cols.remove(c, r)
	e.byCol.move(c, -1)
	e.byRow.move(r, -1)
	f.inverse[r], f.rank[r], f.order = inverse, int32(len(f.order)), append(f.order, r)
	f.cols.open(r, int32(len(e.upper.at(c))))
	f.cols.spans[r].end += int32(copy(f.cols.terms[f.cols.spans[r].start:], e.upper.at(c)))

	start := len(f.etaTerms)
	for _, t := range e.cols.at(c) {
		e.sizes[t.index]--
		if multiplier := -t.value * inverse; multiplier != 0 {
			e.multiplier[t.index] = multiplier
			f.etaTerms = append(f.etaTerms, term{t.index, multiplier})
		}
	}
	multipliers := f.etaTerms[start:]
	if len(multipliers) > 0 {
		f.lower = append(f.lower, eta{r, int32(start), int32(len(f.etaTerms))})
	}
	for _, t := range e.rows.at(r) {
		j := t.index
		if e.byCol.count[j] < 0 {
			continue
		}
		if value := e.cols.remove(j, r); math.Abs(value) > negligible {
			e.upper.push(j, term{r, value})
			if len(multipliers) > 0 {
				e.combine(j, value, multipliers)
			}
		}
		e.byCol.move(j, int32(len(e.cols.at(j))))
		e.work += 4
	}
	for _, t := range e.cols.at(c) {
		e.multiplier[t.index] = 0
		e.byRow.move(t.index, e.sizes[t.index])
	}
}

// combine adds value times the multipliers to column c.
func (e *eliminator) combine(c int32, value float64, multipliers []term) {
	e.stamp++
	col, seen, multiplier, stamp := e.cols.at(c), e.seen, e.multiplier, e.stamp
	for k, t := range col {
		col[k].value += value * multiplier[t.index]
		seen[t.index] = stamp
	}
	for _, t := range multipliers {
		if seen[t.index] != stamp {
			e.cols.push(c, term{t.index, value * t.value})
			e.rows.push(t.index, term{index: c})
			e.sizes[t.index]++
		}
	}
	e.work += int64(2*len(col) + len(multipliers))
}

// transpose builds the rows of U from its columns, with room for updates.
func (e *eliminator) transpose(f *factors) {
	clear(e.sizes)
	for _, t := range f.cols.terms {
		e.sizes[t.index]++
	}
	f.rows.reset(len(e.sizes))
	for i, size := range e.sizes {
		if size > 0 {
			f.rows.open(int32(i), size+4)
		}
	}
	for _, p := range f.order {
		for _, t := range f.cols.at(p) {
			f.rows.push(t.index, term{p, t.value})
		}
	}
	e.work += 3 * int64(len(f.cols.terms))
}
