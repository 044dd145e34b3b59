// Package engine is the state of the chaotic iteration for linear systems.
//
// Every component of the state is the lower bound of a [model.Side], and only rises.
// A side is a variable, its negation, or the negated left side of a cut. The
// functions over it are the bounds rule on a row (rule.go), the bounds rule on all
// two-variable inequalities that read one side (fan.go), cuts (cut.go), and any
// that others add (reducer.go). The bounds of real variables are rounded outwards (real.go).
// Package fixpoint runs them; the engine says which to wake and which to prefer.
package engine

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// Config says how an engine runs.
type Config struct {
	Algorithm fixpoint.Algorithm
	// Agenda replaces the algorithm's own choice of the next function.
	Agenda fixpoint.Agenda
	// History keeps every move on the trail. Without it, only those since the first open checkpoint are kept.
	History bool
	// Proof, if set, is the frame of the model, to which the engine's [Prover] logs. It implies History.
	Proof *proof.Frame
	// LeastGain has rows and reducers move a real bound only if that closes an open end, or cuts a
	// twentieth off the width. If the other end is open, the bound's size stands for the width, or the unit
	// if that is more. The fixpoint then depends on the order, but a row that cannot hold still fails.
	LeastGain bool
	// Trace is called after each move.
	Trace func(Move)
}

// An Engine holds a box and the functions that shrink it.
type Engine struct {
	model *model.Model // its pool also holds the large bounds
	low   []model.Word // by side: the state
	sides []sideInfo

	realSides cuts.Reals // with each side as a variable; nil until there is a real one
	leastGain bool

	watches lists[watch]
	arcs    lists[arc]
	ties    lists[fixpoint.Func] // the packed rows of each variable
	tiesOf  []span               // by variable

	funcs     []function // by fixpoint.Func
	rows      []row
	slacks    []slack // two for each of rows
	mixedRows []mixedRow
	packed    []packedRow
	fans      []fan // by side
	slots
	guests
	trail
	cycles cycleWatch

	loop    fixpoint.Loop
	ranking *ranking // nil if another agenda chooses
	trace   func(Move)
	prover  *Prover         // or nil
	size    int             // sides, functions and terms
	pending []fixpoint.Func // to be applied by the next run

	// The application under way: its cost, and what the bounds rule has found.
	work        fixpoint.Work
	bounds      []Bound
	exactBounds []exactBound

	prefetched model.Word // keeps the compiler from dropping the loads of prefetch.go
}

// sideInfo is what a move needs to know of a side besides its bound.
type sideInfo struct {
	watches span
	fan     fixpoint.Func // or noFunc
	cause   Cause         // of its last move
}

const noFunc fixpoint.Func = -1

// A function is an index into the slice that holds its kind.
type function struct {
	index int32
	first bucket // of its component, in the default order
	alone bool   // the component has just that bucket
	kind  functionKind
}

type functionKind uint8

const (
	fanFunction functionKind = iota
	packedFunction
	rowFunction
	cutFunction
	reducerFunction
)

// New returns an engine over the box and the rows of m, which it does not change.
func New(m *model.Model, config Config) *Engine {
	e := &Engine{
		model:     m.Fork(),
		trace:     config.Trace,
		leastGain: config.LeastGain,
		loop:      fixpoint.Loop{Algorithm: config.Algorithm, Agenda: config.Agenda},
	}
	e.history, e.eager, e.final = config.History || config.Proof != nil, noFunc, noFunc
	if config.Proof != nil {
		e.prover = newProver(e, config.Proof)
	}
	switch {
	case config.Agenda != nil:
	case config.Algorithm.IsQueued():
		e.loop.Agenda = new(fixpoint.Queue)
	default:
		e.ranking = &ranking{agenda: rankedAgenda{place: e.place, prefetch: e.prefetchMoves}}
		e.loop.Agenda = &e.ranking.agenda
	}
	e.admitVars()
	e.reserve()
	for r := range m.Rows {
		e.admitRow(model.RowID(r))
	}
	return e
}

// admitVars gives each new variable of the model its two components.
func (e *Engine) admitVars() {
	first, n := model.Side(len(e.low)), len(e.model.Low)-len(e.low)
	e.low = append(e.low, e.model.Low[first:]...)
	e.sides, e.last = extend(e.sides, n, sideInfo{fan: noFunc}), extend(e.last, n, NoPos)
	e.watches.capacity, e.arcs.capacity = extend(e.watches.capacity, n, 0), extend(e.arcs.capacity, n, 0)
	e.fans, e.cycles.counts = extend(e.fans, n, fan{}), extend(e.cycles.counts, n, 0)
	e.ties.capacity, e.tiesOf = extend(e.ties.capacity, n/2, 0), extend(e.tiesOf, n/2, span{})
	e.size += n
	for s := model.Side(len(e.realSides)); int(s.Var()) < len(e.model.Reals); s++ {
		e.realSides = append(e.realSides, e.model.IsReal(s.Var()))
	}
	for s := first; int(s) < len(e.low); s += 2 {
		if e.crosses(s) {
			e.fail(Conflict{Side: s})
		}
	}
}

