package engine

import (
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A watch ties a function to a side that it reads.
type watch struct {
	// coef is the side's coefficient in a half of a row, at most maxRoom, and target is
	// that half's slack. If coef is 0, target is a function that every move wakes.
	coef   int32
	target int32
}

// A slack says how far the least sum of a half may rise before the rule has anything
// to do. It errs on the low side, which can only cost an idle application.
type slack struct {
	room int32 // the slack less the widest term, at most maxRoom-1; negative once woken
	open int32 // open ends that must close before the half limits any variable
	row  fixpoint.Func
}

const maxRoom = 1 << 30

// notify wakes the functions that the move of a watched side gives something to do.
func (e *Engine) notify(watches []watch, from, to model.Word) {
	step := int64(maxRoom)
	if from.IsSmall() && to.IsSmall() {
		step = min(step, int64(to-from))
	}
	e.work += fixpoint.Work(len(watches))
	for _, w := range watches {
		if w.coef == 0 {
			e.pending = append(e.pending, fixpoint.Func(w.target))
			continue
		}
		s := &e.slacks[w.target]
		if s.room < 0 || s.open > 0 && from != model.Open {
			continue
		}
		e.saveSlack(w.target)
		if s.open > 1 {
			s.open--
			continue
		}
		if s.room = int32(max(int64(s.room)-int64(w.coef)*step, -1)); s.room < 0 {
			e.pending = append(e.pending, s.row)
		}
	}
}

func (e *Engine) watch(s model.Side, w watch) { e.watches.add(int32(s), &e.sides[s].watches, w) }
