package linear

import (
	"fmt"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// An evaluator asks a propagator whether points satisfy it, by handing its reducer a box of
// single values with no engine behind it. The zero value is ready for use.
type evaluator struct {
	reducer  Reducer
	box      Box
	values   []intervals.Int // by place
	rejected bool
}

// evaluate runs p, which must be the same in each call, and reports whether it leaves the box of one point as it is.
func (e *evaluator) evaluate(p Propagator, at point) (holds bool, err error) {
	defer func() {
		e.box.evaluator = nil
		if cause := recover(); cause != nil {
			holds, err = false, fmt.Errorf("propagator %s: %v", p.Name, cause)
		}
	}()
	if e.reducer == nil {
		e.box, e.values = Box{at: engine.NoPos}, make([]intervals.Int, len(p.Vars))
		if sorted := slices.Sorted(slices.Values(p.Vars)); len(slices.Compact(sorted)) < len(p.Vars) {
			return false, fmt.Errorf("propagator %s: it lists a variable twice", p.Name)
		}
		e.box.sides = make([]model.Side, len(p.Vars))
		for place := range p.Vars {
			e.box.sides[place] = model.Plus(cuts.Var(place))
		}
		e.reducer = p.New()
	}
	for place, x := range p.Vars {
		e.values[place] = at.value(x).Num()
	}
	e.box.evaluator, e.rejected = e, false
	e.reducer.Reduce(&e.box)
	return !e.rejected, nil
}

// value returns that of a side whose variable is a place.
func (e *evaluator) value(s model.Side) intervals.Int {
	if s.IsMinus() {
		return e.values[s.Var()].Neg()
	}
	return e.values[s.Var()]
}
