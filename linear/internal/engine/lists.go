package engine

import "github.com/cinch-solver/cinch/linear/internal/model"

// A span is the place of one side's list among [lists].
type span struct{ start, count uint32 }

// lists holds a list for each side in one slice. A list that is full moves to its end.
type lists[E any] struct {
	items    []E
	capacity []uint32 // by side
}

func (l *lists[E]) of(s span) []E { return l.items[s.start:][:s.count] }

// add appends item to the list of side, which lies at s.
func (l *lists[E]) add(side model.Side, s *span, item E) {
	if s.count == l.capacity[side] {
		start, room := len(l.items), 2*int(s.count)+2
		l.items = model.Roomy(l.items, room)[:start+room]
		copy(l.items[start:], l.of(*s))
		s.start, l.capacity[side] = uint32(start), uint32(room)
	}
	l.items[s.start+s.count] = item
	s.count++
}

// layOut places lists that are still empty side by side, each with its capacity.
func (l *lists[E]) layOut(spanOf func(model.Side) *span) {
	total := uint32(0)
	for side, room := range l.capacity {
		spanOf(model.Side(side)).start, total = total, total+room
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
