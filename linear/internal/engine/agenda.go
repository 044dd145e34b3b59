package engine

import (
	"math/bits"
	"slices"

	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A rankedAgenda is the default choose. A function that has woken itself goes again at
// once, while its data is at hand. Otherwise the lowest bucket that is not empty is
// served, in order of arrival. order.go says which bucket a function belongs in.
//
// A strict priority could starve the one function that would fail (Apt's Example 3),
// so now and then everything that waits is served once, ahead of all newcomers.
type rankedAgenda struct {
	place     func([]fixpoint.Func, []bucket) // says where each should wait, which may change while it does
	prefetch  func([]fixpoint.Func)           // is told of each batch
	isBatched bool                            // functions leave a bucket in batches, which newcomers do not overtake

	entries []entry         // by function
	arrived []fixpoint.Func // added, and not filed in a bucket yet
	places  []bucket        // scratch, for arrived
	batch   []fixpoint.Func // out of their bucket; those from next on still wait
	next    int
	last    fixpoint.Func
	waiting int
	served  int // since the last round of overdue functions

	buckets []list   // bucket 0 holds the overdue functions
	filled  []uint64 // a bit for each bucket that is not empty
	summary []uint64 // a bit for each word of filled that is not 0
	lowest  int      // no word of summary before this one is set
	cells   []cell   // cell 0 ends a list
	free    int32    // a list of unused cells
	filed   int      // cells in use
}

type bucket int32

const (
	overdue bucket = 0
	urgent  bucket = 1
	unfiled bucket = 1<<31 - 1
)

type entry struct {
	bucket           bucket // a cell in any other bucket is stale
	waiting, arrived bool
}

type list struct{ head, tail int32 }

type cell struct {
	f    fixpoint.Func
	next int32
}

// reset makes room for this many buckets in an agenda that is empty.
func (a *rankedAgenda) reset(buckets bucket) {
	a.buckets, a.last = make([]list, buckets), noFunc
	a.filled, a.summary = make([]uint64, buckets/64+1), make([]uint64, buckets/64/64+1)
	a.cells, a.free, a.filed, a.lowest = append(a.cells[:0], cell{}), 0, 0, 0
}

func (a *rankedAgenda) Len() int { return a.waiting }

func (a *rankedAgenda) Add(fs []fixpoint.Func) {
	n, waiting := len(a.arrived), a.waiting
	arrived := model.Roomy(a.arrived, len(fs))[:n+len(fs)]
	for _, f := range fs {
		e := &a.entries[f]
		arrived[n] = f
		n, waiting = n+oneIf(!e.arrived), waiting+oneIf(!e.waiting)
		e.waiting, e.arrived = true, true
	}
	a.arrived, a.waiting = arrived[:n], waiting
}

// oneIf counts without a branch, for conditions that the processor cannot predict.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func (a *rankedAgenda) Choose() fixpoint.Func {
	a.served++
	isRoundDue := a.served > 1024+16*a.waiting && a.buckets[overdue].head == 0
	if a.last == noFunc || !a.entries[a.last].waiting || isRoundDue || a.buckets[overdue].head != 0 {
		a.last = a.popNext(isRoundDue)
	}
	a.entries[a.last].waiting, a.entries[a.last].bucket = false, unfiled
	if a.waiting--; a.waiting == 0 { // leave nothing stale, since functions may now be removed
		for a.filed > 0 {
			a.popCell()
		}
		for _, f := range a.arrived {
			a.entries[f].arrived = false
		}
		a.arrived = a.arrived[:0]
	}
	return a.last
}

// popNext takes the next function of the batch, or else the first of the lowest bucket.
func (a *rankedAgenda) popNext(isRoundDue bool) fixpoint.Func {
	if a.next < len(a.batch) {
		a.next++
		return a.batch[a.next-1]
	}
	a.fileArrivals()
	if isRoundDue {
		a.startRound()
	}
	f := a.popLowest()
	if a.isBatched {
		a.startBatch(f)
	}
	return f
}

// startBatch takes some of the functions that follow first out of its bucket. The fewer wait,
// the more their order matters, so a batch is at most a 64th of them.
func (a *rankedAgenda) startBatch(first fixpoint.Func) {
	b := a.entries[first].bucket
	a.batch, a.next, a.entries[first].bucket = append(a.batch[:0], first), 1, overdue
	for len(a.batch) < min(batchSize, a.waiting/64) && a.buckets[b].head != 0 {
		if f, _ := a.popCell(); a.entries[f].bucket == b {
			a.batch, a.entries[f].bucket = append(a.batch, f), overdue // so that it is not filed again
		}
	}
	if len(a.batch) > 1 {
		a.prefetch(a.batch)
	}
}

// fileArrivals puts each new arrival in its bucket, or moves it to a lower one than it is in.
func (a *rankedAgenda) fileArrivals() {
	a.places = slices.Grow(a.places[:0], len(a.arrived))[:len(a.arrived)]
	a.place(a.arrived, a.places)
	for i, f := range a.arrived {
		e := &a.entries[f]
		if e.arrived = false; e.waiting && a.places[i] < e.bucket {
			a.file(f, a.places[i])
		}
	}
	a.arrived = a.arrived[:0]
}

// startRound makes every waiting function overdue, keeping their order.
func (a *rankedAgenda) startRound() {
	for range a.waiting {
		f := a.popLowest()
		a.entries[f].bucket, a.arrived = unfiled, append(a.arrived, f)
	}
	for _, f := range a.arrived {
		a.file(f, overdue)
	}
	a.arrived, a.served = a.arrived[:0], 0
}

func (a *rankedAgenda) file(f fixpoint.Func, b bucket) {
	if a.free == 0 {
		a.free, a.cells = int32(len(a.cells)), append(model.Roomy(a.cells, 1), cell{})
	}
	c, l := a.free, &a.buckets[b]
	a.free, a.cells[c] = a.cells[c].next, cell{f: f}
	if l.head == 0 {
		l.head = c
		a.filled[b>>6] |= 1 << (b & 63)
		a.summary[b>>12] |= 1 << (b >> 6 & 63)
		a.lowest = min(a.lowest, int(b>>12))
	} else {
		a.cells[l.tail].next = c
	}
	l.tail, a.entries[f].bucket = c, b
	a.filed++
}

func (a *rankedAgenda) popLowest() fixpoint.Func {
	for {
		if f, b := a.popCell(); a.entries[f].bucket == b {
			return f
		}
	}
}

func (a *rankedAgenda) popCell() (fixpoint.Func, bucket) {
	for a.summary[a.lowest] == 0 {
		a.lowest++
	}
	word := a.lowest<<6 + bits.TrailingZeros64(a.summary[a.lowest])
	b := bucket(word<<6 + bits.TrailingZeros64(a.filled[word]))
	l := &a.buckets[b]
	c := l.head
	l.head, a.cells[c].next, a.free = a.cells[c].next, a.free, c
	a.filed--
	if l.head == 0 {
		if a.filled[word] &= a.filled[word] - 1; a.filled[word] == 0 {
			a.summary[a.lowest] &= a.summary[a.lowest] - 1
		}
	}
	return a.cells[c].f, b
}
