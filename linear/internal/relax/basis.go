package relax

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A Basis is one of the simplex. It names its tight cuts, so it outlasts changes to the cuts, and serves a clone
// that has other ones. The cuts must be lemmas, which any engine can cite. The zero value is no basis.
type Basis struct {
	states []simplex.State // of the columns and the model's rows
	tight  []*cuts.Derivation
}

// Bytes returns the memory that b takes, which is 0 for no basis.
func (b Basis) Bytes() int { return len(b.states) + 8*len(b.tight) }

// firstCut returns the number of rows of the model, which come before the cuts.
func (r *Relaxation) firstCut() int {
	n := len(r.rows)
	for n > 0 && r.rows[n-1].isCut {
		n--
	}
	return n
}

// Basis returns the present one.
func (r *Relaxation) Basis() Basis {
	first, states := r.firstCut(), r.lp.AppendBasis(make([]simplex.State, 0, len(r.vars)+len(r.rows)))
	b := Basis{states: states[:len(r.vars)+first]}
	for i, state := range states[len(b.states):] {
		if state != simplex.Basic {
			b.tight = append(b.tight, r.rows[first+i].halves[upper].Derivation)
		}
	}
	return b
}

// SetBasis returns to b, and brings back those of its tight cuts that have left the simplex.
func (r *Relaxation) SetBasis(b Basis) {
	missing := make(map[*cuts.Derivation]bool, len(b.tight))
	for _, cut := range b.tight {
		missing[cut] = true
	}
	states := slices.Grow(slices.Clip(b.states), len(r.rows)-r.firstCut())
	for _, w := range r.rows[r.firstCut():] {
		state := simplex.Basic
		if cut := w.halves[upper].Derivation; missing[cut] {
			state, missing[cut] = simplex.AtUpper, false
		}
		states = append(states, state)
	}
	for _, cut := range b.tight {
		if missing[cut] && r.AddCut(cut, engine.NoSide) {
			states = append(states, simplex.AtUpper)
		}
	}
	r.work += 40 * fixpoint.Work(len(b.tight))
	r.lp.SetBasis(states)
}

// Age counts one more solution for each cut that is slack, and returns how many have been so at this many in a row, and how many cuts there are.
func (r *Relaxation) Age(idle int32) (old, all int) {
	first := r.firstCut()
	for i := first; i < len(r.rows); i++ {
		w := &r.rows[i]
		w.idle++
		if r.lp.RowState(simplex.Row(i)) != simplex.Basic {
			w.idle = 0
		}
		if w.idle >= idle {
			old++
		}
	}
	return old, len(r.rows) - first
}

// Retire counts one more solution, and removes and returns the cuts that have now been slack at this many in a row. With 0 that is all of them.
func (r *Relaxation) Retire(idle int32) (retired []*cuts.Derivation) {
	if old, _ := r.Age(idle); old == 0 {
		return nil
	}
	drop, kept := make([]bool, len(r.rows)), r.rows[:0]
	for i, w := range r.rows {
		drop[i] = w.isCut && w.idle >= idle
		if drop[i] {
			retired = append(retired, w.halves[upper].Derivation)
		} else {
			kept = append(kept, w)
		}
	}
	clear(r.rows[len(kept):])
	r.rows = kept
	r.lp.RemoveRows(drop)
	return retired
}
