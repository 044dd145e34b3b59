package engine

import (
	"slices"

	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/proof"
)

// A Level is the number of checkpoints that are open.
type Level int32

// A checkpoint is what it takes to return to an earlier state.
type checkpoint struct {
	moves, slackLog, waiting, pool, lemmas, notes int // lengths
	extent                                        extent
	empty                                         bool
}

// A savedSlack is an entry of the log from which slacks are restored.
type savedSlack struct{ index, room, open int32 }

func (e *Engine) saveSlack(index int32) {
	if len(e.checkpoints) > 0 {
		e.slackLog = append(e.slackLog, savedSlack{index, e.slacks[index].room, e.slacks[index].open})
	}
}

// Level returns the number of open checkpoints.
func (e *Engine) Level() Level { return Level(len(e.checkpoints)) }

// Checkpoint opens a level. Rolling back to the level before it restores the present state.
func (e *Engine) Checkpoint() {
	e.rank()
	e.recallAgenda()
	e.checkpoints = append(e.checkpoints, checkpoint{
		moves: len(e.moves), slackLog: len(e.slackLog), pool: len(e.model.Pool), lemmas: len(e.cycles.lemmas),
		waiting: len(e.waitingLog), notes: len(e.notes), extent: e.extent(), empty: e.empty,
	})
	e.waitingLog = append(e.waitingLog, e.pending...)
}

// recallAgenda moves the functions that a run has left waiting back to e.pending.
func (e *Engine) recallAgenda() {
	for e.loop.Agenda.Len() > 0 {
		e.pending = append(e.pending, e.loop.Agenda.Choose())
	}
}

// Rollback closes the checkpoints above level, in time proportional to what has changed since.
func (e *Engine) Rollback(level Level) {
	if level >= e.Level() {
		return
	}
	to := &e.checkpoints[level]
	for i := len(e.moves) - 1; i >= to.moves; i-- {
		m := &e.moves[i]
		e.low[m.Side] = m.From
		e.last[m.Side], e.sides[m.Side].cause = m.Prev, m.prevWhy
	}
	for _, saved := range slices.Backward(e.slackLog[to.slackLog:]) {
		e.slacks[saved.index].room, e.slacks[saved.index].open = saved.room, saved.open
	}
	for _, cursor := range e.cursors {
		*cursor = min(*cursor, Pos(to.moves))
	}
	e.chains = nil
	e.recallAgenda()
	e.resetCycleWatch()
	if level+1 < e.Level() { // what waited at later checkpoints may be about to be removed
		e.waitingLog = e.waitingLog[:e.checkpoints[level+1].waiting]
	}
	e.pending, e.empty = append(e.pending[:0], e.waitingLog[to.waiting:]...), to.empty
	e.moves, e.slackLog, e.waitingLog = e.moves[:to.moves], e.slackLog[:to.slackLog], e.waitingLog[:to.waiting]
	clear(e.model.Pool[to.pool:])
	clear(e.cycles.lemmas[to.lemmas:])
	e.model.Pool, e.cycles.lemmas = e.model.Pool[:to.pool], e.cycles.lemmas[:to.lemmas]
	e.shrink(to.extent)
	e.notes, e.checkpoints = e.notes[:to.notes], e.checkpoints[:level]
}

// Commit closes the last checkpoint, and keeps all that has happened since. The engine must keep its history.
func (e *Engine) Commit() {
	last := len(e.checkpoints) - 1
	e.waitingLog, e.checkpoints = e.waitingLog[:e.checkpoints[last].waiting], e.checkpoints[:last]
	if last == 0 {
		e.slackLog = e.slackLog[:0]
	}
}

// RootEnd returns the place on the trail before which all moves are of level 0.
func (e *Engine) RootEnd() Pos {
	if e.Level() == 0 {
		return e.Now()
	}
	return e.Start(1)
}

// Start returns the place of the first move of a level from 1 up to the present one.
func (e *Engine) Start(level Level) Pos { return Pos(e.checkpoints[level-1].moves) }

// Assume raises s to low, for no reason, if that is higher than its bound. The next run draws the consequences.
func (e *Engine) Assume(s model.Side, low intervals.Int) { e.tighten(s, low, cause(Assumed, 0)) }

// AssumeBy is [Engine.Assume] for a bound that line states. A proof cites that, and not the [Prover.Literal].
func (e *Engine) AssumeBy(s model.Side, low intervals.Int, line proof.Line) {
	at := e.Now()
	e.Assume(s, low)
	e.prover.bind(at, line)
}

// Assert is [Engine.AssumeBy] for a fact that holds at every level, though it
// enters the trail at the present one. It is never among the antecedents of a move.
func (e *Engine) Assert(s model.Side, low intervals.Int, line proof.Line) {
	at := e.Now()
	e.tighten(s, low, cause(Asserted, 0))
	e.prover.bind(at, line)
}
