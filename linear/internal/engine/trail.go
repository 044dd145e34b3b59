package engine

import (
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A Bound states Side ≥ Low.
type Bound struct {
	Low  model.Word
	Side model.Side
	Why  Cause
}

// A Move is the rise of one bound.
type Move struct {
	Bound
	From model.Word
	Prev Pos // the side's move before this one

	prevWhy Cause
}

// A Pos is the place of a move on the trail.
type Pos int32

// NoPos stands for a bound that no move on the trail has set.
const NoPos Pos = -1

// A Cause is what moved a bound: a kind and an index, packed together.
// The reasoning behind a move is worked out from it only on demand.
type Cause uint32

// A CauseKind says what the index of a cause refers to.
type CauseKind uint8

// The kinds of cause.
const (
	Declared   CauseKind = iota // the bound has not moved
	Assumed                     // see Engine.Assume
	ByRow                       // the bounds rule, on the model.Half with that index
	ByCut                       // the cut function with that index
	ByReducer                   // the note with that index
	ByShortcut                  // the lemma with that index
	Asserted                    // see Engine.Assert
)

const kindBits = 3

func cause(kind CauseKind, index int32) Cause { return Cause(index)<<kindBits | Cause(kind) }

func byRow(h model.Half) Cause { return cause(ByRow, int32(h)) }

// Kind returns the kind of c.
func (c Cause) Kind() CauseKind { return CauseKind(c & (1<<kindBits - 1)) }

func (c Cause) index() int32 { return int32(c >> kindBits) }

// Half returns the half of a row that a cause of kind ByRow names.
func (c Cause) Half() model.Half { return model.Half(c.index()) }

// A Conflict is the way in which the box became empty. Either the bounds of Side
// and of its negation have crossed, or Side is NoSide and Why found a contradiction.
type Conflict struct {
	Side model.Side
	Why  Cause
}

// NoSide is the side of a conflict that concerns no one variable.
const NoSide model.Side = -1

// The trail lists the moves in order.
type trail struct {
	moves       []Move
	last        []Pos // by side: its last move, or NoPos
	checkpoints []checkpoint
	slackLog    []savedSlack
	waitingLog  []fixpoint.Func // those that were waiting at each checkpoint
	cursors     []*Pos
	chains      map[model.Side][]Pos // see Engine.chain
	history     bool
	empty       bool
	conflict    Conflict
}

// recordWork is the charge for keeping a move, which lets the budget bound the trail's memory.
const recordWork = 64

// maxTrail is the length, half a gigabyte, at which a trail stops a run whatever its budget.
const maxTrail = 1 << 24

func (e *Engine) isRecording() bool { return e.history || len(e.checkpoints) > 0 }

// Conflict returns how the box became empty, or false if it has not.
func (e *Engine) Conflict() (Conflict, bool) { return e.conflict, e.empty }

func (e *Engine) fail(c Conflict) {
	if !e.empty {
		e.empty, e.conflict = true, c
	}
}

// raise moves a bound, and wakes all that read it. b must be above the current bound.
func (e *Engine) raise(b Bound) { e.move(b, len(e.packed) > 0) }

// move is the one place where the state changes. Without wakesTies, the caller must wake the packed rows.
func (e *Engine) move(b Bound, wakesTies bool) {
	if e.empty {
		return
	}
	side := &e.sides[b.Side]
	move := Move{Bound: b, From: e.low[b.Side], Prev: NoPos, prevWhy: side.cause}
	e.low[b.Side], side.cause = b.Low, b.Why
	if e.isRecording() {
		move.Prev, e.last[b.Side] = e.last[b.Side], Pos(len(e.moves))
		e.moves = append(model.Roomy(e.moves, 1), move)
		if e.work += recordWork; len(e.moves) > maxTrail+2*e.size {
			e.loop.Budget = 1 // which is spent
		}
	}
	if e.trace != nil {
		e.trace(move)
	}
	if e.crosses(b.Side) {
		e.fail(Conflict{Side: b.Side, Why: b.Why})
		return
	}
	e.cycles.note(b.Side)
	if e.eager != noFunc {
		e.pending = append(e.pending, e.eager)
	}
	if wakesTies {
		ties := e.ties.of(e.tiesOf[b.Side.Var()])
		e.pending, e.work = append(e.pending, ties...), e.work+fixpoint.Work(len(ties))
	}
	if side.fan != noFunc {
		e.pending = append(e.pending, side.fan)
	}
	e.notify(e.watches.of(side.watches), move.From, b.Low)
}

// tighten raises s to low if that is higher than its bound.
func (e *Engine) tighten(s model.Side, low intervals.Int, why Cause) {
	if e.improves(s, low) {
		e.raise(Bound{e.pack(s, low), s, why})
	}
}

func (e *Engine) improves(s model.Side, low intervals.Int) bool {
	return e.low[s] == model.Open || low.Cmp(e.model.Pool.Unpack(e.low[s])) > 0
}

// pack returns the word for the next bound of s. If nothing will ask for the present
// bound again its place in the pool is reused, so that a long run takes no memory.
func (e *Engine) pack(s model.Side, low intervals.Int) model.Word {
	if e.isRecording() || e.trace != nil || e.low[s] == e.model.Low[s] {
		return e.model.Pool.Pack(low)
	}
	return e.model.Pool.Repack(e.low[s], low)
}

// crosses reports whether the variable of s has no value left.
func (e *Engine) crosses(s model.Side) bool {
	a, b := e.low[s], e.low[s.Neg()]
	if a.IsSmall() && b.IsSmall() {
		return a+b > 0
	}
	return a != model.Open && b != model.Open && e.model.Pool.Interval(a, b).IsEmpty()
}

// Intervals returns those of the variable of m, the move at place at, just before and after it.
func (e *Engine) Intervals(m Move, at Pos) (before, after intervals.Interval) {
	other, pool := e.LowBefore(m.Side.Neg(), at), e.model.Pool
	if m.Side.IsMinus() {
		return pool.Interval(other, m.From), pool.Interval(other, m.Low)
	}
	return pool.Interval(m.From, other), pool.Interval(m.Low, other)
}
