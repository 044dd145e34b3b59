package linear

import (
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
)

// A Change is a variable whose interval is not what it was.
type Change struct {
	Var Var
	// For a real variable these are [Change.Ranges], rounded outwards to integers, and may be the same.
	Before, After intervals.Interval

	exact *rangeChange // nil for an integer variable
}

type rangeChange struct{ before, after Range }

// Ranges returns Before and After, with the exact ends of a real variable.
func (c Change) Ranges() (before, after Range) {
	if c.exact != nil {
		return c.exact.before, c.exact.after
	}
	return RangeOf(c.Before), RangeOf(c.After)
}

// change describes the move of the engine's variable x from one interval to another.
func (r *run) change(x cuts.Var, before, after intervals.Interval) Change {
	c := Change{Var: Var(r.numbers.OldVar(x)), Before: r.intervalAt(x, before), After: r.intervalAt(x, after)}
	if r.engine.Model().IsReal(x) {
		c.exact = &rangeChange{r.rangeAt(x, before), r.rangeAt(x, after)}
	}
	return c
}

// Changes lists, in order of variable, how the intervals differ from those at the previous
// call, or at the start. A new variable is compared with its declaration.
func (s *Store) Changes() []Change {
	log := &s.changes
	log.note(s.run.engine)
	slices.Sort(log.touched)
	var changes []Change
	for _, x := range log.touched {
		log.isTouched[x] = false
		if int(x) >= s.NumVars() {
			continue
		}
		if after := s.run.engine.Interval(cuts.Var(x)); !after.Equal(log.reported[x]) {
			changes = append(changes, s.run.change(cuts.Var(x), log.reported[x], after))
			log.reported[x] = after
		}
	}
	log.touched = log.touched[:0]
	return changes
}

// A changeLog knows which variables may differ from what was last reported.
type changeLog struct {
	reported  []intervals.Interval // by variable, as the engine has them
	touched   []Var
	isTouched []bool
	seen      engine.Pos // the moves before this one were there at the last report, or have been noted
}

// note marks the variables of the moves that have not been seen.
func (c *changeLog) note(e *engine.Engine) {
	c.touch(e.Moves()[c.seen:])
	c.seen = e.Now()
}

func (c *changeLog) touch(moves []engine.Move) {
	c.isTouched = append(c.isTouched, make([]bool, max(len(c.reported)-len(c.isTouched), 0))...)
	for _, m := range moves {
		if x := Var(m.Side.Var()); !c.isTouched[x] {
			c.isTouched[x], c.touched = true, append(c.touched, x)
		}
	}
}
