package engine

import (
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Reducer is a function of the loop that the engine knows nothing about.
type Reducer interface {
	// Reduce applies the function, through Deduce, Refute and Abort.
	Reduce()
	// Explain appends bounds that held before the move at place at and that imply claim,
	// or a contradiction if its side is NoSide. The claim may be weaker than the move.
	Explain(reasons []Literal, claim Literal, note Note, at Pos) []Literal
}

// A Note is what a reducer wants to be told when it is asked to explain a move.
type Note int64

// A ReducerID is the index of a reducer, in the order of adding.
type ReducerID int32

// guests is the part of an engine that holds the functions that others have added.
type guests struct {
	reducers []addedReducer
	notes    []notedMove
	applying ReducerID
	eager    fixpoint.Func // the function that every move wakes, or noFunc
	final    fixpoint.Func // the function that goes after all others, or noFunc
	fault    error
}

type addedReducer struct {
	Reducer
	scheme  []model.Side // the sides that it reads and may move
	watched []model.Side // those that wake it
}

type notedMove struct {
	note Note
	by   ReducerID
}

// AddReducer adds a function that reads, and may move, these sides.
func (e *Engine) AddReducer(r Reducer, scheme []model.Side) { e.AddWatcher(r, scheme, scheme) }

// AddWatcher is [Engine.AddReducer] for a function that only some sides of its scheme wake.
func (e *Engine) AddWatcher(r Reducer, scheme, watched []model.Side) {
	f := e.addFunction(reducerFunction, len(e.reducers))
	e.reducers = append(e.reducers, addedReducer{r, scheme, watched})
	for _, s := range watched {
		e.watch(s, watch{target: int32(f)})
	}
	e.size += len(scheme)
	e.pending = append(e.pending, f)
}

// AddEagerReducer adds a function that every move wakes and that goes before all others.
// It must be idempotent. An engine can have one, added while no checkpoint is open.
func (e *Engine) AddEagerReducer(r Reducer) {
	e.AddReducer(r, nil)
	e.eager = fixpoint.Func(len(e.funcs) - 1)
}

// Eager returns that function, or nil.
func (e *Engine) Eager() Reducer {
	if e.eager == noFunc {
		return nil
	}
	return e.reducers[e.funcs[e.eager].index].Reducer
}

// WakeEager has the next run apply the eager reducer, which has changed.
func (e *Engine) WakeEager() { e.pending = append(e.pending, e.eager) }

func (e *Engine) applyReducer(g fixpoint.Func, id ReducerID) {
	if !e.isRecording() {
		e.notes = e.notes[:0]
	}
	r, eager := e.reducers[id], e.eager
	if g == eager {
		e.eager = noFunc // it does not wake itself
	}
	e.applying, e.work = id, e.work+fixpoint.Work(4*len(r.watched))
	r.Reduce()
	e.eager = eager
}

func (e *Engine) noted(note Note) Cause {
	e.notes = append(e.notes, notedMove{note, e.applying})
	return cause(ByReducer, int32(len(e.notes)-1))
}

// Deduce raises s to low for the reducer that is being applied, if that is higher than its bound.
// Config.LeastGain applies. The reducer must have rounded a real bound outwards.
func (e *Engine) Deduce(s model.Side, low intervals.Int, note Note) {
	if !e.empty && e.gainsEnough(s, low) {
		if _, small := low.Int64(); !small {
			e.work += exactWork(low, low)
		}
		e.raise(Bound{e.pack(s, low), s, e.noted(note)})
	}
}

// Refute empties the box for the reducer that is being applied.
func (e *Engine) Refute(note Note) {
	if !e.empty {
		e.fail(Conflict{NoSide, e.noted(note)})
	}
}

// Charge adds to the cost of the application under way.
func (e *Engine) Charge(work fixpoint.Work) { e.work += work }

// Abort ends the run as a conflict would, because a reducer has misbehaved.
// Nothing that the engine says can be trusted until [Engine.TakeFault] and a rollback.
func (e *Engine) Abort(err error) {
	e.Blame(err)
	e.fail(Conflict{Side: NoSide})
}

// Fault returns the first error that was passed to Abort.
func (e *Engine) Fault() error { return e.fault }

// TakeFault is [Engine.Fault], and forgets the error.
func (e *Engine) TakeFault() (err error) {
	err, e.fault = e.fault, nil
	return err
}

// Blame records the fault of a reducer that was explaining, and leaves the box as it is.
func (e *Engine) Blame(err error) {
	if e.fault == nil {
		e.fault = err
	}
}

// ReducerOf returns the reducer behind a cause of kind ByReducer, and its note.
func (e *Engine) ReducerOf(c Cause) (ReducerID, Note) {
	return e.notes[c.index()].by, e.notes[c.index()].note
}

// IsEmpty reports whether some variable has no value left.
func (e *Engine) IsEmpty() bool { return e.empty }
