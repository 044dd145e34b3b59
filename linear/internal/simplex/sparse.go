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

// lists is a family of short sparse vectors in one slice, which is quick to
// copy. A list that outgrows its room moves to the end.
type lists struct {
	spans []span
	terms []term
}

type span struct{ start, end, limit int32 }

func (l *lists) reset(n int) { l.spans, l.terms = zeroed(l.spans, n), l.terms[:0] }

func (l *lists) at(i int32) []term { return l.terms[l.spans[i].start:l.spans[i].end] }

// open makes list i empty, with room for size terms.
func (l *lists) open(i, size int32) {
	start := int32(len(l.terms))
	l.terms = resize(l.terms, int(start+size))
	l.spans[i] = span{start, start, start + size}
}

func (l *lists) push(i int32, t term) {
	s := &l.spans[i]
	if s.end == s.limit {
		l.grow(i)
	}
	l.terms[s.end] = t
	s.end++
}

func (l *lists) grow(i int32) {
	old := l.at(i)
	l.open(i, 2*int32(len(old))+4)
	l.spans[i].end += int32(copy(l.terms[l.spans[i].start:], old))
}

// remove deletes the term with the given index from list i and returns its value.
func (l *lists) remove(i, index int32) float64 {
	list := l.at(i)
	for k, t := range list {
		if t.index == index {
			list[k] = list[len(list)-1]
			l.spans[i].end--
			return t.value
		}
	}
	return 0
}

func (l *lists) copyFrom(src *lists) {
	assign(&l.spans, src.spans)
	assign(&l.terms, src.terms)
}

// transpose makes l the transpose of the square src, in which each list that is
// not empty has room for spare more terms.
func (l *lists) transpose(src *lists, spare int32) {
	l.reset(len(src.spans))
	for i := range int32(len(src.spans)) {
		for _, t := range src.at(i) {
			l.spans[t.index].limit++
		}
	}
	end := int32(0)
	for i, s := range l.spans {
		size := s.limit + spare*min(s.limit, 1)
		l.spans[i] = span{end, end, end + size}
		end += size
	}
	l.terms = resize(l.terms, int(end))
	for i := range int32(len(src.spans)) {
		for _, t := range src.at(i) {
			s := &l.spans[t.index]
			l.terms[s.end] = term{i, t.value}
			s.end++
		}
	}
}

// begin makes list i empty and the last in memory, for extend.
func (l *lists) begin(i int32) { l.open(i, 0) }

// extend appends to list i, which must be the last in memory and full.
func (l *lists) extend(i int32, t term) {
	l.terms = append(l.terms, t)
	l.spans[i].end++
	l.spans[i].limit++
}