// kindFor returns the kind of function that applies the bounds rule to r.
func (e *Engine) kindFor(r model.RowID) functionKind {
	switch {
	case e.model.IsMixed(r):
	case e.packs(r):
		return packedFunction
	case e.splitsIntoArcs(r):
		return fanFunction
	}
	return rowFunction
}

// admitRow adds the functions of a row of the model.
func (e *Engine) admitRow(r model.RowID) {
	e.size += len(e.model.RowTerms(r))
	switch e.kindFor(r) {
	case packedFunction:
		e.addPacked(r)
	case fanFunction:
		e.addArcs(r)
	default:
		e.addRowFunction(r, noSlot)
	}
}

// reserve gives every list the capacity that the model's rows need, in a few large allocations.
func (e *Engine) reserve() {
	var rows [rowFunction + 1]int
	for r := range model.RowID(len(e.model.Rows)) {
		kind, needs := e.kindFor(r), e.watches.capacity
		if rows[kind]++; kind == fanFunction {
			needs = e.arcs.capacity
		} else if kind == packedFunction {
			for _, t := range e.model.RowTerms(r) {
				e.ties.capacity[t.Side.Var()]++
			}
			continue
		}
		for h := range e.model.Halves(r) {
			for _, t := range e.model.RowTerms(r) {
				needs[t.Side^h.Flip()]++
			}
		}
	}
	e.ties.layOut(func(x int) *span { return &e.tiesOf[x] })
	e.watches.layOut(func(s int) *span { return &e.sides[s].watches })
	e.arcs.layOut(func(s int) *span { return &e.fans[s].arcs })
	e.packed = make([]packedRow, 0, rows[packedFunction])
	e.rows, e.slacks = make([]row, 0, rows[rowFunction]), make([]slack, 0, 2*rows[rowFunction])
	funcs := cap(e.packed) + cap(e.rows) + min(len(e.arcs.items), len(e.sides))
	e.funcs, e.pending = make([]function, 0, funcs), make([]fixpoint.Func, 0, funcs)
	for s, arcs := range e.arcs.capacity {
		if arcs > 0 {
			e.addFan(model.Side(s))
		}
	}
}

func (e *Engine) addFunction(kind functionKind, index int) fixpoint.Func {
	e.funcs = append(e.funcs, function{kind: kind, index: int32(index)})
	e.size++
	return fixpoint.Func(len(e.funcs) - 1)
}

// DefaultBudget returns some seconds' work, plus an amount in proportion to the system.
func (e *Engine) DefaultBudget() fixpoint.Work { return 1<<30 + 1000*fixpoint.Work(e.size) }

// Run iterates to the fixpoint, doing at most budget work.
func (e *Engine) Run(ctx context.Context, budget fixpoint.Work) fixpoint.Outcome {
	if e.empty {
		return fixpoint.Empty
	}
	if budget <= 0 {
		return fixpoint.Stopped
	}
	e.rank()
	e.loop.Budget = e.loop.Spent + min(budget, fixpoint.Unlimited-e.loop.Spent)
	e.cycles.patience = firstPatience
	outcome := e.loop.Run(ctx, e, e.pending...)
	e.pending = e.pending[:0]
	e.resetCycleWatch()
	return outcome
}

// ApplyLast applies the function that was added last a single time, outside any run.
func (e *Engine) ApplyLast() {
	if !e.empty {
		e.Apply(fixpoint.Func(len(e.funcs) - 1))
	}
}

// Spent returns the work of all runs so far.
func (e *Engine) Spent() fixpoint.Work { return e.loop.Spent }

// applicationWork is the charge for choosing and dispatching a function, in terms read.
const applicationWork = 8

// Apply implements [fixpoint.State].
func (e *Engine) Apply(g fixpoint.Func) fixpoint.Effect {
	e.pending, e.work = e.pending[:0], applicationWork
	switch f := e.funcs[g]; f.kind {
	case fanFunction:
		e.applyFan(model.Side(f.index))
	case rowFunction:
		e.narrow(&e.rows[f.index])
	case packedFunction:
		e.applyPacked(g, &e.packed[f.index])
	case cutFunction:
		e.applyCut(f.index)
	case reducerFunction:
		e.applyReducer(g, ReducerID(f.index))
	}
	if e.cycles.isDue() && !e.empty {
		e.shortcut()
	}
	return fixpoint.Effect{Wake: e.pending, Work: e.work, Empty: e.empty}
}

// Model returns the variables and rows, those of the slots included. It must not be changed.
func (e *Engine) Model() *model.Model { return e.model }

// Low returns the lower bound of s, or false if it has none.
func (e *Engine) Low(s model.Side) (intervals.Int, bool) {
	if e.low[s] == model.Open {
		return intervals.Int{}, false
	}
	return e.model.Pool.Unpack(e.low[s]), true
}

// Interval returns the values left to x.
func (e *Engine) Interval(x cuts.Var) intervals.Interval {
	return e.model.Pool.Interval(e.low[model.Plus(x)], e.low[model.Minus(x)])
}

// IsFixed reports whether x has one value left.
func (e *Engine) IsFixed(x cuts.Var) bool {
	if plus, minus := e.low[model.Plus(x)], e.low[model.Minus(x)]; plus.IsSmall() || minus.IsSmall() {
		return plus == -minus
	}
	_, fixed := e.Interval(x).Value()
	return fixed
}
