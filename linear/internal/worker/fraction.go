package worker

import (
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// A Fraction is an integer variable whose value in the relaxation is not whole.
type Fraction struct {
	Var   cuts.Var
	Value float64 // from its origin
	Part  float64 // above the floor
	Score float64 // for whoever chooses among them
}

// NearlyWhole is how far from an integer a value may be before it is worth branching on.
const NearlyWhole = 1e-6

// Fractions lists the variables that are further than tolerance from a whole value. The slice lasts until the next call.
func (w *Worker) Fractions(tolerance float64) []Fraction {
	w.fractions = w.fractions[:0]
	vars := w.LP.Vars()
	for c, value := range w.LP.Values() {
		if part := value - math.Floor(value); part > tolerance && part < 1-tolerance && w.LP.IsInteger(simplex.Col(c)) && !w.Engine.IsFixed(vars[c]) {
			w.fractions = append(w.fractions, Fraction{Var: vars[c], Value: value, Part: part})
		}
	}
	return w.fractions
}

// IsIntegral reports whether the relaxation has an optimum that is whole within tolerance.
func (w *Worker) IsIntegral() bool { return w.IsOptimal() && len(w.Fractions(NearlyWhole)) == 0 }

// Distances returns how far each side of a fraction's split moves its value.
func (f Fraction) Distances() [2]float64 { return [2]float64{Down: f.Part, Up: 1 - f.Part} }

// A Direction picks one side of a split.
type Direction uint8

// The directions.
const (
	Down Direction = iota
	Up
)

// Opposite returns the other direction.
func (d Direction) Opposite() Direction { return 1 - d }

// A Split is Var ≤ At, or Var ≥ At + 1.
type Split struct {
	Var cuts.Var
	At  intervals.Int
}

// A Decision is the bound Side ≥ Low.
type Decision struct {
	Side model.Side
	Low  intervals.Int
}

// Side returns the bound that makes one side of the split.
func (s Split) Side(d Direction) Decision {
	if d == Down {
		return Decision{model.Minus(s.Var), s.At.Neg()}
	}
	return Decision{model.Plus(s.Var), s.At.Add(one)}
}

// SplitAt returns the split that cuts off a fraction. Both sides are smaller than the box, whatever the value.
func (w *Worker) SplitAt(f Fraction) Split {
	at := w.LP.Nearest(f.Var, math.Floor(f.Value))
	if upper, ok := w.Engine.Interval(f.Var).Upper(); ok && at.Equal(upper) {
		at = at.Sub(one)
	}
	return Split{f.Var, at}
}
