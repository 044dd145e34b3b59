package simplex

import "math"

// searchLength is how many rows and columns offer a pivot before the best offer
// is taken.
const searchLength = 4

// denseShare is the share of nonzeros at which the nucleus counts as dense.
const denseShare = 0.4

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

// eliminateNucleus pivots on what the singletons have left, by Markowitz's rule
// while it is sparse.
func (e *eliminator) eliminateNucleus() {
	left := e.loadNucleus()
	for ; left > 0; left-- {
		if left > 4 && float64(e.nonzeros) > denseShare*float64(left)*float64(left) {
			e.eliminateDense()
			return
		}
		r, c := e.choose()
		if r < 0 {
			return
		}
		e.eliminate(r, c)
	}
}

// loadNucleus copies the columns that have no pivot yet, and returns their number.
func (e *eliminator) loadNucleus() (left int) {
	m, n := len(e.sizes), len(e.vars)
	if e.pivoted == n {
		return 0
	}
	e.cols.reset(n)
	e.upper.reset(n)
	e.byCol.reset(n, max(m, n))
	e.byRow.reset(m, max(m, n))
	e.multiplier, e.seen, e.stamp, e.nonzeros = zeroed(e.multiplier, m), zeroed(e.seen, m), 0, 0
	for c, length := range e.lengths {
		if length < 0 {
			continue
		}
		c, col := int32(c), e.matrix.col(e.vars[c])
		e.cols.open(c, length+4)
		e.upper.open(c, int32(len(col))+2)
		for _, t := range col {
			if e.sizes[t.index] < 0 {
				e.upper.push(c, t)
			} else {
				e.cols.push(c, t)
			}
		}
		e.byCol.move(c, length)
		e.nonzeros += int(length)
		e.work += int64(20 + 4*len(col))
	}
	for i, size := range e.sizes {
		if size > 0 {
			e.byRow.move(int32(i), size)
		}
	}
	e.work += int64(3 * m)
	return n - e.pivoted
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
		if stable := size >= pivotThreshold*top || others == 0 && size >= singletonThreshold*top; !stable || size < singular {
			continue
		}
		if fill := int64(others) * int64(len(col)-1); fill < best.fill || fill == best.fill && size > best.size {
			*best = offer{t.index, c, fill, size}
		}
	}
	e.work += int64(10 + 3*len(col))
}

// eliminate pivots on row r and column c of the nucleus.
func (e *eliminator) eliminate(r, c int32) {
	e.nonzeros -= len(e.cols.at(c)) + int(e.sizes[r]) - 1
	inverse := 1 / e.cols.remove(c, r)
	e.byCol.move(c, -1)
	e.byRow.move(r, -1)
	e.beginPivot(r, c, inverse)
	for _, t := range e.upper.at(c) {
		e.lu.cols.extend(r, t)
	}
	for _, t := range e.cols.at(c) {
		e.sizes[t.index]--
		if multiplier := t.value * inverse; math.Abs(t.value) > negligible && multiplier != 0 {
			e.multiplier[t.index] = multiplier
			e.lu.lower.cols.extend(r, term{t.index, multiplier})
		}
	}
	multipliers := e.lu.lower.cols.at(r)
	for _, t := range e.rows.at(r) {
		j := t.index
		if e.byCol.count[j] < 0 {
			continue
		}
		if value := e.cols.remove(j, r); math.Abs(value) > negligible {
			e.upper.push(j, term{r, value})
			if len(multipliers) > 0 {
				e.combine(j, -value, multipliers)
			}
		}
		e.byCol.move(j, int32(len(e.cols.at(j))))
		e.work += 30
	}
	for _, t := range e.cols.at(c) {
		e.multiplier[t.index] = 0
		e.byRow.move(t.index, e.sizes[t.index])
		e.work += 15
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
			e.nonzeros++
			e.work += 10
		}
	}
	e.work += int64(2*len(col) + len(multipliers))
}

// eliminateDense finishes a nucleus that has filled in, where a search for
// sparse pivots costs more than it saves. It takes the shortest columns first,
// and applies the new columns of L to each in a full vector.
func (e *eliminator) eliminateDense() {
	rows := e.queue[:0]
	for i, size := range e.sizes {
		if size > 0 {
			rows = append(rows, int32(i))
		}
	}
	e.queue = rows
	f, v, done := e.lu, e.multiplier, 0 // rows[:done] have their pivots
	for _, first := range e.byCol.first[1:] {
		for c := first; c >= 0 && done < len(rows); c = e.byCol.next[c] {
			addMultiple(v, e.cols.at(c), 1)
			for _, r := range rows[:done] {
				if v[r] != 0 {
					e.work += int64(substitute(v, r, 1, f.lower.cols.at(r)))
				}
			}
			if k := e.densePivot(rows[done:]); k >= 0 {
				r := rows[done+k]
				rows[done+k], rows[done] = rows[done], r
				e.beginPivot(r, c, 1/v[r])
				for _, t := range e.upper.at(c) {
					f.cols.extend(r, t)
				}
				for _, i := range rows {
					if i != r && math.Abs(v[i]) > negligible {
						e.place(r, term{i, v[i]})
					}
				}
				done++
			}
			for _, i := range rows {
				v[i] = 0
			}
			e.work += 8 * int64(len(rows))
		}
	}
}

// densePivot returns the place in rows of the shortest row with a stable pivot
// in e.multiplier, or −1 if there is none.
func (e *eliminator) densePivot(rows []int32) int {
	best, least := -1, singular
	for _, i := range rows {
		if size := pivotThreshold * math.Abs(e.multiplier[i]); size > least {
			least = size
		}
	}
	for k, i := range rows {
		if math.Abs(e.multiplier[i]) >= least && (best < 0 || e.sizes[i] < e.sizes[rows[best]]) {
			best = k
		}
	}
	return best
}
