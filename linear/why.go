package linear

import (
	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// sideOf returns the side whose lower bound is that end of x.
func sideOf(x cuts.Var, end End) model.Side {
	if end == Lower {
		return model.Plus(x)
	}
	return model.Minus(x)
}

// why returns the steps behind the bound of s. The engine must keep its history.
func (r *run) why(s model.Side) []Step {
	e := r.engine
	last := e.LastMove(s)
	if last == engine.NoPos {
		return nil
	}
	var steps []Step
	for _, l := range e.TraceBack([]engine.Literal{{Low: e.Moves()[last].Low, Side: s, At: last}}, false) {
		steps = append(steps, r.moveStep(e.Moves()[l.At], l.At))
	}
	return steps
}

// conflictRows names, once each, the rows and propagators that the conflict rests on.
func (r *run) conflictRows() []string {
	e := r.engine
	if e.Fault() != nil {
		return nil
	}
	var names []string
	named := map[string]bool{}
	add := func(why engine.Cause) {
		if r.isDeclaredBound(why) {
			return
		}
		for _, name := range r.sources(why) {
			if !named[name] {
				names, named[name] = append(names, name), true
			}
		}
	}
	for _, l := range e.TraceBack(e.ConflictAntecedents(nil, 0), true) {
		add(e.Moves()[l.At].Why)
	}
	conflict, _ := e.Conflict()
	add(conflict.Why)
	return names
}

// isDeclaredBound reports whether a cause is one of the rows of [exactBounds].
func (r *run) isDeclaredBound(why engine.Cause) bool {
	if why.Kind() != engine.ByRow {
		return false
	}
	slot := r.engine.SlotOfHalf(why.Half())
	later := int(slot.Index) - len(r.model.Rows)
	return slot.Kind != cuts.Cut && later >= 0 && r.laterRows[later].isBound
}
