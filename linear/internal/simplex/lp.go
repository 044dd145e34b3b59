// Package simplex solves linear programs in floating point by the bounded dual
// simplex method, and solves them again quickly after small changes. Nothing
// it returns is exact: callers treat its answers as suggestions.
//
// Inside, row i has a slack sᵢ = −aᵢ·x, so the program is to minimise c·x
// subject to Ax + s = 0 and bounds on x and s. Everything is scaled by powers
// of two, which callers never see. docs/method.md describes the method.
package simplex

import (
	"math"
	"slices"
)

// Col identifies a column. Methods that take one require 0 ≤ Col < NumCols.
type Col int32

// Row identifies a row. Methods that take one require 0 ≤ Row < NumRows.
type Row int32

// Entry is the multiplier of one row.
type Entry struct {
	Row   Row
	Value float64
}

// A variable is a column j, or the slack of row i at NumCols + i.
type variable = int32

// LP is a linear program with its current basis. It is not safe for concurrent
// use, even through methods that only report.
type LP struct {
	iterate
	matrix
	scratch

	cost       []float64 // the true costs, by variable
	unit       []float64 // by variable: the caller's value is unit times ours
	costUnit   float64   // the caller's objective is costUnit times ours
	scaled     bool      // the columns' units have been chosen
	continuous bool      // see ScaleFreely
	badCost    bool      // some cost is not finite
	badRow     []bool    // the row was given a coefficient or column that makes no sense
	badRows    int
	rowEpoch   int64 // counts changes to the set of rows
	costEpoch  int64 // counts changes to the costs

	work, pivots int64
	random       uint64
}

// An iterate is the part of an LP that solving and changing bounds alter.
type iterate struct {
	lower, upper []float64 // by variable, like the next five
	x            []float64
	state        []State
	d            []float64 // reduced working costs; kept up only for priced variables
	working      []float64 // the costs with their shifts
	weight       []float64 // of a basic variable: the squared norm of its row of B⁻¹

	y      []float64  // duals for the working costs
	head   []variable // the basic variable that pivots on each row
	place  []int32    // by basic variable: its place in head
	scores scores
	moved  []variable // variables whose bounds or side changed since the last solve
	lu     factors
	standing
}

// standing holds the scalars of an iterate.
type standing struct {
	objective      float64 // working·x
	reported       float64 // what Objective returns
	drift          float64 // total size of the updates to x since it was computed
	rebuildWork    int64   // what the last refactorisation cost
	crossed, nans  int     // how many variables have empty or NaN bounds
	shifted        bool    // the working costs differ from the true ones
	perturbed      bool
	factorsStale   bool // also covers head and place
	scoresStale    bool
	valuesStale    bool
	dualsStale     bool
	dualInfeasible bool // some reduced cost may have the wrong sign
}

// scratch is memory that is reused from one pivot to the next.
type scratch struct {
	rho, column, tau, rhs vector    // all but rho are zero between uses; rhs holds moves for followMoves
	sums                  []float64 // by variable; zero between uses
	trueLower, trueUpper  []float64 // the bounds, while others stand in for them
	boundsAltered         bool
	devex                 []float64
	rhoTerms              []term // the nonzeros of rho, a row of B⁻¹
	pivotRow              []term // the nonzeros of rho·A among priced variables
	breakpoints           []breakpoint
	flips                 []variable
	eliminator            eliminator
	views
}

// New returns the program that minimises cost·x over lower ≤ x ≤ upper, with
// ±Inf for open ends. Bounds that are missing from a short slice are open.
func New(cost, lower, upper []float64) *LP {
	lp := &LP{}
	lp.cols = variable(len(cost))
	lp.rowStart = []int32{0}
	for _, s := range lp.byVariable() {
		*s = make([]float64, 0, 2*len(cost))
	}
	for j := range cost {
		lo, up := math.Inf(-1), math.Inf(1)
		if j < len(lower) {
			lo = lower[j]
		}
		if j < len(upper) {
			up = upper[j]
		}
		lp.addVariable(Free, 1, 0, lo, up)
	}
	lp.SetCosts(cost)
	lp.rowsChanged()
	return lp
}

