package fixpoint

import (
	"math/rand/v2"
	"slices"
)

// An Agenda is the set of functions that wait to be applied, and the choice among them.
// Any choice gives the same fixpoint. One that lets a function wait for ever can
// miss it where the state can rise for ever (Example 3).
type Agenda interface {
	// Add adds those of fs that are not waiting already. It does not keep the slice.
	Add(fs []Func)
	// Choose removes one function and returns it. The agenda is not empty.
	Choose() Func
	// Len returns the number of functions waiting.
	Len() int
}

// members records which functions are in an agenda.
type members []bool

// admit marks f, and reports whether it was absent.
func (m *members) admit(f Func) bool {
	if int(f) >= len(*m) {
		*m = append(*m, make([]bool, int(f)+1-len(*m))...)
	}
	absent := !(*m)[f]
	(*m)[f] = true
	return absent
}

// A Queue serves functions in order of arrival, so it is fair. The zero value is empty.
type Queue struct {
	// Shuffle, if set, orders the functions that arrive together.
	Shuffle *rand.Rand

	funcs   []Func // those from head on are waiting
	head    int
	waiting members
}

// Add implements [Agenda].
func (q *Queue) Add(fs []Func) {
	if q.head > len(q.funcs)/2 {
		q.funcs, q.head = slices.Delete(q.funcs, 0, q.head), 0
	}
	first := len(q.funcs)
	for _, f := range fs {
		if q.waiting.admit(f) {
			q.funcs = append(q.funcs, f)
		}
	}
	if batch := q.funcs[first:]; q.Shuffle != nil {
		q.Shuffle.Shuffle(len(batch), func(i, j int) { batch[i], batch[j] = batch[j], batch[i] })
	}
}

// Choose implements [Agenda].
func (q *Queue) Choose() Func {
	f := q.funcs[q.head]
	q.head++
	q.waiting[f] = false
	return f
}

// Len implements [Agenda].
func (q *Queue) Len() int { return len(q.funcs) - q.head }

// Random returns the agenda that makes the algorithm's free choices at random: any
// waiting function for CI and CII, and the order within a batch for CIQ and CIIQ.
// The same seed gives the same choices.
func Random(a Algorithm, seed uint64) Agenda {
	source := rand.New(rand.NewPCG(seed, 0))
	if a.IsQueued() {
		return &Queue{Shuffle: source}
	}
	return &bag{source: source}
}

// A bag serves any waiting function with equal chance.
type bag struct {
	source  *rand.Rand
	funcs   []Func
	waiting members
}

func (b *bag) Add(fs []Func) {
	for _, f := range fs {
		if b.waiting.admit(f) {
			b.funcs = append(b.funcs, f)
		}
	}
}

func (b *bag) Choose() Func {
	i, last := b.source.IntN(len(b.funcs)), len(b.funcs)-1
	f := b.funcs[i]
	b.funcs[i], b.funcs = b.funcs[last], b.funcs[:last]
	b.waiting[f] = false
	return f
}

func (b *bag) Len() int { return len(b.funcs) }
