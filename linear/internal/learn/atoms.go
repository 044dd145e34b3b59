package learn

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// An atom is the question "x ≥ threshold?". One comes into being when a conflict first involves it.
type atom struct {
	activity  float64
	threshold model.Word
	x         cuts.Var
	place     int32 // in the heap, or -1
	wasTrue   bool  // in the last conflict
}

type atomID int32

// An atomKey names the atom x ≥ threshold.
type atomKey struct {
	threshold model.Word
	x         cuts.Var
}

// atoms keeps the atoms in a heap by activity: a count of conflicts in which recent ones weigh more.
type atoms struct {
	all  []atom
	heap []atomID
	bump float64

	base  []model.Word // by variable: the threshold at index 0 of its table
	table [][]atomID   // by variable: 1 + the atom of each of its first thresholds
	rest  map[atomKey]atomID
}

const (
	decay     = 0.95    // the weight of a conflict beside the next
	tableSize = 1 << 12 // thresholds of one variable that are found without the map
)

func newAtoms(low []model.Word) atoms {
	a := atoms{bump: 1, table: make([][]atomID, len(low)/2), rest: map[atomKey]atomID{}}
	for s := 0; s < len(low); s += 2 {
		a.base = append(a.base, max(low[s], -model.Large))
	}
	return a
}

// find returns the atom of a key, which it makes if need be.
func (a *atoms) find(key atomKey) atomID {
	fresh := atomID(len(a.all)) + 1
	id := fresh
	if offset := key.threshold - a.base[key.x]; 0 <= offset && offset < tableSize {
		t := &a.table[key.x]
		if *t = append(*t, make([]atomID, max(int(offset)+1-len(*t), 0))...); (*t)[offset] == 0 {
			(*t)[offset] = fresh
		}
		id = (*t)[offset]
	} else if known, ok := a.rest[key]; ok {
		id = known
	} else {
		a.rest[key] = fresh
	}
	if id == fresh {
		a.all = append(a.all, atom{threshold: key.threshold, x: key.x, place: -1})
	}
	return id - 1
}

// involve raises the activity of a literal's atom.
func (a *atoms) involve(l literal) {
	key := atomKey{l.low, l.side.Var()}
	if l.side.IsMinus() {
		key.threshold = 1 - l.low
	}
	id := a.find(key)
	a.all[id].activity += a.bump
	a.all[id].wasTrue = !l.side.IsMinus()
	a.push(id)
}

// age makes all conflicts so far count for less than the next.
func (a *atoms) age() {
	const huge = 1e100
	if a.bump /= decay; a.bump > huge {
		for i := range a.all {
			a.all[i].activity /= huge
		}
		a.bump /= huge
	}
}

// push puts an atom in the heap, or moves it up if it is there.
func (a *atoms) push(id atomID) {
	at := &a.all[id]
	i := at.place
	if i < 0 {
		i, a.heap = int32(len(a.heap)), append(a.heap, id)
	}
	for ; i > 0 && a.all[a.heap[(i-1)/2]].activity < at.activity; i = (i - 1) / 2 {
		a.put(i, a.heap[(i-1)/2])
	}
	a.put(i, id)
}

func (a *atoms) put(i int32, id atomID) { a.heap[i], a.all[id].place = id, i }

// pop removes the most active atom.
func (a *atoms) pop() atomID {
	top, last := a.heap[0], a.heap[len(a.heap)-1]
	a.heap = a.heap[:len(a.heap)-1]
	i, n := int32(0), int32(len(a.heap))
	for child := int32(1); child < n; i, child = child, 2*child+1 {
		if child+1 < n && a.all[a.heap[child+1]].activity > a.all[a.heap[child]].activity {
			child++
		}
		if a.all[a.heap[child]].activity <= a.all[last].activity {
			break
		}
		a.put(i, a.heap[child])
	}
	if n > 0 {
		a.put(i, last)
	}
	a.all[top].place = -1
	return top
}
