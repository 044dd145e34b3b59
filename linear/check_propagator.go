package linear

import (
	"fmt"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
)

// A judge asks a propagator whether points satisfy it, by handing its reducer a box of
// single values with no engine behind it. The zero value is ready for use.
type judge struct {
	reducer  Reducer
	box      Box
	values   []intervals.Int // by place
	rejected bool
}

// holds reports whether p, which must be the same in each call, leaves the box of one point as it is.
func (j *judge) holds(p Propagator, at point) (holds bool, err error) {
	defer func() {
		j.box.judge = nil
		if cause := recover(); cause != nil {
			holds, err = false, fmt.Errorf("propagator %s: %v", p.Name, cause)
		}
	}()
	if j.reducer == nil {
		j.box, j.values = Box{at: engine.NoPos}, make([]intervals.Int, len(p.Vars))
		listed := map[Var]bool{}
		for place, x := range p.Vars {
			if listed[x] {
				return false, fmt.Errorf("propagator %s: it lists a variable twice", p.Name)
			}
			j.box.sides, listed[x] = append(j.box.sides, model.Plus(cuts.Var(place))), true
		}
		j.reducer = p.New()
	}
	for place, x := range p.Vars {
		j.values[place] = at(x).Num()
	}
	j.box.judge, j.rejected = j, false
	j.reducer.Reduce(&j.box)
	return !j.rejected, nil
}

// value returns that of a side whose variable is a place.
func (j *judge) value(s model.Side) intervals.Int {
	if s.IsMinus() {
		return j.values[s.Var()].Neg()
	}
	return j.values[s.Var()]
}
