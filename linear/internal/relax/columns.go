package relax

import (
	"math"
	"slices"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/engine"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/simplex"
)

// columns ties the engine's variables to the columns of the simplex, and keeps their bounds in step.
type columns struct {
	vars  []cuts.Var    // by column
	colOf []simplex.Col // by variable; noCol if it is fixed
	// origin is subtracted from each variable, so that floats can tell its values apart. It is nil if all are 0.
	origin  []intervals.Int
	reals   cuts.Reals
	steps   []float64    // by variable: how much of it makes one unit of its column; nil if there are no reals
	rootLow []model.Word // by side, if there are reals: its bound at level 0
	epoch   int32        // counts the times that the columns were chosen

	cursor  *engine.Pos // the simplex knows of the moves before this one
	synced  []cuts.Var  // the variables of those moves, or noVar for one that it has no use for
	scratch []float64
}

const (
	noCol simplex.Col = -1
	noVar cuts.Var    = -1
)

// chooseColumns gives a column to each variable that is not fixed, and returns their bounds.
func (r *Relaxation) chooseColumns() (lower, upper []float64) {
	r.vars, r.origin, r.colOf = nil, nil, make([]simplex.Col, len(r.colOf))
	r.epoch++
	r.noteRoot()
	for x := range cuts.Var(len(r.colOf)) {
		r.chooseOrigin(x)
		if r.engine.IsFixed(x) {
			r.colOf[x] = noCol
			continue
		}
		l, u := r.ends(x)
		r.colOf[x], r.vars, lower, upper = simplex.Col(len(r.vars)), append(r.vars, x), append(lower, l), append(upper, u)
	}
	return lower, upper
}

// chooseOrigin shifts x if all its values are far from 0.
func (r *Relaxation) chooseOrigin(x cuts.Var) {
	const farBits = 24
	domain := r.engine.Interval(x)
	end, closed := domain.Lower()
	if !closed || end.Sign() < 0 {
		end, closed = domain.Upper()
		closed = closed && end.Sign() <= 0
	}
	if closed && end.BitLen() > farBits && !r.isReal(x) {
		if r.origin == nil {
			r.origin = make([]intervals.Int, len(r.colOf))
		}
		r.origin[x] = end
	}
}

// Vars returns the variable of each column. The slice must not be changed.
func (r *Relaxation) Vars() []cuts.Var { return r.vars }

// Values returns the simplex's solution by column, each value measured from its origin, and a real one in the caller's units.
func (r *Relaxation) Values() []float64 { return r.suggested(r.lp.Values()) }

// Origin returns the value of x that the simplex calls 0.
func (r *Relaxation) Origin(x cuts.Var) intervals.Int {
	if r.origin == nil {
		return intervals.Int{}
	}
	return r.origin[x]
}

// low returns the bound of s that the relaxation goes by.
//
// For a real variable that is its bound at level 0. Whatever propagation finds for it further down follows from
// the rows and the integers' bounds, which the simplex has. Reasons then name integers only, which can be negated.
func (r *Relaxation) low(s model.Side) model.Word {
	if r.isReal(s.Var()) {
		return r.rootLow[s]
	}
	return r.engine.Words()[s]
}

// noteRoot records the bounds of the real variables at level 0.
func (r *Relaxation) noteRoot() {
	if r.reals == nil {
		return
	}
	e := r.engine
	r.rootLow = make([]model.Word, 2*len(r.colOf))
	for s := range model.Side(len(r.rootLow)) {
		r.rootLow[s] = e.LowBefore(s, e.RootEnd())
	}
}

func (r *Relaxation) isReal(x cuts.Var) bool { return r.reals.Has(x) }

// ends returns the bounds of x as the simplex has them.
func (r *Relaxation) ends(x cuts.Var) (lower, upper float64) {
	plus, minus, unit := r.low(model.Plus(x)), r.low(model.Minus(x)), r.unit(x)
	if r.origin == nil && plus.IsSmall() && minus.IsSmall() {
		return float64(plus) / unit, -float64(minus) / unit
	}
	lower, upper = math.Inf(-1), math.Inf(1)
	if plus != model.Open {
		lower = r.engine.Value(plus).Sub(r.Origin(x)).Float64() / unit
	}
	if minus != model.Open {
		upper = -r.engine.Value(minus).Add(r.Origin(x)).Float64() / unit
	}
	return lower, upper
}

