package simplex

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
