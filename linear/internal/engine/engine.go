// Package engine is the state of the chaotic iteration for integer linear systems.
//
// Every component of the state is the lower bound of a [model.Side], and only rises.
// A side is a variable, its negation, or the negated left side of a cut. The
// functions over it are the bounds rule on a row (rule.go), the bounds rule on all
// two-variable inequalities that read one side (fan.go), and cuts (slot.go).
// Package fixpoint runs them; the engine says which to wake and which to prefer.
package engine

import (
	"context"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// Config says how an engine runs.
type Config struct {
	Algorithm fixpoint.Algorithm
	// Agenda replaces the algorithm's own choice of the next function.
	Agenda fixpoint.Agenda
	// History keeps every move on the trail. Without it, only those since the first open checkpoint are kept.
	History bool
	// Trace is called after each move.
	Trace func(Move)
}

// An Engine holds a box and the functions that shrink it.
type Engine struct {
	model *model.Model // its pool also holds the large bounds
	low   []model.Word // by side: the state
	sides []sideInfo

	funcs  []function // by fixpoint.Func
	rows   []row
	slacks []slack // by half, for the rows that keep them
	fans   []fan
	slots
	trail
	cycles cycleWatch

	loop    fixpoint.Loop
	ranking *ranking // nil if another agenda chooses
	trace   func(Move)
	size    int             // sides, functions and terms
	pending []fixpoint.Func // to be applied by the next run

	// The application under way: its cost, and what the bounds rule has found.
	work        fixpoint.Work
	bounds      []Bound
	exactBounds []exactBound
}

// sideInfo is what the engine knows of a side besides its bound.
type sideInfo struct {
	watches []watch
	fan     fixpoint.Func // or noFunc
	cause   Cause         // of its last move
	last    Pos           // of its last move on the trail, or NoPos
	moves   uint32        // since the cycle watch was last reset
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
	rowFunction
	cutFunction
)

// New returns an engine over the box and the rows of m, which it does not change.
func New(m *model.Model, config Config) *Engine {
	e := &Engine{
		model: m.Fork(),
		low:   make([]model.Word, 0, len(m.Low)),
		sides: make([]sideInfo, 0, len(m.Low)),
		trace: config.Trace,
		loop:  fixpoint.Loop{Algorithm: config.Algorithm, Agenda: config.Agenda},
	}
	e.history = config.History
	switch {
	case config.Agenda != nil:
	case config.Algorithm.IsQueued():
		e.loop.Agenda = new(fixpoint.Queue)
	default:
		e.ranking = &ranking{agenda: rankedAgenda{bucketOf: e.bucketOf}}
		e.loop.Agenda = &e.ranking.agenda
	}
	for x := range m.Names {
		e.admitVar(cuts.Var(x))
	}
	e.reserve()
	for r := range m.Rows {
		e.admitRow(model.RowID(r))
	}
	return e
}

// admitVar gives the model's newest variable its two components.
func (e *Engine) admitVar(x cuts.Var) {
	plus := model.Plus(x)
	for _, s := range [2]model.Side{plus, plus.Neg()} {
		e.low = append(e.low, e.model.Low[s])
		e.sides = append(e.sides, sideInfo{fan: noFunc, last: NoPos})
	}
	e.size += 2
	if e.crosses(plus) {
		e.fail(Conflict{Side: plus})
	}
}

// admitRow adds the functions of a row of the model.
func (e *Engine) admitRow(r model.RowID) {
	e.size += len(e.model.RowTerms(r))
	if e.splitsIntoArcs(r) {
		e.addArcs(r)
	} else {
		e.addRowFunction(r, noSlot)
	}
}

// reserve gives every list its final capacity, carved from a few large allocations.
func (e *Engine) reserve() {
	type need struct{ watches, arcs int32 }
	needs := make([]need, len(e.sides))
	var watches, arcs, rows int
	for r := range model.RowID(len(e.model.Rows)) {
		split := e.splitsIntoArcs(r)
		if !split {
			rows++
		}
		for h := range e.model.Halves(r) {
			for _, t := range e.model.RowTerms(r) {
				if n := &needs[t.Side^h.Flip()]; split {
					n.arcs, arcs = n.arcs+1, arcs+1
				} else {
					n.watches, watches = n.watches+1, watches+1
				}
			}
		}
	}
	fans := min(arcs, len(e.sides))
	e.rows, e.fans = make([]row, 0, rows), make([]fan, 0, fans)
	e.funcs, e.pending = make([]function, 0, rows+fans), make([]fixpoint.Func, 0, rows+fans)
	watchSpace, arcSpace := make([]watch, watches), make([]arc, arcs)
	for s, n := range needs {
		e.sides[s].watches, watchSpace = watchSpace[:0:n.watches], watchSpace[n.watches:]
		if n.arcs > 0 {
			e.fanOf(model.Side(s)).arcs, arcSpace = arcSpace[:0:n.arcs], arcSpace[n.arcs:]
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

// Spent returns the work of all runs so far.
func (e *Engine) Spent() fixpoint.Work { return e.loop.Spent }

// applicationWork is the charge for choosing and dispatching a function, in terms read.
const applicationWork = 8

// Apply implements [fixpoint.State].
func (e *Engine) Apply(g fixpoint.Func) fixpoint.Effect {
	e.pending, e.work = e.pending[:0], applicationWork
	switch f := e.funcs[g]; f.kind {
	case fanFunction:
		e.applyFan(&e.fans[f.index])
	case rowFunction:
		e.applyRow(f.index)
	case cutFunction:
		e.applyCut(f.index)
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