// unit returns how much of x makes one unit of its column.
func (r *Relaxation) unit(x cuts.Var) float64 {
	if r.steps == nil {
		return 1
	}
	return r.steps[x]
}

// copyBox copies every bound to the simplex, and returns the number of columns that are fixed.
func (r *Relaxation) copyBox() (fixed int) {
	r.noteRoot()
	for c, x := range r.vars {
		lower, upper := r.ends(x)
		r.lp.SetBounds(simplex.Col(c), lower, upper)
		if lower == upper {
			fixed++
		}
	}
	r.work += 10 * fixpoint.Work(len(r.vars))
	return fixed
}

// sync copies to the simplex the bounds that have moved, or been rolled back, since the last
// time. The engine must keep its history. It reports whether they may exclude the last solution.
func (r *Relaxation) sync() (excluded bool) {
	const tolerance = 1e-6
	if r.cursor == nil {
		r.cursor = r.engine.NewCursor()
	}
	kept, before := int(*r.cursor), len(r.synced)
	for at, m := range r.engine.Moves()[kept:] {
		x := m.Side.Var()
		if r.isReal(x) && kept+at >= int(r.engine.RootEnd()) {
			x = noVar
		} else if r.isReal(x) {
			r.rootLow[m.Side] = r.engine.LowBefore(m.Side, r.engine.RootEnd())
		}
		r.synced = append(r.synced, x)
	}
	var values []float64
	if before == kept && len(r.synced) > kept {
		r.scratch = append(r.scratch[:0], r.lp.Values()...)
		values = r.scratch
	}
	for _, x := range r.synced[kept:] {
		if x != noVar && int(x) < len(r.colOf) && r.colOf[x] != noCol {
			lower, upper := r.ends(x)
			excluded = excluded || values == nil || values[r.colOf[x]] < lower-tolerance || values[r.colOf[x]] > upper+tolerance
			r.lp.SetBounds(r.colOf[x], lower, upper)
		}
	}
	r.work += 20 * fixpoint.Work(len(r.synced)-kept)
	r.synced, *r.cursor = slices.Delete(r.synced, kept, before), r.engine.Now()
	return excluded
}

// Nearest returns the value of x that is nearest to one of the simplex, within its bounds.
func (r *Relaxation) Nearest(x cuts.Var, value float64) intervals.Int {
	lower, upper := r.ends(x)
	domain := r.engine.Interval(x)
	low, hasLow := domain.Lower()
	high, hasHigh := domain.Upper()
	var n intervals.Int
	switch {
	case hasLow && value <= lower:
		return low
	case hasHigh && value >= upper:
		return high
	case math.Abs(value) < 1<<62:
		n = intervals.Of(int64(math.Round(value)))
	default:
		whole, _ := cuts.Rationalize([]float64{value}, 1)
		n = whole[0]
	}
	switch n = n.Add(r.Origin(x)); {
	case hasLow && n.Cmp(low) < 0:
		return low
	case hasHigh && n.Cmp(high) > 0:
		return high
	}
	return n
}

// Point returns the simplex's solution over all variables.
func (r *Relaxation) Point() cuts.Point {
	offset, values := make([]float64, len(r.colOf)), r.Values()
	for x, c := range r.colOf {
		if c == noCol {
			offset[x], _ = r.ends(cuts.Var(x))
		} else {
			offset[x] = values[c]
		}
		offset[x] *= r.unit(cuts.Var(x))
	}
	return cuts.Point{Offset: offset, Origin: r.origin}
}

// Scales returns the steps of each variable's grid, or nil if there are no reals. The slice must not be changed.
func (r *Relaxation) Scales() []float64 { return r.steps }

// IsInteger reports whether a column must be whole.
func (r *Relaxation) IsInteger(c simplex.Col) bool { return !r.isReal(r.vars[c]) }

// Box returns the interval that the relaxation has for each of the model's variables.
func (r *Relaxation) Box() []intervals.Interval {
	box := make([]intervals.Interval, len(r.colOf))
	for x := range box {
		box[x] = r.engine.Model().Pool.Interval(r.low(model.Plus(cuts.Var(x))), r.low(model.Minus(cuts.Var(x))))
	}
	return box
}
