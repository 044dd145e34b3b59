package search

import (
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/relax"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A fraction is a column whose value is not whole.
type fraction struct {
	col   simplex.Col
	x     cuts.Var
	value float64
	part  float64 // above the floor
	score float64
}

// findFractions lists the columns that are further than tolerance from a whole value.
func (w *worker) findFractions(tolerance float64) []fraction {
	w.fractions = w.fractions[:0]
	for c, value := range w.lp.Values() {
		if part := value - math.Floor(value); part > tolerance && part < 1-tolerance && !w.isFixed(w.lp.Vars()[c]) {
			w.fractions = append(w.fractions, fraction{col: simplex.Col(c), x: w.lp.Vars()[c], value: value, part: part})
		}
	}
	return w.fractions
}

// nearlyWhole is how far from an integer a value may be before it is worth branching on.
const nearlyWhole = 1e-6

// A split is x ≤ at, or x ≥ at + 1.
type split struct {
	x  cuts.Var
	at intervals.Int
}

// A direction picks one side of a split.
type direction uint8

const (
	down direction = iota
	up
)

func (d direction) opposite() direction { return 1 - d }

// side returns the bound that makes one side of the split.
func (s split) side(d direction) relax.Fixing {
	if d == down {
		return relax.Fixing{Side: model.Minus(s.x), Low: s.at.Neg()}
	}
	return relax.Fixing{Side: model.Plus(s.x), Low: s.at.Add(one)}
}

// splitAt returns the split that cuts off a fraction. Both sides are smaller than the box, whatever the value.
func (w *worker) splitAt(f fraction) split {
	at := w.lp.Nearest(f.x, math.Floor(f.value))
	if upper, ok := w.engine.Interval(f.x).Upper(); ok && at.Equal(upper) {
		at = at.Sub(one)
	}
	return split{f.x, at}
}

// inequality returns a bound as a certificate states it.
func inequality(f relax.Fixing) cuts.Inequality {
	return cuts.Inequality{Terms: []cuts.Term{model.Signed(one, f.Side.Neg())}, Upper: f.Low.Neg()}
}

// distances returns how far each side of a fraction's split moves its value.
func (f fraction) distances() [2]float64 { return [2]float64{down: f.part, up: 1 - f.part} }
