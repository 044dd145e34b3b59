package engine

import "github.com/cinch-solver/cinch/fixpoint"

// AddFinalReducer adds a costly function that waits until all others are stable. No move wakes it:
// only [Engine.WakeFinal] does. An engine can have one, added while no checkpoint is open.
func (e *Engine) AddFinalReducer(r Reducer) ReducerID {
	e.AddReducer(r, nil)
	e.final, e.pending = fixpoint.Func(len(e.funcs)-1), e.pending[:len(e.pending)-1]
	return ReducerID(len(e.reducers) - 1)
}

// WakeFinal has the present or the next run apply the final reducer, which may call this itself.
func (e *Engine) WakeFinal() {
	e.pending = append(e.pending, e.final)
	if e.ranking != nil {
		e.ranking.agenda.last = noFunc // or it would go again at once
	}
}
