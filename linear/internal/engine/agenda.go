package engine

import (
	"math/bits"

	"github.com/cinch-solver/cinch/fixpoint"
)

// A rankedAgenda is the default choose. It serves the lowest bucket that is not
// empty, and each bucket in order of arrival. order.go assigns the buckets.
//
// A strict priority could starve the one function that would fail (Apt's Example 3),
// so now and then everything that waits is served once, ahead of all newcomers.
type rankedAgenda struct {
	entries []entry // by function
	buckets []list
	filled  []uint64 // a bit for each bucket that is not empty
	summary []uint64 // a bit for each word of filled that is not 0
	lowest  int      // no word of summary before this one is set
	overdue list
	waiting int
	served  int // since the last round of overdue functions

	rankedSize int // of the engine, when the buckets were assigned
}

type entry struct {
	bucket  bucket
	next    fixpoint.Func // in its list
	waiting bool
}

type bucket int32

// A list is a queue of functions, linked through their entries.
type list struct {
	head, tail fixpoint.Func
	length     int32
}

// reset makes room for this many buckets in an agenda that is empty.
func (a *rankedAgenda) reset(buckets bucket) {
	a.buckets = make([]list, buckets)
	a.filled = make([]uint64, buckets/64+1)
	a.summary = make([]uint64, buckets/64/64+1)
}

func (a *rankedAgenda) Len() int { return a.waiting }

func (a *rankedAgenda) Add(fs []fixpoint.Func) {
	for _, f := range fs {
		e := &a.entries[f]
		if e.waiting {
			continue
		}
		e.waiting = true
		a.waiting++
		b := uint(e.bucket)
		a.push(&a.buckets[b], f)
		a.filled[b/64] |= 1 << (b % 64)
		a.summary[b/64/64] |= 1 << (b / 64 % 64)
		a.lowest = min(a.lowest, int(b/64/64))
	}
}

func (a *rankedAgenda) Choose() fixpoint.Func {
	if a.served++; a.served > 1024+16*a.waiting && a.overdue.length == 0 {
		a.served = 0
		for range a.waiting {
			a.push(&a.overdue, a.popLowest())
		}
	}
	var f fixpoint.Func
	if a.overdue.length > 0 {
		f = a.pop(&a.overdue)
	} else {
		f = a.popLowest()
	}
	a.entries[f].waiting = false
	a.waiting--
	return f
}

func (a *rankedAgenda) popLowest() fixpoint.Func {
	for a.summary[a.lowest] == 0 {
		a.lowest++
	}
	word := 64*a.lowest + bits.TrailingZeros64(a.summary[a.lowest])
	l := &a.buckets[64*word+bits.TrailingZeros64(a.filled[word])]
	if l.length == 1 {
		if a.filled[word] &= a.filled[word] - 1; a.filled[word] == 0 {
			a.summary[a.lowest] &= a.summary[a.lowest] - 1
		}
	}
	return a.pop(l)
}

func (a *rankedAgenda) push(l *list, f fixpoint.Func) {
	if l.length == 0 {
		l.head = f
	} else {
		a.entries[l.tail].next = f
	}
	l.tail = f
	l.length++
}

func (a *rankedAgenda) pop(l *list) fixpoint.Func {
	f := l.head
	l.head = a.entries[f].next
	l.length--
	return f
}
