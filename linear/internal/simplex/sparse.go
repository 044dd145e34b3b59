package simplex

import "math"

// A term is one nonzero of a sparse vector.
type term struct {
	index int32
	value float64
}

// significant returns 1 if |v| exceeds negligible and otherwise 0, without a
// branch, which would be mispredicted half the time.
func significant(v float64) int {
	return int((math.Float64bits(negligible) - math.Float64bits(v)&^(1<<63)) >> 63)
}

func addMultiple(v []float64, terms []term, factor float64) {
	for _, t := range terms {
		v[t.index] += factor * t.value
	}
}

func dot(v []float64, terms []term) (sum float64) {
	for _, t := range terms {
		sum += v[t.index] * t.value
	}
	return sum
}

// A vector has a value for each row, and a list of the rows where that may be
// nonzero. A solve leaves each row in the list at most once.
type vector struct {
	values  []float64
	index   []int32 // may be incomplete once it is as long as values
	density float64 // a running mean of the share of nonzeros that solves left
}

// reset makes v a vector of n zeros.
func (v *vector) reset(n int) { v.values, v.index = zeroed(v.values, n), resize(v.index, n)[:0] }

func (v *vector) clear() {
	if 8*len(v.index) >= len(v.values) {
		clear(v.values)
	} else {
		for _, i := range v.index {
			v.values[i] = 0
		}
	}
	v.index = v.index[:0]
}

// add adds factor times the terms.
func (v *vector) add(terms []term, factor float64) {
	addMultiple(v.values, terms, factor)
	if len(v.index) < len(v.values) {
		for _, t := range terms {
			v.index = append(v.index, t.index)
		}
	}
}

// addAt adds to one value of a vector that lists just its nonzeros, and keeps it so.
func (v *vector) addAt(i int32, change float64) {
	old := v.values[i]
	if old == 0 {
		v.index = append(v.index, i)
	}
	v.values[i] = old + change
	if old == -change {
		v.values[i] = negligible * negligible // a zero would be listed again
	}
}

// reindex lists the significant values by a pass over all, and zeroes the rest.
func (v *vector) reindex() {
	values, index, n := v.values, v.index[:len(v.values)], 0
	for i, value := range values {
		keep := significant(value)
		values[i] = math.Float64frombits(math.Float64bits(value) & uint64(-keep))
		index[n] = int32(i)
		n += keep
	}
	v.index = index[:n]
}

// terms returns the significant values, in the memory of buf.
func (v *vector) terms(buf []term) []term {
	buf = resize(buf, len(v.index))
	n := 0
	for _, i := range v.index {
		buf[n] = term{i, v.values[i]}
		n += significant(v.values[i])
	}
	return buf[:n]
}
