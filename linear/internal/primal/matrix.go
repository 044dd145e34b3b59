package primal

import (
	"math"

	"github.com/cinch-solver/cinch/cuts"
	"github.com/cinch-solver/cinch/fixpoint"
	"github.com/cinch-solver/cinch/intervals"
	"github.com/cinch-solver/cinch/linear/internal/model"
	"github.com/cinch-solver/cinch/linear/internal/worker"
)

// A matrix is a problem in floats, by row and by column, with real variables in the caller's units and
// each row scaled to a root mean square of 1. It only suggests values: the engine judges them.
type matrix struct {
	rows    [][]rowEntry
	limits  []span // by row
	columns [][]columnEntry
	cost    []float64 // by variable, like the rest
	unit    []float64 // how much of the engine's variable makes 1
	isReal  []bool
	terms   int
}

type rowEntry struct {
	x    cuts.Var
	coef float64
}

type columnEntry struct {
	row  model.RowID
	coef float64
}

// A span is an interval of floats, with infinite ends where it is open.
type span struct{ lower, upper float64 }

// rowTolerance is by how much a scaled row may miss its limits and count as satisfied.
const rowTolerance = 1e-9

func spanOf(domain intervals.Interval, unit float64) span {
	s := span{math.Inf(-1), math.Inf(1)}
	if lower, ok := domain.Lower(); ok {
		s.lower = lower.Float64() / unit
	}
	if upper, ok := domain.Upper(); ok {
		s.upper = upper.Float64() / unit
	}
	return s
}

func (s span) clamp(v float64) float64 { return max(s.lower, min(v, s.upper)) }

// excess returns how far v lies outside s, or 0 if that is within the tolerance.
func (s span) excess(v float64) float64 {
	switch {
	case v > s.upper+rowTolerance:
		return v - s.upper
	case v < s.lower-rowTolerance:
		return s.lower - v
	}
	return 0
}

// A lazyMatrix builds the matrix of a worker's problem when a heuristic first needs it.
type lazyMatrix struct{ built *matrix }

func (l *lazyMatrix) of(w *worker.Worker) *matrix {
	const workPerTerm = 30
	if l.built == nil {
		l.built = newMatrix(w.Problem.Model, w.Problem.Cost)
		w.Borrow(workPerTerm * fixpoint.Work(l.built.terms))
	}
	return l.built
}

func newMatrix(m *model.Model, cost []cuts.Term) *matrix {
	n := len(m.Names)
	a := &matrix{columns: make([][]columnEntry, n), cost: make([]float64, n), unit: make([]float64, n), isReal: make([]bool, n), terms: len(m.Terms)}
	lengths := make([]int, n)
	for _, t := range m.Terms {
		lengths[t.Side.Var()]++
	}
	byRow, byColumn := make([]rowEntry, 0, a.terms), make([]columnEntry, a.terms)
	for x := range cuts.Var(n) {
		a.unit[x], a.isReal[x] = m.StepsOf(x).Float64(), m.IsReal(x)
		a.columns[x], byColumn = byColumn[:0], byColumn[lengths[x]:]
	}
	for _, t := range cost {
		a.cost[t.Var] = t.Coef.Float64() * a.unit[t.Var]
	}
	var terms []cuts.Term
	for r := range model.RowID(len(m.Rows)) {
		terms = m.AppendLeft(terms[:0], r.Upper())
		row, squares := byRow[len(byRow):], 0.0
		for _, t := range terms {
			coef := t.Coef.Float64() * a.unit[t.Var]
			row, squares = append(row, rowEntry{t.Var, coef}), squares+coef*coef
		}
		scale := math.Sqrt(squares / float64(len(row)))
		limits := spanOf(m.Limits(r), scale)
		if !isFinite(scale) { // the row is empty, or too large for floats and left to the engine
			row, limits = row[:0], spanOf(intervals.All(), 1)
		}
		for i := range row {
			row[i].coef /= scale
			a.columns[row[i].x] = append(a.columns[row[i].x], columnEntry{r, row[i].coef})
		}
		a.rows, a.limits, byRow = append(a.rows, row), append(a.limits, limits), byRow[:len(byRow)+len(row)]
	}
	return a
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// box returns the worker's present intervals.
func (a *matrix) box(w *worker.Worker) []span {
	box := make([]span, len(a.columns))
	for x := range box {
		box[x] = spanOf(w.Engine.Interval(cuts.Var(x)), a.unit[x])
	}
	return box
}

// activities returns the left side of each row at a point.
func (a *matrix) activities(point []float64) []float64 {
	sums := make([]float64, len(a.rows))
	for r, row := range a.rows {
		for _, e := range row {
			sums[r] += e.coef * point[e.x]
		}
	}
	return sums
}

// fixingsAt returns the worker's free integers with their values at a point.
func fixingsAt(w *worker.Worker, point []float64) (list []fixing) {
	const largest = 1 << 62
	for x := range w.Integers {
		list = append(list, fixing{x, intervals.Of(int64(span{-largest, largest}.clamp(math.Round(point[x]))))})
	}
	return list
}
