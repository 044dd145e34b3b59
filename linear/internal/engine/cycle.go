package engine

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// The shortcut for slow cycles.
//
// Take the bound that each side will have at the fixpoint as an unknown, one for x
// and another for −x. If the row Σ aᵢsᵢ + a·(−t) ≤ b last moved t, the unknowns satisfy
//
//	Σ aᵢsᵢ − a·t ≤ b,
//
// and they are integers no lower than the present bounds. So whatever Gomory–Chvátal
// steps derive from these inequalities holds at the fixpoint: a bound moves only to
// where the plain rule would have taken it, whichever cycle was found. The same
// steps are valid for the variables themselves, which makes them a proof.
//
// A real t is rounded outwards, so its row holds at the fixpoint only with b raised by a − 1.
// And no step rounds a sum with a real side inwards, since that would be no proof. What this
// leaves of the way is for stride.go.
//
// The sides that keep moving are solved for by Gaussian elimination, which for a
// single cycle is adding up its rows.

// A cycleWatch notices when a few sides make very many moves.
type cycleWatch struct {
	moved    []model.Side // since the last reset
	counts   []uint8      // by side: its moves since then, up to hotMoves
	moves    int64
	patience int64         // moves for each side moved, before the shortcut is tried
	since    fixpoint.Work // spent at the last reset
	lemmas   []*cuts.Derivation
}

const (
	// firstPatience is above the 10 or so moves a side makes in a system that converges well.
	firstPatience = 32
	// hotMoves is the number of moves from which a side counts as an unknown, not a constant.
	hotMoves = 2
	// combineWork is the charge for a term in a derivation, which allocates.
	combineWork = 32
)

func (c *cycleWatch) note(s model.Side) {
	count := &c.counts[s]
	if *count == 0 {
		c.moved = append(model.Roomy(c.moved, 1), s)
	}
	*count = min(*count+1, hotMoves)
	c.moves++
}

func (c *cycleWatch) isDue() bool { return c.moves > c.patience*int64(len(c.moved)) }

func (e *Engine) resetCycleWatch() {
	for _, s := range e.cycles.moved {
		e.cycles.counts[s] = 0
	}
	e.cycles.moved, e.cycles.moves, e.cycles.since = e.cycles.moved[:0], 0, e.loop.Spent
}

// shortcut tries to jump ahead, at no more than the cost of the work since the last try.
// It waits twice as long each time, unless it has jumped further than the plain rule just went.
func (e *Engine) shortcut() {
	if !e.isRecording() {
		e.cycles.lemmas = e.cycles.lemmas[:0]
	}
	el := elimination{e: e, unknowns: map[model.Side]*unknown{}, budget: e.work + 1<<16 + e.loop.Spent - e.cycles.since}
	el.unraised = map[*cuts.Derivation]*cuts.Derivation{}
	el.far = intervals.Of(e.cycles.patience)
	for _, s := range e.cycles.moved {
		if e.isHot(s) && el.unknowns[s] == nil {
			el.visit(s)
		}
	}
	for _, u := range slices.Backward(el.finished) {
		if u.isHead && u.solved != nil {
			el.evaluate(u.side, u.solved)
		}
	}
	for _, u := range el.finished { // a long path served in a poor order is slow too
		el.evaluate(u.side, u.own)
	}
	el.stride()
	if el.jumped {
		e.cycles.patience = firstPatience
	} else {
		e.cycles.patience = min(2*e.cycles.patience, 1<<30)
	}
	e.resetCycleWatch()
}

func (e *Engine) isHot(s model.Side) bool {
	return e.cycles.counts[s] >= hotMoves && e.sides[s].cause.Kind() == ByRow
}