// NumCols returns the number of columns.
func (lp *LP) NumCols() Col { return Col(lp.cols) }

// NumRows returns the number of rows.
func (lp *LP) NumRows() Row { return Row(len(lp.y)) }

// Work returns the effort spent so far, about a nanosecond a
// unit. The same calls always cost the same.
func (lp *LP) Work() int64 { return lp.work + lp.lu.work }

// Pivots returns the number of simplex steps taken so far.
func (lp *LP) Pivots() int64 { return lp.pivots }

func (lp *LP) byVariable() [8]*[]float64 {
	return [...]*[]float64{&lp.cost, &lp.working, &lp.d, &lp.weight, &lp.unit, &lp.x, &lp.lower, &lp.upper}
}

func (lp *LP) addVariable(s State, unit, x, lower, upper float64) {
	lp.cost = append(lp.cost, 0)
	lp.working = append(lp.working, 0)
	lp.d = append(lp.d, 0)
	lp.weight = append(lp.weight, 1)
	lp.unit = append(lp.unit, unit)
	lp.state = append(lp.state, s)
	lp.x = append(lp.x, x)
	lp.lower = append(lp.lower, lower/unit)
	lp.upper = append(lp.upper, upper/unit)
	lp.tally(variable(len(lp.x)-1), 1)
}

// tally adds by to the count of faulty bounds that j belongs to, if any.
func (lp *LP) tally(j variable, by int) {
	lo, up := lp.lower[j], lp.upper[j]
	switch {
	case lo <= up && lo <= math.MaxFloat64 && up >= -math.MaxFloat64:
	case math.IsNaN(lo) || math.IsNaN(up):
		lp.nans += by
	default:
		lp.crossed += by
	}
}

// SetBounds replaces the bounds of a column.
func (lp *LP) SetBounds(c Col, lower, upper float64) { lp.setBounds(variable(c), lower, upper) }

// SetRowBounds replaces the limits of a row.
func (lp *LP) SetRowBounds(r Row, lower, upper float64) {
	lp.setBounds(lp.cols+variable(r), -upper, -lower)
}

func (lp *LP) setBounds(j variable, lower, upper float64) {
	lower, upper = lower/lp.unit[j], upper/lp.unit[j]
	if lower == lp.lower[j] && upper == lp.upper[j] {
		return
	}
	lp.tally(j, -1)
	lp.lower[j], lp.upper[j] = lower, upper
	lp.tally(j, 1)
	lp.markMoved(j)
}

func (lp *LP) markMoved(j variable) {
	if len(lp.moved) >= len(lp.x) {
		lp.valuesStale = true
	}
	if !lp.valuesStale {
		lp.moved = append(lp.moved, j)
	}
}

// SetCosts replaces the costs and keeps the basis. Missing costs are zero.
func (lp *LP) SetCosts(cost []float64) {
	clear(lp.cost)
	copy(lp.cost[:lp.cols], cost)
	lp.scaleCosts()
}

func (lp *LP) basisChanged() {
	lp.factorsStale, lp.valuesStale, lp.dualsStale = true, true, true
	lp.current = 0
}

// resize returns s with length n, in the same memory if it fits.
func resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return slices.Grow(s, n-len(s))[:n]
}

// zeroed returns n zeros, in the memory of s if they fit.
func zeroed[T any](s []T, n int) []T {
	s = resize(s, n)
	clear(s)
	return s
}

// assign makes *dst a copy of src, in its own memory if that fits.
func assign[T any](dst *[]T, src []T) { *dst = append((*dst)[:0], src...) }

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// uniform returns the next number in [0, 1) of a fixed linear congruential
// sequence.
func (lp *LP) uniform() float64 {
	lp.random = lp.random*6364136223846793005 + 1442695040888963407
	return float64(lp.random>>11) / (1 << 53)
}
