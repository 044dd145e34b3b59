package engine

import "github.com/cinch-solver/cinch/linear/internal/model"

// A span is the place of one list among [lists].
type span struct{ start, count uint32 }

// lists holds many lists in one slice. A list that is full moves to its end.
type lists[E any] struct {
	items    []E
	capacity []uint32     // by owner
	moved    []relocation // in order
}

// A relocation is the place that a list was given when it was full.
type relocation struct {
	owner int32
	start uint32
}

// truncate drops the owners from n on, and takes back what space it can.
func (l *lists[E]) truncate(n int) {
	for last := len(l.moved) - 1; last >= 0 && int(l.moved[last].owner) >= n; last-- {
		l.items, l.moved = l.items[:l.moved[last].start], l.moved[:last]
	}
	l.capacity = l.capacity[:n]
}

func (l *lists[E]) of(s span) []E { return l.items[s.start:][:s.count] }

// add appends item to the list of owner, which lies at s.
func (l *lists[E]) add(owner int32, s *span, item E) {
	if s.count == l.capacity[owner] {
		start, room := len(l.items), 2*int(s.count)+2
		l.items = model.Roomy(l.items, room)[:start+room]
		copy(l.items[start:], l.of(*s))
		l.moved = append(l.moved, relocation{owner, uint32(start)})
		s.start, l.capacity[owner] = uint32(start), uint32(room)
	}
	l.items[s.start+s.count] = item
	s.count++
}

// layOut places lists that are still empty side by side, each with its capacity.
func (l *lists[E]) layOut(spanOf func(owner int) *span) {
	total := uint32(0)
	for owner, room := range l.capacity {
		spanOf(owner).start, total = total, total+room
	}
	l.items = make([]E, total)
}

// extend appends n copies of value to s.
func extend[E any](s []E, n int, value E) []E {
	s = model.Roomy(s, n)
	for range n {
		s = append(s, value)
	}
	return s
}
